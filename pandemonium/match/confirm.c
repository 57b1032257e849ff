/* JIT code costs what dozens of short searches do, and kilobytes for each of a million words, so a
 * pattern starts in the interpreter. Those on which the two engines may disagree get it at once. */
#include "match/confirm.h"

#include <stdlib.h>

enum {
    INTERPRETED_RUNS = 16,
    LONG_SEARCH = 2048,
    MOST_EAGER_JITS = 4096, /* the JIT's allocator slows down with each */
    /* A regular pattern may take this many steps an attempt, and one for each of these bytes. */
    BASE_BUDGET = 256,
    MOST_BUDGETED_BYTES = 4096,
    MOST_OVERRUNS = 15 /* each doubles the rest */
};

static size_t compiled_count(const pan_confirmer *confirmer)
{
    return confirmer->compiled != NULL ? confirmer->catalog->patterns.count : 0;
}

void pan_confirmer_release(pan_confirmer *confirmer)
{
    for (size_t i = 0; i < compiled_count(confirmer); i++) {
        pan_regex_free(confirmer->compiled[i].regex);
    }
    free(confirmer->compiled);
    pan_runner_free(confirmer->runner);
}

size_t pan_confirmer_bytes(const pan_confirmer *confirmer)
{
    size_t bytes = pan_runner_bytes(confirmer->runner);
    for (size_t i = 0; i < compiled_count(confirmer); i++) {
        bytes += sizeof(pan_compiled) + pan_regex_bytes(confirmer->compiled[i].regex);
    }
    return bytes;
}

static bool make_ready(pan_confirmer *confirmer)
{
    if (confirmer->runner == NULL) {
        confirmer->runner =
            pan_runner_new(confirmer->options->match_limit, confirmer->options->memory_limit);
    }
    if (confirmer->runner != NULL) {
        confirmer->compiled = calloc(confirmer->catalog->patterns.count, sizeof(pan_compiled));
    }
    return confirmer->compiled != NULL;
}

static pan_status compile(pan_confirmer *confirmer, uint32_t number, bool jit)
{
    pan_compiled *compiled = &confirmer->compiled[number];
    pan_source source =
        pan_source_of(confirmer->catalog, &confirmer->catalog->patterns.items[number]);
    pan_regex *regex = NULL;
    pan_status status = pan_source_compile(&source, jit ? PAN_REGEX_JIT : PAN_REGEX_INTERPRET,
                                           &regex, &confirmer->refusal);
    if (status == PAN_OK) {
        pan_regex_free(compiled->regex);
        compiled->regex = regex;
        compiled->has_jit = jit;
        confirmer->jit_count += jit;
    } else if (status != PAN_ERROR_MEMORY) {
        compiled->refused = true;
        compiled->rest = 1;
    }
    return status;
}

static pan_run_result run(pan_confirmer *confirmer, const pan_pattern *pattern,
                          const pan_regex *regex, pan_subject subject, size_t from,
                          bool after_empty)
{
    if (!(pattern->traits & PAN_TRAIT_REGULAR)) {
        return pan_regex_run(confirmer->runner, regex, subject, from, after_empty);
    }
    size_t budget =
        BASE_BUDGET + pan_min(subject.length + pattern->source_length, MOST_BUDGETED_BYTES);
    return pan_regex_try(confirmer->runner, regex, subject, from, after_empty,
                         (uint32_t)pan_min(budget, confirmer->options->match_limit));
}

static void note_overrun(pan_compiled *compiled)
{
    compiled->rest = (uint16_t)((1U << compiled->overruns) - 1);
    compiled->overruns = (uint8_t)pan_min(compiled->overruns + 1U, MOST_OVERRUNS);
}

pan_run_result pan_confirm(pan_confirmer *confirmer, uint32_t number, pan_subject subject,
                           size_t from, bool after_empty)
{
    if (confirmer->compiled == NULL && !make_ready(confirmer)) {
        return PAN_RUN_NO_MEMORY;
    }
    const pan_pattern *pattern = &confirmer->catalog->patterns.items[number];
    pan_compiled *compiled = &confirmer->compiled[number];
    bool may_jit = !compiled->has_jit && confirmer->options->jit;
    bool jit =
        may_jit && (compiled->runs >= INTERPRETED_RUNS || subject.length - from > LONG_SEARCH ||
                    (!(pattern->traits & (PAN_TRAIT_EVERYDAY | PAN_TRAIT_REGULAR)) &&
                     confirmer->jit_count < MOST_EAGER_JITS));
    confirmer->refusal.code = 0;
    pan_status status = compiled->regex == NULL || jit ? compile(confirmer, number, jit) : PAN_OK;
    if (status != PAN_OK) {
        return status == PAN_ERROR_MEMORY ? PAN_RUN_NO_MEMORY : PAN_RUN_GAVE_UP;
    }
    compiled->runs++;
    pan_run_result result = run(confirmer, pattern, compiled->regex, subject, from, after_empty);
    if (result != PAN_RUN_GAVE_UP) {
        compiled->overruns = compiled->runs == 0 ? compiled->overruns / 2 : compiled->overruns;
    } else if (may_jit && !jit) {
        /* The JIT counts its limits differently, and the answer must not depend on history. */
        compiled->runs = INTERPRETED_RUNS;
        return pan_confirm(confirmer, number, subject, from, after_empty);
    } else {
        note_overrun(compiled);
    }
    return result;
}

const char *pan_why_given_up(const pan_confirmer *confirmer)
{
    return confirmer->refusal.code != 0 ? confirmer->refusal.reason
                                        : pan_runner_reason(confirmer->runner);
}
