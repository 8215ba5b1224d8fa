#include "fleet.h"

#include "layout.h"
#include "muster.h"
#include "order.h"
#include "parking.h"
#include "push.h"
#include "regroup.h"
#include "route.h"
#include "stall.h"
#include "steer.h"
#include "traffic.h"
#include "yield.h"

#include <string.h>

_Static_assert(RC_ROBOT_COUNT <= 32, "a set of robots is one 32-bit word");
_Static_assert(RC_MAX_PROBES <= UINT8_MAX, "probes are counted in 8 bits");
_Static_assert(RC_FLOOR_WIDTH <= UINT8_MAX && RC_FLOOR_HEIGHT <= UINT8_MAX,
               "coordinate 255 must be off the floor");

enum {
    /* Not every change wakes every robot that it concerns, so a waiting one looks again. */
    RECHECK_MS = RC_REPORT_TIMEOUT_MS / 5 + 1,
    PROBES_UNTIL_OVERDUE = (RC_MAX_PROBES + 1) / 2,
};

static fleet_action_t wait_for(uint32_t ms)
{
    return (fleet_action_t){.kind = FLEET_WAIT, .wait_ms = ms};
}

static fleet_action_t send_step(rc_direction_t direction)
{
    return (fleet_action_t){FLEET_STEP, direction, RC_REPORT_TIMEOUT_MS};
}

static fleet_action_t finish(fleet_t *fleet, unsigned robot, fleet_action_kind_t outcome)
{
    const bool was_making_way = fleet_is_idle(fleet, robot);
    order_end(fleet, robot);
    return was_making_way ? wait_for(1) : (fleet_action_t){.kind = outcome};
}

static fleet_action_t await_report(fleet_t *fleet, unsigned robot, uint32_t now)
{
    robot_t *self = &fleet->robots[robot];
    const unsigned ignored_probes = fleet->pace.waits[robot].ignored_probes;
    const uint32_t patience_ms = pace_patience_ms(&fleet->pace, robot, now);
    const bool is_silent = patience_ms == 0 && ignored_probes == RC_MAX_PROBES;
    if ((is_silent || stall_is_jammed(self)) && robot_set_has(fleet->busy, robot)) {
        return finish(fleet, robot, FLEET_GAVE_UP);
    }
    if (patience_ms > 0) { /* The link may speed up meanwhile. */
        return wait_for(patience_ms < RC_REPORT_TIMEOUT_MS ? patience_ms : RC_REPORT_TIMEOUT_MS);
    }
    if (is_silent) {
        return wait_for(0);
    }
    if (ignored_probes + 1 == PROBES_UNTIL_OVERDUE) {
        fleet->overdue |= robot_bit(robot);
        layout_invalidate(fleet);
    }
    pace_note_probe(&fleet->pace, robot, &self->tracker, now);
    tracker_probe(&self->tracker);
    return send_step(RC_DIRECTION_NONE);
}

static fleet_action_t take_step(fleet_t *fleet, unsigned robot, rc_direction_t direction,
                                uint32_t now)
{
    robot_t *self = &fleet->robots[robot];
    if (!direction_set_has(self->route.closer, direction) ||
        robot_set_has(fleet->escaping, robot)) {
        stall_charge_setback(self);
    }
    traffic_stop_waiting(fleet, robot);
    self->futile_steps++;
    tracker_step(&self->tracker, cell_neighbour(self->tracker.at, direction));
    pace_note_step(&fleet->pace, robot, now);
    return send_step(direction);
}

static fleet_action_t stand_still(fleet_t *fleet, unsigned robot, bool is_explained)
{
    if (!is_explained) {
        stall_begin_idling(fleet, robot);
    }
    return wait_for(RECHECK_MS);
}

static fleet_action_t rest_on_goal(fleet_t *fleet, unsigned robot)
{
    if (fleet->robots[robot].order.repeats) {
        return wait_for(0);
    }
    const parking_harm_t harm = parking_assess(fleet, robot);
    if (harm.victims == 0 || robot_set_has(fleet->impatient, robot)) {
        return finish(fleet, robot, FLEET_DONE);
    }
    fleet->escaping |= harm.shut_in;
    return stand_still(fleet, robot, harm.will_pass);
}

