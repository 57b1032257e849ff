/* No state is forgotten within a stretch. So a stretch ends early when the automata are full, but
 * not before it is as long as the square root of the record, which bounds the states noted.
 *
 * Finders that take turns on one record could keep wiping each other's footprints. One that loses
 * them lays its trail anew in the shortest stretches, and is then pinned for that record. */
#include "automaton/trail.h"

#include <stdlib.h>

#include "base/utf8.h"

enum {
    USUAL_STRETCH = 32 * 1024 /* its footprints stay in the second-level cache */
};

typedef enum {
    READ_DONE,
    READ_FORGOTTEN, /* a new symbol cost the states */
    READ_NO_MEMORY
} read_result;

/* A place in the reading of a stretch. */
typedef struct {
    size_t top, at;
    uint32_t row;
    uint32_t parities; /* the rows passed, ANDed */
} cursor;

static size_t root_of(size_t length)
{
    return (size_t)1 << (64 - __builtin_clzll(length | 1)) / 2;
}

static uint32_t wide_symbol_before(const pan_trail *trail, size_t at, size_t *width)
{
    uint32_t character = 0;
    size_t start = at - 1;
    while (start > 0 && at - start < PAN_UTF8_MAX && pan_is_continuation(trail->text[start])) {
        start--;
    }
    *width = pan_utf8_decode(trail->text + start, at - start, &character);
    if (*width != at - start) {
        *width = pan_utf8_decode(trail->text + at - 1, 1, &character);
    }
    uint32_t symbol = pan_wide_symbol(&trail->machine->alphabet, character);
    return symbol != PAN_NO_SYMBOL ? symbol : pan_machine_learn_symbol(trail->machine, character);
}

static uint32_t symbol_before(const pan_trail *trail, size_t at, size_t *width)
{
    const pan_alphabet *alphabet = &trail->machine->alphabet;
    *width = 1;
    if (at == 0) {
        return alphabet->edge;
    }
    if (at == trail->length && trail->text[at - 1] == '\n') {
        return alphabet->final_newline;
    }
    uint32_t symbol = alphabet->of_byte[trail->text[at - 1]];
    return symbol != PAN_NO_SYMBOL ? symbol : wide_symbol_before(trail, at, width);
}

static pan_footprint footprint_of(uint32_t cell, uint32_t next_row)
{
    return cell << 1 | !pan_is_ordinary(next_row);
}

/* Goes on down to `stop` for as long as characters are bytes and moves are known. */
static void take_known_moves(pan_trail *trail, cursor *place, size_t stop)
{
    const uint32_t *cells = trail->machine->states.cells.items;
    const uint16_t *symbols = trail->machine->alphabet.of_byte;
    const uint32_t *likeness = trail->machine->alphabet.from_ahead.likeness.items;
    const uint8_t *text = trail->text;
    pan_footprint *footprint = trail->footprints.items + (place->top - place->at);
    size_t at = place->at;
    size_t row = place->row;
    uint32_t parities = place->parities;
    for (; at > stop; at--) {
        uint32_t symbol = symbols[text[at - 1]];
        const uint32_t *column = cells + symbol;
        uint32_t next = column[row];
        if (next == PAN_NO_ROW) {
            break;
        }
        *footprint++ = footprint_of((uint32_t)row + likeness[symbol], next);
        parities &= next;
        row = next;
    }
    *place = (cursor){place->top, at, (uint32_t)row, parities};
}

/* Leaves footprints down to `bottom`, or just past it to end with a whole character. `place->at`
 * is then the first offset without one, which wraps around after 0. */
static read_result read_down(pan_trail *trail, cursor *place, size_t bottom, bool may_end_early)
{
    pan_machine *machine = trail->machine;
    uint32_t era = machine->era;
    while (place->at + 1 > bottom) {
        if (place->at < trail->length) {
            take_known_moves(trail, place, bottom);
        }
        size_t width = 0;
        uint32_t symbol = symbol_before(trail, place->at, &width);
        if (symbol == PAN_NO_SYMBOL || machine->era != era) {
            return symbol == PAN_NO_SYMBOL ? READ_NO_MEMORY : READ_FORGOTTEN;
        }
        uint32_t next = machine->states.cells.items[place->row + symbol];
        if (next == PAN_NO_ROW) {
            if (may_end_early && pan_automata_are_full(machine->automata) &&
                place->top - place->at >= root_of(trail->length)) {
                break;
            }
            if ((next = pan_machine_learn(machine, place->row, symbol)) == PAN_NO_ROW) {
                return READ_NO_MEMORY;
            }
        }
        pan_footprint *footprint = trail->footprints.items + (place->top - place->at);
        footprint[0] =
            footprint_of(place->row + machine->alphabet.from_ahead.likeness.items[symbol], next);
        footprint[1] = footprint[2] = footprint[3] = 0;
        *place = (cursor){place->top, place->at - width, next, place->parities & next};
    }
    return READ_DONE;
}

