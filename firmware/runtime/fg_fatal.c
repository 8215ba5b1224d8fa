#include "fg_fatal.h"

#include "fg_board.h"
#include "fg_kernel.h"

#define RECORD_IS_VALID 0xFA7A1E55u

fg_fatal_record_t fg_last_fatal BOARD_NOINIT;

static void clear_after_power_on(void)
{
    if (fg_last_fatal.valid != RECORD_IS_VALID) {
        fg_last_fatal.valid = RECORD_IS_VALID;
        fg_last_fatal.count = fg_last_fatal.cause = fg_last_fatal.detail = 0;
        fg_last_fatal.task[0] = fg_last_fatal.file[0] = '\0';
    }
}

/* Keeps what follows the last slash, or as much of it as fits. */
static void keep_name(char *name, size_t capacity, const char *text)
{
    size_t length = 0;
    for (; text != NULL && *text != '\0'; text++) {
        if (*text == '/') {
            length = 0;
        } else if (length < capacity - 1) {
            name[length++] = *text;
        }
    }
    name[length] = '\0';
}

static void record(fg_fatal_cause_t cause, uint32_t detail, const char *task, const char *file)
{
    clear_after_power_on(); /* a constructor can fail before main() */
    fg_last_fatal.count++;
    fg_last_fatal.cause = cause;
    fg_last_fatal.detail = detail;
    keep_name(fg_last_fatal.task, sizeof fg_last_fatal.task, task);
    keep_name(fg_last_fatal.file, sizeof fg_last_fatal.file, file);
}

void fg_fatal_in(const char *file, fg_fatal_cause_t cause, uint32_t detail)
{
    CPU_SR_ALLOC();
    CPU_CRITICAL_ENTER(); /* for good: nothing else may run on a state that is known to be bad */
    (void)cpu_sr;
    const char *task = OSRunning == OS_STATE_OS_RUNNING ? OSTCBCurPtr->NamePtr : NULL;
    record(cause, detail, OSIntNestingCtr > 0 ? "(interrupt)" : task, file);
    board_reset();
}

void fg_fatal(fg_fatal_cause_t cause, uint32_t detail)
{
    fg_fatal_in(NULL, cause, detail);
}

void fg_fatal_init(void)
{
    clear_after_power_on();
    if (board_watchdog_fired()) {
        record(FG_FATAL_WATCHDOG, 0, NULL, NULL);
    }
}
