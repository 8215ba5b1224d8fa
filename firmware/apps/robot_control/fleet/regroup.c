#include "regroup.h"

#include "route.h"
#include "stall.h"
#include "yield.h"

enum {
    MAX_REGROUPINGS = 3
};

/* Another robot loops on this one's stop alone, so it never parks and never leaves. */
static bool is_stop_kept(const fleet_t *fleet, unsigned robot)
{
    const rc_cell_t goal = robot_goal(&fleet->robots[robot]);
    for (unsigned index = 0; index < RC_ROBOT_COUNT; index++) {
        const robot_t *other = &fleet->robots[index];
        if (robot_set_has(fleet->busy, index) && other->order.repeats &&
            cell_equals(other->tracker.at, goal) && cell_equals(robot_goal(other), goal)) {
            return true;
        }
    }
    return false;
}

bool regroup(fleet_t *fleet, unsigned robot, uint32_t now)
{
    robot_t *self = &fleet->robots[robot];
    if (self->regroupings == MAX_REGROUPINGS || self->route.distance == ROUTE_UNREACHABLE ||
        is_stop_kept(fleet, robot)) {
        return false;
    }
    if (!RC_PARKED_ROBOTS_YIELD &&
        route_to_open_floor(fleet, self->tracker.at).distance == ROUTE_UNREACHABLE) {
        return false;
    }
    self->regroupings++;
    yield_all(fleet, now);
    for (unsigned index = 0; index < RC_ROBOT_COUNT; index++) {
        robot_t *other = &fleet->robots[index];
        if (robot_set_has(robots_movable(fleet), index) &&
            (index == robot || robot_parks_at_goal(other))) {
            fleet->escaping |= robot_bit(index);
            other->rank_limit = UINT8_MAX;
            stall_reset(fleet, index);
        }
    }
    fleet->wakeups |= fleet->waiting;
    return true;
}