static void make_room(pan_machine *machine)
{
    pan_automata *automata = machine->automata;
    if (machine->pinned &&
        pan_states_bytes(&machine->states) > automata->bound / automata->machine_count) {
        pan_machine_forget(machine);
    }
    if (pan_automata_are_full(automata)) {
        pan_machine_make_room(machine);
    }
}

static uint32_t entry_row(pan_trail *trail, const pan_stretch *stretch)
{
    pan_machine *machine = trail->machine;
    if (stretch->top == trail->length) {
        return machine->first_row != PAN_NO_ROW ? machine->first_row
                                                : pan_machine_first_row(machine);
    }
    return pan_machine_row(machine, (pan_state_key){trail->items.items + stretch->first_item,
                                                    stretch->count, stretch->context});
}

static bool read_stretch(pan_trail *trail, const pan_stretch *stretch, size_t bottom,
                         bool may_end_early, cursor *place)
{
    trail->top = 0;
    trail->bottom = 1;
    if (!pan_reserve(&trail->footprints, stretch->top - bottom + PAN_UTF8_MAX)) {
        return false;
    }
    make_room(trail->machine);
    read_result result = READ_FORGOTTEN;
    while (result == READ_FORGOTTEN) {
        *place = (cursor){stretch->top, stretch->top, entry_row(trail, stretch), 1};
        result = place->row == PAN_NO_ROW ? READ_NO_MEMORY
                                          : read_down(trail, place, bottom, may_end_early);
    }
    if (result == READ_DONE) {
        trail->top = stretch->top;
        trail->bottom = place->at + 1;
        trail->era = trail->machine->era;
    }
    return result == READ_DONE;
}

static bool note_stretch(pan_trail *trail, const cursor *entry)
{
    pan_state_key key = pan_key_at(&trail->machine->states, entry->row);
    pan_stretch stretch = {entry->at, trail->items.count, key.count, key.context, false};
    if (!pan_reserve(&trail->items, key.count + 1) || !pan_push(&trail->stretches, stretch)) {
        return false;
    }
    memcpy(trail->items.items + trail->items.count, key.items, key.count * sizeof(uint32_t));
    trail->items.count += key.count;
    return true;
}

static bool lay(pan_trail *trail)
{
    size_t longest = pan_max(root_of(trail->length), trail->machine->pinned ? 1 : USUAL_STRETCH);
    trail->stretches.count = trail->items.count = 0;
    if (!pan_push(&trail->stretches, (pan_stretch){.top = trail->length})) {
        return false;
    }
    for (;;) {
        pan_stretch *stretch = &trail->stretches.items[trail->stretches.count - 1];
        size_t bottom = stretch->top - pan_min(longest, stretch->top - trail->floor);
        cursor place;
        if (!read_stretch(trail, stretch, bottom, true, &place)) {
            return false;
        }
        stretch->has_start = !pan_is_ordinary(place.parities);
        if (trail->bottom <= trail->floor) {
            return true;
        }
        if (!note_stretch(trail, &place)) {
            return false;
        }
    }
}

bool pan_trail_lay(pan_trail *trail, const uint8_t *text, size_t length, size_t floor)
{
    trail->text = text;
    trail->length = length;
    trail->floor = floor;
    trail->machine->pinned = false;
    return lay(trail);
}

static size_t stretch_around(const pan_trail *trail, size_t offset)
{
    size_t index = 0;
    for (size_t left = trail->stretches.count; left > 1; left -= left / 2) {
        index += trail->stretches.items[index + left / 2].top >= offset ? left / 2 : 0;
    }
    return index;
}

bool pan_trail_read_again(pan_trail *trail, size_t offset)
{
    if (offset <= trail->top && offset >= trail->bottom && !trail->machine->pinned) {
        trail->machine->pinned = true;
        if (!lay(trail)) {
            return false;
        }
    }
    size_t index = stretch_around(trail, offset);
    const pan_stretch *stretch = &trail->stretches.items[index];
    size_t bottom = index + 1 < trail->stretches.count ? stretch[1].top + 1 : trail->floor;
    cursor place;
    return read_stretch(trail, stretch, bottom, false, &place);
}

bool pan_trail_next_start(pan_trail *trail, size_t from, size_t *start)
{
    *start = SIZE_MAX;
    for (size_t at = pan_max(from, trail->floor); at <= trail->length;) {
        const pan_stretch *stretch = &trail->stretches.items[stretch_around(trail, at)];
        if (!stretch->has_start) {
            at = stretch->top + 1;
            continue;
        }
        if (!pan_trail_reach(trail, at)) {
            return false;
        }
        for (size_t left = trail->top - at + 1; left > 0; left--) {
            if (trail->footprints.items[left - 1] & 1) {
                *start = trail->top - (left - 1);
                return true;
            }
        }
        at = trail->top + 1;
    }
    return true;
}

size_t pan_trail_bytes(const pan_trail *trail)
{
    return pan_array_bytes(&trail->stretches) + pan_array_bytes(&trail->items) +
           pan_array_bytes(&trail->footprints);
}

void pan_trail_release(pan_trail *trail)
{
    free(trail->stretches.items);
    free(trail->items.items);
    free(trail->footprints.items);
}
