/* Where a workload's patterns really match, so that counts can be checked on any part of it. */
#ifndef PAN_BENCH_TRUTH_H
#define PAN_BENCH_TRUTH_H

#include "confirmer.h"

typedef struct {
    size_t offset; /* of the word, or of the line */
    size_t pattern;
} true_match;

typedef enum {
    TRUTH_PROVEN,
    TRUTH_UNPROVEN, /* there are no right counts to hold it against */
    TRUTH_COUNTS_DIFFER,
    TRUTH_TOTAL_DIFFERS
} truth_standing;

typedef struct {
    true_match *matches; /* by offset, then pattern */
    size_t count;
    truth_standing standing;
    tally_difference difference; /* from the right counts */
} truth;

/* `judge` is NULL for words. */
truth truth_find(const workload *work, confirmer *judge);
void truth_free(truth *known);

#endif
