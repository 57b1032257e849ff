/* Pandemonium with its default options and no sample, over the whole buffer. */
#include "engine.h"

#include <pandemonium.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    pan_set *set;
    pan_scratch *scratch;
} set_state;

static pan_status build_set(const workload *job, engine_facts *facts, pan_set **set)
{
    bool has_carriage_returns = memchr(job->input.data, '\r', job->input.length) != NULL;
    facts->build_started = seconds_now();
    pan_builder *builder = NULL;
    pan_status status = pan_builder_new(&builder);
    /* The one departure from the defaults: for every engine, a workload's CR is data. */
    if (status == PAN_OK && has_carriage_returns) {
        status = pan_builder_set(builder, PAN_OPTION_CRLF, 0);
    }
    for (size_t i = 0; status == PAN_OK && i < job->patterns.count; i++) {
        byte_span pattern = job->patterns.lines[i];
        status = pan_builder_add(builder, pattern.data, pattern.length, (uint32_t)i,
                                 job->row.utf8 ? PAN_UTF8 | PAN_UCP : 0, NULL);
        if (status == PAN_ERROR_PATTERN) {
            facts->fates[i] = PATTERN_REFUSED;
            status = PAN_OK;
        }
    }
    if (status == PAN_OK) {
        status = pan_build(builder, set);
    }
    pan_builder_free(builder);
    return status;
}

static void *build(const workload *job, const void *settings, engine_facts *facts)
{
    (void)settings;
    set_state *state = allocate(1, sizeof *state);
    pan_status status = build_set(job, facts, &state->set);
    if (status == PAN_OK) {
        status = pan_scratch_new(state->set, &state->scratch);
    }
    if (status != PAN_OK) {
        snprintf(facts->note, NOTE_SIZE, "%s", pan_status_text(status));
        pan_set_free(state->set);
        free(state);
        return NULL;
    }
    facts->warms_up = true;
    return state;
}

static pan_action count_hit(void *counts, const pan_hit *hit)
{
    ((uint64_t *)counts)[hit->id] += hit->gave_up == NULL;
    return PAN_CONTINUE;
}

static bool scan(void *opaque, byte_span input, uint64_t *counts)
{
    set_state *state = opaque;
    return pan_scan(state->scratch, input.data, input.length, PAN_MODE_WHICH, count_hit, counts) ==
           PAN_OK;
}

static double per_match(const pan_scratch *scratch, pan_counter counter)
{
    uint64_t matches = pan_scratch_counter(scratch, PAN_ALL_PATTERNS, PAN_COUNTER_MATCHES);
    return (double)pan_scratch_counter(scratch, PAN_ALL_PATTERNS, counter) /
           (double)(matches > 0 ? matches : 1);
}

static void finish(void *opaque, engine_facts *facts)
{
    set_state *state = opaque;
    facts->bytes = (size_t)pan_set_info(state->set, PAN_INFO_BYTES);
    snprintf(facts->note, NOTE_SIZE, "%.2f candidates and %.2f PCRE2 calls a match",
             per_match(state->scratch, PAN_COUNTER_CANDIDATES),
             per_match(state->scratch, PAN_COUNTER_CONFIRMATIONS));
    pan_scratch_free(state->scratch);
    pan_set_free(state->set);
    free(state);
}

const engine_calls pandemonium_calls = {build, scan, finish};
