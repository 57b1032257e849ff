/* Bouma2 through its public interface. Only rows that say so see any input before the scan. */
#include "engine.h"

#include <bouma2.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    PAPER_WIDTH_AND_STRIDE = 2,
    SAMPLE_DIVISOR = 3 /* the paper learns from a third of its capture */
};

typedef struct {
    bouma2_matcher *matcher;
    bouma2_scratch *scratch;
} core_state;

static bouma2_status configure(bouma2_builder *builder, const bouma2_settings *settings)
{
    unsigned geometry = settings->as_in_paper ? PAPER_WIDTH_AND_STRIDE : 0;
    const unsigned values[] = {
        [BOUMA2_OPTION_KERNEL] = settings->kernel,
        [BOUMA2_OPTION_COST] = settings->cost,
        [BOUMA2_OPTION_MOTIF_WIDTH] = geometry,
        [BOUMA2_OPTION_STRIDE] = geometry,
        [BOUMA2_OPTION_STATE_WIDTH] = settings->as_in_paper ? 1 : 0,
    };
    bouma2_status status = BOUMA2_OK;
    for (size_t i = 0; status == BOUMA2_OK && i < sizeof values / sizeof *values; i++) {
        if (values[i] != 0) {
            status = bouma2_builder_set(builder, (bouma2_option)i, values[i]);
        }
    }
    return status;
}

static bouma2_status learn(bouma2_builder *builder, byte_span input, bouma2_stats **stats)
{
    bouma2_status status = bouma2_stats_new(stats);
    if (status == BOUMA2_OK) {
        status = bouma2_stats_learn(*stats, input.data, input.length / SAMPLE_DIVISOR);
    }
    return status == BOUMA2_OK ? bouma2_builder_set_stats(builder, *stats) : status;
}

static bouma2_status build_matcher(const workload *job, const bouma2_settings *settings,
                                   bouma2_matcher **matcher)
{
    bouma2_builder *builder = NULL;
    bouma2_stats *stats = NULL;
    bouma2_status status = bouma2_builder_new(&builder);
    if (status == BOUMA2_OK) {
        status = configure(builder, settings);
    }
    if (status == BOUMA2_OK && settings->learns) {
        status = learn(builder, job->input, &stats);
    }
    for (size_t i = 0; status == BOUMA2_OK && i < job->patterns.count; i++) {
        byte_span word = job->patterns.lines[i];
        status = bouma2_builder_add(builder, word.data, word.length, (uint32_t)i,
                                    job->row.caseless ? BOUMA2_CASELESS : 0);
    }
    if (status == BOUMA2_OK) {
        status = bouma2_build(builder, matcher);
    }
    bouma2_builder_free(builder);
    bouma2_stats_free(stats);
    return status;
}

static void *build(const workload *job, const void *opaque_settings, engine_facts *facts)
{
    const bouma2_settings *settings = opaque_settings;
    core_state *state = allocate(1, sizeof *state);
    bouma2_status status = build_matcher(job, settings, &state->matcher);
    if (status == BOUMA2_OK) {
        status = bouma2_scratch_new(state->matcher, &state->scratch);
    }
    if (status != BOUMA2_OK) {
        snprintf(facts->note, NOTE_SIZE, "%s", bouma2_status_text(status));
        bouma2_matcher_free(state->matcher);
        free(state);
        return NULL;
    }
    bouma2_kernel kernel = (bouma2_kernel)bouma2_matcher_info(state->matcher, BOUMA2_INFO_KERNEL);
    snprintf(facts->note, NOTE_SIZE, "%s%s%s", bouma2_kernel_name(kernel),
             settings->as_in_paper ? "; width 2, stride 2, one-byte states" : "",
             settings->learns ? "; learnt from the first third of the input" : "");
    return state;
}

static int count_match(void *counts, uint32_t id, uint64_t start, uint64_t end)
{
    (void)start;
    (void)end;
    ((uint64_t *)counts)[id]++;
    return 0;
}

static bool scan(void *opaque, byte_span input, uint64_t *counts)
{
    core_state *state = opaque;
    return bouma2_scan(state->scratch, input.data, input.length, count_match, counts) == BOUMA2_OK;
}

static void finish(void *opaque, engine_facts *facts)
{
    core_state *state = opaque;
    double lookups = (double)bouma2_scratch_counter(state->scratch, BOUMA2_COUNTER_LOOKUPS);
    double hits = (double)bouma2_scratch_counter(state->scratch, BOUMA2_COUNTER_MOTIF_HITS);
    facts->bytes = (size_t)bouma2_matcher_info(state->matcher, BOUMA2_INFO_BYTES);
    facts->has_motifs = true;
    facts->motifs = bouma2_matcher_info(state->matcher, BOUMA2_INFO_MOTIFS);
    facts->estimated_motif_rate = bouma2_matcher_info(state->matcher, BOUMA2_INFO_MOTIF_RATE);
    facts->actual_motif_rate = lookups > 0 ? hits / lookups : 0;
    bouma2_scratch_free(state->scratch);
    bouma2_matcher_free(state->matcher);
    free(state);
}

const engine_calls bouma2_calls = {build, scan, finish};
