/* Some pieces for an engine to scan, and PCRE2's part in a peer's work on them. */
#ifndef PAN_BENCH_BATCH_H
#define PAN_BENCH_BATCH_H

#include "job.h"

typedef struct {
    job_kind job;
    const input_half *half;
    size_t from; /* the pieces [from, to) */
    size_t to;
    tally *sums;
    confirmer *judge; /* NULL for words */
} batch;

/* Finishes the job on a line for which a peer has found these patterns, which may be reordered.
 * PCRE2 runs on those that `fates` calls approximated, or on all if that is NULL or the job has
 * captures. False if it gave up. */
bool settle_candidates(const batch *todo, size_t line, uint32_t *ids, size_t count,
                       const pattern_fate *fates);

/* Does the job from the true matches alone, less those of patterns that `fates`, unless NULL,
 * calls refused. False if PCRE2 gave up. */
bool settle_true_matches(const batch *todo, const pattern_fate *fates);

#endif
