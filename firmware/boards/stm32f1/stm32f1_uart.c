/* USART1 to USART3, UART4 and UART5. */
#include <stddef.h>

#include "board_io.h"
#include "os.h"
#include "stm32f1.h"

#define USART_COUNT 5u
#define BRR_MIN 16u
#define BRR_MAX 0xFFFFu

/* All indexed by the USART's number. */
static usart_t *const registers[USART_COUNT + 1] = {NULL, USART1, USART2, USART3, UART4, UART5};
static const uint8_t irqs[USART_COUNT + 1] = {
    0, USART1_IRQ, USART2_IRQ, USART3_IRQ, UART4_IRQ, UART5_IRQ,
};
static const uint8_t remap_fields[USART_COUNT + 1] = {
    0, AFIO_MAPR_USART1_REMAP, AFIO_MAPR_USART2_REMAP, AFIO_MAPR_USART3_REMAP, 0, 0,
};
/* The parity bit counts towards the word's length, so eight data bits need nine. */
static const uint16_t parities[] = {
    [BOARD_PARITY_EVEN] = USART_CR1_M | USART_CR1_PCE,
    [BOARD_PARITY_ODD] = USART_CR1_M | USART_CR1_PCE | USART_CR1_PS,
};
static bool reports_idle_line[USART_COUNT + 1];
static const board_switch_t *drivers[USART_COUNT + 1];

uint32_t stm32_baud_divisor(uint32_t bus_hz, uint32_t baud)
{
    uint32_t divisor = (bus_hz + baud / 2u) / baud;
    if (divisor < BRR_MIN) {
        return BRR_MIN;
    }
    return divisor > BRR_MAX ? BRR_MAX : divisor;
}

void board_uart_open(const board_uart_t *uart)
{
    unsigned usart = uart->usart;
    usart_t *regs = registers[usart];
    if (usart == 1) {
        stm32_enable_clock(&RCC->APB2ENR, RCC_APB2ENR_USART1EN);
        regs->BRR = stm32_baud_divisor(stm32_clocks.apb2_hz, uart->baud);
    } else {
        stm32_enable_clock(&RCC->APB1ENR, RCC_APB1ENR_USARTEN(usart));
        regs->BRR = stm32_baud_divisor(stm32_clocks.apb1_hz, uart->baud);
    }
    stm32_remap(remap_fields[usart], uart->remap);
    reports_idle_line[usart] = uart->reports_idle_line;

    /* In this order, neither end sees a start bit that was not sent. */
    stm32_pin_set_up(uart->rx, STM32_PIN_INPUT_PULL_UP);
    regs->CR2 = uart->has_two_stop_bits ? USART_CR2_TWO_STOP_BITS : 0;
    regs->CR1 = USART_CR1_UE | USART_CR1_TE | USART_CR1_RE | USART_CR1_RXNEIE |
                parities[uart->parity] | (uart->reports_idle_line ? USART_CR1_IDLEIE : 0);
    stm32_pin_set_up(uart->tx, STM32_PIN_PERIPHERAL_OUTPUT);

    stm32_enable_irq(irqs[usart], uart->irq_priority);
}

void board_uart_use_driver(unsigned usart, const board_switch_t *driver_enable)
{
    board_output_open(driver_enable);
    drivers[usart] = driver_enable;
}

void board_uart_start_sending(unsigned usart)
{
    CPU_SR_ALLOC();
    CPU_CRITICAL_ENTER(); /* the interrupt changes CR1 too */
    if (drivers[usart] != NULL) {
        board_output_set(drivers[usart], true);
        registers[usart]->CR1 |= USART_CR1_TCIE;
    }
    registers[usart]->CR1 |= USART_CR1_TXEIE;
    NVIC_STIR = irqs[usart]; /* QEMU raises no interrupt for TXEIE; the chip pends the same one */
    CPU_CRITICAL_EXIT();
}

bool board_uart_is_drained(unsigned usart)
{
    const usart_t *regs = registers[usart];
    return (regs->CR1 & USART_CR1_TXEIE) == 0 && (regs->SR & USART_SR_TC) != 0;
}

