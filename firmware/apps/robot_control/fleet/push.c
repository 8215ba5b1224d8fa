#include "push.h"

#include "traffic.h"

#include <string.h>

enum {
    COST_OF_STEP = 1,
    COST_OF_WASTED_STEP = 4,
    COST_OF_STAYING_IN_THE_WAY = 3,
    COST_OF_JUMPING_THE_QUEUE = 12,
    COST_UNREACHED = UINT8_MAX,
};

/* Dijkstra's search over robots. The extra node, VACANCY, is the cell that ends the chain. */
#define VACANCY RC_ROBOT_COUNT

typedef struct {
    uint8_t cost[RC_ROBOT_COUNT + 1];
    uint8_t pushed_by[RC_ROBOT_COUNT + 1];
    rc_cell_t vacancy;
    uint8_t pusher;
    uint8_t passer_by; /* Someone whose moving on may open a way. */
} search_t;

static bool loops_on(const robot_t *robot, rc_cell_t cell)
{
    for (unsigned stop = 0; stop < robot->order.stops_count; stop++) {
        if (!cell_equals(robot->order.stops[stop], cell)) {
            return false;
        }
    }
    return robot->order.repeats;
}

static bool can_push(const fleet_t *fleet, unsigned pusher, unsigned robot)
{
    const robot_t *other = &fleet->robots[robot];
    if (!robot_set_has(fleet->waiting, robot)) {
        return false;
    }
    /* Neither would ever leave or park, so they would take turns on that cell for ever. */
    if (loops_on(other, other->tracker.at) && loops_on(&fleet->robots[pusher], other->tracker.at)) {
        return false;
    }
    const bool is_resting = other->route.closer == 0 && other->claim_owner == robot;
    return is_resting || traffic_outranks(fleet, pusher, other->claim_owner);
}

/* 0 for a step towards the robot's goal, 1 for a step aside and 2 for a step back. */
static unsigned steps_wasted(const robot_t *robot, rc_direction_t direction)
{
    if (robot->route.closer == 0) {
        const rc_cell_t at = robot->tracker.at;
        const rc_cell_t goal = robot_goal(robot);
        return 1 + cell_distance(cell_neighbour(at, direction), goal) - cell_distance(at, goal);
    }
    if (direction_set_has(robot->route.closer, direction)) {
        return 0;
    }
    return direction_set_has(robot->route.level, direction) ? 1 : 2;
}

static unsigned step_cost(const fleet_t *fleet, unsigned pusher, unsigned robot,
                          rc_direction_t direction)
{
    const robot_t *self = &fleet->robots[robot];
    const rc_cell_t goal = robot_goal(&fleet->robots[pusher]);
    const rc_cell_t to = cell_neighbour(self->tracker.at, direction);
    const bool stays_in_the_way = cell_distance(to, goal) < cell_distance(self->tracker.at, goal);
    const bool jumps_the_queue = robot != pusher &&
                                 robot_set_has(fleet->in_file & ~fleet->escaping, robot) &&
                                 !area_has(&fleet->open_floor, to);
    return COST_OF_STEP + (jumps_the_queue ? COST_OF_JUMPING_THE_QUEUE : 0u) +
           steps_wasted(self, direction) * COST_OF_WASTED_STEP +
           (stays_in_the_way ? COST_OF_STAYING_IN_THE_WAY : 0u);
}

static void try_step(const fleet_t *fleet, search_t *search, unsigned robot,
                     rc_direction_t direction)
{
    const rc_cell_t to = cell_neighbour(fleet->robots[robot].tracker.at, direction);
    const unsigned cost = search->cost[robot] + step_cost(fleet, search->pusher, robot, direction);
    if (cost >= search->cost[VACANCY] || !area_has(&fleet->passable, to)) {
        return;
    }
    unsigned next = traffic_obstacle(fleet, robot, to, search->pusher);
    if (next == search->pusher) {
        return;
    }
    if (next != ROBOT_NOBODY) {
        const tracker_t *tracker = &fleet->robots[next].tracker;
        const bool is_there = cell_equals(tracker->at, to);
        if (is_there && !cell_equals(tracker->to, to)) {
            next = VACANCY;
        } else if (!is_there || !can_push(fleet, search->pusher, next)) {
            search->passer_by = (uint8_t)next;
            return;
        }
    }
    if (cost < search->cost[next]) {
        search->cost[next] = (uint8_t)cost;
        search->pushed_by[next] = (uint8_t)robot;
        if (next == VACANCY) {
            search->vacancy = to;
        }
    }
}

static unsigned cheapest(const search_t *search, robot_set_t done)
{
    unsigned best = VACANCY;
    for (unsigned robot = 0; robot < RC_ROBOT_COUNT; robot++) {
        if (!robot_set_has(done, robot) && search->cost[robot] < search->cost[best]) {
            best = robot;
        }
    }
    return best;
}

static void claim_chain(fleet_t *fleet, const search_t *search)
{
    rc_cell_t cell = search->vacancy;
    unsigned robot = search->pushed_by[VACANCY];
    unsigned ahead = traffic_obstacle(fleet, robot, cell, search->pusher);
    if (ahead == ROBOT_NOBODY) {
        fleet->wakeups |= robot_bit(robot);
    }
    for (;;) {
        traffic_claim(fleet, robot, cell, search->pusher);
        fleet->robots[robot].awaits = (uint8_t)ahead;
        if (robot == search->pusher) {
            return;
        }
        /* A resting robot would otherwise step straight back in. */
        traffic_demote(fleet, robot, search->pusher);
        cell = fleet->robots[robot].tracker.at;
        ahead = robot;
        robot = search->pushed_by[robot];
    }
}

/* No wake-up: in a sealed room, two robots could wake each other for ever. */
static void let_out(fleet_t *fleet, const search_t *search)
{
    const unsigned trapped = cheapest(search, robot_bit(search->pusher));
    if (trapped != VACANCY && !robot_set_has(fleet->escaping, search->pusher)) {
        fleet->escaping |= robot_bit(trapped);
    }
}

void push_through(fleet_t *fleet, unsigned pusher)
{
    search_t search = {.pusher = (uint8_t)pusher, .passer_by = ROBOT_NOBODY};
    memset(search.cost, COST_UNREACHED, sizeof search.cost);
    search.cost[pusher] = 0;

    robot_set_t done = 0;
    for (unsigned robot = pusher; robot != VACANCY; robot = cheapest(&search, done)) {
        done |= robot_bit(robot);
        for (rc_direction_t direction = RC_DIRECTION_N; direction <= RC_DIRECTION_NW; direction++) {
            if (robot != pusher ||
                direction_set_has(fleet->robots[pusher].route.closer, direction)) {
                try_step(fleet, &search, robot, direction);
            }
        }
    }

    if (search.cost[VACANCY] != COST_UNREACHED) {
        claim_chain(fleet, &search);
    } else if (search.passer_by != ROBOT_NOBODY) {
        fleet->robots[pusher].awaits = search.passer_by;
    } else {
        let_out(fleet, &search);
    }
}
