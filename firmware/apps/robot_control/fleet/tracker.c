#include "tracker.h"

enum {
    MAX_COPIES = 2
};

static uint16_t counted(uint32_t count)
{
    return (uint16_t)(count < TRACKER_COUNTLESS ? count : TRACKER_COUNTLESS);
}

/* The most reports that the Step and the probes can bring. */
static uint32_t most_answers(const tracker_t *tracker)
{
    return MAX_COPIES * ((uint32_t)tracker->probes + tracker_is_stepping(tracker));
}

/* By the first of those answers. The old echoes were ahead of it, so they are past. */
static void settle(tracker_t *tracker, rc_cell_t cell)
{
    const uint16_t echoes = counted(most_answers(tracker) - 1);
    tracker_place(tracker, cell);
    tracker->echoes = echoes;
}

/* The robot was moved by hand, or the report is false. Only a later probe can tell. */
static void doubt(tracker_t *tracker, rc_cell_t cell)
{
    tracker->echoes = counted(tracker->echoes + most_answers(tracker));
    tracker->rumour = cell;
    tracker->is_settled = false;
}

void tracker_place(tracker_t *tracker, rc_cell_t at)
{
    *tracker = (tracker_t){.at = at, .to = at, .rumour = CELL_NOWHERE, .is_settled = true};
}

void tracker_step(tracker_t *tracker, rc_cell_t to)
{
    tracker->to = to;
    tracker->is_settled = false;
}

void tracker_probe(tracker_t *tracker)
{
    tracker->probes = counted(tracker->probes + 1u);
}

void tracker_report(tracker_t *tracker, rc_cell_t cell)
{
    if (tracker_is_stepping(tracker) && cell_equals(cell, tracker->to)) {
        settle(tracker, cell);
        return;
    }
    if (!tracker_holds(tracker, cell)) {
        if (cell_equals(tracker->rumour, CELL_NOWHERE)) {
            doubt(tracker, cell);
            return;
        }
        tracker->rumour = cell;
    }
    if (tracker->echoes == 0 && tracker->probes > 0) {
        settle(tracker, cell);
    } else if (tracker->echoes > 0 && tracker->echoes < TRACKER_COUNTLESS) {
        tracker->echoes--;
    }
}
