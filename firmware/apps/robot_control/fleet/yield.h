/* With RC_PARKED_ROBOTS_YIELD, parked robots make way for one that has no other, and go back.
 * Without, these do nothing. */
#ifndef FLEET_YIELD_H
#define FLEET_YIELD_H

#include "state.h"

/* Orders each parked robot to its own cell. Those that are in nobody's way park again at once. */
void yield_all(fleet_t *fleet, uint32_t now);

/* Does that if `robot` has no route, and it could help. Tells whether it did. */
bool yield_to(fleet_t *fleet, unsigned robot, uint32_t now);

/* Whether a robot that is making way will come back to the cell. */
bool yield_reserves(const fleet_t *fleet, rc_cell_t cell);

/* Whether the robot's stop is such a cell of another's. */
static inline bool yield_bars(const fleet_t *fleet, unsigned robot)
{
    return RC_PARKED_ROBOTS_YIELD && fleet->yielding != 0 &&
           !robot_set_has(fleet->yielding, robot) &&
           yield_reserves(fleet, robot_goal(&fleet->robots[robot]));
}

/* Commands are still coming, so those that wait for a parked robot's cell wait afresh. */
void yield_note_order(fleet_t *fleet);

#endif
