/* Adds the lines of -A, -B and -C to the selected lines of one input, block after block. */
#ifndef PANGREP_CONTEXT_H
#define PANGREP_CONTEXT_H

#include "cli/options.h"
#include "match/block.h"

/* Zeroed at the start of an input. */
typedef struct {
    uint64_t after_left;  /* lines still owed to the last selected one */
    uint64_t shown_to;    /* the offset after the last line shown */
    uint64_t next_number; /* of the line at `shown_to` */
    bool any_shown;
    buffer history; /* the last lines before the next block, none of them shown yet */
    ARRAY(size_t) history_lengths; /* of those lines, with their separators */
    line_array merged;
} context_state;

/* Takes lines that end at or before `end`, an offset in the block or at its end. */
void context_add(context_state *state, block *work, uint64_t end, const options *settings);
void context_free(context_state *state);

#endif
