/*
 * The slow path, which each kernel compiles for its own instruction set.
 *
 * Descending one trie at a time costs a mispredicted branch at nearly every node. So all the hits
 * of a block advance together, a level a round, through loops that do not branch on the input:
 * every result is written to its queues, and a queue grows only if the result belongs there.
 */
#ifndef BOUMA2_KERNELS_SLOW_PATH_H
#define BOUMA2_KERNELS_SLOW_PATH_H

#include "kernels/primitives.h"
#include "kernels/prune.h"

/* Comparing this many bytes in vain counts as one more visit. */
#define B2_BYTES_PER_VISIT 64U

typedef struct {
    b2_visit *states, *terminals;
} b2_queue_ends;

B2_INLINE void b2_enqueue(b2_queue_ends *ends, b2_node node, size_t position)
{
    b2_visit visit = (b2_visit)position << B2_POSITION_SHIFT | node;
    *ends->states = visit;
    *ends->terminals = visit;
    ends->states += (int32_t)node > 0;
    ends->terminals += node >> 31;
}

/* A buffer, with or without the margins of the short path's copy. */
typedef struct {
    b2_block block;
    bool has_margins; /* a constant wherever it is read */
} b2_input;

/* Offsets below this have `size` readable bytes. One before the buffer wraps, and is not below. */
B2_INLINE size_t b2_readable_limit(b2_input input, size_t size)
{
    return input.block.length >= size ? input.block.length - size + 1 : 0;
}

static __attribute__((noinline, pure)) uint64_t b2_load_at_edge(const uint8_t *data, size_t length,
                                                                size_t at)
{
    if (at >= length) {
        return 0;
    }
    if (length >= 8) {
        return b2_load8(data + length - 8) >> 8 * (at + 8 - length);
    }
    uint8_t bytes[8] = {0};
    memcpy(bytes, data + at, length - at);
    return b2_load8(bytes);
}

/* Bytes outside the buffer read as anything: no word that covers them can match. */
B2_INLINE uint64_t b2_load_anywhere(b2_input input, size_t at)
{
    if (input.has_margins) {
        return b2_load8(input.block.data + b2_min(at, input.block.length));
    }
    return B2_LIKELY(at < b2_readable_limit(input, 8))
               ? b2_load8(input.block.data + at)
               : b2_load_at_edge(input.block.data, input.block.length, at);
}

/* The same within a contour's distance of a lookup. */
B2_INLINE uint64_t b2_load_near(b2_input input, size_t at, ptrdiff_t offset)
{
    return input.has_margins ? b2_load8(input.block.data + at + offset)
                             : b2_load_anywhere(input, at + (size_t)offset);
}

/* The root of the hit's trie, or none if it fails the contour check. */
B2_INLINE b2_node b2_root_of_hit(const b2_tier *tier, bool wide, bool checks, uint64_t kept,
                                 b2_input input, size_t position)
{
    size_t at = input.block.base + position;
    size_t index =
        b2_slot_index(tier, b2_load_near(input, at, 0), wide ? b2_load_near(input, at, 8) : 0);
    const b2_slot *slot = &tier->slots[index];
    if (!checks) {
        return slot->root;
    }
    uint64_t passed = 0;
#pragma GCC unroll 2
    for (size_t side = 0; side < 2; side++) {
        b2_contour contour = slot->sides[side];
        uint64_t bytes = b2_load_near(input, at, contour.offset);
        size_t bit = b2_contour_bit(tier, index, contour, bytes & kept);
        passed |= tier->contours[bit / 64] >> (bit % 64);
    }
    return slot->root & (b2_node)(0 - (passed & 1));
}

B2_INLINE void b2_advance_states(const b2_tries *tries, uint64_t kept, b2_input input,
                                 const b2_visit *visits, size_t count, b2_queue_ends *ends)
{
    const b2_state *states = tries->states;
    const b2_edge *edges = tries->edges;
    for (const b2_visit *visit = visits; visit != visits + count; visit++) {
        size_t position = b2_visit_position(*visit);
        const b2_state *state = &states[b2_visit_node(*visit)];
        b2_node pivot = state->pivot;
        size_t at = input.block.base + position + (size_t)state->offset;
        size_t hash = b2_state_hash(state, b2_load_anywhere(input, at) & kept);
        b2_edge edge = edges[state->first_edge + (hash >> B2_BIT_INDEX_BITS)];
        b2_enqueue(ends, pivot, position);
        b2_enqueue(ends, edge.child & (0 - (edge.labels >> (hash & 31) & 1)), position);
    }
}

/* A long periodic word in periodic input fails again and again at the same place of one or the
 * other, so those two places are tried first. */
