/* A workload's patterns, each alone in PCRE2's JIT: the judge, and the peers' second stage. */
#ifndef PAN_BENCH_CONFIRMER_H
#define PAN_BENCH_CONFIRMER_H

#include "tally.h"
#include "workload.h"

typedef struct confirmer confirmer;

typedef enum {
    CONFIRM_MATCH,      /* whether it matches */
    CONFIRM_CAPTURES,   /* the first match, with captures */
    CONFIRM_EVERY_MATCH /* PCRE2's global loop, with captures */
} confirm_depth;

typedef enum {
    VERDICT_NO,
    VERDICT_YES,
    VERDICT_UNKNOWN /* PCRE2 gave up, or refuses the pattern or the line */
} verdict;

/* A pattern is compiled when it is first needed, so prepare those that a timing will need. */
confirmer *confirmer_new(const workload *work);
void confirmer_free(confirmer *judge);

/* Returns the bytes of the compiled pattern, or 0 if PCRE2 refuses it. */
size_t confirmer_prepare(confirmer *judge, size_t pattern);

bool confirmer_input_is_valid(const confirmer *judge);

/* Adds the matches to `sums`. */
verdict confirm(confirmer *judge, size_t pattern, const void *line, size_t length,
                confirm_depth depth, tally *sums);

#endif
