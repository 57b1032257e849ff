/* Runs patterns with PCRE2, compiling each when it is first needed. */
#ifndef PAN_MATCH_CONFIRM_H
#define PAN_MATCH_CONFIRM_H

#include "base/options.h"
#include "outline/catalog.h"

typedef struct {
    pan_regex *regex;
    uint16_t rest;    /* records for which it is still to be left to the automata */
    uint8_t overruns; /* of its budget, lately */
    uint8_t runs;     /* in the interpreter */
    bool has_jit;     /* or has been refused it */
    bool refused;     /* PCRE2 finds it too large */
} pan_compiled;

/* Zeroed but for its first two members, it is ready. */
typedef struct {
    const pan_catalog *catalog;
    const pan_options *options;
    pan_runner *runner;     /* has the last match */
    pan_compiled *compiled; /* by pattern; made with the runner */
    size_t jit_count;
    pan_error refusal; /* its code is 0 unless the last run gave up for this */
} pan_confirmer;

void pan_confirmer_release(pan_confirmer *confirmer);
size_t pan_confirmer_bytes(const pan_confirmer *confirmer);

/* As pan_regex_run. A regular pattern gets a small budget and gives up early, without a reason:
 * the automata must then answer. */
pan_run_result pan_confirm(pan_confirmer *confirmer, uint32_t pattern, pan_subject subject,
                           size_t from, bool after_empty);

const char *pan_why_given_up(const pan_confirmer *confirmer);

/* Whether a regular pattern has lately overrun its budget. Ask once for each record. */
static inline bool pan_confirmer_declines(pan_confirmer *confirmer, uint32_t pattern)
{
    pan_compiled *compiled = confirmer->compiled != NULL ? &confirmer->compiled[pattern] : NULL;
    if (compiled == NULL || compiled->rest == 0) {
        return false;
    }
    if (!compiled->refused) {
        compiled->rest--;
    }
    return true;
}

#endif
