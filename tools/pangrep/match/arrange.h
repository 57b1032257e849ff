/* The second stage: all that depends on the earlier blocks of an input. */
#ifndef PANGREP_ARRANGE_H
#define PANGREP_ARRANGE_H

#include "match/context.h"

typedef struct {
    const options *settings;
    uint64_t *rule_counts;          /* of this input, under --count-by-pattern; else NULL */
    rule_index_array counted_rules; /* those whose count is not 0 */
    uint64_t lines_seen;
    uint64_t selected;
    uint64_t selected_to; /* the offset after the last selected line that was listed */
    uint64_t binary_from; /* NO_OFFSET while the input is text */
    bool binary_matched;  /* a selected line is withheld */
    bool finished;        /* later blocks can change nothing */
    context_state context;
} arranger;

/* `rule_counts` is borrowed, all zeros, until arranger_finish. */
arranger arranger_new(const options *settings, uint64_t *rule_counts);

/* Adds the input's counts to `totals`, unless -I skipped it in the end, and frees the state. */
void arranger_finish(arranger *state, uint64_t *totals);

/* Leaves in the block the lines to show, and the failures that count. */
void arrange_block(arranger *state, block *work);

#endif
