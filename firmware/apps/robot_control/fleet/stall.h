/* Measures how long a robot has gone without progress, to tell when it should give up. */
#ifndef FLEET_STALL_H
#define FLEET_STALL_H

#include "state.h"

/* Starts afresh, for a new stop. */
void stall_reset(fleet_t *fleet, unsigned robot);

/* Charges the time since the robot's last decision. */
void stall_advance(fleet_t *fleet, unsigned robot, uint32_t now);

/* Has the time until its next decision count in full, since no step in flight explains it. */
void stall_begin_idling(fleet_t *fleet, unsigned robot);

/* Charges a step that does not lead to the goal. */
void stall_charge_setback(robot_t *robot);

void stall_note_report(robot_t *robot, bool has_moved);

/* Whether it answers and answers, but does not move. Each futile Step takes twice the probes. */
bool stall_is_jammed(const robot_t *robot);

uint32_t stall_ms(const robot_t *robot);

bool stall_is_long(const robot_t *robot);

/* Credits the progress that the robot's route shows. True if it should give up nonetheless. */
bool stall_is_hopeless(fleet_t *fleet, unsigned robot);

#endif
