#include "steer.h"

#include "layout.h"
#include "route.h"
#include "traffic.h"
#include "yield.h"

rc_direction_t steer_direct(fleet_t *fleet, unsigned robot)
{
    robot_t *self = &fleet->robots[robot];
    const rc_cell_t at = self->tracker.at;
    const rc_cell_t goal = robot_goal(self);
    const rc_direction_t heading = cell_heading(at, goal);
    if (robot_set_has(fleet->waiting | fleet->escaping | fleet->in_file, robot) ||
        heading == RC_DIRECTION_NONE || yield_bars(fleet, robot) ||
        traffic_obstacle(fleet, robot, cell_neighbour(at, heading), robot) != ROBOT_NOBODY ||
        !(robot_set_has(fleet->on_course, robot) || route_is_direct(fleet, at, goal))) {
        fleet->on_course &= ~robot_bit(robot);
        return RC_DIRECTION_NONE;
    }
    fleet->on_course |= robot_bit(robot);
    self->route = (route_t){
        .distance = (uint16_t)cell_distance(at, goal),
        .closer = (direction_set_t)(1u << heading),
    };
    return heading;
}

void steer_plan(fleet_t *fleet, unsigned robot)
{
    robot_t *self = &fleet->robots[robot];
    const rc_cell_t at = self->tracker.at;
    fleet->waiting |= robot_bit(robot);
    layout_update_open_floor(fleet);
    if (robot_set_has(fleet->escaping, robot)) {
        fleet->in_file |= robot_bit(robot);
        self->route = route_to_open_floor(fleet, at);
        if (self->route.closer != 0) {
            return;
        }
        fleet->escaping &= ~robot_bit(robot);
    }
    self->route =
        route_to_cell(fleet, at, yield_bars(fleet, robot) ? CELL_NOWHERE : robot_goal(self));
}

static rc_direction_t give_way(fleet_t *fleet, unsigned robot)
{
    robot_t *self = &fleet->robots[robot];
    if (robot_set_has(fleet->escaping, self->claim_owner)) {
        fleet->in_file |= robot_bit(robot);
    }
    self->awaits = (uint8_t)traffic_obstacle(fleet, robot, self->claim, self->claim_owner);
    return self->awaits == ROBOT_NOBODY ? cell_heading(self->tracker.at, self->claim)
                                        : RC_DIRECTION_NONE;
}

/* Without this, robots that were driven out of a dead end could go back in the wrong order. */
static unsigned ahead_in_file(const fleet_t *fleet, unsigned robot)
{
    if (!robot_set_has(fleet->in_file & ~fleet->escaping, robot)) {
        return ROBOT_NOBODY;
    }
    for (unsigned other = 0; other < RC_ROBOT_COUNT; other++) {
        if (robot_set_has(fleet->in_file & ~fleet->overdue, other) &&
            fleet->robots[other].route.closer != 0 && traffic_outranks(fleet, other, robot)) {
            return other;
        }
    }
    return ROBOT_NOBODY;
}

static bool is_pushing(const fleet_t *fleet, unsigned robot)
{
    for (unsigned other = 0; other < RC_ROBOT_COUNT; other++) {
        if (other != robot && fleet->robots[other].claim_owner == robot) {
            return true;
        }
    }
    return false;
}

/* Lower is better. Lining up with the goal keeps the most shortest ways open. */
static unsigned misalignment(rc_cell_t cell, rc_cell_t goal)
{
    const rc_cell_t corner = {cell.x, goal.y};
    return cell_distance(cell, corner) + cell_distance(corner, goal);
}

typedef enum {
    PROSPECT_FREE,
    PROSPECT_CLEARING,
    PROSPECT_BLOCKED,
} prospect_t;

static steering_t go_closer(fleet_t *fleet, unsigned robot)
{
    robot_t *self = &fleet->robots[robot];
    const bool was_pushing = is_pushing(fleet, robot);
    const rc_cell_t claimed = self->claim;
    traffic_release(fleet, robot);
    traffic_claim(fleet, robot, CELL_NOWHERE, robot);
    self->awaits = (uint8_t)ahead_in_file(fleet, robot);
    if (self->awaits != ROBOT_NOBODY) {
        return (steering_t){.direction = RC_DIRECTION_NONE};
    }

    rc_direction_t best = RC_DIRECTION_NONE;
    prospect_t best_prospect = PROSPECT_BLOCKED;
    unsigned best_penalty = UINT16_MAX;
    unsigned best_obstacle = ROBOT_NOBODY;
    for (rc_direction_t direction = RC_DIRECTION_N; direction <= RC_DIRECTION_NW; direction++) {
        if (!direction_set_has(self->route.closer, direction)) {
            continue;
        }
        const rc_cell_t to = cell_neighbour(self->tracker.at, direction);
        const unsigned obstacle = traffic_obstacle(fleet, robot, to, robot);
        const prospect_t prospect = obstacle == ROBOT_NOBODY              ? PROSPECT_FREE
                                    : traffic_is_flowing(fleet, obstacle) ? PROSPECT_CLEARING
                                                                          : PROSPECT_BLOCKED;
        const unsigned penalty =
            cell_equals(to, claimed) ? 0 : 1 + misalignment(to, robot_goal(self));
        if (prospect < best_prospect || (prospect == best_prospect && penalty < best_penalty)) {
            best = direction;
            best_prospect = prospect;
            best_penalty = penalty;
            best_obstacle = obstacle;
        }
    }
    self->awaits = (uint8_t)best_obstacle;
    if (best == RC_DIRECTION_NONE || best_prospect == PROSPECT_FREE) {
        return (steering_t){.direction = best};
    }
    traffic_claim(fleet, robot, cell_neighbour(self->tracker.at, best), robot);
    /* A push, once begun, is seen through, or the robots pushed so far would come back. */
    return (steering_t){.must_push = best_prospect == PROSPECT_BLOCKED || was_pushing};
}

steering_t steer_by_plan(fleet_t *fleet, unsigned robot)
{
    if (traffic_outranks(fleet, fleet->robots[robot].claim_owner, robot)) {
        traffic_release(fleet, robot);
        return (steering_t){.direction = give_way(fleet, robot)};
    }
    return go_closer(fleet, robot);
}
