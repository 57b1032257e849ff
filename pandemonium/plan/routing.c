/* Each pattern takes the cheaper route. One cost is shared: the core's speed depends on its
 * shortest word. So the patterns that would like short words wait until all are known, and then one
 * shortest length is chosen for the set. */
#include "plan/routing.h"

#include <math.h>
#include <stdlib.h>

#include "base/hash.h"
#include "set.h"

enum {
    AMPLE_WORD = 6,     /* length past which the core gains little */
    CROWDED_SET = 2000, /* past this many patterns, each further word matters less */
    SMALL_SET = 16      /* a larger one always uses the core */
};

/* Nanoseconds a byte for the core's passes, by the length of the shortest word. */
static const double core_cost[AMPLE_WORD + 1] = {0, 0.19, 0.14, 0.13, 0.11, 0.09, 0.07};

typedef struct {
    const pan_set *set;
    pan_routing *routing;
    bouma2_builder *core;
    pan_chooser chooser;
    PAN_ARRAY(uint32_t) waiting;
    double costs[AMPLE_WORD + 1]; /* of the waiting patterns, by the shortest word allowed */
    double sweeping_all;          /* the same, without the core */
} router;

pan_chooser pan_routing_chooser(const pan_set *set, const pan_routing *routing)
{
    return (pan_chooser){.outlines = &set->outlines,
                         .rates = &routing->rates,
                         .crowding =
                             (double)pan_max(set->patterns.count, CROWDED_SET) / CROWDED_SET,
                         .shortest = routing->shortest};
}

/* The cost of a pattern's cheaper route, and which that is. */
static double choose_route(const pan_set *set, const pan_routing *routing, size_t number,
                           pan_chooser *chooser, bool *harvested)
{
    const pan_pattern *pattern = &set->patterns.items[number];
    chooser->shuffle = routing->shuffle == 0 ? 0 : pan_mix(routing->shuffle, number) | 1;
    double harvest = pan_choose_fragments(chooser, pattern);
    double sweep = harvest < PAN_LEAST_SWEEP_COST ? INFINITY : pan_sweep_cost(chooser, pattern);
    *harvested = harvest < sweep && chooser->shortest != PAN_NO_WORDS;
    return harvest < sweep ? harvest : sweep;
}

