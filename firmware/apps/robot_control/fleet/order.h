/* A robot's order, from stop to stop. */
#ifndef FLEET_ORDER_H
#define FLEET_ORDER_H

#include "state.h"

void order_begin(fleet_t *fleet, unsigned robot, const rc_order_t *order, uint32_t now);

/* Heads for the next stop if it stands on one that is not its last. */
void order_pass_reached_stops(fleet_t *fleet, unsigned robot);

/* Parks it where it is, or where its step in flight ends. */
void order_end(fleet_t *fleet, unsigned robot);

#endif