/* Reading DR clears IDLE, but would swallow a byte that has come since SR was read. So the flag is
 * left for the next byte to clear, and its interrupt is off until then. */
static void handle_idle_line(unsigned usart, fg_serial_t *serial, bool flag_cleared)
{
    usart_t *regs = registers[usart];
    uint32_t control = regs->CR1;
    regs->CR1 = flag_cleared ? control | USART_CR1_IDLEIE : control & ~USART_CR1_IDLEIE;
    if ((control & USART_CR1_IDLEIE) != 0) {
        fg_serial_isr_idle_line(serial);
    }
}

/* Kept out of line, so that a plain byte does not pay for its registers. */
__attribute__((noinline)) static void receive_with_flags(unsigned usart, fg_serial_t *serial,
                                                         uint32_t status)
{
    /* An overrun interrupts until DR is read, even when RXNE is clear. */
    bool must_read = (status & (USART_SR_RXNE | USART_SR_ORE)) != 0;
    if (must_read) {
        uint8_t byte = (uint8_t)registers[usart]->DR;
        if ((status & USART_SR_PE) != 0) {
            fg_serial_isr_line_error(serial, FG_LINE_PARITY);
        } else if ((status & (USART_SR_FE | USART_SR_NE)) != 0) {
            fg_serial_isr_line_error(serial, FG_LINE_NOISE);
        }
        /* A noisy byte was still decided by a majority of samples. One with no stop bit, or
         * the wrong parity, is junk. */
        if ((status & (USART_SR_RXNE | USART_SR_FE | USART_SR_PE)) == USART_SR_RXNE) {
            fg_serial_isr_received(serial, byte);
        }
        if ((status & USART_SR_ORE) != 0) {
            fg_serial_isr_line_error(serial, FG_LINE_OVERRUN);
        }
    }
    if ((status & USART_SR_IDLE) != 0 && reports_idle_line[usart]) {
        handle_idle_line(usart, serial, must_read);
    }
}

/* The chip takes a byte or two. QEMU takes them all, and would not interrupt again. */
static inline void send(usart_t *regs, fg_serial_t *serial)
{
    while ((regs->SR & USART_SR_TXE) != 0) {
        int byte = fg_serial_isr_next_byte(serial);
        if (byte < 0) {
            regs->CR1 &= ~USART_CR1_TXEIE;
            return;
        }
        regs->DR = (uint32_t)byte;
    }
}

/* TCIE is set for as long as the RS-485 driver is on. The last byte's echo comes before TC. */
__attribute__((noinline)) static void drive(unsigned usart, fg_serial_t *serial)
{
    usart_t *regs = registers[usart];
    const uint32_t status = regs->SR;
    if ((status & (USART_SR_RXNE | USART_SR_ORE | USART_SR_IDLE)) != 0) {
        (void)regs->DR;
    }
    if ((status & USART_SR_IDLE) != 0 && reports_idle_line[usart]) {
        handle_idle_line(usart, serial, true);
    }
    if ((regs->CR1 & USART_CR1_TXEIE) != 0) {
        send(regs, serial);
    }
    if (board_uart_is_drained(usart)) {
        regs->CR1 &= ~USART_CR1_TCIE;
        board_output_set(drivers[usart], false);
    }
}

void board_uart_service(unsigned usart, fg_serial_t *serial)
{
    usart_t *regs = registers[usart];
    const uint32_t control = regs->CR1;
    if ((control & USART_CR1_TCIE) != 0) {
        drive(usart, serial);
        return;
    }
    uint32_t status = regs->SR & (USART_SR_RXNE | USART_SR_IDLE | USART_SR_ORE | USART_SR_NE |
                                  USART_SR_FE | USART_SR_PE);
    if (status == USART_SR_RXNE) {
        fg_serial_isr_received(serial, (uint8_t)regs->DR);
    } else if (status != 0 && (status != USART_SR_IDLE || (control & USART_CR1_IDLEIE) != 0)) {
        receive_with_flags(usart, serial, status);
    }
    if ((control & USART_CR1_TXEIE) != 0) {
        send(regs, serial);
    }
}
