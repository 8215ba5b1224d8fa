#include "bench_app.h"

static uint16_t beats;

void bench_app_start(void)
{
}

void bench_on_beat(void)
{
    beats++;
}

bench_error_code_t bench_on_drive(const bench_drive_t *message, bench_senses_t *reply)
{
    bench_motor_set(message->per_mille);
    bench_lamp_set(message->is_on);
    *reply = (bench_senses_t){bench_knob_read(), bench_door_read(), bench_go_is_down(),
                              bench_go_take_press(), beats};
    return BENCH_OK;
}

bench_error_code_t bench_on_hang(void)
{
    for (;;) {
    }
}
