#include "parking.h"

#include "traffic.h"
#include "yield.h"

/* Who has business in one of the regions that parking would leave. */
typedef struct {
    robot_set_t standing;
    robot_set_t expected;
} region_t;

/* Whether the passable neighbours of `cell` fall apart without it; if not, nothing does. */
static bool is_bottleneck(const area_t *passable, rc_cell_t cell)
{
    const unsigned straight = 0x55; /* N, E, S and W, once N is bit 0. */
    const unsigned ring = (unsigned)area_entrances(passable, cell) >> RC_DIRECTION_N;
    const unsigned twice = ring | ring << 8;
    /* Count where groups end, clockwise. A straight neighbour touches the next one too. */
    const unsigned ends = ring & ~(twice >> 1) & ~(twice >> 2 & straight);
    return (ends & (ends - 1)) != 0;
}

static region_t survey_wave(const fleet_t *fleet, robot_set_t robots)
{
    region_t region = {0};
    for (unsigned robot = 0; robot < RC_ROBOT_COUNT; robot++) {
        const robot_t *other = &fleet->robots[robot];
        if (!robot_set_has(robots, robot)) {
            continue;
        }
        if (area_has(&fleet->wave, other->tracker.at) ||
            area_has(&fleet->wave, other->tracker.to)) {
            region.standing |= robot_bit(robot);
        }
        for (unsigned stop = other->order.repeats ? 0 : other->stop;
             stop < other->order.stops_count; stop++) {
            if (area_has(&fleet->wave, other->order.stops[stop])) {
                region.expected |= robot_bit(robot);
            }
        }
    }
    return region;
}

/* Those at their goals, and those that cannot have theirs. */
static robot_set_t robots_going_nowhere(const fleet_t *fleet)
{
    robot_set_t home = 0;
    for (unsigned robot = 0; robot < RC_ROBOT_COUNT; robot++) {
        const robot_t *other = &fleet->robots[robot];
        if ((robot_parks_at_goal(other) && cell_equals(other->tracker.to, robot_goal(other))) ||
            yield_bars(fleet, robot)) {
            home |= robot_bit(robot);
        }
    }
    return home;
}

static bool is_any_finishing(const fleet_t *fleet, robot_set_t robots)
{
    for (unsigned robot = 0; robot < RC_ROBOT_COUNT; robot++) {
        if (robot_set_has(robots, robot) && !fleet->robots[robot].order.repeats &&
            traffic_is_flowing(fleet, robot)) {
            return true;
        }
    }
    return false;
}

/* Routes go round an overdue robot, but until it gives up it may come back and need its way. */
static void count_in_overdue_robots(fleet_t *fleet)
{
    for (unsigned robot = 0; robot < RC_ROBOT_COUNT; robot++) {
        if (robot_set_has(fleet->busy & fleet->overdue, robot)) {
            const tracker_t *tracker = &fleet->robots[robot].tracker;
            area_add(&fleet->passable, tracker->at);
            area_add(&fleet->passable, tracker->to);
            fleet->is_passable_current = false;
        }
    }
}

parking_harm_t parking_assess(fleet_t *fleet, unsigned robot)
{
    const rc_cell_t spot = fleet->robots[robot].tracker.at;
    const robot_set_t others = fleet->busy & ~robot_bit(robot);
    count_in_overdue_robots(fleet);
    if (others == 0 || !is_bottleneck(&fleet->passable, spot)) {
        return (parking_harm_t){0};
    }

    robot_set_t nearby = 0;
    robot_set_t shut_out = 0;
    robot_set_t enclosed = 0;
    robot_set_t cramped = 0;
    direction_set_t unexplored = area_entrances(&fleet->passable, spot);
    area_remove(&fleet->passable, spot);
    for (rc_direction_t direction = RC_DIRECTION_N; direction <= RC_DIRECTION_NW; direction++) {
        if (!direction_set_has(unexplored, direction)) {
            continue;
        }
        area_clear(&fleet->wave);
        area_add(&fleet->wave, cell_neighbour(spot, direction));
        while (area_spread(&fleet->wave, &fleet->passable)) {
        }
        unexplored &= (direction_set_t)~area_entrances(&fleet->wave, spot);

        const region_t region = survey_wave(fleet, others);
        nearby |= region.standing;
        shut_out |= region.expected & ~region.standing;
        if (!area_overlaps(&fleet->wave, &fleet->open_floor)) {
            const bool is_shared = (region.standing & (region.standing - 1)) != 0;
            enclosed |= region.standing;
            cramped |= is_shared ? region.standing : 0;
        }
    }
    area_add(&fleet->passable, spot);
    const robot_set_t victims = ((nearby & shut_out) | cramped) & ~robots_going_nowhere(fleet);
    return (parking_harm_t){victims, victims & enclosed & shut_out,
                            is_any_finishing(fleet, victims)};
}
