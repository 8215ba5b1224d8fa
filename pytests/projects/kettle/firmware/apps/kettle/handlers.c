#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "dev_app.h"
#include "kettle.h"
#include "sensor.h"
#include "thermistor.h"

static float target_celsius = DEFAULT_CELSIUS;
static uint32_t constructed;

__attribute__((constructor)) static void construct(void)
{
    constructed = 7;
}

void dev_app_start(void)
{
    sensor_start();
}

void dev_on_converted(void)
{
    (void)dev_control_samples_post(&(dev_sample_t){sensor_read()});
}

void dev_on_samples(const dev_sample_t *sample)
{
    const float celsius = thermistor_celsius(sample->counts + SENSOR_OFFSET);
    dev_status_t status;
    snprintf(status.text, sizeof status.text, "%.1f C, power %.3f", (double)celsius,
             (double)controller_step(target_celsius - celsius));
    dev_send_status(&status);
}

dev_error_code_t dev_on_set_target(const dev_set_target_t *message)
{
    char *end;
    const long celsius = strtol(message->text, &end, 0);
    if (*end != '\0') {
        return DEV_ERROR_BAD_TEXT;
    }
    target_celsius = (float)celsius;
    return DEV_OK;
}

dev_error_code_t dev_on_self_test(const dev_self_test_t *message)
{
    assert(message->step < 3);
    dev_status_t status = {""};
    const volatile char high = (char)200;
    char words[] = "a,b";
    if (message->step == 0) {
        snprintf(status.text, sizeof status.text, "%u %d %zu %lld %s %d", constructed, high,
                 sizeof(dev_message_kind_t), 1LL << 40, strtok(words, ","), rand());
    } else if (message->step == 1) {
        snprintf(status.text, sizeof status.text, "%s %g %e", GREETING, 1e-5 * high, 1.0 / high);
    } else {
        dev_converted_raise();
        return DEV_OK;
    }
    dev_send_status(&status);
    return DEV_OK;
}
