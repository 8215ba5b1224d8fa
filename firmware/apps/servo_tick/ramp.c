/* An example behaviour: at the press of a button, moves RF.wing at an even pace and holds it. */
#include "on_tick.h"
#include "tick_app.h"

#ifdef TICK_RAMP_SERVO /* A spec may number its servos, and not name them. */
#define RAMPED servos[TICK_RAMP_SERVO]
#else
#define RAMPED rf.wing
#endif

static enum {
    WAITING,
    MOVING,
    HOLDING
} state;
static bool is_start_due;
static unsigned origin;
static unsigned elapsed_ms;

void on_tick(tick_command_t *command, const tick_report_t *report)
{
    /* The ramp starts from where the servo is, so it waits for a report that can be trusted. */
    const tick_servo_report_t *sensed = &report->RAMPED;
    is_start_due = tick_go_take_press() || is_start_due;
    if (is_start_due && sensed->is_intact) {
        is_start_due = false;
        origin = sensed->position;
        elapsed_ms = 0;
        state = MOVING;
    }
    if (state == WAITING) {
        return;
    }

    const unsigned position = origin + TICK_RAMP_DISTANCE * elapsed_ms / TICK_RAMP_MS;
    tick_servo_command_t *servo = &command->RAMPED;
    servo->position = (uint8_t)(position < UINT8_MAX ? position : UINT8_MAX);
    servo->gain.motor_on = true;
    if (state == MOVING && ++elapsed_ms == TICK_RAMP_MS) {
        state = HOLDING;
    }
}
