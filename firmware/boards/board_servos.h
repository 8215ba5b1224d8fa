/* A bus of servos that have addresses. For one task at a time. */
#ifndef BOARD_SERVOS_H
#define BOARD_SERVOS_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BOARD_ALL_SERVOS 0xFEu

typedef enum {
    BOARD_SERVO_TORQUE, /* 0 is off, and 1 on */
    BOARD_SERVO_GOAL,
    BOARD_SERVO_SPEED_LIMIT,
    BOARD_SERVO_LOAD_LIMIT
} board_servo_setting_t;

void board_servos_open(void);

/* `servo` is an address, or BOARD_ALL_SERVOS. */
void board_servo_set(uint8_t servo, board_servo_setting_t setting, uint16_t value);

/* False, with `position` untouched, if the servo gave no sound answer. */
bool board_servo_read_position(uint8_t servo, uint16_t *position);

#ifdef __cplusplus
}
#endif

#endif
