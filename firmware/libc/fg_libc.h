/* The few library functions for which newlib wants a heap, or that differ between it and the host's
 * library. Both sides link these, and the linker drops what is not called. */
#ifndef FG_LIBC_H
#define FG_LIBC_H

/* An application's own function of the same name wins. `used` is for -flto, under which calls to
 * library functions can appear after unused definitions have gone. */
#define FG_LIBC __attribute__((weak, used))

#endif
