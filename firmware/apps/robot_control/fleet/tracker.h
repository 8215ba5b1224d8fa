/* Where a robot may be, given a link that loses, delays and doubles, but keeps the order.
 * It knows nothing of time. docs/stepping.md has the argument. */
#ifndef FLEET_TRACKER_H
#define FLEET_TRACKER_H

#include "cell.h"

/* A count that reaches this is no longer known, and stays. */
#ifndef TRACKER_COUNTLESS
#define TRACKER_COUNTLESS UINT16_MAX
#endif

typedef struct {
    rc_cell_t at;
    rc_cell_t to;     /* Equals `at` unless a step is in flight. */
    rc_cell_t rumour; /* A third cell, named by a report that is not yet confirmed. */
    bool is_settled;  /* The robot is known to stand on `at`. */
    uint16_t probes;  /* Since it was last settled. */
    uint16_t echoes;  /* The most reports that may yet come from before that. */
} tracker_t;

static inline bool tracker_holds(const tracker_t *tracker, rc_cell_t cell)
{
    return cell_equals(tracker->at, cell) || cell_equals(tracker->to, cell) ||
           cell_equals(tracker->rumour, cell);
}

static inline bool tracker_is_stepping(const tracker_t *tracker)
{
    return !cell_equals(tracker->at, tracker->to);
}

/* Rules out most robots cheaply: all that one holds or claims is beside `at`, or a rumour. */
static inline bool tracker_may_reach_column(const tracker_t *tracker, unsigned x)
{
    return tracker->at.x + 1u - x <= 2 || tracker->rumour.x == x;
}

void tracker_place(tracker_t *tracker, rc_cell_t at);

/* Each tells of a packet that the caller sends. Only a settled robot may be sent a Step, and only
 * an unsettled one a probe. */
void tracker_step(tracker_t *tracker, rc_cell_t to);
void tracker_probe(tracker_t *tracker);

void tracker_report(tracker_t *tracker, rc_cell_t cell);

#endif
