/* What the runtime needs from a board. Each board implements it. */
#ifndef FG_BOARD_H
#define FG_BOARD_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* For a variable that keeps its value through a reset. */
#ifdef __arm__
#define BOARD_NOINIT __attribute__((section(".noinit")))
#else
#define BOARD_NOINIT __attribute__((section("host_noinit")))
#endif

/* Starts the clocks. The first call of main(). */
void board_init(void);

/* Starts the kernel's tick. Called from the first task, because the kernel must be running. */
void board_start_tick(void);

/* The idle task's work: feeds the watchdog and sleeps until the next interrupt, again and again. */
__attribute__((noreturn)) void board_idle(void);

__attribute__((noreturn)) void board_reset(void);

void board_watchdog_start(uint32_t timeout_ms);

/* Whether the watchdog caused the latest reset. Reading clears the flag. */
bool board_watchdog_fired(void);

/* Makes the interrupt ask fg_serial_isr_next_byte() for bytes until it has none. */
void board_uart_start_sending(unsigned usart);

/* Whether the last byte has left the shift register. */
bool board_uart_is_drained(unsigned usart);

#ifdef __cplusplus
}
#endif

#endif
