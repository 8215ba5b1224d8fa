/* The fleet's state, shared by its parts. Callers need only fleet.h. */
#ifndef FLEET_STATE_H
#define FLEET_STATE_H

#include "area.h"
#include "pace.h"

#ifndef RC_PARKED_ROBOTS_YIELD /* A spec need not have it. */
#define RC_PARKED_ROBOTS_YIELD 0
#endif

#define ROBOT_NOBODY RC_ROBOT_COUNT

/* Bit n stands for robot n. */
typedef uint32_t robot_set_t;

/* A robot's way to its next stop, from where it last stood. */
typedef struct {
    uint16_t distance;
    direction_set_t closer; /* Empty if it is there, or cannot get there. */
    direction_set_t level;  /* Neither closer nor farther. */
} route_t;

typedef struct {
    tracker_t tracker;
    uint32_t ticket; /* Drawn for each stop; the older one has right of way. */
    uint32_t stall;  /* Weighted time since its last progress. */
    uint32_t decided_at;
    rc_order_t order;
    route_t route;
    uint16_t best_distance;
    rc_cell_t claim;     /* The neighbouring cell that it waits to enter. */
    uint8_t claim_owner; /* Itself, or the robot that pushes it. */
    uint8_t awaits;      /* While it waits: the robot in its way, or ROBOT_NOBODY. */
    uint8_t stop;
    uint8_t futile_steps;   /* Sent since it last moved. */
    uint8_t futile_reports; /* Likewise, received. */
    uint8_t regroupings;    /* Called for on the way to its present stop. */
    uint8_t yields;         /* Likewise. */
    uint8_t reprieves;      /* Likewise, granted because another robot set out. */
    uint8_t goal_depth;     /* Steps from open floor to the cell where it will park. */
    uint8_t rank_limit;     /* Caps goal_depth once it has been pushed off its goal. */
} robot_t;

typedef struct {
    robot_t robots[RC_ROBOT_COUNT];
    pace_t pace;

    robot_set_t present;
    robot_set_t busy;     /* Has an order. */
    robot_set_t yielding; /* Parked, but busy with an order to its own cell, so it can be pushed. */
    robot_set_t mustering; /* Has an order, but has not set out yet. */
    robot_set_t overdue;   /* Silent for so long that the others go round it. */
    robot_set_t on_course; /* Known to have a direct route, which saves checking it each step. */
    robot_set_t waiting;   /* Busy, and standing still. */
    robot_set_t idling;    /* Waiting, and not for a step in flight. */
    robot_set_t escaping;  /* Leaving a dead end, ahead of everyone. */
    robot_set_t in_file;   /* Met in a dead end, and now move one at a time. */
    robot_set_t impatient; /* Will park even if that shuts others out. */
    robot_set_t wakeups;
    uint32_t next_ticket;
    uint32_t last_order_at;

    area_t passable;   /* The floor less the robots that cannot be moved. */
    area_t open_floor; /* Cells with none of those, and no goal, on or beside them. */
    area_t wave;       /* Scratch for searches. */
    bool is_passable_current;
    bool is_open_floor_current;
} fleet_t;

static inline robot_set_t robot_bit(unsigned robot)
{
    return UINT32_C(1) << robot;
}

static inline bool robot_set_has(robot_set_t set, unsigned robot)
{
    return (set >> robot & 1u) != 0;
}

static inline rc_cell_t robot_goal(const robot_t *robot)
{
    return robot->order.stops[robot->stop];
}

static inline bool robot_parks_at_goal(const robot_t *robot)
{
    return !robot->order.repeats && robot->stop + 1 == robot->order.stops_count;
}

static inline robot_set_t robots_movable(const fleet_t *fleet)
{
    return fleet->busy & ~fleet->overdue;
}

#endif
