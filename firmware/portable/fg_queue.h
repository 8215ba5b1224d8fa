/* A queue for one thread. A sender reserves a buffer, fills it and posts it; the receiver takes the
 * oldest and releases it. */
#ifndef FG_PORTABLE_QUEUE_H
#define FG_PORTABLE_QUEUE_H

#include <stddef.h>

#include "fg_stats.h"

typedef struct {
    unsigned char *buffers;
    size_t buffer_size;
    uint16_t depth;
    uint16_t oldest;
    fg_queue_stats_t *stats;
} fg_queue_t;

static inline void fg_queue_create(fg_queue_t *queue, void *buffers, size_t buffer_size,
                                   uint16_t depth, fg_queue_stats_t *stats)
{
    *queue = (fg_queue_t){buffers, buffer_size, depth, 0, stats};
}

static inline void *fg_queue_buffer(const fg_queue_t *queue, unsigned position)
{
    return &queue->buffers[(queue->oldest + position) % queue->depth * queue->buffer_size];
}

/* NULL if the queue is full. */
static inline void *fg_queue_try_reserve(fg_queue_t *queue)
{
    if (queue->stats->in_use == queue->depth) {
        queue->stats->full++;
        return NULL;
    }
    return fg_queue_buffer(queue, queue->stats->in_use);
}

static inline void fg_queue_post(fg_queue_t *queue)
{
    if (++queue->stats->in_use > queue->stats->high_water) {
        queue->stats->high_water = queue->stats->in_use;
    }
}

/* NULL if the queue is empty. */
static inline void *fg_queue_take(const fg_queue_t *queue)
{
    return queue->stats->in_use > 0 ? fg_queue_buffer(queue, 0) : NULL;
}

static inline void fg_queue_release(fg_queue_t *queue)
{
    queue->oldest = (uint16_t)((queue->oldest + 1u) % queue->depth);
    queue->stats->in_use--;
}

#endif
