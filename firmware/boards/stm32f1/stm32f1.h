/* What the STM32F1's drivers share: clocks, pins and interrupts. */
#ifndef STM32F1_H
#define STM32F1_H

#include "board.h"
#include "stm32f1_registers.h"

#ifdef __cplusplus
extern "C" {
#endif

#define STM32_HSI_HZ 8000000u

typedef struct {
    uint32_t core_hz;
    uint32_t apb1_hz;
    uint32_t apb2_hz;
    uint32_t timer_hz; /* the same on both buses */
} stm32_clocks_t;

/* The clocks that really run. Valid after board_init(). */
extern stm32_clocks_t stm32_clocks;

/* The one function that each chip's own folder supplies. */
stm32_clocks_t stm32_start_clocks(void);

/* Polls for a time by SysTick's counter, and tells whether the masked bits came to have the value.
 * It works with interrupts masked. Whole ticks that other tasks take are not counted. */
bool stm32_await_us(const volatile uint32_t *reg, uint32_t mask, uint32_t value, uint32_t us);

/* The same, for the 50 ms that an oscillator may need. */
bool stm32_await(const volatile uint32_t *reg, uint32_t mask, uint32_t value);

/* Spins for at least this long. */
void stm32_delay_us(uint32_t us);

/* Sets bits of RCC->APB1ENR or RCC->APB2ENR. */
void stm32_enable_clock(volatile uint32_t *enable_register, uint32_t bits);

/* The nearest value of BRR that a USART can have. */
uint32_t stm32_baud_divisor(uint32_t bus_hz, uint32_t baud);

/* The priority is 0 to 15, not yet shifted. */
void stm32_enable_irq(unsigned irq, unsigned priority);

/* A pin's CNF and MODE bits, with its ODR bit above them. Outputs have 10 MHz drivers. */
typedef enum {
    STM32_PIN_ANALOG = 0x00,
    STM32_PIN_INPUT = 0x04,
    STM32_PIN_INPUT_PULL_DOWN = 0x08,
    STM32_PIN_INPUT_PULL_UP = 0x18,
    STM32_PIN_OUTPUT_LOW = 0x01,
    STM32_PIN_OUTPUT_HIGH = 0x11,
    STM32_PIN_PERIPHERAL_OUTPUT = 0x09,
    STM32_PIN_PERIPHERAL_OPEN_DRAIN = 0x0D
} stm32_pin_mode_t;

static inline gpio_t *stm32_pin_port(board_pin_t pin)
{
    return GPIO(pin / 16u);
}

static inline uint32_t stm32_pin_mask(board_pin_t pin)
{
    return 1u << (pin % 16u);
}

/* Also starts the port's clock, and takes the pin from JTAG if need be. SWD keeps working.
 * Like the other set-up functions here, it is for one task at a time. */
void stm32_pin_set_up(board_pin_t pin, stm32_pin_mode_t mode);

/* Sets one field of AFIO_MAPR, given by its mask, to a value that is not yet shifted. */
void stm32_remap(uint32_t field, uint32_t value);

void SysTick_Handler(void);

#ifdef __cplusplus
}
#endif

#endif
