/* What a robot tries before it gives up. */
#ifndef FLEET_REGROUP_H
#define FLEET_REGROUP_H

#include "state.h"

/*
 * Sends all that are bound for a last stop out to open floor, to come back one at a time, deepest
 * goal first. That is slow, but sorts any crowd that can get there. Needs the robot's route.
 * False if it cannot help.
 */
bool regroup(fleet_t *fleet, unsigned robot, uint32_t now);

#endif