static __attribute__((noinline)) bool b2_confirm_whole(const b2_words *words, const b2_word *word,
                                                       const uint8_t *data, size_t length,
                                                       size_t start, b2_queues *queues)
{
    if (start > length || word->length > length - start) {
        return false;
    }
    const uint8_t *input = data + start;
    bool folded = b2_is_spelt_variously(word);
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
B2_INLINE size_t b2_confirm(const bouma2_matcher *matcher, b2_input input, b2_queues *queues,
                            size_t count)
{
    const b2_word *list = matcher->words.list;
    const uint8_t *text = matcher->words.text;
    const uint8_t *ignored = matcher->words.ignored;
    const b2_block block = input.block;
    b2_visit *kept = queues->terminals;
    for (const b2_visit *next = kept, *past = kept + count; next != past; next++) {
        b2_visit visit = *next;
        const b2_word *word = &list[b2_terminal_word(b2_visit_node(visit))];
        size_t start =
            block.base + b2_visit_position(visit) - b2_terminal_lead(b2_visit_node(visit));
        size_t occurs = 1;
        size_t decided = 0;
        if (input.has_margins || B2_LIKELY(start < b2_readable_limit(input, B2_HEAD_SIZE))) {
            const uint8_t *loose = ignored != NULL && !b2_is_spelt_variously(word)
                                       ? ignored + word->text
                                       : matcher->all_folded;
            occurs =
                same_head(block.data + (ptrdiff_t)start, text + word->text, loose, word->length);
            decided = B2_HEAD_SIZE;
        }
        if (input.has_margins) {
            occurs &= (ptrdiff_t)(start | (block.length - start - word->length)) >= 0;
        }
        /* A product, so that the compiler cannot branch on `occurs` alone. */
        if (B2_UNLIKELY(occurs * word->length > decided)) {
            occurs =
                b2_confirm_whole(&matcher->words, word, block.data, block.length, start, queues);
        }
        *kept = visit;
        kept += occurs;
    }
    return (size_t)(kept - queues->terminals);
}

/* From the roots that the contour check has queued to the matches. */
B2_INLINE bool b2_descend(const bouma2_matcher *matcher, b2_input input, b2_queues *queues,
                          b2_queue_ends ends)
{
    uint64_t kept = ~b2_each_byte(matcher->words.fold);
    b2_visit *current = queues->states;
    b2_visit *next = queues->spare;
    queues->descents =
        (size_t)(ends.states - current) + (size_t)(ends.terminals - queues->terminals);
    while (ends.states != current) {
        size_t count = (size_t)(ends.states - current);
        if ((size_t)(ends.terminals - queues->terminals) + 2 * count >= queues->capacity ||
            queues->visits >= queues->capacity) {
            return false;
        }
        ends.states = next;
        b2_advance_states(&matcher->tries, kept, input, current, count, &ends);
        queues->visits += count;
        b2_visit *done = current;
        current = next;
        next = done;
    }
    size_t terminals = (size_t)(ends.terminals - queues->terminals);
    queues->visits += terminals;
    size_t wanted = terminals;
    if (B2_UNLIKELY(queues->gate != NULL)) {
        const b2_block block = input.block;
        wanted = b2_prune_terminals(&block, queues, terminals);
    }
    size_t confirmed = b2_confirm(matcher, input, queues, wanted);
    queues->matches = confirmed;
    if (B2_UNLIKELY(queues->gate != NULL)) {
        queues->matches = b2_prune_repeats(queues, confirmed);
        queues->pruned = terminals - wanted + confirmed - queues->matches;
    }
    return true;
}

B2_INLINE void b2_queue_roots(const b2_tier *shared_tier, bool wide, bool checks, uint64_t kept,
                              b2_input input, b2_hits hits, b2_queue_ends *ends)
{
    const b2_tier tier = *shared_tier; /* a copy, which the queues cannot alias */
    for (size_t i = 0; i < hits.count; i++) {
        size_t position = hits.positions[i];
        b2_enqueue(ends, b2_root_of_hit(&tier, wide, checks, kept, input, position), position);
    }
}

static bool b2_resolve(const bouma2_matcher *matcher, const b2_block *block, const b2_hits *hits,
                       b2_queues *queues)
{
    uint64_t kept = ~b2_each_byte(matcher->words.fold);
    b2_input input = {*block, false};
    b2_queue_ends ends = {queues->states, queues->terminals};
    queues->visits = 0;
    for (size_t i = 0; i < matcher->tier_count; i++) {
        const b2_tier *tier = &matcher->tiers[i];
        size_t queued =
            (size_t)(ends.states - queues->states) + (size_t)(ends.terminals - queues->terminals);
        if (queued + hits[i].count >= queues->capacity) {
            return false;
        }
        if (tier->map.width > 8) {
            b2_queue_roots(tier, true, true, kept, input, hits[i], &ends);
        } else if (queues->skips_contours) {
            b2_queue_roots(tier, false, false, kept, input, hits[i], &ends);
        } else {
            b2_queue_roots(tier, false, true, kept, input, hits[i], &ends);
        }
    }
    return b2_descend(matcher, input, queues, ends);
}

#endif
