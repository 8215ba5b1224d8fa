/* Pins and servos as values in the world, which tests read and set. */
#include "board_io.h"
#include "board_servos.h"
#include "host_internal.h"

void board_pwm_remap(unsigned timer, unsigned remap)
{
    (void)timer;
    (void)remap;
}

void board_pwm_open(const board_pwm_t *pwm)
{
    board_pwm_set(pwm, 0);
}

void board_pwm_set(const board_pwm_t *pwm, uint16_t per_mille)
{
    host_world->pins[pwm->pin].value = per_mille < BOARD_FULL_DUTY ? per_mille : BOARD_FULL_DUTY;
}

void board_analog_open(const board_analog_t *input)
{
    (void)input;
}

uint16_t board_analog_read(const board_analog_t *input)
{
    return host_world->pins[input->pin].value;
}

void board_output_open(const board_switch_t *output)
{
    board_output_set(output, false);
}

void board_output_set(const board_switch_t *output, bool is_on)
{
    host_world->pins[output->pin].value = is_on;
}

void board_input_open(const board_switch_t *input, board_pull_t pull)
{
    (void)pull;
    (void)input;
}

bool board_input_read(const board_switch_t *input)
{
    return host_world->pins[input->pin].value != 0;
}

void board_button_open(const board_switch_t *button)
{
    (void)board_button_take_press(button);
}

bool board_button_take_press(const board_switch_t *button)
{
    const bool was_pressed = host_world->pins[button->pin].was_pressed;
    host_world->pins[button->pin].was_pressed = false;
    return was_pressed;
}

void board_servos_open(void)
{
}

void board_servo_set(uint8_t servo, board_servo_setting_t setting, uint16_t value)
{
    for (unsigned address = 0; address < HOST_SERVOS; address++) {
        host_servo_t *each = &host_world->servos[address];
        uint16_t *const settings[] = {
            [BOARD_SERVO_TORQUE] = &each->torque,
            [BOARD_SERVO_GOAL] = &each->goal,
            [BOARD_SERVO_SPEED_LIMIT] = &each->speed_limit,
            [BOARD_SERVO_LOAD_LIMIT] = &each->load_limit,
        };
        if (servo == address || servo == BOARD_ALL_SERVOS) {
            *settings[setting] = value;
        }
    }
}

bool board_servo_read_position(uint8_t servo, uint16_t *position)
{
    if (servo >= HOST_SERVOS || host_world->servos[servo].is_silent) {
        return false;
    }
    host_world->servos[servo].reads++;
    *position = host_world->servos[servo].position;
    return true;
}
