#ifndef STAND_IN_H
#define STAND_IN_H

#include <stdint.h>

extern uint16_t sensor_counts;
extern unsigned sensor_starts;

#endif
