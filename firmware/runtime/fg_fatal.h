/* Errors that the firmware cannot carry on from. The cause outlives the reset. */
#ifndef FG_FATAL_H
#define FG_FATAL_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    FG_FATAL_NONE,
    FG_FATAL_KERNEL_CALL,      /* detail: the OS_ERR */
    FG_FATAL_CPU_FAULT,        /* detail: the faulting address of code; on the host, the signal */
    FG_FATAL_INTERRUPT,        /* detail: the number of an exception that has no handler */
    FG_FATAL_WATCHDOG,         /* a task kept the processor from going idle */
    FG_FATAL_STUCK,            /* a wait for a mutex or a buffer outlasted the watchdog's time */
    FG_FATAL_TASK_RETURNED,    /* a task's function came to its end */
    FG_FATAL_APPLICATION,      /* detail: the application's own */
    FG_FATAL_BAD_INSTANCE,     /* detail: an index past a task's instances */
    FG_FATAL_ASSERT,           /* detail: its line */
    FG_FATAL_ABORT,            /* abort(), or a call of a pure virtual function */
    FG_FATAL_SENT_IN_INTERRUPT /* sending may have to wait, which only a task can */
} fg_fatal_cause_t;

typedef struct {
    uint32_t valid; /* tells a record from what RAM holds at power-on */
    uint32_t count; /* fatal errors since power-on */
    uint32_t cause; /* a fg_fatal_cause_t */
    uint32_t detail;
    char task[32]; /* the task that was running, if known */
    char file[32]; /* that of a failed assert, without its folder */
} fg_fatal_record_t;

/* In the section .noinit, which start-up leaves alone. */
extern fg_fatal_record_t fg_last_fatal;

/* Records the cause and resets. */
__attribute__((noreturn)) void fg_fatal(fg_fatal_cause_t cause, uint32_t detail);
__attribute__((noreturn)) void fg_fatal_in(const char *file, fg_fatal_cause_t cause,
                                           uint32_t detail);

/* Clears the record after power-on, and fills it in after a watchdog reset. */
void fg_fatal_init(void);

#ifdef __cplusplus
}
#endif

#endif
