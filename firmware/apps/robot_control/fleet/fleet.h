/*
 * Decides every robot's steps, so that all arrive and none collide. See docs/stepping.md.
 *
 * Robots are numbered from 0 to RC_ROBOT_COUNT - 1, cells are on the floor, and times are
 * milliseconds that never run backwards but may wrap. Calls must not overlap.
 */
#ifndef FLEET_H
#define FLEET_H

#include "state.h"

typedef enum {
    FLEET_STEP,    /* Send a Step, then sleep up to wait_ms. RC_DIRECTION_NONE is a probe. */
    FLEET_WAIT,    /* Sleep up to wait_ms, or until woken if that is 0. */
    FLEET_DONE,    /* The order is carried out. Decide again. */
    FLEET_GAVE_UP, /* The order is dropped. Report that, and decide again. */
} fleet_action_kind_t;

typedef struct {
    fleet_action_kind_t kind;
    rc_direction_t direction;
    uint32_t wait_ms;
} fleet_action_t;

void fleet_init(fleet_t *fleet);

bool fleet_has(const fleet_t *fleet, unsigned robot);

/* Whether a robot stands on the cell, is stepping into it, or has left it only to make way. */
bool fleet_is_taken(const fleet_t *fleet, rc_cell_t cell);

/* The robot must be new and the cell not taken. */
void fleet_add(fleet_t *fleet, unsigned robot, rc_cell_t at);

/* Whether the robot is ready for its next order. A stopped robot's last step may be in flight. */
bool fleet_is_idle(const fleet_t *fleet, unsigned robot);

/* The robot must be added and idle, and the order must have a stop. */
void fleet_start(fleet_t *fleet, unsigned robot, const rc_order_t *order, uint32_t now);

/* Drops the order, if any. A step in flight keeps its cells until it is reported. */
void fleet_stop(fleet_t *fleet, unsigned robot);

/* Follow this with fleet_decide(), even for an idle robot: a doubtful report needs a probe. */
void fleet_report(fleet_t *fleet, unsigned robot, rc_cell_t at, uint32_t now);

/* Safe to call at any time. The caller must carry out the action. */
fleet_action_t fleet_decide(fleet_t *fleet, unsigned robot, uint32_t now);

/* The robots that should decide again, one bit each. Any change may add some. */
uint32_t fleet_take_wakeups(fleet_t *fleet);

#endif
