/* The moves of a machine that reads a record backwards, kept for the offsets of one stretch at a
 * time. The first reading notes the state in which each stretch is entered, so any can be read
 * again, whatever was forgotten meanwhile. */
#ifndef PAN_AUTOMATON_TRAIL_H
#define PAN_AUTOMATON_TRAIL_H

#include "automaton/machine.h"

/* A footprint is a cell, times 2, plus 1 if a match starts at its offset. The cell names the state
 * there, and how the symbol before looks to peeks. Inside a character a footprint is 0. */
typedef uint32_t pan_footprint;

typedef struct {
    size_t top; /* its highest offset; it reaches down to the next stretch */
    size_t first_item;
    uint32_t count, context;
    bool has_start;
} pan_stretch;

/* Zeroed but for `machine`, it is ready. */
typedef struct {
    pan_machine *machine;
    const uint8_t *text;
    size_t length, floor;
    PAN_ARRAY(pan_stretch) stretches; /* from the record's end down */
    PAN_ARRAY(uint32_t) items;

    /* Those of the offsets from `top` down to `bottom`, if `era` is still the machine's. */
    PAN_ARRAY(pan_footprint) footprints;
    size_t top, bottom;
    uint32_t era;
} pan_trail;

/* All of these return false if memory runs out. */

/* Covers the offsets from `floor` to `length`, both included. */
bool pan_trail_lay(pan_trail *trail, const uint8_t *text, size_t length, size_t floor);

/* The first offset, `from` or later, at which a match starts; else SIZE_MAX. */
bool pan_trail_next_start(pan_trail *trail, size_t from, size_t *start);

bool pan_trail_read_again(pan_trail *trail, size_t offset);

/* Makes the footprints include that of a covered offset. */
static inline bool pan_trail_reach(pan_trail *trail, size_t offset)
{
    return (offset <= trail->top && offset >= trail->bottom && trail->era == trail->machine->era) ||
           pan_trail_read_again(trail, offset);
}

size_t pan_trail_bytes(const pan_trail *trail);
void pan_trail_release(pan_trail *trail);

#endif
