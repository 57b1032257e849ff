/*
 * Keeps the words' terms through one scan or stream. b2_gate_report alone decides what the caller
 * sees. The other calls tell earlier stages what it would refuse, so that they can spare the work.
 */
#ifndef BOUMA2_GATE_H
#define BOUMA2_GATE_H

#include "matcher.h"

typedef struct {
    const bouma2_matcher *matcher;
    uint64_t *seen;  /* a bit for each word that is reported once, and has been */
    uint32_t *dirty; /* the entries of `seen` that are not 0 */
    size_t dirty_count;
    size_t spent[B2_SOURCES]; /* the seen words that need no longer be looked for */
    bouma2_match_fn on_match;
    void *context;
    uint64_t origin;      /* of the buffer that is being scanned */
    const uint8_t *whole; /* that buffer, if all its occurrences are wanted; else NULL */
} b2_gate;

/* Takes a zeroed object; allocates only if the words have terms. False if out of memory. */
bool b2_gate_init(b2_gate *gate, const bouma2_matcher *matcher);
void b2_gate_release(b2_gate *gate);
size_t b2_gate_bytes(const b2_gate *gate);

/* Forgets what was seen, in time that does not grow with the number of words. */
void b2_gate_reset(b2_gate *gate);

/* A bouma2_match_fn, whose context is the gate. It takes a word's `id` field. */
int b2_gate_report(void *context, uint32_t index, uint64_t start, uint64_t end);

B2_INLINE bool b2_gate_has_seen(const b2_gate *gate, uint32_t index)
{
    return (gate->seen[index / 64] >> index % 64 & 1) != 0;
}

/* Leftmost-longest needs a word's later occurrences too, since they hide other words. */
B2_INLINE bool b2_gate_spares_repeats(const b2_gate *gate)
{
    return !gate->matcher->settings.leftmost_longest;
}

/* The word's first start from `start` on that would be of use; UINT64_MAX for none. */
B2_INLINE uint64_t b2_gate_next_start(const b2_gate *gate, const b2_word *word, uint64_t start)
{
    const b2_terms *terms = &gate->matcher->words.terms[word->id];
    uint64_t useless =
        (start > terms->max_end - word->length) |
        ((unsigned)b2_gate_has_seen(gate, word->id) & (unsigned)b2_gate_spares_repeats(gate));
    return (start > terms->min_start ? start : terms->min_start) | (0 - useless);
}

/* Sets, for each source, the offset in the buffer by which its words must end to be of use. Narrows
 * [*from, *to) to where they may lie. */
void b2_gate_narrow(const b2_gate *gate, size_t ends[B2_SOURCES], size_t *from, size_t *to);

#endif
