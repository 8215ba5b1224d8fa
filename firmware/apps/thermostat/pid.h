/* A PID controller whose output is 0 to 1. */
#ifndef PID_H
#define PID_H

#include <stdbool.h>

typedef struct {
    float proportional;
    float integral;   /* a second */
    float derivative; /* in seconds */
} pid_gains_t;

/* Start with all zeros. */
typedef struct {
    float sum;
    float previous;
    bool has_run;
} pid_state_t;

float pid_step(pid_state_t *pid, const pid_gains_t *gains, float wanted, float measured,
               float seconds);

#endif
