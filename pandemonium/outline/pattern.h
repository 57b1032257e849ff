/* What is known of one pattern, whatever the input. */
#ifndef PAN_OUTLINE_PATTERN_H
#define PAN_OUTLINE_PATTERN_H

#include "outline/outline.h"

#define PAN_MAX_QUERIES 4U /* the best few reject nearly all that more would */

enum {
    PAN_TRAIT_WORD = 1U << 0,   /* a plain word with no outline: its source is its fragment */
    PAN_TRAIT_EXACT = 1U << 1,  /* the outline decides */
    PAN_TRAIT_WIDE = 1U << 2,   /* the outline has a wide node */
    PAN_TRAIT_STRAYS = 1U << 3, /* a stray can hide a match from the outline */
    PAN_TRAIT_UTF = 1U << 4,    /* by flag, or by a leading (*UTF) */
    PAN_TRAIT_SEES_CR = 1U << 5,
    PAN_TRAIT_MOVABLE = 1U << 6,     /* a search may start at any offset up to the first match */
    PAN_TRAIT_ANCHORED = 1U << 7,    /* every match starts at the start of the record */
    PAN_TRAIT_RARE_CASES = 1U << 8,  /* one of those can hide a match from the outline */
    PAN_TRAIT_REGULAR = 1U << 9,     /* the automata can answer for it alone */
    PAN_TRAIT_BRIEF = 1U << 10,      /* attempts that fail are few, or read few bytes each */
    PAN_TRAIT_LONGEST = 1U << 11,    /* under PAN_LONGEST, its spans may not be PCRE2's */
    PAN_TRAIT_SCREENABLE = 1U << 12, /* a screen is sure of it */
    PAN_TRAIT_EVERYDAY = 1U << 13,   /* none of the syntax on which JIT and interpreter disagree */
    PAN_TRAIT_BRANCHY = 1U << 14,    /* PCRE2 would try hundreds of branches, one by one */
    PAN_TRAIT_LOOKS_BEHIND = 1U << 15, /* a fragment of it may lie before the match */
    PAN_TRAITS_FRAGILE = PAN_TRAIT_STRAYS | PAN_TRAIT_RARE_CASES
};

typedef struct {
    uint32_t id;
    uint16_t flags, traits;
    uint32_t source, source_length;    /* in the catalog's sources */
    uint32_t first;                    /* node of the outline */
    uint32_t min_length;               /* in bytes */
    uint32_t queries[PAN_MAX_QUERIES]; /* texts and runs that must occur; PAN_NO_NODE fills up */
    uint32_t names;                    /* index of its first group name in the catalog */
    uint16_t name_count, groups;
} pan_pattern;

#endif
