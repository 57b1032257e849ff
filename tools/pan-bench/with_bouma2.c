/* Bouma2. Only rows that say so see any input before the scan. */
#include "engine.h"

#include <stdio.h>
#include <stdlib.h>

#include "own_sets.h"

typedef struct {
    bouma2_matcher *matcher;
    bouma2_scratch *scratch;
} core_state;

static void *build(const workload *work, const void *opaque_settings, engine_facts *facts)
{
    const bouma2_settings *settings = opaque_settings;
    bouma2_matcher *matcher = NULL;
    bouma2_status status = build_own_matcher(work, settings, &matcher);
    if (status != BOUMA2_OK) {
        snprintf(facts->note, NOTE_SIZE, "%s", bouma2_status_text(status));
        return NULL;
    }
    facts->bytes = (size_t)bouma2_matcher_info(matcher, BOUMA2_INFO_BYTES);
    facts->has_motifs = true;
    facts->motifs = bouma2_matcher_info(matcher, BOUMA2_INFO_MOTIFS);
    facts->estimated_motif_rate = bouma2_matcher_info(matcher, BOUMA2_INFO_MOTIF_RATE);
    bouma2_kernel kernel = (bouma2_kernel)bouma2_matcher_info(matcher, BOUMA2_INFO_KERNEL);
    snprintf(facts->note, NOTE_SIZE, "%s%s%s", bouma2_kernel_name(kernel),
             settings->as_in_paper ? "; width 2, stride 2, one-byte states" : "",
             settings->learns ? "; learnt from the first third of the input" : "");
    core_state *state = allocate(1, sizeof *state);
    state->matcher = matcher;
    return state;
}

static bool begin(void *opaque)
{
    core_state *state = opaque;
    return bouma2_scratch_new(state->matcher, &state->scratch) == BOUMA2_OK;
}

static int count_match(void *counts, uint32_t id, uint64_t start, uint64_t end)
{
    (void)start;
    (void)end;
    ((uint64_t *)counts)[id]++;
    return 0;
}

static bool scan(void *opaque, const batch *todo)
{
    core_state *state = opaque;
    const input_half *half = todo->half;
    bool complete = true;
    for (size_t i = todo->from; i < todo->to; i++) {
        complete &= bouma2_scan(state->scratch, half->starts[i], half->lengths[i], count_match,
                                todo->sums->counts) == BOUMA2_OK;
    }
    return complete;
}

static void end(void *opaque, engine_facts *facts)
{
    core_state *state = opaque;
    double lookups = (double)bouma2_scratch_counter(state->scratch, BOUMA2_COUNTER_LOOKUPS);
    double hits = (double)bouma2_scratch_counter(state->scratch, BOUMA2_COUNTER_MOTIF_HITS);
    facts->actual_motif_rate = lookups > 0 ? hits / lookups : 0;
    bouma2_scratch_free(state->scratch);
}

static void destroy(void *opaque)
{
    core_state *state = opaque;
    bouma2_matcher_free(state->matcher);
    free(state);
}

const engine_calls bouma2_calls = {build, begin, scan, end, destroy};
