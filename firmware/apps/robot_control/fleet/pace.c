#include "pace.h"

enum {
    GAPS_TO_WAIT = 3,
    LONGEST_GAP_MS = 60000,
    /* Robots differ in speed, so a Step that went only a little later may be reported first. */
    OVERTAKING_MS = RC_REPORT_TIMEOUT_MS / 2,
};

static uint32_t least(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

static uint32_t most(uint32_t a, uint32_t b)
{
    return a > b ? a : b;
}

static uint32_t less(uint32_t a, uint32_t b)
{
    return a - least(a, b);
}

/* The pause before a report, less what a lost packet would explain. */
static uint32_t gap_before(const pace_t *pace, unsigned robot, const tracker_t *tracker,
                           rc_cell_t cell, uint32_t now)
{
    const uint32_t silence = now - pace->heard_at;
    const bool answers_needless_probe = cell_equals(cell, tracker->at) && tracker->echoes > 1;
    if (answers_needless_probe) {
        return silence;
    }
    const uint32_t gap =
        tracker->is_settled ? 0 : least(silence, now - pace->waits[robot].stepped_at);
    return less(gap, (pace->newly_probed >> robot & 1u) * pace_timeout_ms(pace));
}

void pace_note_step(pace_t *pace, unsigned robot, uint32_t now)
{
    pace->waits[robot] = (pace_wait_t){.stepped_at = now, .asked_at = now};
}

void pace_note_probe(pace_t *pace, unsigned robot, const tracker_t *tracker, uint32_t now)
{
    pace_wait_t *wait = &pace->waits[robot];
    if (tracker->probes == 0 && !wait->is_urgent) {
        pace->newly_probed |= UINT32_C(1) << robot;
    }
    wait->asked_at = now;
    wait->ignored_probes++;
    wait->is_urgent = false;
}

void pace_note_report(pace_t *pace, unsigned robot, const tracker_t *tracker, rc_cell_t cell,
                      uint32_t now)
{
    pace_wait_t *wait = &pace->waits[robot];
    wait->ignored_probes = 0;
    wait->is_urgent = tracker->probes > 0 || !tracker_holds(tracker, cell);
    if (tracker->is_settled && tracker->echoes == 0) {
        return; /* Nothing asked for it. */
    }
    const uint32_t gap = least(gap_before(pace, robot, tracker, cell, now), LONGEST_GAP_MS);
    pace->gap_ms = most(gap, pace->gap_ms / 2);
    pace->heard_at = now;
    pace->newly_probed = 0;
    if (tracker_is_stepping(tracker) && cell_equals(cell, tracker->to)) {
        pace->answered_step_at = wait->stepped_at;
    }
}

void pace_note_command(pace_t *pace)
{
    for (unsigned robot = 0; robot < RC_ROBOT_COUNT; robot++) {
        if (pace->newly_probed >> robot & 1u && pace->waits[robot].ignored_probes < RC_MAX_PROBES) {
            pace->waits[robot].ignored_probes = 0;
        }
    }
}

/* A report is overdue once later ones have passed it, or the whole line has been silent too long. */
uint32_t pace_patience_ms(const pace_t *pace, unsigned robot, uint32_t now)
{
    const pace_wait_t *wait = &pace->waits[robot];
    const uint32_t waited = now - wait->asked_at;
    if (wait->is_urgent) {
        return 0;
    }
    if (now - pace->answered_step_at < less(waited, OVERTAKING_MS)) {
        return less(RC_REPORT_TIMEOUT_MS, waited);
    }
    return less(pace_timeout_ms(pace), least(waited, now - pace->heard_at));
}

uint32_t pace_timeout_ms(const pace_t *pace)
{
    return most(RC_REPORT_TIMEOUT_MS, GAPS_TO_WAIT * pace->gap_ms);
}
