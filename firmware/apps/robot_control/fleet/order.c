#include "order.h"

#include "layout.h"
#include "route.h"
#include "stall.h"
#include "traffic.h"

static void head_for_stop(fleet_t *fleet, unsigned robot, unsigned stop)
{
    robot_t *self = &fleet->robots[robot];
    self->stop = (uint8_t)stop;
    self->ticket = fleet->next_ticket++;
    self->rank_limit = UINT8_MAX;
    self->regroupings = self->yields = self->reprieves = 0;
    fleet->in_file &= ~robot_bit(robot);
    fleet->on_course &= ~robot_bit(robot);
    stall_reset(fleet, robot);
    if (robot_parks_at_goal(self)) {
        fleet->is_open_floor_current = false;
    }
}

void order_begin(fleet_t *fleet, unsigned robot, const rc_order_t *order, uint32_t now)
{
    robot_t *self = &fleet->robots[robot];
    self->order = *order;
    self->decided_at = now;
    self->goal_depth = 0;
    self->route = (route_t){.distance = ROUTE_UNREACHABLE};
    head_for_stop(fleet, robot, 0);
    fleet->busy |= robot_bit(robot);
    layout_invalidate(fleet);
}

/* Goes once round a loop at most, since all its stops may be the same cell. */
void order_pass_reached_stops(fleet_t *fleet, unsigned robot)
{
    const robot_t *self = &fleet->robots[robot];
    for (unsigned passed = 0; passed < self->order.stops_count; passed++) {
        if (!cell_equals(self->tracker.at, robot_goal(self)) || robot_parks_at_goal(self)) {
            return;
        }
        head_for_stop(fleet, robot, (self->stop + 1u) % self->order.stops_count);
    }
}

void order_end(fleet_t *fleet, unsigned robot)
{
    traffic_stop_waiting(fleet, robot);
    fleet->busy &= ~robot_bit(robot);
    fleet->yielding &= ~robot_bit(robot);
    fleet->escaping &= ~robot_bit(robot);
    fleet->in_file &= ~robot_bit(robot);
    layout_invalidate(fleet);
}
