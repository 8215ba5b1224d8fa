/* Pairing, fuel, and the mixing of throttle and steering. */
#include <stdlib.h>

#include "boat_app.h"

#define FULL_DUTY 1000

static bool is_paired;
static uint16_t controller;
static uint8_t charge = BOAT_PAIRING_CHARGE;

static uint16_t duty(int speed)
{
    const int size = abs(speed) < BOAT_NEUTRAL ? abs(speed) : BOAT_NEUTRAL;
    return (uint16_t)(size * FULL_DUTY / BOAT_NEUTRAL);
}

static void set_outputs(int throttle, int steering, bool shoots)
{
    const int left = throttle + steering;
    const int right = throttle - steering;
    boat_left_reverse_set(left < 0);
    boat_right_reverse_set(right < 0);
    boat_left_motor_set(duty(left));
    boat_right_motor_set(duty(right));
    boat_cannon_set(shoots);
}

static bool is_controller(const boat_sender_t *sender)
{
    return is_paired && sender->address == controller;
}

static void set_paired(bool is_now_paired)
{
    is_paired = is_now_paired;
#ifdef BOAT_INDICATOR_PAIRED /* A spec need not have an indicator. */
    boat_indicator_set(is_paired ? BOAT_INDICATOR_PAIRED : BOAT_INDICATOR_UNPAIRED);
#endif
}

static boat_error_code_t reply(const boat_sender_t *sender)
{
    boat_send_fuel(&(boat_fuel_t){is_paired ? controller : sender->address, charge});
    return BOAT_OK;
}

static void drive(const boat_drive_t *message)
{
    if (charge == BOAT_PAIRING_CHARGE) {
        charge = BOAT_FULL_CHARGE;
    }
    if (charge == 0) {
        set_outputs(0, 0, false);
        return;
    }
    const int throttle = message->throttle - BOAT_NEUTRAL;
    const int steering = message->steering - BOAT_NEUTRAL;
    const int cost = (throttle != 0 || steering != 0) + message->shoot;
    set_outputs(throttle, steering, message->shoot);
    charge = (uint8_t)(charge > cost ? charge - cost : 0);
}

/* The boat stands still to charge, or it could run for ever on its last drive message. */
static void refuel(void)
{
    set_outputs(0, 0, false);
    if (charge != BOAT_PAIRING_CHARGE) {
        const int raised = charge + BOAT_CHARGE_STEP;
        charge = (uint8_t)(raised < BOAT_FULL_CHARGE ? raised : BOAT_FULL_CHARGE);
    }
}

void boat_app_start(void)
{
    set_paired(false);
}

boat_error_code_t boat_on_pair(const boat_pair_t *message)
{
    if (!is_paired) {
        set_paired(true);
        controller = message->sender.address;
    }
    if (is_controller(&message->sender)) {
        boat_unpair_start();
    }
    return reply(&message->sender);
}

boat_error_code_t boat_on_drive(const boat_drive_t *message)
{
    if (is_controller(&message->sender)) {
        boat_unpair_start();
        drive(message);
    }
    return reply(&message->sender);
}

boat_error_code_t boat_on_charge(const boat_charge_t *message)
{
    if (is_controller(&message->sender)) {
        boat_unpair_start();
        refuel();
    }
    return reply(&message->sender);
}

#ifdef BOAT_OTHER_STATUS_ID
boat_error_code_t boat_on_other_status(const boat_other_status_t *message)
{
    return reply(&message->sender);
}
#endif

void boat_on_unpair(void)
{
    set_paired(false);
    charge = BOAT_PAIRING_CHARGE;
    set_outputs(0, 0, false);
}
