/* Visits every state of the real tracker with one robot and a line that holds a few packets each way.
 * Packets keep their order. At any moment one may be lost, a report may be doubled once, and the
 * manager may probe, or send a settled robot to any cell of a 2 x 2 floor. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tracker.h"

enum {
    LINE_PACKETS = 4,
    CELLS = 4,
    TABLE_SIZE = 1 << 23
};

typedef struct {
    int8_t x, y; /* A Step's offset, which is 0 for a probe; a report's cell. */
    bool is_copy;
} packet_t;

typedef struct {
    packet_t packets[LINE_PACKETS];
    uint8_t count;
} line_t;

typedef struct {
    tracker_t tracker;
    int8_t x, y; /* Where the robot really is. */
    line_t steps, reports;
} state_t;

static state_t states[TABLE_SIZE / 2];
static uint32_t state_count;
static uint32_t table[TABLE_SIZE]; /* A state's index and 1. */

static _Noreturn void fail(const char *problem)
{
    printf("%s, among the first %u states\n", problem, state_count);
    exit(1);
}

static rc_cell_t cell_at(int x, int y)
{
    return (rc_cell_t){(uint8_t)x, (uint8_t)y};
}

static bool put(line_t *line, packet_t packet)
{
    if (line->count == LINE_PACKETS) {
        return false;
    }
    line->packets[line->count++] = packet;
    return true;
}

static packet_t take(line_t *line, unsigned index)
{
    const packet_t packet = line->packets[index];
    memmove(&line->packets[index], &line->packets[index + 1],
            (--line->count - index) * sizeof packet);
    line->packets[line->count] = (packet_t){0};
    return packet;
}

/* False if there is no room for its report. */
static bool obey(state_t *state)
{
    const packet_t step = take(&state->steps, 0);
    state->x = (int8_t)(state->x + step.x);
    state->y = (int8_t)(state->y + step.y);
    return put(&state->reports, (packet_t){state->x, state->y, false});
}

static void hear(state_t *state, packet_t report)
{
    tracker_report(&state->tracker, cell_at(report.x, report.y));
}

static bool probe(state_t *state)
{
    tracker_probe(&state->tracker);
    return put(&state->steps, (packet_t){0});
}

/* The manager holds every cell that the robot is on or can yet come to. */
static void check_safety(const state_t *state)
{
    int x = state->x, y = state->y;
    for (unsigned next = 0;; next++) {
        if (!tracker_holds(&state->tracker, cell_at(x, y))) {
            fail("the robot can be on a cell that is not held");
        }
        if (next == state->steps.count) {
            return;
        }
        x += state->steps.packets[next].x;
        y += state->steps.packets[next].y;
    }
}

/* Once the line is sound, probes find the robot, unless it has stayed and the count is lost. */
static void check_recovery(state_t state)
{
    for (unsigned turns = 0; !state.tracker.is_settled; turns++) {
        if (state.reports.count > 0) {
            hear(&state, take(&state.reports, 0));
        } else if (state.steps.count > 0) {
            obey(&state);
        } else if (state.tracker.echoes == TRACKER_COUNTLESS) {
            return;
        } else if (!probe(&state) || turns > 4 * (TRACKER_COUNTLESS + LINE_PACKETS)) {
            fail("probes on a sound line do not find the robot");
        }
    }
}

/* What tells states apart. Padding must not. */
typedef struct {
    uint16_t counts[2];
    rc_cell_t cells[4];
    line_t lines[2];
    uint16_t is_settled;
} identity_t;

static identity_t identify(const state_t *state)
{
    const tracker_t *t = &state->tracker;
    return (identity_t){{t->probes, t->echoes},
                        {t->at, t->to, t->rumour, cell_at(state->x, state->y)},
                        {state->steps, state->reports},
                        t->is_settled};
}

_Static_assert(sizeof(tracker_t) == 12, "identify() must know all of the tracker");
_Static_assert(sizeof(identity_t) == 14 + 2 * sizeof(line_t), "it must have no padding");

static void reach(const state_t *state)
{
    const identity_t identity = identify(state);
    uint32_t slot = 2166136261u;
    for (size_t i = 0; i < sizeof identity; i++) {
        slot = (slot ^ ((const uint8_t *)&identity)[i]) * 16777619u;
    }
    for (slot %= TABLE_SIZE; table[slot] != 0; slot = (slot + 1) % TABLE_SIZE) {
        const identity_t other = identify(&states[table[slot] - 1]);
        if (memcmp(&identity, &other, sizeof identity) == 0) {
            return;
        }
    }
    if (state_count == TABLE_SIZE / 2) {
        fail("there is no room for more");
    }
    states[state_count++] = *state;
    table[slot] = state_count;
    check_safety(state);
    check_recovery(*state);
}

static void try_manager(const state_t *from)
{
    state_t state = *from;
    if (!from->tracker.is_settled && probe(&state)) {
        reach(&state);
    }
    for (int cell = 0; from->tracker.is_settled && cell < CELLS; cell++) {
        const rc_cell_t at = from->tracker.at, to = cell_at(cell % 2, cell / 2);
        state = *from;
        if (!cell_equals(at, to) &&
            put(&state.steps, (packet_t){(int8_t)(to.x - at.x), (int8_t)(to.y - at.y), false})) {
            tracker_step(&state.tracker, to);
            reach(&state);
        }
    }
}

static void try_line(const state_t *from)
{
    state_t state = *from;
    if (from->steps.count > 0 && obey(&state)) {
        reach(&state);
    }
    for (unsigned i = 0; i < from->steps.count; i++) {
        state = *from;
        take(&state.steps, i);
        reach(&state);
    }
    for (unsigned i = 0; i < from->reports.count; i++) {
        state = *from;
        const packet_t report = take(&state.reports, i);
        reach(&state);
        if (i == 0) {
            hear(&state, report);
            reach(&state);
        }
    }
    if (from->reports.count > 0 && !from->reports.packets[0].is_copy) {
        state = *from;
        state.reports.packets[0].is_copy = true;
        hear(&state, state.reports.packets[0]);
        reach(&state);
    }
}

int main(void)
{
    state_t start = {0};
    tracker_place(&start.tracker, cell_at(0, 0));
    reach(&start);
    for (uint32_t next = 0; next < state_count; next++) {
        try_manager(&states[next]);
        try_line(&states[next]);
    }
    printf("all %u states are safe\n", state_count);
    return 0;
}
