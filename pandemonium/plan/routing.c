/* Each pattern takes the cheaper route. Only two costs are shared: the core's pass, which a small
 * set may do without, and its slower pass for short words. */
#include "plan/routing.h"

#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "set.h"

#define CORE_PASS_COST 0.08 /* nanoseconds a byte, with few words */

enum {
    SMALL_SET = 16,       /* a larger one never sweeps all */
    SHORT_WORD_USERS = 8, /* with more patterns than this in need of short words, they share */
};

static bool has_long_text(const pan_set *set, const pan_pattern *pattern)
{
    const pan_node *best = &set->outlines.nodes.items[pattern->queries[0]];
    return (pattern->traits & PAN_TRAIT_WORD) ||
           (best->kind == PAN_NODE_TEXT && best->min >= PAN_SHORT_WORD);
}

static double short_word_share(const pan_set *set)
{
    size_t users = 0;
    for (size_t i = 0; i < set->patterns.count; i++) {
        users += !has_long_text(set, &set->patterns.items[i]);
    }
    return (double)SHORT_WORD_USERS / (double)pan_max(users, SHORT_WORD_USERS);
}

pan_chooser pan_routing_chooser(const pan_set *set, const pan_routing *routing)
{
    return (pan_chooser){.outlines = &set->outlines,
                         .rates = &routing->rates,
                         .short_word_share = routing->short_word_share};
}

static bool is_cheaper_to_sweep_all(const pan_set *set, pan_chooser *chooser)
{
    if (set->patterns.count > SMALL_SET) {
        return false;
    }
    double extra = 0;
    for (size_t i = 0; i < set->patterns.count; i++) {
        double sweep = pan_sweep_cost(chooser, set->patterns.items[i].first);
        double harvest = pan_choose_fragments(chooser, set->patterns.items[i].first);
        extra += harvest < sweep ? sweep - harvest : 0;
    }
    return extra < CORE_PASS_COST;
}

bool pan_is_harvested(const pan_set *set, const pan_routing *routing, size_t pattern,
                      pan_chooser *chooser)
{
    if (routing->sweeps_all) {
        return false;
    }
    uint32_t first = set->patterns.items[pattern].first;
    chooser->shuffle = routing->shuffle == 0 ? 0 : pan_mix(routing->shuffle, pattern) | 1;
    double harvest = pan_choose_fragments(chooser, first);
    return harvest < PAN_LEAST_SWEEP_COST || harvest < pan_sweep_cost(chooser, first);
}

static pan_status status_of(bouma2_status status)
{
    switch (status) {
    case BOUMA2_OK:
        return PAN_OK;
    case BOUMA2_ERROR_MEMORY:
        return PAN_ERROR_MEMORY;
    case BOUMA2_ERROR_KERNEL:
        return PAN_ERROR_KERNEL;
    default:
        return PAN_ERROR_LIMIT;
    }
}

static pan_status add_word(const pan_set *set, uint32_t number, pan_routing *routing,
                           bouma2_builder *core)
{
    const pan_pattern *pattern = &set->patterns.items[number];
    pan_trigger trigger = {.pattern = number,
                           .traits = pattern->traits,
                           .reach = (uint16_t)pan_min(pattern->source_length, PAN_FAR)};
    if (pattern->flags & PAN_WHOLE_LINE) {
        trigger.before = pan_lone_edge(PAN_EDGE_START, false);
        trigger.after = pan_lone_edge(PAN_EDGE_END, false);
    } else if (pattern->flags & PAN_WHOLE_WORD) {
        bool wide = (pattern->flags & (PAN_UTF8 | PAN_UCP)) != 0;
        trigger.before = pan_lone_edge(PAN_EDGE_NO_WORD_BEFORE, wide);
        trigger.after = pan_lone_edge(PAN_EDGE_NO_WORD_AFTER, wide);
    }
    uint32_t id = (uint32_t)routing->triggers.count;
    if (!pan_push(&routing->triggers, trigger)) {
        return PAN_ERROR_MEMORY;
    }
    return status_of(bouma2_builder_add(core, set->sources.items + pattern->source,
                                        pattern->source_length, id,
                                        pattern->flags & PAN_CASELESS ? BOUMA2_CASELESS : 0));
}

