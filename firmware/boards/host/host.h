/* The board that the host simulates, as its driver in Python sees it. */
#ifndef HOST_H
#define HOST_H

#include <stdbool.h>
#include <stdint.h>

enum {
    HOST_USARTS = 5,
    HOST_WIRE_BYTES = 65536,
    HOST_PINS = 112,
    HOST_SERVOS = 254,
    HOST_TIMED_BYTES = 4096,
    HOST_TURNS = 256
};

/* Bytes on their way. The counters only grow; modulo the size they are indices. */
typedef struct {
    uint8_t bytes[HOST_WIRE_BYTES];
    uint64_t written;
    uint64_t read;
    uint64_t arrivals_ns[HOST_TIMED_BYTES]; /* when the latest bytes reached the far end */
} host_wire_t;

typedef struct {
    host_wire_t to_device;
    host_wire_t from_device;
    uint64_t wanted; /* host_run() returns early once from_device.written has come to this */
    bool is_on_bus; /* the driver then times the bytes, and each arrives as soon as it is written */
    uint8_t sending;           /* the byte on its way out */
    uint64_t sending_until_ns; /* when its stop bit ends */
} host_line_t;

typedef struct {
    uint16_t value; /* a duty, a reading, or 1 for a pin that is on or a button that is down */
    bool was_pressed;
} host_pin_t;

typedef struct {
    uint16_t torque;
    uint16_t goal;
    uint16_t speed_limit;
    uint16_t load_limit;
    uint16_t position;
    bool is_silent;
    uint32_t reads;
} host_servo_t;

/* A task that got the processor, or an interrupt that came. */
typedef struct {
    uint64_t at_ns;
    const char *task; /* valid until the next reset */
    int irq;          /* if there is no task */
} host_turn_t;

/* Everything outside the chip. Its driver owns it, so it outlives a reset. */
typedef struct {
    uint64_t now_ns;
    uint32_t first_tick; /* what the kernel's tick counter starts from */
    uint32_t hang_ms;    /* processor time that the tasks may take without going idle */
    host_line_t lines[HOST_USARTS];
    host_pin_t pins[HOST_PINS];
    host_servo_t servos[HOST_SERVOS];
    host_turn_t turns[HOST_TURNS];
    uint64_t turn_count; /* modulo the size, an index */
} host_world_t;

/* Runs the firmware up to a virtual time, booting it first if need be. False if it reset itself;
 * the library must then be loaded afresh. */
bool host_run(host_world_t *world, uint64_t until_ns);

/* Calls a function from the idle task, so that a fault in it is the firmware's and not the process's.
 * Tasks that it wakes run too. Before the boot, or from the firmware itself, it is a plain call. */
void host_call(void (*function)(void *), void *argument);

/* Likewise, raises an interrupt. */
void host_interrupt(unsigned irq);

bool host_has_reset(void);

/* The boot does this. It is for those who call the C without booting. */
void host_run_constructors(void);

/* Where the variables marked BOARD_NOINIT are. The driver carries them over a reset. */
uint8_t *host_noinit_start(void);
uint8_t *host_noinit_end(void);

#endif