bool pan_is_harvested(const pan_set *set, const pan_routing *routing, size_t pattern,
                      pan_chooser *chooser)
{
    bool harvested = false;
    choose_route(set, routing, pattern, chooser, &harvested);
    return harvested;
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

/* A hit is tested before its record is known, so where the pattern may end, a guard also lets
 * through what may end a record. */
static bool add_guard(router *plan, uint32_t at, pan_direction way, uint8_t behind, uint16_t *guard)
{
    uint32_t number = 0;
    if (at != PAN_NO_NODE) {
        pan_first first = pan_first_bytes(&plan->set->outlines, at, way, pan_is_word_byte(behind));
        if (first.may_end) {
            pan_set_add(&first.bytes, plan->set->options.separator);
            pan_set_add(&first.bytes, '\r');
        }
        if (!pan_intern(&plan->routing->guards, &first.bytes, sizeof first.bytes, &number)) {
            return false;
        }
    }
    *guard = (uint16_t)(number <= UINT16_MAX ? number : 0);
    return true;
}

static bool add_trigger(router *plan, pan_trigger trigger, const uint8_t *word, size_t length)
{
    const pan_pattern *pattern = &plan->set->patterns.items[trigger.pattern];
    trigger.traits = (uint8_t)pattern->traits;
    trigger.least_length = (uint8_t)pan_min(pattern->min_length / PAN_LENGTH_UNIT, UINT8_MAX);
    return add_guard(plan, trigger.before, PAN_BACKWARD, word[0], &trigger.guards[PAN_BACKWARD]) &&
           add_guard(plan, trigger.after, PAN_FORWARD, word[length - 1],
                     &trigger.guards[PAN_FORWARD]) &&
           pan_push(&plan->routing->triggers, trigger);
}

static pan_status add_word(router *plan, uint32_t number)
{
    const pan_pattern *pattern = &plan->set->patterns.items[number];
    const uint8_t *word = plan->set->sources.items + pattern->source;
    pan_trigger trigger = {.pattern = number,
                           .reach = (uint16_t)pan_min(pattern->source_length, PAN_FAR)};
    if (pattern->flags & PAN_WHOLE_LINE) {
        trigger.before = pan_lone_edge(PAN_EDGE_START, false);
        trigger.after = pan_lone_edge(PAN_EDGE_END, false);
    } else if (pattern->flags & PAN_WHOLE_WORD) {
        bool wide = (pattern->flags & (PAN_UTF8 | PAN_UCP)) != 0;
        trigger.before = pan_lone_edge(PAN_EDGE_NO_WORD_BEFORE, wide);
        trigger.after = pan_lone_edge(PAN_EDGE_NO_WORD_AFTER, wide);
    }
    uint32_t id = (uint32_t)plan->routing->triggers.count;
    if (!add_trigger(plan, trigger, word, pattern->source_length)) {
        return PAN_ERROR_MEMORY;
    }
    return status_of(bouma2_builder_add(plan->core, word, pattern->source_length, id,
                                        pattern->flags & PAN_CASELESS ? BOUMA2_CASELESS : 0));
}

static pan_status add_fragments(router *plan, uint32_t number)
{
    const pan_chooser *chooser = &plan->chooser;
    /* Overlapping hits come in no order, so each must allow for the others' reach. */
    size_t reach = plan->set->patterns.items[number].traits & PAN_TRAIT_MOVABLE ? 0 : PAN_FAR;
    for (size_t i = 0; i < chooser->fragments.count; i++) {
        reach = pan_min(pan_max(reach, chooser->fragments.items[i].reach), PAN_FAR);
    }
    pan_status status = PAN_OK;
    for (size_t i = 0; status == PAN_OK && i < chooser->fragments.count; i++) {
        const pan_fragment *fragment = &chooser->fragments.items[i];
        const uint8_t *word = chooser->bytes.items + fragment->offset;
        pan_trigger trigger = {.pattern = number,
                               .before = fragment->before,
                               .after = fragment->after,
                               .reach = (uint16_t)reach};
        uint32_t id = (uint32_t)plan->routing->triggers.count;
        if (!add_trigger(plan, trigger, word, fragment->length)) {
            return PAN_ERROR_MEMORY;
        }
        status = status_of(bouma2_builder_add_masked(plan->core, word, word + fragment->length,
                                                     fragment->length, id));
    }
    return status;
}

static size_t shortest_fragment(const pan_chooser *chooser)
{
    size_t shortest = AMPLE_WORD;
    for (size_t i = 0; i < chooser->fragments.count; i++) {
        shortest = pan_min(shortest, chooser->fragments.items[i].length);
    }
    return shortest;
}

/* Takes the route that was chosen last. */
static pan_status take_route(router *plan, uint32_t number, bool harvested)
{
    if (plan->chooser.failed) {
        return PAN_ERROR_MEMORY;
    }
    if (harvested) {
        return add_fragments(plan, number);
    }
    return pan_push(&plan->routing->swept, number) ? PAN_OK : PAN_ERROR_MEMORY;
}

/* Adds what the pattern would cost under each shortest length, given its best route under none. */
static pan_status make_wait(router *plan, uint32_t number, double cost, bool harvested)
{
    pan_chooser *chooser = &plan->chooser;
    for (uint32_t length = 1; length <= AMPLE_WORD; length++) {
        if (harvested && shortest_fragment(chooser) < length) {
            chooser->shortest = length;
            cost = choose_route(plan->set, plan->routing, number, chooser, &harvested);
        }
        plan->costs[length] += cost;
    }
    chooser->shortest = 1;
    if (plan->set->patterns.count <= SMALL_SET) {
        plan->sweeping_all += pan_sweep_cost(chooser, &plan->set->patterns.items[number]);
    }
    return pan_push(&plan->waiting, number) ? PAN_OK : PAN_ERROR_MEMORY;
}

static pan_status route_or_wait(router *plan, uint32_t number)
{
    bool harvested = false;
    double cost = choose_route(plan->set, plan->routing, number, &plan->chooser, &harvested);
    if (harvested && shortest_fragment(&plan->chooser) == AMPLE_WORD &&
        plan->set->patterns.count > SMALL_SET) {
        return take_route(plan, number, true);
    }
    return make_wait(plan, number, cost, harvested);
}

static uint32_t choose_shortest(const router *plan, size_t shortest_bare_word)
{
    if (plan->routing->shuffle != 0) {
        return 1 + (uint32_t)(plan->routing->shuffle >> 1) % 2;
    }
    uint32_t best = 1;
    double least = INFINITY;
    for (uint32_t length = 1; length <= shortest_bare_word; length++) {
        if (plan->costs[length] + core_cost[length] < least) {
            least = plan->costs[length] + core_cost[length];
            best = length;
        }
    }
    return plan->set->patterns.count <= SMALL_SET && plan->sweeping_all < least ? PAN_NO_WORDS
                                                                                : best;
}

static pan_status route_patterns(router *plan)
{
    const pan_set *set = plan->set;
    pan_status status = PAN_OK;
    size_t shortest_bare_word = AMPLE_WORD;
    for (uint32_t i = 0; status == PAN_OK && i < set->patterns.count; i++) {
        const pan_pattern *pattern = &set->patterns.items[i];
        if (pattern->traits & PAN_TRAIT_WORD) {
            shortest_bare_word = pan_min(shortest_bare_word, pattern->source_length);
            status = add_word(plan, i);
        } else {
            status = route_or_wait(plan, i);
        }
    }
    plan->chooser.shortest = plan->routing->shortest = choose_shortest(plan, shortest_bare_word);
    for (size_t i = 0; status == PAN_OK && i < plan->waiting.count; i++) {
        uint32_t number = plan->waiting.items[i];
        status =
            take_route(plan, number, pan_is_harvested(set, plan->routing, number, &plan->chooser));
    }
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
    uint32_t first_guard = 0;
    if (!pan_intern(&routing->guards, &PAN_ALL_BYTES, sizeof(pan_byte_set), &first_guard) ||
        !pan_rates_learn(&routing->rates, sample, length) ||
        bouma2_builder_new(&core) != BOUMA2_OK) {
        return PAN_ERROR_MEMORY;
    }
    routing->shuffle = shuffle;
    routing->shortest = 1;
    router plan = {
        .set = set, .routing = routing, .core = core, .chooser = pan_routing_chooser(set, routing)};
    pan_status status = route_patterns(&plan);
    pan_chooser_release(&plan.chooser);
    free(plan.waiting.items);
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
           pan_pool_bytes(&routing->guards) + pan_rates_bytes(&routing->rates);
}

void pan_routing_release(pan_routing *routing)
{
    bouma2_matcher_free(routing->matcher);
    free(routing->triggers.items);
    free(routing->swept.items);
    pan_pool_release(&routing->guards);
    pan_rates_release(&routing->rates);
}