static pan_status add_fragments(const pan_set *set, uint32_t number, const pan_chooser *chooser,
                                pan_routing *routing, bouma2_builder *core)
{
    uint16_t traits = set->patterns.items[number].traits;
    /* Overlapping hits come in no order, so each must allow for the others' reach. */
    size_t reach = traits & PAN_TRAIT_MOVABLE ? 0 : PAN_FAR;
    for (size_t i = 0; i < chooser->fragments.count; i++) {
        reach = pan_min(pan_max(reach, chooser->fragments.items[i].reach), PAN_FAR);
    }
    pan_status status = PAN_OK;
    for (size_t i = 0; status == PAN_OK && i < chooser->fragments.count; i++) {
        const pan_fragment *fragment = &chooser->fragments.items[i];
        const uint8_t *word = chooser->bytes.items + fragment->offset;
        pan_trigger trigger = {number, fragment->before, fragment->after, traits, (uint16_t)reach};
        uint32_t id = (uint32_t)routing->triggers.count;
        status = pan_push(&routing->triggers, trigger)
                     ? status_of(bouma2_builder_add_masked(core, word, word + fragment->length,
                                                           fragment->length, id))
                     : PAN_ERROR_MEMORY;
    }
    return status;
}

static pan_status route_patterns(const pan_set *set, pan_routing *routing, bouma2_builder *core)
{
    pan_chooser chooser = pan_routing_chooser(set, routing);
    routing->sweeps_all = routing->shuffle == 0 && is_cheaper_to_sweep_all(set, &chooser);
    pan_status status = PAN_OK;
    for (uint32_t i = 0; status == PAN_OK && i < set->patterns.count; i++) {
        if (set->patterns.items[i].traits & PAN_TRAIT_WORD) {
            status = add_word(set, i, routing, core);
        } else if (pan_is_harvested(set, routing, i, &chooser) && !chooser.failed) {
            status = add_fragments(set, i, &chooser, routing, core);
        } else if (chooser.failed || !pan_push(&routing->swept, i)) {
            status = PAN_ERROR_MEMORY;
        }
    }
    pan_chooser_release(&chooser);
    return status;
}

static bouma2_status build_core(const pan_set *set, const uint8_t *sample, size_t length,
                                bouma2_builder *core, bouma2_matcher **matcher)
{
    bouma2_stats *stats = NULL;
    /* The two libraries number their kernels alike. */
    bouma2_status status = bouma2_builder_set(core, BOUMA2_OPTION_KERNEL, set->options.kernel);
    if (status == BOUMA2_OK) {
        /* Start-up counts for more here than the last few motifs. */
        status = bouma2_builder_set(core, BOUMA2_OPTION_SOLVER_EFFORT, 0);
    }
    if (status == BOUMA2_OK && length > 0 && (status = bouma2_stats_new(&stats)) == BOUMA2_OK &&
        (status = bouma2_stats_learn(stats, sample, length)) == BOUMA2_OK) {
        status = bouma2_builder_set_stats(core, stats);
    }
    if (status == BOUMA2_OK) {
        status = bouma2_build(core, matcher);
    }
    bouma2_stats_free(stats);
    return status;
}

pan_status pan_route(const pan_set *set, const uint8_t *sample, size_t length, uint64_t shuffle,
                     pan_routing *routing)
{
    bouma2_builder *core = NULL;
    if (!pan_rates_learn(&routing->rates, sample, length) ||
        bouma2_builder_new(&core) != BOUMA2_OK) {
        return PAN_ERROR_MEMORY;
    }
    routing->shuffle = shuffle;
    routing->short_word_share = short_word_share(set);
    pan_status status = route_patterns(set, routing, core);
    if (status == PAN_OK && routing->triggers.count > 0) {
        status = status_of(build_core(set, sample, length, core, &routing->matcher));
    }
    bouma2_builder_free(core);
    return status;
}

size_t pan_routing_bytes(const pan_routing *routing)
{
    double core =
        routing->matcher == NULL ? 0 : bouma2_matcher_info(routing->matcher, BOUMA2_INFO_BYTES);
    return (size_t)core + pan_array_bytes(&routing->triggers) + pan_array_bytes(&routing->swept) +
           pan_rates_bytes(&routing->rates);
}

void pan_routing_release(pan_routing *routing)
{
    bouma2_matcher_free(routing->matcher);
    free(routing->triggers.items);
    free(routing->swept.items);
    pan_rates_release(&routing->rates);
}
