/* Timers that a task polls between its messages. Each belongs to one task. */
#ifndef FG_TIMER_H
#define FG_TIMER_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint32_t due;
    bool running;
} fg_timer_t;

void fg_timer_start(fg_timer_t *timer, uint32_t ms);

/* Whether it is due. If so it stops, or with a period goes on from when it was due. */
bool fg_timer_fires(fg_timer_t *timer, uint32_t period_ms);

/* After a periodic timer's handler. Each gives how many periods have been missed by now: the first
 * skips them all, and the second leaves them to fire late, so it counts only the next. */
uint32_t fg_timer_drop_missed(fg_timer_t *timer, uint32_t period_ms);
uint32_t fg_timer_is_behind(const fg_timer_t *timer);

/* Sleeps briefly now and then while a task's timers leave it no `wait_ms`. Such a task is late
 * and not hung, so the idle task must get to feed the watchdog. */
void fg_timer_rest(fg_timer_t *rest, uint32_t wait_ms);

/* The shorter of `wait_ms` and the time until it is due. */
uint32_t fg_timer_limit(const fg_timer_t *timer, uint32_t wait_ms);

#endif
