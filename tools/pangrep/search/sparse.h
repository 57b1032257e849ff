/* How far holes may be shortened without a change to the results. */
#ifndef PANGREP_SPARSE_H
#define PANGREP_SPARSE_H

#include "input/holes.h"
#include "match/matcher.h"

/* False if they may not be. `is_plain`: the search counts in the very bytes that have the holes. */
bool plan_holes(holes *plan, matcher *engine, bool is_plain);

/* The count of selected lines, with the empty ones that were left out. */
uint64_t count_with_holes(uint64_t selected, const holes *known, matcher *engine);

#endif
