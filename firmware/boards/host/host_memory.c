/* What start-up code does on the chip. */
#include <stddef.h>

#include "host.h"

typedef void (*constructor_t)(void);

/* From host.ld. They are missing from a program whose loader runs the constructors. */
extern const constructor_t host_constructors[] __attribute__((weak));
extern const constructor_t host_constructors_end[] __attribute__((weak));

/* The linker makes these for the section of BOARD_NOINIT. */
extern uint8_t __start_host_noinit[], __stop_host_noinit[];

void host_run_constructors(void)
{
    const size_t bytes = (uintptr_t)host_constructors_end - (uintptr_t)host_constructors;
    for (size_t i = 0; i < bytes / sizeof(constructor_t); i++) {
        host_constructors[i]();
    }
}

uint8_t *host_noinit_start(void)
{
    return __start_host_noinit;
}

uint8_t *host_noinit_end(void)
{
    return __stop_host_noinit;
}
