/*
 * The slow path, which each kernel compiles for its own instruction set.
 *
 * Descending one trie at a time costs a mispredicted branch at nearly every node. So all the hits
 * of a block advance together, a level a round, through loops that do not branch on the input:
 * every result is written to its queues, and a queue grows only if the result belongs there.
 */
#ifndef BOUMA2_KERNELS_SLOW_PATH_H
#define BOUMA2_KERNELS_SLOW_PATH_H

#include "kernels/kernel.h"

#define B2_HEAD_SIZE B2_TEXT_PADDING

/* Comparing this many bytes in vain counts as one more visit. */
#define B2_BYTES_PER_VISIT 64U

/* Do the first min(length, B2_HEAD_SIZE) bytes agree, but for the ignored bits? */
typedef bool (*b2_same_head_fn)(const uint8_t *input, const uint8_t *text, const uint8_t *ignored,
                                size_t length);

typedef struct {
    b2_visit *states, *terminals;
} b2_queue_ends;

B2_INLINE void b2_enqueue(b2_queue_ends *ends, b2_node node, size_t position)
{
    b2_visit visit = (b2_visit)node << 32 | position;
    *ends->states = visit;
    *ends->terminals = visit;
    ends->states += (int32_t)node > 0;
    ends->terminals += node >> 31;
}

/* Offsets below this have `size` readable bytes. One before the buffer wraps, and is not below. */
B2_INLINE size_t b2_readable_limit(const b2_block *block, size_t size)
{
    return block->length >= size ? block->length - size + 1 : 0;
}

static __attribute__((noinline, cold, pure)) uint64_t b2_load_at_edge(const b2_block *block,
                                                                      size_t at)
{
    uint8_t bytes[8] = {0};
    if (at < block->length) {
        memcpy(bytes, block->data + at, b2_min(block->length - at, sizeof bytes));
    }
    return b2_load8(bytes);
}

/* Bytes outside the buffer read as anything: no word that covers them can match. */
B2_INLINE uint64_t b2_load_checked(const b2_block *block, const uint8_t *data, size_t limit,
                                   size_t at)
{
    return B2_LIKELY(at < limit) ? b2_load8(data + at) : b2_load_at_edge(block, at);
}

B2_INLINE void b2_check_contours(const b2_tier *shared_tier, uint64_t kept, const b2_block *block,
                                 b2_hits hits, bool wide, b2_queue_ends *ends)
{
    const b2_tier tier = *shared_tier; /* a copy, which the queues cannot alias */
    const uint8_t *data = block->data;
    size_t base = block->base;
    size_t limit = b2_readable_limit(block, 8);
    for (size_t i = 0; i < hits.count; i++) {
        size_t position = hits.positions[i];
        size_t at = base + position;
        uint64_t high = wide ? b2_load_checked(block, data, limit, at + 8) : 0;
        size_t index = b2_slot_index(&tier, b2_load_checked(block, data, limit, at), high);
        const b2_slot *slot = &tier.slots[index];
        uint64_t passed = 0;
        for (size_t side = 0; side < 2; side++) {
            b2_contour contour = slot->sides[side];
            uint64_t bytes = b2_load_checked(block, data, limit, at + (size_t)contour.offset);
            size_t bit = b2_contour_bit(&tier, index, contour, bytes & kept);
            passed |= tier.contours[bit / 64] >> (bit % 64);
        }
        b2_enqueue(ends, slot->root & (b2_node)(0 - (passed & 1)), position);
    }
}

B2_INLINE void b2_advance_states(const b2_tries *tries, uint64_t kept, const b2_block *block,
                                 const b2_visit *visits, size_t count, b2_queue_ends *ends)
{
    const b2_state *states = tries->states;
    const b2_edge *edges = tries->edges;
    const uint8_t *data = block->data;
    size_t base = block->base;
    size_t limit = b2_readable_limit(block, 8);
    for (size_t i = 0; i < count; i++) {
        size_t position = b2_visit_position(visits[i]);
        const b2_state *state = &states[b2_visit_node(visits[i])];
        b2_node pivot = state->pivot;
        size_t at = base + position + (size_t)state->offset;
        size_t hash = b2_state_hash(state, b2_load_checked(block, data, limit, at) & kept);
        b2_edge edge = edges[state->first_edge + (hash >> B2_BIT_INDEX_BITS)];
        b2_enqueue(ends, pivot, position);
        b2_enqueue(ends, edge.child & (0 - (edge.labels >> (hash & 31) & 1)), position);
    }
}

