/* The ways in which C and C++ give up, as recorded fatal errors. */
#include <assert.h>
#include <stdlib.h>

#include "fg_fatal.h"
#include "fg_libc.h"

#ifdef __NEWLIB__
FG_LIBC void __assert_func(const char *file, int line, const char *function, const char *condition)
#else
FG_LIBC void __assert_fail(const char *condition, const char *file, unsigned line,
                           const char *function)
#endif
{
    (void)function;
    (void)condition;
    fg_fatal_in(file, FG_FATAL_ASSERT, (uint32_t)line);
}

FG_LIBC void abort(void)
{
    fg_fatal(FG_FATAL_ABORT, 0);
}

FG_LIBC void __cxa_pure_virtual(void)
{
    abort();
}

/* Firmware never exits, so static objects are never destroyed. */
FG_LIBC int atexit(void (*function)(void))
{
    (void)function;
    return 0;
}

#ifdef __arm__
/* A virtual destructor names operator delete, although without a heap nothing can be deleted. */
FG_LIBC void delete_object(void *object) __asm__("_ZdlPv");
FG_LIBC void delete_sized_object(void *object, size_t size) __asm__("_ZdlPvj");

void delete_object(void *object)
{
    if (object != NULL) {
        abort();
    }
}

void delete_sized_object(void *object, size_t size)
{
    (void)size;
    delete_object(object);
}
#endif
