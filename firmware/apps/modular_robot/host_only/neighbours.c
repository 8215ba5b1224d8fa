#include "neighbours.h"

#include "devices.h"

/* Ports of opposite polarity join. */
enum {
    PORT_TO_PREVIOUS,
    PORT_TO_NEXT
};

void host_on_served(const uint32_t *addresses, size_t count, size_t own)
{
    uint8_t *const neighbours = devices_structure.neighbours;
    neighbours[PORT_TO_PREVIOUS] = (uint8_t)(own > 0 ? addresses[own - 1] : 0);
    neighbours[PORT_TO_NEXT] = (uint8_t)(own + 1 < count ? addresses[own + 1] : 0);
}
