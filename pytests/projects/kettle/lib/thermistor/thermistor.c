#include "thermistor.h"

#include <math.h>
#include <stdlib.h>

float thermistor_celsius(int counts)
{
    int unused;
    return 1 / (1 / 298.15 + logf(thermistor_ratio(counts)) / 3950) - 273.15 + 0 * M_PI;
}

/* Nothing calls it, so the board needs no heap. */
float *thermistor_new_table(void)
{
    return malloc(4096 * sizeof(float));
}
