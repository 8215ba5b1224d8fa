/* What the generated links and interrupts need from a board, on top of what the runtime does.
 * Each folder beside this file implements it. */
#ifndef BOARD_H
#define BOARD_H

#include <stdbool.h>
#include <stdint.h>

#include "fg_board.h"
#include "fg_serial.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Port A is 0, so PD5 is BOARD_PIN('D', 5). */
typedef uint8_t board_pin_t;
#define BOARD_PIN(port, number) ((board_pin_t)(((port) - 'A') * 16 + (number)))

enum {
    BOARD_PARITY_NONE,
    BOARD_PARITY_EVEN,
    BOARD_PARITY_ODD
};

typedef struct {
    uint8_t usart; /* 1 to 5 */
    uint8_t remap; /* the value of this USART's field in AFIO_MAPR */
    board_pin_t tx;
    board_pin_t rx;
    uint8_t irq_priority;   /* 0 to 15, not yet shifted */
    bool reports_idle_line; /* call fg_serial_isr_idle_line() when the sender pauses */
    uint32_t baud;
    uint8_t parity;
    bool has_two_stop_bits;
} board_uart_t;

/* Enables an interrupt, whose vector holds `handler`, at a priority of 0 to 15. */
void board_irq_open(unsigned irq, unsigned priority, void (*handler)(void));

/* One that comes while it is disabled waits. */
void board_irq_enable(unsigned irq);
void board_irq_disable(unsigned irq);

/* Makes it come, as its peripheral would. */
void board_irq_raise(unsigned irq);

/* Sets up eight data bits, and enables the receive interrupt. */
void board_uart_open(const board_uart_t *uart);

/* The body of a USART's interrupt handler. */
void board_uart_service(unsigned usart, fg_serial_t *serial);

#ifdef __cplusplus
}
#endif

#endif
