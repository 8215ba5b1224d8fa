#include "sensor.h"

#include <stdio.h>

#include "board.h"
#include "stand_in.h"

uint16_t sensor_counts;
unsigned sensor_starts BOARD_NOINIT;

void sensor_start(void)
{
    fprintf(stderr, "start %u\n", ++sensor_starts);
}

uint16_t sensor_read(void)
{
    return sensor_counts;
}
