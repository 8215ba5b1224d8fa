/* Stands in for the ports' wires: modules that are served together are joined in a row. */
#ifndef NEIGHBOURS_H
#define NEIGHBOURS_H

#include <stddef.h>
#include <stdint.h>

/* `firmgen serve` calls this after each start, with every module's address. */
void host_on_served(const uint32_t *addresses, size_t count, size_t own);

#endif
