/* The counters that make up a firmware's statistics. */
#ifndef FG_STATS_H
#define FG_STATS_H

#include <stdint.h>

typedef struct {
    uint32_t overruns;   /* bytes that the USART lost */
    uint32_t noise;      /* framing and noise errors */
    uint32_t dropped;    /* bytes that found the receive buffer full */
    uint32_t high_water; /* the most bytes that have waited for the parser */
    uint32_t messages;
    uint32_t ignored; /* frames for other addresses */
    uint32_t faults;
    uint32_t unreported; /* faults left without an error message, to catch up with the line */
    uint32_t parity_errors;
} fg_link_stats_t;

typedef struct {
    uint16_t in_use; /* buffers */
    uint16_t high_water;
    uint32_t full; /* times that a sender had to wait, or was turned away */
} fg_queue_stats_t;

#endif
