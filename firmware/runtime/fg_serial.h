/* An interrupt-driven serial port with a pair of buffers each way. One task reads, one writes. */
#ifndef FG_SERIAL_H
#define FG_SERIAL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct fg_serial fg_serial_t;

typedef enum {
    FG_LINE_OVERRUN, /* a byte came before the one before it was read */
    FG_LINE_NOISE,   /* a framing or noise error */
    FG_LINE_PARITY
} fg_line_error_t;

/* For the board's interrupt handler. These tell the kernel of the interrupt when they need it. */
void fg_serial_isr_received(fg_serial_t *serial, uint8_t byte);
void fg_serial_isr_line_error(fg_serial_t *serial, fg_line_error_t error);
void fg_serial_isr_idle_line(fg_serial_t *serial);

/* The next byte to send, or -1 if there is none. */
int fg_serial_isr_next_byte(fg_serial_t *serial);

#endif
