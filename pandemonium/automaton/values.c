/* Values are worked out on demand, depth first. The reaches spare most branches of a wide
 * alternation, as only those are entered that can hold an item. */
#include "automaton/values.h"

#include <stdlib.h>

#include "automaton/regularity.h"

_Static_assert(PAN_MAX_STEPS < (UINT32_MAX >> PAN_VALUE_BITS) / 2, "an item cannot hold a step");
_Static_assert(GRAMMAR_MAX_HEIGHT <= 1U << PAN_VALUE_BITS, "an item cannot hold a value");

#define UNLIMITED ((pan_reach){0, UINT32_MAX})

pan_reach *pan_reaches_of(const pan_graph *graph)
{
    pan_reach *reaches = calloc(graph->steps.count, sizeof *reaches);
    for (uint32_t s = 0; reaches != NULL && s < graph->steps.count; s++) {
        const pan_step *step = &graph->steps.items[s];
        uint32_t other = step->kind == PAN_STEP_SPLIT ? step->other : step->next;
        if (step->kind == PAN_STEP_TAKE) {
            reaches[s] = (pan_reach){s, s};
        } else if (step->kind == PAN_STEP_ATOMIC_END || step->next >= s || other >= s) {
            reaches[s] = UNLIMITED;
        } else {
            reaches[s].low = (uint32_t)pan_min(reaches[step->next].low, reaches[other].low);
            reaches[s].high = (uint32_t)pan_max(reaches[step->next].high, reaches[other].high);
        }
    }
    return reaches;
}

/* The value of the lowest item within reach; 0 if there is none. */
static uint32_t first_value_within(const pan_place *place, pan_reach reach)
{
    unsigned shift = place->graph->has_atomics ? PAN_VALUE_BITS : 0;
    const uint32_t *item = place->items;
    if (place->item_count == 0) {
        return 0;
    }
    for (size_t left = place->item_count; left > 1; left -= left / 2) {
        item += item[left / 2 - 1] >> shift < reach.low ? left / 2 : 0;
    }
    if (*item >> shift < reach.low || *item >> shift > reach.high) {
        return 0;
    }
    return shift == 0 ? 1 : *item & ((1U << shift) - 1);
}

/* False if the value depends on the successors of the step. */
static bool is_plain(const pan_place *place, uint32_t number, uint32_t *value)
{
    const pan_step *step = &place->graph->steps.items[number];
    pan_reach reach = place->reaches[number];
    if (step->kind == PAN_STEP_MATCH) {
        *value = place->may_end;
        return true;
    }
    *value = reach.low == 0 ? 1 : first_value_within(place, reach);
    if (step->kind == PAN_STEP_PEEK && !pan_peek_passes(step, place->behind, place->ahead)) {
        *value = 0;
    }
    return *value == 0 || step->kind == PAN_STEP_TAKE;
}

uint32_t pan_value_at(const pan_place *place, uint32_t step)
{
    pan_note *notes = place->space->notes;
    uint32_t *stack = place->space->stack;
    uint32_t stamp = place->space->stamp;
    size_t depth = 0;
    for (uint32_t wanted = step;;) {
        if (notes[wanted].stamp != stamp && !is_plain(place, wanted, &notes[wanted].value)) {
            stack[depth++] = wanted;
            wanted = place->graph->steps.items[wanted].next;
            continue;
        }
        notes[wanted].stamp = stamp;
        uint32_t value = notes[wanted].value;
        if (depth == 0) {
            return value;
        }
        const pan_step *asking = &place->graph->steps.items[stack[depth - 1]];
        if (asking->kind == PAN_STEP_SPLIT && value == 0 && wanted != asking->other) {
            wanted = asking->other;
            continue;
        }
        value += asking->kind == PAN_STEP_ATOMIC_END;
        value -= asking->kind == PAN_STEP_ATOMIC_BEGIN && value > 0;
        wanted = stack[--depth];
        notes[wanted] = (pan_note){stamp, value};
    }
}
