#include "yield.h"

#include "order.h"
#include "route.h"

enum {
    MAX_YIELDS = 3
};

static robot_set_t able_to_yield(const fleet_t *fleet)
{
    return RC_PARKED_ROBOTS_YIELD ? fleet->present & ~fleet->busy & ~fleet->overdue : 0;
}

static bool is_parked_on(const fleet_t *fleet, rc_cell_t cell)
{
    for (unsigned robot = 0; robot < RC_ROBOT_COUNT; robot++) {
        if (!robot_set_has(robots_movable(fleet), robot) &&
            tracker_holds(&fleet->robots[robot].tracker, cell)) {
            return true;
        }
    }
    return false;
}

void yield_all(fleet_t *fleet, uint32_t now)
{
    const robot_set_t parked = able_to_yield(fleet);
    for (unsigned robot = 0; robot < RC_ROBOT_COUNT; robot++) {
        if (robot_set_has(parked, robot)) {
            const rc_order_t stay = {.stops = {fleet->robots[robot].tracker.to}, .stops_count = 1};
            order_begin(fleet, robot, &stay, now);
        }
    }
    fleet->yielding |= parked;
    fleet->wakeups |= parked;
}

bool yield_to(fleet_t *fleet, unsigned robot, uint32_t now)
{
    robot_t *self = &fleet->robots[robot];
    if (able_to_yield(fleet) == 0 || self->route.distance != ROUTE_UNREACHABLE ||
        self->yields == MAX_YIELDS || is_parked_on(fleet, robot_goal(self)) ||
        yield_bars(fleet, robot)) {
        return false;
    }
    self->yields++;
    yield_all(fleet, now);
    return true;
}

bool yield_reserves(const fleet_t *fleet, rc_cell_t cell)
{
    for (unsigned robot = 0; RC_PARKED_ROBOTS_YIELD && robot < RC_ROBOT_COUNT; robot++) {
        if (robot_set_has(fleet->yielding, robot) &&
            cell_equals(robot_goal(&fleet->robots[robot]), cell)) {
            return true;
        }
    }
    return false;
}

void yield_note_order(fleet_t *fleet)
{
    for (unsigned robot = 0; RC_PARKED_ROBOTS_YIELD && robot < RC_ROBOT_COUNT; robot++) {
        robot_t *self = &fleet->robots[robot];
        if (self->route.distance == ROUTE_UNREACHABLE && self->reprieves < RC_ROBOT_COUNT) {
            self->reprieves++;
            self->stall = 0;
        }
    }
}