static fleet_action_t follow_order(fleet_t *fleet, unsigned robot, uint32_t now)
{
    const robot_t *self = &fleet->robots[robot];
    stall_advance(fleet, robot, now);
    if (muster_holds_back(fleet, robot, now)) {
        stall_begin_idling(fleet, robot);
        return wait_for(RC_COMMAND_GAP_MS);
    }
    order_pass_reached_stops(fleet, robot);
    layout_update_passable(fleet, robot_goal(self));

    steering_t steering = {.direction = steer_direct(fleet, robot)};
    if (steering.direction == RC_DIRECTION_NONE) {
        steer_plan(fleet, robot);
        steering = steer_by_plan(fleet, robot);
    }
    if (yield_to(fleet, robot, now) || (stall_is_long(self) && regroup(fleet, robot, now))) {
        return wait_for(1);
    }
    if (stall_is_hopeless(fleet, robot)) {
        return finish(fleet, robot, FLEET_GAVE_UP);
    }
    if (steering.direction != RC_DIRECTION_NONE) {
        return take_step(fleet, robot, steering.direction, now);
    }
    if (steering.must_push) {
        push_through(fleet, robot);
    }
    if (self->route.distance == 0 && self->claim_owner == robot) {
        return rest_on_goal(fleet, robot);
    }
    /* An overdue robot that bars the way will either answer or give up soon. */
    const bool may_clear =
        self->route.distance == ROUTE_UNREACHABLE && (fleet->busy & fleet->overdue) != 0;
    return stand_still(fleet, robot, may_clear || traffic_is_flowing(fleet, robot));
}

void fleet_init(fleet_t *fleet)
{
    memset(fleet, 0, sizeof *fleet);
    for (unsigned robot = 0; robot < RC_ROBOT_COUNT; robot++) {
        tracker_place(&fleet->robots[robot].tracker, CELL_NOWHERE);
        traffic_claim(fleet, robot, CELL_NOWHERE, robot);
    }
}

bool fleet_has(const fleet_t *fleet, unsigned robot)
{
    return robot_set_has(fleet->present, robot);
}

bool fleet_is_taken(const fleet_t *fleet, rc_cell_t cell)
{
    for (unsigned robot = 0; robot < RC_ROBOT_COUNT; robot++) {
        if (tracker_holds(&fleet->robots[robot].tracker, cell)) {
            return true;
        }
    }
    return yield_reserves(fleet, cell);
}

void fleet_add(fleet_t *fleet, unsigned robot, rc_cell_t at)
{
    tracker_place(&fleet->robots[robot].tracker, at);
    fleet->present |= robot_bit(robot);
    pace_note_command(&fleet->pace);
    layout_invalidate(fleet);
}

bool fleet_is_idle(const fleet_t *fleet, unsigned robot)
{
    return !robot_set_has(fleet->busy & ~fleet->yielding, robot);
}

void fleet_start(fleet_t *fleet, unsigned robot, const rc_order_t *order, uint32_t now)
{
    order_end(fleet, robot); /* It may be making way. */
    yield_note_order(fleet);
    pace_note_command(&fleet->pace);
    order_begin(fleet, robot, order, now);
    fleet->pace.waits[robot].ignored_probes = 0; /* A silent robot gets another round. */
    muster_begin(fleet, robot, now);
}

void fleet_stop(fleet_t *fleet, unsigned robot)
{
    if (!fleet_is_idle(fleet, robot)) {
        order_end(fleet, robot);
    }
}

void fleet_report(fleet_t *fleet, unsigned robot, rc_cell_t at, uint32_t now)
{
    if (!fleet_has(fleet, robot)) {
        return;
    }
    robot_t *self = &fleet->robots[robot];
    tracker_t *tracker = &self->tracker;
    const rc_cell_t left = tracker->at;
    pace_note_report(&fleet->pace, robot, tracker, at, now);
    tracker_report(tracker, at);
    stall_note_report(self, !cell_equals(tracker->at, left));
    if (!tracker->is_settled) { /* It may not be where its plans were made. */
        fleet->on_course &= ~robot_bit(robot);
        traffic_stop_waiting(fleet, robot);
    }
    if (!robot_set_has(robots_movable(fleet), robot)) {
        fleet->overdue &= ~robot_bit(robot);
        layout_invalidate(fleet);
    }
    traffic_wake_around(fleet, robot, left);
}

fleet_action_t fleet_decide(fleet_t *fleet, unsigned robot, uint32_t now)
{
    if (!fleet->robots[robot].tracker.is_settled) {
        return await_report(fleet, robot, now);
    }
    return robot_set_has(fleet->busy, robot) ? follow_order(fleet, robot, now) : wait_for(0);
}

uint32_t fleet_take_wakeups(fleet_t *fleet)
{
    const robot_set_t wakeups = fleet->wakeups;
    fleet->wakeups = 0;
    return wakeups;
}
