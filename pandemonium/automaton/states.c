/* Each state has two cells more than there are columns: for its number, and to choose whether its
 * row is odd. PAN_NO_ROW has the first such stretch. */
#include "automaton/states.h"

#include <stdlib.h>

#include "base/hash.h"

enum {
    FIRST_SLOTS = 32,
    MOST_CELLS = 1 << 30
};

static uint32_t hash_of(pan_state_key key)
{
    uint64_t sum = key.context;
    for (uint32_t i = 0; i < key.count; i++) {
        sum += pan_mix(key.items[i], PAN_GOLDEN_RATIO);
    }
    return pan_slot_of(sum, 32);
}

static bool grow_slots(pan_states *states)
{
    size_t count = pan_max(FIRST_SLOTS, states->slot_count * 2);
    uint32_t *slots = calloc(count, sizeof *slots);
    if (slots == NULL) {
        return false;
    }
    for (size_t i = 0; i < states->list.count; i++) {
        size_t slot = states->list.items[i].hash & (count - 1);
        while (slots[slot] != 0) {
            slot = (slot + 1) & (count - 1);
        }
        slots[slot] = (uint32_t)i + 1;
    }
    free(states->slots);
    states->slots = slots;
    states->slot_count = count;
    return true;
}

static uint32_t add(pan_states *states, pan_state_key key, uint32_t hash, bool ordinary)
{
    size_t stride = (size_t)states->columns + 2;
    size_t cells = states->cells.count == 0 ? 2 * stride : stride;
    if (states->cells.count + cells > MOST_CELLS || states->items.count + key.count > MOST_CELLS ||
        !pan_reserve(&states->cells, cells) || !pan_reserve(&states->items, key.count + 1) ||
        !pan_reserve(&states->list, 1)) {
        return PAN_NO_ROW;
    }
    memset(states->cells.items + states->cells.count, 0, cells * sizeof(uint32_t));
    states->cells.count += cells;
    uint32_t row = (uint32_t)(states->cells.count - stride) + (ordinary ? 1 : 2);
    states->cells.items[row - 1] = (uint32_t)states->list.count;
    states->list.items[states->list.count++] =
        (pan_state){(uint32_t)states->items.count, key.count, key.context, hash, row};
    if (key.count > 0) {
        memcpy(states->items.items + states->items.count, key.items, key.count * sizeof(uint32_t));
    }
    states->items.count += key.count;
    states->made++;
    return row;
}

uint32_t pan_states_find(pan_states *states, pan_state_key key, bool ordinary)
{
    if (states->list.count * 2 >= states->slot_count && !grow_slots(states)) {
        return PAN_NO_ROW;
    }
    uint32_t hash = hash_of(key);
    size_t slot = hash & (states->slot_count - 1);
    for (; states->slots[slot] != 0; slot = (slot + 1) & (states->slot_count - 1)) {
        const pan_state *known = &states->list.items[states->slots[slot] - 1];
        if (known->hash == hash && known->count == key.count && known->context == key.context &&
            (key.count == 0 || memcmp(states->items.items + known->first_item, key.items,
                                      key.count * sizeof(uint32_t)) == 0)) {
            return known->row;
        }
    }
    uint32_t row = add(states, key, hash, ordinary);
    states->slots[slot] = row == PAN_NO_ROW ? 0 : (uint32_t)states->list.count;
    return row;
}

size_t pan_states_bytes(const pan_states *states)
{
    return pan_array_bytes(&states->cells) + pan_array_bytes(&states->list) +
           pan_array_bytes(&states->items) + states->slot_count * sizeof *states->slots;
}

void pan_states_release(pan_states *states)
{
    free(states->cells.items);
    free(states->list.items);
    free(states->items.items);
    free(states->slots);
    *states = (pan_states){.columns = states->columns, .made = states->made};
}
