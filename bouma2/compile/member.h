/* A mapping as its slot sees it: the bytes of a word, at offsets from the motif. */
#ifndef BOUMA2_COMPILE_MEMBER_H
#define BOUMA2_COMPILE_MEMBER_H

#include "matcher.h"

typedef struct {
    int32_t begin, end;
} b2_span;

typedef struct {
    const uint8_t *motif;
    b2_span span;
    b2_node terminal;
} b2_member;

static inline b2_member b2_member_of(const b2_words *words, b2_node terminal)
{
    const b2_word *word = &words->list[b2_terminal_word(terminal)];
    int32_t lead = (int32_t)b2_terminal_lead(terminal);
    return (b2_member){
        words->text + word->text + lead, {-lead, (int32_t)word->length - lead}, terminal};
}

static inline size_t b2_slot_of(const b2_tier *tier, const b2_words *words, b2_node terminal)
{
    const uint8_t *motif = b2_member_of(words, terminal).motif;
    return b2_slot_index(tier, b2_load8(motif), b2_load8(motif + 8));
}

static inline int32_t b2_span_size(b2_span span)
{
    return span.end - span.begin;
}

static inline b2_span b2_overlap(b2_span a, b2_span b)
{
    return (b2_span){a.begin > b.begin ? a.begin : b.begin, a.end < b.end ? a.end : b.end};
}

static inline bool b2_covers(b2_span outer, b2_span inner)
{
    return outer.begin <= inner.begin && inner.end <= outer.end;
}

/* The member's folded bytes in a patch of at most 8 that it covers. */
static inline uint64_t b2_member_bytes(const b2_member *member, b2_span patch, uint8_t fold)
{
    return b2_load8(member->motif + patch.begin) & ~b2_each_byte(fold) &
           b2_low_bytes((size_t)b2_span_size(patch));
}

#endif
