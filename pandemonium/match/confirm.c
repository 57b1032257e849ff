/* JIT code costs what dozens of short searches do, and kilobytes for each of a million words, so a
 * pattern starts in the interpreter. Those on which the two engines may disagree get it at once. */
#include "match/confirm.h"

#include <stdlib.h>

enum {
    INTERPRETED_RUNS = 24,
    BYTES_PER_RUN = 64,     /* a longer search counts as several */
    MOST_EAGER_JITS = 4096, /* the JIT's allocator slows down with each */
    MOST_OVERRUNS = 15      /* each doubles the rest */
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

static pan_status compile(pan_confirmer *confirmer, uint32_t number, pan_regex_use use)
{
    pan_compiled *compiled = &confirmer->compiled[number];
    pan_source source =
        pan_source_of(confirmer->catalog, &confirmer->catalog->patterns.items[number]);
    pan_regex *regex = NULL;
    pan_status status = pan_source_compile(&source, use, &regex, &confirmer->refusal);
    if (status == PAN_OK) {
        pan_regex_free(compiled->regex);
        compiled->regex = regex;
        compiled->has_jit = use != PAN_REGEX_INTERPRET;
        confirmer->jit_count += compiled->has_jit;
    } else if (status != PAN_ERROR_MEMORY) {
        compiled->refused = true;
        compiled->rest = 1;
    }
    return status;
}

pan_run_result pan_prepare_code(pan_confirmer *confirmer, uint32_t number, size_t length,
                                bool captures)
{
    if (confirmer->compiled == NULL && !make_ready(confirmer)) {
        return PAN_RUN_NO_MEMORY;
    }
    unsigned traits = confirmer->catalog->patterns.items[number].traits;
    pan_compiled *compiled = &confirmer->compiled[number];
    compiled->runs = (uint8_t)pan_min(compiled->runs + 1U + length / BYTES_PER_RUN, UINT8_MAX);
    bool eager = !(traits & (PAN_TRAIT_EVERYDAY | PAN_TRAIT_REGULAR)) &&
                 confirmer->jit_count < MOST_EAGER_JITS;
    bool jit = confirmer->options->jit &&
               (compiled->has_jit || eager || compiled->runs > INTERPRETED_RUNS);
    captures |= compiled->captures;
    pan_regex_use use = !jit       ? PAN_REGEX_INTERPRET
                        : captures ? PAN_REGEX_JIT
                                   : PAN_REGEX_JIT_WITHOUT_CAPTURES;
    pan_status status = compiled->regex == NULL || jit ? compile(confirmer, number, use) : PAN_OK;
    if (status != PAN_OK) {
        return status == PAN_ERROR_MEMORY ? PAN_RUN_NO_MEMORY : PAN_RUN_GAVE_UP;
    }
    compiled->captures = captures;
    return PAN_RUN_MATCH;
}

bool pan_note_giving_up(pan_confirmer *confirmer, uint32_t number)
{
    pan_compiled *compiled = &confirmer->compiled[number];
    confirmer->refusal.code = 0;
    if (confirmer->options->jit && !compiled->has_jit) {
        /* The JIT counts its limits differently, and the answer must not depend on history. */
        compiled->runs = INTERPRETED_RUNS;
        return true;
    }
    compiled->rest = (uint16_t)((1U << compiled->overruns) - 1);
    compiled->overruns = (uint8_t)pan_min(compiled->overruns + 1U, MOST_OVERRUNS);
    return false;
}

const char *pan_why_given_up(const pan_confirmer *confirmer)
{
    return confirmer->refusal.code != 0 ? confirmer->refusal.reason
                                        : pan_runner_reason(confirmer->runner);
}
