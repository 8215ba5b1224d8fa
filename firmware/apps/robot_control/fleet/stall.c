#include "stall.h"

#include "route.h"

enum {
    /* Time that steps in flight explain counts this much less, but counts, so every wait ends. */
    IDLE_WEIGHT = 32,
    /* This ends a livelock however fast the robots are. */
    MAX_SETBACKS = 64,
};

_Static_assert(RC_STALL_TIMEOUT_MS <= UINT32_MAX / 2 / IDLE_WEIGHT, "the stall must fit 32 bits");
_Static_assert(RC_MAX_FUTILE_STEPS <= UINT8_MAX, "futile Steps are counted in 8 bits");

void stall_reset(fleet_t *fleet, unsigned robot)
{
    fleet->robots[robot].best_distance = ROUTE_UNREACHABLE;
    fleet->robots[robot].stall = 0;
    stall_note_report(&fleet->robots[robot], true);
    fleet->impatient &= ~robot_bit(robot);
}

void stall_advance(fleet_t *fleet, unsigned robot, uint32_t now)
{
    robot_t *self = &fleet->robots[robot];
    const uint32_t weight = robot_set_has(fleet->idling, robot) ? IDLE_WEIGHT : 1u;
    /* On a slow line, all that it may be waiting for takes longer in proportion. */
    const uint32_t slowness = pace_timeout_ms(&fleet->pace) / RC_REPORT_TIMEOUT_MS;
    self->stall += (now - self->decided_at) * weight / slowness;
    self->decided_at = now;
    fleet->idling &= ~robot_bit(robot);
}

void stall_begin_idling(fleet_t *fleet, unsigned robot)
{
    fleet->idling |= robot_bit(robot);
}

void stall_charge_setback(robot_t *robot)
{
    robot->stall += RC_STALL_TIMEOUT_MS * IDLE_WEIGHT / MAX_SETBACKS;
}

void stall_note_report(robot_t *robot, bool has_moved)
{
    if (has_moved) {
        robot->futile_steps = 0;
        robot->futile_reports = 0;
    } else if (!stall_is_jammed(robot)) {
        robot->futile_reports++;
    }
}

bool stall_is_jammed(const robot_t *robot)
{
    return robot->futile_reports == UINT8_MAX;
}

uint32_t stall_ms(const robot_t *robot)
{
    return robot->stall / IDLE_WEIGHT;
}

bool stall_is_long(const robot_t *robot)
{
    return stall_ms(robot) >= RC_STALL_TIMEOUT_MS * 3 / 4;
}

bool stall_is_hopeless(fleet_t *fleet, unsigned robot)
{
    robot_t *self = &fleet->robots[robot];
    if (self->futile_steps == RC_MAX_FUTILE_STEPS) {
        return true;
    }
    /* Only a new best counts, so being pushed back and walking on again is no progress. */
    if (self->route.distance < self->best_distance && !robot_set_has(fleet->escaping, robot)) {
        self->best_distance = self->route.distance;
        self->stall = 0;
    }
    if (stall_ms(self) < RC_STALL_TIMEOUT_MS) {
        return false;
    }
    if (self->best_distance > 0 || robot_set_has(fleet->impatient, robot)) {
        return !cell_equals(self->tracker.at, robot_goal(self));
    }
    /* It has put off parking for too long, and gets a second allowance to park regardless. */
    fleet->impatient |= robot_bit(robot);
    self->stall = 0;
    return false;
}
