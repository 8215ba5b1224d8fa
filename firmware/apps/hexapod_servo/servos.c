/* Passes commands to the servos until the emergency stop, and reports their positions. */
#include "board.h"
#include "board_servos.h"
#include "legs_app.h"

#define HALT_IS_RECORDED 0x57095709u

/* A person's reset ends an emergency stop. One by the watchdog or a fault must not. */
static struct {
    uint32_t mark;
    uint32_t fatal_errors;
} recorded_halt BOARD_NOINIT;

static bool is_halted;
static legs_positions_t latest;

static void halt(void)
{
    is_halted = true;
    recorded_halt.mark = HALT_IS_RECORDED;
    recorded_halt.fatal_errors = fg_last_fatal.count;
    board_servo_set(BOARD_ALL_SERVOS, BOARD_SERVO_TORQUE, 0);
}

/* Called before every use of the bus, so that a stop never waits for all the servos. */
static void watch_emergency_stop(void)
{
    if (!is_halted && (legs_emergency_stop_take_press() || legs_emergency_stop_is_down())) {
        halt();
    }
}

static legs_error_code_t command(uint8_t servo, board_servo_setting_t setting, uint16_t value)
{
    watch_emergency_stop();
    if (is_halted) {
        return LEGS_REFUSED;
    }
    board_servo_set(servo, setting, value);
    return LEGS_OK;
}

void legs_app_start(void)
{
    board_servos_open();
    if (recorded_halt.mark == HALT_IS_RECORDED &&
        recorded_halt.fatal_errors != fg_last_fatal.count) {
        halt();
    } else {
        recorded_halt.mark = 0;
    }
}

legs_error_code_t legs_on_set_positions(const legs_set_positions_t *message)
{
    legs_error_code_t error = LEGS_OK;
    for (uint8_t i = 0; i < LEGS_SERVO_COUNT && error == LEGS_OK; i++) {
        error = command((uint8_t)(LEGS_FIRST_SERVO + i), BOARD_SERVO_GOAL, message->positions[i]);
    }
    return error;
}

legs_error_code_t legs_on_set_load_limit(const legs_set_load_limit_t *message)
{
    return command(BOARD_ALL_SERVOS, BOARD_SERVO_LOAD_LIMIT, message->limit);
}

legs_error_code_t legs_on_set_speed_limit(const legs_set_speed_limit_t *message)
{
    return command(BOARD_ALL_SERVOS, BOARD_SERVO_SPEED_LIMIT, message->limit);
}

legs_error_code_t legs_on_set_torque(const legs_set_torque_t *message)
{
    return command(BOARD_ALL_SERVOS, BOARD_SERVO_TORQUE, message->is_on);
}

void legs_on_watch(void)
{
    watch_emergency_stop();
}

/* A servo that does not answer keeps its last position. */
void legs_on_poll(void)
{
    for (uint8_t i = 0; i < LEGS_SERVO_COUNT; i++) {
        watch_emergency_stop();
        (void)board_servo_read_position((uint8_t)(LEGS_FIRST_SERVO + i), &latest.positions[i]);
    }
}

void legs_on_report(void)
{
    legs_send_positions(&latest);
}
