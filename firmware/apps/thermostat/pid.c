#include "pid.h"

static float limited(float value)
{
    return value < 0.0f ? 0.0f : value > 1.0f ? 1.0f : value;
}

float pid_step(pid_state_t *pid, const pid_gains_t *gains, float wanted, float measured,
               float seconds)
{
    const float error = wanted - measured;
    /* Of the measurement, so that a new set-point gives no kick. */
    const float slope = pid->has_run ? (measured - pid->previous) / seconds : 0.0f;
    pid->previous = measured;
    pid->has_run = true;

    const float direct = gains->proportional * error - gains->derivative * slope;
    /* The sum rests at full power, or it would overshoot after a long climb. */
    if (direct + pid->sum < 1.0f || error < 0.0f) {
        pid->sum = limited(pid->sum + gains->integral * error * seconds);
    }
    return limited(direct + pid->sum);
}
