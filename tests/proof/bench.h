/* All that one trial works with: its records, PCRE2's answers, and the set under test. */
#ifndef TESTS_PROOF_BENCH_H
#define TESTS_PROOF_BENCH_H

#include "expected.h"
#include "support/fence.h"
#include "trial.h"

/* An id that is not the pattern's number, so that a mix-up of the two shows. */
#define ID_OF(pattern) ((uint32_t)(pattern)*7U + 3U)

typedef struct {
    const trial *tried;
    trial_tally *tally;
    FILE *report;
    bool failed;
    random_source random;

    text_list records; /* the subjects, and then those of their lines that read differently */
    size_t subject_count;
    size_t *lines; /* the record of each line */
    size_t line_count, line_capacity;
    expectation *known; /* for each record */
    hit_list *approved; /* for each record, hits found right under the present question */
    panel judges;

    text buffer;
    size_t *order; /* the records in the buffer */
    size_t order_count, order_capacity;
    fence fenced;
    pan_set *set;
    pan_scratch *scratch;
    bool numbered;
} bench;

/* Clear it afterwards, even if this leaves it failed. */
void bench_set_up(bench *state, const trial *tried, trial_tally *tally, FILE *report);
void bench_clear(bench *state);

/* If the setup says so, replaces the set and its scratch by tuned ones. */
void bench_tune(bench *state);

/* Returns the stream to describe the failure on, if it is the first and is to be described. */
FILE *bench_fail(bench *state, const char *what);

/* A copy against a guard page, valid until the next. */
const char *bench_fence(bench *state, const char *bytes, size_t length);

#endif
