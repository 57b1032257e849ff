/* The first stage: which lines of a block are selected, and by which rules. */
#ifndef PANGREP_SCAN_H
#define PANGREP_SCAN_H

#include "match/block.h"
#include "match/matcher.h"

/* The most selected lines of one input that can make a difference. */
uint64_t selection_limit(const options *settings);

bool selects_empty_lines(matcher *engine);

/* Fills in all that the block knows of itself, from its input alone. */
void scan_block(matcher *engine, block *work);

#endif
