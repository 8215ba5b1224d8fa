#include "fg_timer.h"

#include "fg_task.h"

#define RESTS_PER_WATCHDOG 8u /* several, since other tasks may use one up */
#define REST_MS 2u            /* the first tick may come at once */

static uint32_t time_left(const fg_timer_t *timer)
{
    const uint32_t left = timer->due - fg_now_ms();
    return left <= INT32_MAX ? left : 0;
}

void fg_timer_start(fg_timer_t *timer, uint32_t ms)
{
    timer->due = fg_now_ms() + ms;
    timer->running = true;
}

bool fg_timer_fires(fg_timer_t *timer, uint32_t period_ms)
{
    if (!timer->running || time_left(timer) > 0) {
        return false;
    }
    timer->due += period_ms;
    timer->running = period_ms > 0;
    return true;
}

uint32_t fg_timer_is_behind(const fg_timer_t *timer)
{
    return timer->running && time_left(timer) == 0;
}

uint32_t fg_timer_drop_missed(fg_timer_t *timer, uint32_t period_ms)
{
    if (!fg_timer_is_behind(timer)) {
        return 0;
    }
    const uint32_t missed = (fg_now_ms() - timer->due) / period_ms + 1;
    timer->due += missed * period_ms;
    return missed;
}

void fg_timer_rest(fg_timer_t *rest, uint32_t wait_ms)
{
    if (wait_ms == 0 && fg_timer_fires(rest, 0)) {
        fg_sleep_ms(REST_MS);
    }
    if (fg_watchdog_ms > 0 && (wait_ms > 0 || !rest->running)) {
        fg_timer_start(rest, wait_ms + fg_watchdog_ms / RESTS_PER_WATCHDOG);
    }
}

uint32_t fg_timer_limit(const fg_timer_t *timer, uint32_t wait_ms)
{
    if (!timer->running) {
        return wait_ms;
    }
    const uint32_t left = time_left(timer);
    return left < wait_ms ? left : wait_ms;
}
