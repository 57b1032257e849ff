/* A share sees of each state only the steps of its members, and so sorts a sample of the states
 * into classes, which would be its own states. Members are placed from the most varied down, each
 * where it adds the fewest classes, but in a new share if it would make that one too varied. */
#include "automaton/divide.h"

#include <stdlib.h>

#include "base/hash.h"

enum {
    SMALLEST_SAMPLE = 64,
    LARGEST_SAMPLE = 2048,
    PAIR_BITS = 12 /* for twice the sample */
};

/* The steps that one member has in one state. */
typedef struct {
    uint32_t seat, state, hash;
} sighting;

typedef struct {
    uint32_t seat, variety;
    size_t first, count; /* of its sightings */
} suspect;

typedef struct {
    uint32_t classes[LARGEST_SAMPLE]; /* of each state */
    size_t class_count;
} share;

typedef struct {
    uint32_t stamp, old_class, hash, new_class;
} pair;

typedef struct {
    size_t sample;
    PAN_ARRAY(sighting) found;
    sighting *sightings; /* by seat */
    suspect *suspects;
    uint32_t *class_sizes; /* the first classes are those that the shares start with */
    uint32_t class_count, stamp;
    share shares[PAN_MOST_SHARES];
    pair pairs[1 << PAIR_BITS];
} inquiry;

static uint32_t seat_of(const pan_panel *panel, uint32_t step, uint32_t seat)
{
    for (size_t left = panel->count - seat; left > 1; left -= left / 2) {
        seat += panel->seats[seat + left / 2 - 1].end_step <= step ? (uint32_t)(left / 2) : 0;
    }
    return seat;
}

static bool sight(inquiry *into, const pan_panel *panel, uint32_t state, pan_state_key key)
{
    uint32_t end_step = 0;
    uint32_t seat = 0;
    for (size_t i = 0; i < key.count && key.items[i] < panel->machine.graph.first_report; i++) {
        if (i == 0 || key.items[i] >= end_step) {
            seat = seat_of(panel, key.items[i], seat);
            end_step = panel->seats[seat].end_step;
            into->suspects[seat].count++;
            if (!pan_push(&into->found, ((sighting){seat, state, 0}))) {
                return false;
            }
        }
        sighting *last = &into->found.items[into->found.count - 1];
        last->hash = pan_slot_of(pan_mix(last->hash, key.items[i]), 32);
    }
    return true;
}

static bool gather(inquiry *into, const pan_panel *panel)
{
    const pan_states *states = &panel->machine.states;
    into->sample = pan_min(states->list.count, LARGEST_SAMPLE);
    into->suspects = calloc(panel->count, sizeof *into->suspects);
    for (uint32_t i = 0; i < into->sample; i++) {
        const pan_state *state = &states->list.items[states->list.count - 1 - i];
        if (into->suspects == NULL || !sight(into, panel, i, pan_key_of(states, state))) {
            return false;
        }
    }
    into->sightings = calloc(into->found.count + 1, sizeof *into->sightings);
    into->class_sizes = calloc(PAN_MOST_SHARES + into->found.count, sizeof *into->class_sizes);
    if (into->suspects == NULL || into->sightings == NULL || into->class_sizes == NULL) {
        return false;
    }
    size_t first = 0;
    for (uint32_t seat = 0; seat < panel->count; seat++) {
        size_t count = into->suspects[seat].count;
        into->suspects[seat] = (suspect){.seat = seat, .first = first};
        first += count;
    }
    for (size_t i = 0; i < into->found.count; i++) {
        suspect *seen = &into->suspects[into->found.items[i].seat];
        into->sightings[seen->first + seen->count++] = into->found.items[i];
    }
    return true;
}

static pair *pair_for(inquiry *in, uint32_t old_class, uint32_t hash)
{
    uint32_t slot = pan_slot_of((uint64_t)old_class << 32 | hash, PAIR_BITS);
    while (in->pairs[slot].stamp == in->stamp &&
           (in->pairs[slot].old_class != old_class || in->pairs[slot].hash != hash)) {
        slot = (slot + 1) % (1U << PAIR_BITS);
    }
    return &in->pairs[slot];
}

/* How many classes the share has with the member. Only with `for_good` does it stay in. */
static size_t classes_with(inquiry *in, share *target, const suspect *member, bool for_good)
{
    const sighting *first = in->sightings + member->first;
    size_t count = target->class_count;
    in->stamp++;
    for (const sighting *seen = first; seen < first + member->count; seen++) {
        uint32_t old_class = target->classes[seen->state];
        pair *known = pair_for(in, old_class, seen->hash);
        if (known->stamp != in->stamp) {
            *known = (pair){in->stamp, old_class, seen->hash, in->class_count};
            in->class_count += for_good;
            count++;
        }
        count -= --in->class_sizes[old_class] == 0;
        target->classes[seen->state] = for_good ? known->new_class : old_class;
    }
    for (const sighting *seen = first; seen < first + member->count; seen++) {
        in->class_sizes[target->classes[seen->state]]++;
    }
    target->class_count = for_good ? count : target->class_count;
    return count;
}

static int by_falling_variety(const void *a, const void *b)
{
    const suspect *first = a;
    const suspect *second = b;
    return first->variety != second->variety ? (first->variety < second->variety ? 1 : -1)
                                             : (first->seat > second->seat ? 1 : -1);
}

static size_t best_share(inquiry *in, size_t share_count, const suspect *member)
{
    size_t roomy = in->sample / PAN_MOST_SHARES;
    size_t best = share_count;
    size_t least = SIZE_MAX;
    for (size_t i = 0; i < share_count; i++) {
        size_t before = in->shares[i].class_count;
        size_t after = classes_with(in, &in->shares[i], member, false);
        size_t growth = after * after - before * before;
        bool fits = after <= roomy || after <= before + before / 64;
        if (growth < least && (fits || share_count == PAN_MOST_SHARES)) {
            least = growth;
            best = i;
        }
    }
    return best;
}

static size_t place_all(inquiry *in, size_t seats, uint32_t *shares)
{
    for (uint32_t i = 0; i < PAN_MOST_SHARES; i++) {
        for (size_t state = 0; state < in->sample; state++) {
            in->shares[i].classes[state] = i;
        }
        in->shares[i].class_count = 1;
        in->class_sizes[in->class_count++] = (uint32_t)in->sample;
    }
    for (size_t i = 0; i < seats; i++) {
        in->suspects[i].variety = (uint32_t)classes_with(in, in->shares, &in->suspects[i], false);
    }
    qsort(in->suspects, seats, sizeof *in->suspects, by_falling_variety);
    size_t share_count = 0;
    for (const suspect *member = in->suspects; member < in->suspects + seats; member++) {
        size_t best = best_share(in, share_count, member);
        share_count += best == share_count;
        classes_with(in, &in->shares[best], member, true);
        shares[member->seat] = (uint32_t)best;
    }
    size_t classes = 0;
    for (size_t i = 0; i < share_count; i++) {
        classes += in->shares[i].class_count;
    }
    return classes <= in->sample - in->sample / 10 ? share_count : 1;
}

size_t pan_divide(const pan_panel *panel, uint32_t *shares)
{
    inquiry *in = panel->machine.states.list.count < SMALLEST_SAMPLE ? NULL : calloc(1, sizeof *in);
    if (in == NULL) {
        return 1;
    }
    size_t share_count = gather(in, panel) ? place_all(in, panel->count, shares) : 1;
    free(in->found.items);
    free(in->sightings);
    free(in->suspects);
    free(in->class_sizes);
    free(in);
    return share_count;
}
