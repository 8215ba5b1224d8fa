/* When to probe. Probes would only swamp a line that is slow. Safety does not rest on any of this. */
#ifndef FLEET_PACE_H
#define FLEET_PACE_H

#include "tracker.h"

/* One robot's wait for a report. */
typedef struct {
    uint32_t stepped_at;
    uint32_t asked_at; /* By its latest Step or probe. */
    uint8_t ignored_probes;
    bool is_urgent; /* It has answered, but that settled nothing. */
} pace_wait_t;

/* What all robots' reports have shown of the line that they share. */
typedef struct {
    pace_wait_t waits[RC_ROBOT_COUNT];
    uint32_t heard_at;
    uint32_t answered_step_at; /* When the latest Step that is reported was sent. */
    uint32_t gap_ms;           /* How long the line takes for one report. */
    uint32_t newly_probed;     /* The robots whose first probe went after the latest report. */
} pace_t;

void pace_note_step(pace_t *pace, unsigned robot, uint32_t now);

/* `tracker` is the robot's, and has yet to hear of the probe or the report. */
void pace_note_probe(pace_t *pace, unsigned robot, const tracker_t *tracker, uint32_t now);
void pace_note_report(pace_t *pace, unsigned robot, const tracker_t *tracker, rc_cell_t cell,
                      uint32_t now);

/* Reports that have all been missing may be queued behind the command, so they get longer. */
void pace_note_command(pace_t *pace);

/* How long until an unsettled robot's report is overdue, as far as can be told now. */
uint32_t pace_patience_ms(const pace_t *pace, unsigned robot, uint32_t now);

/* The silence that is too long: RC_REPORT_TIMEOUT_MS, or more on a slow line. */
uint32_t pace_timeout_ms(const pace_t *pace);

#endif
