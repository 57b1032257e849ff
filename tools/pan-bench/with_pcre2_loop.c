/* PCRE2's JIT on every pattern and line; and the limit, which runs it on the true matches alone. */
#include "engine.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    uint32_t *ids; /* of the patterns that PCRE2 takes */
    size_t count;
} loop_state;

/* Scans use the race's confirmer. This one shows what compiling costs. */
static void *build_loop(const workload *work, const void *settings, engine_facts *facts)
{
    (void)settings;
    confirmer *judge = confirmer_new(work);
    if (!confirmer_input_is_valid(judge)) {
        snprintf(facts->note, NOTE_SIZE, "the input is not valid UTF-8");
        confirmer_free(judge);
        return NULL;
    }
    double started = processor_seconds();
    loop_state *state = allocate(1, sizeof *state);
    state->ids = allocate(work->patterns.count, sizeof *state->ids);
    for (size_t i = 0; i < work->patterns.count; i++) {
        size_t bytes = confirmer_prepare(judge, i);
        facts->bytes += bytes;
        if (bytes > 0) {
            state->ids[state->count++] = (uint32_t)i;
        } else {
            facts->fates[i] = PATTERN_REFUSED;
        }
    }
    facts->compile_seconds = processor_seconds() - started;
    confirmer_free(judge);
    return state;
}

static bool scan_loop(void *opaque, const batch *todo)
{
    loop_state *state = opaque;
    bool complete = true;
    for (size_t line = todo->from; line < todo->to; line++) {
        complete &= settle_candidates(todo, line, state->ids, state->count, NULL);
    }
    return complete;
}

static void destroy_loop(void *opaque)
{
    loop_state *state = opaque;
    free(state->ids);
    free(state);
}

const engine_calls pcre2_loop_calls = {
    .build = build_loop, .scan = scan_loop, .destroy = destroy_loop};

static void *build_limit(const workload *work, const void *settings, engine_facts *facts)
{
    (void)work;
    (void)settings;
    snprintf(facts->note, NOTE_SIZE, "no engine: PCRE2 on the true matches alone");
    return allocate(1, 1);
}

static bool scan_limit(void *state, const batch *todo)
{
    (void)state;
    return settle_true_matches(todo, NULL);
}

const engine_calls limit_calls = {.build = build_limit, .scan = scan_limit, .destroy = free};
