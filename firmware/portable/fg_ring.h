/* Bytes on their way from one writer to one reader. Either may interrupt the other, or run on
 * another core: each moves only its own index, and moves it last. */
#ifndef FG_RING_H
#define FG_RING_H

#include <stddef.h>
#include <stdint.h>

#if defined(__AVR__)
#include <avr/interrupt.h>

/* An index takes two instructions here, and an interrupt must not come between them. */
typedef volatile uint16_t fg_index_t;

static inline size_t fg_index_get(const fg_index_t *index)
{
    const uint8_t status = SREG;
    cli();
    const size_t value = *index;
    SREG = status;
    __asm__ volatile("" ::: "memory");
    return value;
}

static inline void fg_index_set(fg_index_t *index, size_t value)
{
    const uint8_t status = SREG;
    cli();
    *index = value;
    SREG = status;
}
#else
#if defined(__STDC_NO_ATOMICS__)
typedef volatile uint16_t fg_index_t;
#else
typedef _Atomic uint16_t fg_index_t;
#endif

static inline size_t fg_index_get(fg_index_t *index)
{
    return *index;
}

static inline void fg_index_set(fg_index_t *index, size_t value)
{
    *index = (uint16_t)value;
}
#endif

/* Start with the indices at zero. One byte of the buffer always stays free. */
typedef struct {
    uint8_t *bytes;
    size_t size;
    fg_index_t written;
    fg_index_t read;
} fg_ring_t;

static inline size_t fg_ring_count(fg_ring_t *ring)
{
    const size_t written = fg_index_get(&ring->written), read = fg_index_get(&ring->read);
    return written >= read ? written - read : written + ring->size - read;
}

/* Tells how many bytes found no room. */
static inline size_t fg_ring_write(fg_ring_t *ring, const uint8_t *bytes, size_t size)
{
    const size_t read = fg_index_get(&ring->read);
    size_t at = fg_index_get(&ring->written);
    for (; size > 0; size--) {
        const size_t next = at + 1 == ring->size ? 0 : at + 1;
        if (next == read) {
            break;
        }
        ring->bytes[at] = *bytes++;
        at = next;
    }
    fg_index_set(&ring->written, at);
    return size;
}

/* Points at the oldest byte, and tells how many of the next `count` lie in one piece. */
static inline size_t fg_ring_peek(fg_ring_t *ring, size_t count, const uint8_t **oldest)
{
    const size_t read = fg_index_get(&ring->read);
    *oldest = &ring->bytes[read];
    return count < ring->size - read ? count : ring->size - read;
}

/* Gives such a piece, or the start of it, back to the writer. */
static inline void fg_ring_release(fg_ring_t *ring, size_t size)
{
    const size_t next = fg_index_get(&ring->read) + size;
    fg_index_set(&ring->read, next == ring->size ? 0 : next);
}

#endif
