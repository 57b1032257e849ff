/* Runs patterns with PCRE2, compiling each when it is first needed. */
#ifndef PAN_MATCH_CONFIRM_H
#define PAN_MATCH_CONFIRM_H

#include "base/inlining.h"
#include "base/options.h"
#include "outline/catalog.h"

typedef struct {
    pan_regex *regex;
    uint16_t rest;    /* records for which it is still to be left to the automata */
    uint8_t overruns; /* of its budget, lately */
    uint8_t runs;     /* in the interpreter */
    uint8_t records;  /* each time that this wraps, overruns are forgiven */
    bool has_jit;     /* or has been refused it */
    bool captures;    /* they have been asked for; until then JIT code goes without */
    bool refused;     /* PCRE2 finds it too large */
} pan_compiled;

/* Zeroed but for its first two members, it is ready. */
typedef struct {
    const pan_catalog *catalog;
    const pan_options *options;
    pan_runner *runner;     /* has the last match */
    pan_compiled *compiled; /* by pattern; made with the runner */
    size_t jit_count;
    uint64_t searches;
    pan_error refusal; /* its code is 0 unless the last run gave up for this */
} pan_confirmer;

void pan_confirmer_release(pan_confirmer *confirmer);
size_t pan_confirmer_bytes(const pan_confirmer *confirmer);

/* Readies the pattern's code for a search of so many bytes. PAN_RUN_MATCH on success. */
pan_run_result pan_prepare_code(pan_confirmer *confirmer, uint32_t number, size_t length,
                                bool captures);

/* After a run gave up: true if it should be tried again, with other code. */
bool pan_note_giving_up(pan_confirmer *confirmer, uint32_t number);

/* A regular pattern may take this many steps an attempt, and one for each of these bytes. */
#define PAN_BASE_BUDGET 256U
#define PAN_MOST_BUDGETED_BYTES 4096U

/* As pan_regex_run. A regular pattern gets a small budget and gives up early, without a reason:
 * the automata must then answer. */
PAN_INLINE pan_run_result pan_confirm(pan_confirmer *confirmer, uint32_t number,
                                      pan_subject subject, size_t from, bool after_empty,
                                      bool captures)
{
    const pan_pattern *pattern = &confirmer->catalog->patterns.items[number];
    pan_run_result result = PAN_RUN_MATCH;
    confirmer->searches++;
    do {
        if (confirmer->compiled == NULL || !confirmer->compiled[number].has_jit ||
            captures > confirmer->compiled[number].captures) {
            result = pan_prepare_code(confirmer, number, subject.length - from, captures);
            if (result != PAN_RUN_MATCH) {
                return result;
            }
        }
        const pan_regex *regex = confirmer->compiled[number].regex;
        size_t budget = PAN_BASE_BUDGET +
                        pan_min(subject.length + pattern->source_length, PAN_MOST_BUDGETED_BYTES);
        result = pattern->traits & PAN_TRAIT_REGULAR
                     ? pan_regex_try(confirmer->runner, regex, subject, from, after_empty,
                                     (uint32_t)pan_min(budget, confirmer->options->match_limit))
                     : pan_regex_run(confirmer->runner, regex, subject, from, after_empty);
    } while (result == PAN_RUN_GAVE_UP && pan_note_giving_up(confirmer, number));
    return result;
}

const char *pan_why_given_up(const pan_confirmer *confirmer);

/* Whether a regular pattern has lately overrun its budget. Ask once for each record. */
static inline bool pan_confirmer_declines(pan_confirmer *confirmer, uint32_t pattern)
{
    pan_compiled *compiled = confirmer->compiled != NULL ? &confirmer->compiled[pattern] : NULL;
    if (compiled == NULL) {
        return false;
    }
    if (compiled->rest == 0) {
        if (++compiled->records == 0) {
            compiled->overruns /= 2;
        }
        return false;
    }
    if (!compiled->refused) {
        compiled->rest--;
    }
    return true;
}

#endif
