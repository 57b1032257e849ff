#include "own_sets.h"

#include <err.h>

enum {
    PAPER_WIDTH_AND_STRIDE = 2,
    SAMPLE_DIVISOR = 3
};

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

bouma2_status build_own_matcher(const workload *work, const bouma2_settings *settings,
                                bouma2_matcher **matcher)
{
    bouma2_builder *builder = NULL;
    bouma2_stats *stats = NULL;
    bouma2_status status = bouma2_builder_new(&builder);
    if (status == BOUMA2_OK) {
        status = configure(builder, settings);
    }
    if (status == BOUMA2_OK && settings->learns) {
        status = learn(builder, work->input, &stats);
    }
    for (size_t i = 0; status == BOUMA2_OK && i < work->patterns.count; i++) {
        byte_span word = work->patterns.lines[i];
        status = bouma2_builder_add(builder, word.data, word.length, (uint32_t)i,
                                    work->row.caseless ? BOUMA2_CASELESS : 0);
    }
    if (status == BOUMA2_OK) {
        status = bouma2_build(builder, matcher);
    }
    bouma2_builder_free(builder);
    bouma2_stats_free(stats);
    return status;
}

pan_status build_own_set(const workload *work, pan_kernel kernel, pattern_fate *fates,
                         pan_set **set)
{
    pan_builder *builder = NULL;
    pan_status status = pan_builder_new(&builder);
    if (status == PAN_OK) {
        status = pan_builder_set(builder, PAN_OPTION_KERNEL, kernel);
    }
    /* The one departure from the defaults: for every engine, a workload's CR is data. */
    if (status == PAN_OK && work->has_carriage_returns) {
        status = pan_builder_set(builder, PAN_OPTION_CRLF, 0);
    }
    for (size_t i = 0; status == PAN_OK && i < work->patterns.count; i++) {
        byte_span pattern = work->patterns.lines[i];
        status = pan_builder_add(builder, pattern.data, pattern.length, (uint32_t)i,
                                 work->row.utf8 ? PAN_UTF8 | PAN_UCP : 0, NULL);
        if (status == PAN_ERROR_PATTERN) {
            if (fates) {
                fates[i] = PATTERN_REFUSED;
            }
            status = PAN_OK;
        }
    }
    if (status == PAN_OK) {
        status = pan_build(builder, set);
    }
    pan_builder_free(builder);
    return status;
}

pan_set *require_own_set(const workload *work)
{
    pan_set *set = NULL;
    pan_status status = build_own_set(work, PAN_KERNEL_AUTO, NULL, &set);
    if (status != PAN_OK) {
        errx(EXIT_TROUBLE, "%s: %s", work->row.name, pan_status_text(status));
    }
    return set;
}

pan_scratch *require_scratch(const pan_set *set)
{
    pan_scratch *scratch = NULL;
    pan_status status = pan_scratch_new(set, &scratch);
    if (status != PAN_OK) {
        errx(EXIT_TROUBLE, "no scratch: %s", pan_status_text(status));
    }
    return scratch;
}