/* A long periodic word in periodic input fails again and again at the same place of one or the
 * other, so those two places are tried first. */
static __attribute__((noinline)) bool b2_confirm_whole(const b2_words *words, const b2_word *word,
                                                       const b2_block *block, size_t start,
                                                       b2_queues *queues)
{
    if (start > block->length || word->length > block->length - start) {
        return false;
    }
    const uint8_t *input = block->data + start;
    bool folded = word->twins != 0;
    size_t suspects[] = {queues->failed_in_word, queues->failed_in_input - start};
    for (size_t i = 0; i < 2 && word->length > B2_BYTES_PER_VISIT; i++) {
        size_t at = suspects[i];
        if (at < word->length && b2_first_mismatch(words, word, folded, input, at, at + 1) == at) {
            return false;
        }
    }
    size_t agreed = b2_first_mismatch(words, word, folded, input, 0, word->length);
    if (agreed < word->length) {
        queues->failed_in_word = agreed;
        queues->failed_in_input = start + agreed;
        queues->visits += 1 + agreed / B2_BYTES_PER_VISIT;
    }
    return agreed == word->length;
}

/* Keeps the terminals whose word occurs, and returns their number. */
B2_INLINE size_t b2_confirm(const bouma2_matcher *matcher, const b2_block *block, b2_queues *queues,
                            size_t count, b2_same_head_fn same_head)
{
    b2_visit *visits = queues->terminals;
    const b2_words words = matcher->words;
    const uint8_t *data = block->data;
    size_t base = block->base;
    size_t limit = b2_readable_limit(block, B2_HEAD_SIZE);
    size_t matches = 0;
    for (size_t i = 0; i < count; i++) {
        b2_visit visit = visits[i];
        const b2_word *word = &words.list[b2_terminal_word(b2_visit_node(visit))];
        size_t start = base + b2_visit_position(visit) - b2_terminal_lead(b2_visit_node(visit));
        size_t occurs = 1;
        size_t decided = 0;
        if (B2_LIKELY(start < limit)) {
            const uint8_t *ignored = words.ignored != NULL && word->twins == 0
                                         ? words.ignored + word->text
                                         : matcher->all_folded;
            occurs = same_head(data + start, words.text + word->text, ignored, word->length);
            decided = B2_HEAD_SIZE;
        }
        /* A product, so that the compiler cannot branch on `occurs` alone. */
        if (B2_UNLIKELY(occurs * word->length > decided)) {
            occurs = b2_confirm_whole(&matcher->words, word, block, start, queues);
        }
        visits[matches] = visit;
        matches += occurs;
    }
    return matches;
}

B2_INLINE bool b2_resolve(const bouma2_matcher *matcher, const b2_block *block, const b2_hits *hits,
                          b2_queues *queues, b2_same_head_fn same_head)
{
    uint64_t kept = ~b2_each_byte(matcher->words.fold);
    b2_visit *current = queues->states;
    b2_visit *next = queues->spare;
    b2_queue_ends ends = {current, queues->terminals};
    size_t descents = 0;
    queues->visits = 0;
    for (size_t i = 0; i < matcher->tier_count; i++) {
        const b2_tier *tier = &matcher->tiers[i];
        if (descents + hits[i].count >= queues->capacity) {
            return false;
        }
        if (tier->map.width > 8) {
            b2_check_contours(tier, kept, block, hits[i], true, &ends);
        } else {
            b2_check_contours(tier, kept, block, hits[i], false, &ends);
        }
        descents = (size_t)(ends.states - current) + (size_t)(ends.terminals - queues->terminals);
    }
    while (ends.states != current) {
        size_t count = (size_t)(ends.states - current);
        if ((size_t)(ends.terminals - queues->terminals) + 2 * count >= queues->capacity ||
            queues->visits >= queues->capacity) {
            return false;
        }
        ends.states = next;
        b2_advance_states(&matcher->tries, kept, block, current, count, &ends);
        queues->visits += count;
        b2_visit *done = current;
        current = next;
        next = done;
    }
    size_t terminals = (size_t)(ends.terminals - queues->terminals);
    queues->descents = descents;
    queues->visits += terminals;
    queues->matches = b2_confirm(matcher, block, queues, terminals, same_head);
    return true;
}

#endif
