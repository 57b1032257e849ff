/*
 * A trial builds one set, asks about every subject in every way that the library offers, and
 * compares each hit, offset and capture with plain PCRE2. All input lies against a guard page.
 */
#ifndef TESTS_PROOF_TRIAL_H
#define TESTS_PROOF_TRIAL_H

#include "support/pattern_case.h"

/* Halfway through a trial, the set may give way to one tuned from it. */
typedef enum {
    TUNED_NEVER,
    TUNED_BY_SAMPLE,
    TUNED_BY_SCRATCH
} trial_tuning;

typedef struct {
    pan_kernel kernel; /* AUTO if this processor lacks it */
    char separator;
    bool crlf, jit, sampled;
    bool starved;  /* PCRE2 gets such low limits that it often gives up, which must be reported */
    bool inflated; /* regular patterns get a branch that never matches, too large for PCRE2 */
    bool retuning;
    trial_tuning tuning;
    unsigned effort;    /* of the solver */
    size_t call_length; /* that the set is planned for */
    uint64_t shuffle;
    size_t scan_length; /* records repeat until a scan is this long, so that the library adapts */
    uint64_t seed;      /* of the order of records, the chunks, and the patterns switched off */
} trial_setup;

typedef struct {
    const pattern_case *cases; /* every pattern meets the subjects of all */
    size_t count;
    trial_setup setup;
} trial;

/* Added to by each trial, so that a test can see that it compared something. */
typedef struct {
    size_t patterns; /* that PCRE2 accepted, and did not give up on */
    size_t answers;  /* each is about one record in one mode */
    size_t matching; /* answers with a hit */
    size_t disputed; /* answers excused because PCRE2 disagrees with itself */
} trial_tally;

trial_setup default_setup(void);
trial_setup random_setup(random_source *random);

/* False at the first difference, which is described on `report` unless that is NULL. */
bool trial_passes(const trial *tried, trial_tally *tally, FILE *report);

/* As trial_passes; a failure is cut down to the least that still fails, and printed. */
bool trial_passes_or_shrinks(const trial *tried, trial_tally *tally);

#endif
