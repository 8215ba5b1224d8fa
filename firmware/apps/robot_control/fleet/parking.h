/* A parked robot is a wall, so parking must not shut another robot in or out. */
#ifndef FLEET_PARKING_H
#define FLEET_PARKING_H

#include "state.h"

typedef struct {
    robot_set_t victims; /* These might not finish their orders. */
    robot_set_t shut_in; /* The victims that would be cut off from open floor. */
    bool will_pass;      /* One of them is under way and will finish, which a loop never does. */
} parking_harm_t;

/* What would happen if `robot` parked where it is. Needs a current layout. */
parking_harm_t parking_assess(fleet_t *fleet, unsigned robot);

#endif
