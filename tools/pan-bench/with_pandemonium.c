/* Pandemonium with its default options, and no sample unless the row is tuned. */
#include "engine.h"

#include <stdio.h>
#include <stdlib.h>

#include "own_sets.h"

typedef struct {
    pandemonium_settings settings;
    pan_set *set;
    pan_scratch *scratch;
} set_state;

static pan_status tune(const workload *work, unsigned effort, pan_set **set, engine_facts *facts)
{
    input_half halves[2];
    input_cut(work, &(truth){0}, JOB_BUFFER, halves);
    byte_span sample = input_half_text(&halves[0], 0, halves[0].count);
    pan_set *untuned = *set;
    double started = processor_seconds();
    pan_status status = pan_set_tune(untuned, sample.data, sample.length, effort, set);
    facts->compile_seconds = processor_seconds() - started;
    pan_set_free(untuned);
    input_half_free(&halves[0]);
    input_half_free(&halves[1]);
    return status;
}

static void *build(const workload *work, const void *opaque_settings, engine_facts *facts)
{
    const pandemonium_settings *settings = opaque_settings;
    pan_kernel kernel = settings->avx2 ? PAN_KERNEL_AVX2 : PAN_KERNEL_AUTO;
    pan_set *set = NULL;
    pan_status status = build_own_set(work, kernel, facts->fates, &set);
    if (status == PAN_OK && settings->tuned) {
        status = tune(work, settings->effort, &set, facts);
    }
    if (status != PAN_OK) {
        snprintf(facts->note, NOTE_SIZE, "%s", pan_status_text(status));
        return NULL;
    }
    facts->learns = true;
    facts->bytes = (size_t)pan_set_info(set, PAN_INFO_BYTES);
    set_state *state = allocate(1, sizeof *state);
    *state = (set_state){*settings, set, NULL};
    return state;
}

static bool begin(void *opaque)
{
    set_state *state = opaque;
    return pan_scratch_new(state->set, &state->scratch) == PAN_OK;
}

static pan_action count_hit(void *sums, const pan_hit *hit)
{
    ((tally *)sums)->counts[hit->id] += hit->gave_up == NULL;
    return PAN_CONTINUE;
}

static pan_action count_captures(void *sums, const pan_hit *hit)
{
    uint64_t sum = 0;
    for (size_t group = 0; group < hit->span_count; group++) {
        sum += span_sum(hit->spans[group].start, hit->spans[group].end);
    }
    ((tally *)sums)->span_sums[hit->id] += sum;
    return count_hit(sums, hit);
}

static pan_action count_first_captures(void *sums, const pan_hit *hit)
{
    count_captures(sums, hit);
    return PAN_NEXT_RECORD;
}

static bool scan(void *opaque, const batch *todo)
{
    set_state *state = opaque;
    const input_half *half = todo->half;
    pan_mode mode = job_has_captures(todo->job) ? PAN_MODE_ALL : PAN_MODE_WHICH;
    pan_hit_fn on_hit = job_has_captures(todo->job) ? count_captures : count_hit;
    if (todo->job == JOB_BUFFER || todo->job == JOB_SPANS) {
        byte_span text = input_half_text(half, todo->from, todo->to);
        return pan_scan(state->scratch, text.data, text.length, mode, on_hit, todo->sums) == PAN_OK;
    }
    if (todo->job == JOB_CLASSIFY && state->settings.mode_all) {
        on_hit = count_first_captures;
    } else if (todo->job == JOB_CLASSIFY) {
        mode = PAN_MODE_CLASSIFY;
    }
    if (state->settings.many) {
        return pan_match_many(state->scratch, half->starts + todo->from, half->lengths + todo->from,
                              todo->to - todo->from, mode, on_hit, todo->sums) == PAN_OK;
    }
    bool complete = true;
    for (size_t i = todo->from; i < todo->to; i++) {
        complete &= pan_match(state->scratch, half->starts[i], half->lengths[i], mode, on_hit,
                              todo->sums) == PAN_OK;
    }
    return complete;
}

static double per_match(const pan_scratch *scratch, pan_counter counter)
{
    uint64_t matches = pan_scratch_counter(scratch, PAN_ALL_PATTERNS, PAN_COUNTER_MATCHES);
    return (double)pan_scratch_counter(scratch, PAN_ALL_PATTERNS, counter) /
           (double)(matches > 0 ? matches : 1);
}

static void end(void *opaque, engine_facts *facts)
{
    set_state *state = opaque;
    snprintf(facts->note, NOTE_SIZE, "%.2f candidates and %.2f PCRE2 calls a match",
             per_match(state->scratch, PAN_COUNTER_CANDIDATES),
             per_match(state->scratch, PAN_COUNTER_CONFIRMATIONS));
    pan_scratch_free(state->scratch);
}

static void destroy(void *opaque)
{
    set_state *state = opaque;
    pan_set_free(state->set);
    free(state);
}

const engine_calls pandemonium_calls = {build, begin, scan, end, destroy};
