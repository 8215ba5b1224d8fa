/* Outputs and sensors. The generated code wraps these for each pin that a spec names. */
#ifndef BOARD_IO_H
#define BOARD_IO_H

#include "board.h"

#ifdef __cplusplus
extern "C" {
#endif

#define BOARD_FULL_DUTY 1000u

typedef struct {
    board_pin_t pin;
    uint8_t timer;   /* 2 to 4 */
    uint8_t channel; /* 1 to 4 */
    uint32_t hz;     /* the same for all of a timer's channels */
} board_pwm_t;

/* Moves a timer's pins, by the value of its field in AFIO_MAPR. */
void board_pwm_remap(unsigned timer, unsigned remap);

/* It starts at a duty of 0. */
void board_pwm_open(const board_pwm_t *pwm);
void board_pwm_set(const board_pwm_t *pwm, uint16_t per_mille);

typedef struct {
    board_pin_t pin;
    uint8_t channel;
} board_analog_t;

void board_analog_open(const board_analog_t *input);

/* 0 to 4095. */
uint16_t board_analog_read(const board_analog_t *input);

typedef struct {
    board_pin_t pin;
    bool is_active_low;
} board_switch_t;

/* It starts off. */
void board_output_open(const board_switch_t *output);
void board_output_set(const board_switch_t *output, bool is_on);

/* For RS-485, before the USART is opened. The pin is on from before the first start bit until the
 * last stop bit has left, and what comes in meanwhile is dropped as an echo. */
void board_uart_use_driver(unsigned usart, const board_switch_t *driver_enable);

typedef enum {
    BOARD_PULL_NONE,
    BOARD_PULL_DOWN,
    BOARD_PULL_UP
} board_pull_t;

void board_input_open(const board_switch_t *input, board_pull_t pull);
bool board_input_read(const board_switch_t *input);

/* The pin is pulled to its inactive level. */
void board_button_open(const board_switch_t *button);

static inline bool board_button_is_down(const board_switch_t *button)
{
    return board_input_read(button);
}

/* Whether it was pressed since the last call, however briefly. */
bool board_button_take_press(const board_switch_t *button);

#ifdef __cplusplus
}
#endif

#endif
