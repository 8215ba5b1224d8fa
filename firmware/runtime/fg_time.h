/* Time, in milliseconds that wrap after 49 days. One tick of the kernel is one millisecond. */
#ifndef FG_TIME_H
#define FG_TIME_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define FG_FOREVER UINT32_MAX

uint32_t fg_now_ms(void);

void fg_sleep_ms(uint32_t ms);

/* Sleeps until the calling task is woken, gets an item in a queue or mailbox, or `ms` are up. */
void fg_wait_ms(uint32_t ms);

#ifdef __cplusplus
}
#endif

#endif
