/* Written as libraries often are, with no regard for -Wconversion. */
#ifndef THERMISTOR_H
#define THERMISTOR_H

float thermistor_celsius(int counts);

static inline float thermistor_ratio(int counts)
{
    return (4096.0 - counts) / counts;
}

#endif
