/* USARTs on which each byte takes its ten bits of virtual time. */
#include <stddef.h>

#include "board.h"
#include "host_internal.h"

#define HANDLER(name)                                                                              \
    void name(void);                                                                               \
    __attribute__((weak)) void name(void)                                                          \
    {                                                                                              \
    }
HANDLER(USART1_IRQHandler)
HANDLER(USART2_IRQHandler)
HANDLER(USART3_IRQHandler)
HANDLER(UART4_IRQHandler)
HANDLER(UART5_IRQHandler)

static void (*const handlers[HOST_USARTS])(void) = {
    USART1_IRQHandler, USART2_IRQHandler, USART3_IRQHandler, UART4_IRQHandler, UART5_IRQHandler,
};

typedef struct {
    unsigned index;
    uint64_t byte_ns;
    uint64_t receive_ns; /* when the byte on its way in is complete */
    uint64_t idle_ns;    /* when the line counts as idle */
    uint64_t send_ns;    /* when the transmitter wants its next byte */
    int shifting;        /* the byte on its way out, or -1 */
    bool reports_idle_line;
} uart_t;

static uart_t uarts[HOST_USARTS];
static uart_t *open_uarts[HOST_USARTS];
static size_t open_count;

static uint64_t earlier(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static uint64_t next_event(uart_t *uart)
{
    const host_wire_t *wire = &host_world->lines[uart->index].to_device;
    if (uart->receive_ns == HOST_NEVER && wire->read != wire->written) {
        uart->receive_ns = host_world->now_ns + uart->byte_ns;
        uart->idle_ns = HOST_NEVER;
    }
    return earlier(earlier(uart->receive_ns, uart->idle_ns), uart->send_ns);
}

uint64_t host_uarts_next_event(void)
{
    uint64_t next = HOST_NEVER;
    for (size_t i = 0; i < open_count; i++) {
        next = earlier(next, next_event(open_uarts[i]));
    }
    return next;
}

void host_uarts_handle_event(void)
{
    for (size_t i = 0; i < open_count; i++) {
        if (next_event(open_uarts[i]) == host_world->now_ns) {
            handlers[open_uarts[i]->index]();
            return;
        }
    }
}

bool host_uarts_have_output(void)
{
    for (size_t i = 0; i < open_count; i++) {
        const host_line_t *line = &host_world->lines[open_uarts[i]->index];
        if (line->from_device.written >= line->wanted) {
            return true;
        }
    }
    return false;
}

void board_uart_open(const board_uart_t *uart)
{
    const unsigned index = uart->usart - 1u;
    uarts[index] = (uart_t){
        .index = index,
        .byte_ns = UINT64_C(1000000000) *
                   (10u + (uart->parity != BOARD_PARITY_NONE) + uart->has_two_stop_bits) /
                   uart->baud,
        .receive_ns = HOST_NEVER,
        .idle_ns = HOST_NEVER,
        .send_ns = HOST_NEVER,
        .shifting = -1,
        .reports_idle_line = uart->reports_idle_line,
    };
    open_uarts[open_count++] = &uarts[index];
}

void board_uart_start_sending(unsigned usart)
{
    uart_t *uart = &uarts[usart - 1];
    uart->send_ns = uart->send_ns == HOST_NEVER ? host_world->now_ns : uart->send_ns;
}

bool board_uart_is_drained(unsigned usart)
{
    return uarts[usart - 1].send_ns == HOST_NEVER;
}

static void send(uart_t *uart, host_wire_t *wire, fg_serial_t *serial)
{
    if (uart->shifting >= 0) {
        wire->arrivals_ns[wire->written % HOST_TIMED_BYTES] = host_world->now_ns;
        wire->bytes[wire->written++ % HOST_WIRE_BYTES] = (uint8_t)uart->shifting;
    }
    uart->shifting = fg_serial_isr_next_byte(serial);
    uart->send_ns = uart->shifting < 0 ? HOST_NEVER : host_world->now_ns + uart->byte_ns;
}

void board_uart_service(unsigned usart, fg_serial_t *serial)
{
    uart_t *uart = &uarts[usart - 1];
    host_line_t *line = &host_world->lines[uart->index];
    const uint64_t now = host_world->now_ns;
    if (uart->send_ns == now) {
        send(uart, &line->from_device, serial);
    } else if (uart->receive_ns == now) {
        host_wire_t *wire = &line->to_device;
        uart->receive_ns = HOST_NEVER;
        uart->idle_ns = uart->reports_idle_line ? now + uart->byte_ns : HOST_NEVER;
        wire->arrivals_ns[wire->read % HOST_TIMED_BYTES] = now;
        fg_serial_isr_received(serial, wire->bytes[wire->read++ % HOST_WIRE_BYTES]);
    } else {
        uart->idle_ns = HOST_NEVER;
        fg_serial_isr_idle_line(serial);
    }
}
