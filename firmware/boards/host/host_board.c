/* Virtual time. Tasks take none: it passes while the firmware sleeps, from one event to the next. */
#include <signal.h>
#include <stddef.h>

#include "board.h"
#include "host_internal.h"
#include "os.h"

host_world_t *host_world;

static uint64_t stop_at_ns;
static uint64_t next_tick_ns = HOST_NEVER;
static bool is_running;
static bool has_reset;

/* What host_call() wants of the idle task. */
static void (*requested)(void *);
static void *requested_argument;

void host_note_turn(const char *task, int irq)
{
    host_world->turns[host_world->turn_count++ % HOST_TURNS] =
        (host_turn_t){host_world->now_ns, task, irq};
}

static void note_switch(void)
{
    if (OSTCBCurPtr->Prio != OS_CFG_PRIO_MAX - 1) {
        host_note_turn(OSTCBCurPtr->NamePtr, 0);
    }
}

static void boot(void)
{
    OS_CPU_HostSwitchHook = note_switch;
    host_run_constructors();
    (void)firmware_main();
}

static void resume(void)
{
    is_running = true;
    host_guard_begin(host_world->hang_ms);
    OS_CPU_HostResume();
    host_guard_end();
    is_running = false;
}

bool host_run(host_world_t *world, uint64_t until_ns)
{
    if (host_world == NULL) {
        OS_CPU_HostBoot(boot);
    }
    host_world = world;
    stop_at_ns = until_ns;
    resume();
    return !has_reset;
}

void host_call(void (*function)(void *), void *argument)
{
    if (host_world == NULL || is_running) {
        function(argument);
    } else {
        requested = function;
        requested_argument = argument;
        resume();
    }
}

bool host_has_reset(void)
{
    return has_reset;
}

void board_init(void)
{
}

void board_start_tick(void)
{
    OS_ERR err;
    OSTimeSet(host_world->first_tick, &err);
    if (err == OS_ERR_NONE) {
        next_tick_ns = host_world->now_ns + HOST_NS_PER_MS;
    }
}

static void await_event(void)
{
    host_guard_note_progress();
    const uint64_t uart_ns = host_uarts_next_event();
    const uint64_t next_ns = uart_ns < next_tick_ns ? uart_ns : next_tick_ns;
    if (host_uarts_have_output()) {
        OS_CPU_HostYield();
    } else if (next_ns > stop_at_ns) {
        host_world->now_ns = stop_at_ns;
        OS_CPU_HostYield();
    } else if (next_ns == uart_ns) {
        host_world->now_ns = next_ns;
        host_uarts_handle_event();
    } else {
        host_world->now_ns = next_ns;
        next_tick_ns += HOST_NS_PER_MS;
        OS_CPU_SysTickHandler();
    }
}

void board_idle(void)
{
    for (;;) {
        if (requested != NULL) {
            CPU_CHAR *const name = OSTCBCurPtr->NamePtr;
            OSTCBCurPtr->NamePtr = "(call)"; /* for the record of a fatal error */
            requested(requested_argument);
            OSTCBCurPtr->NamePtr = name;
            requested = NULL;
            OS_CPU_HostYield();
        } else if (!host_take_pending_irq()) {
            await_event();
        }
    }
}

void board_reset(void)
{
    if (!is_running) {
        raise(SIGABRT); /* C that was called without a boot has nothing to reset */
    }
    has_reset = true;
    OS_CPU_HostAbandon();
}

/* No virtual time passes in a hang, so the guard does the watchdog's job in processor time. */
void board_watchdog_start(uint32_t timeout_ms)
{
    (void)timeout_ms;
}

bool board_watchdog_fired(void)
{
    return false;
}
