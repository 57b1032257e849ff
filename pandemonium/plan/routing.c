/* Each pattern takes its cheapest route, but two costs are shared: the core's, which depends on its
 * shortest word, and that of running a screen at all. So the patterns that are in doubt wait until
 * all are priced, and then those two are settled for the whole set. */
#include "plan/routing.h"

#include <math.h>
#include <stdlib.h>

#include "base/hash.h"
#include "kernels/kernel.h"
#include "plan/costs.h"

enum {
    AMPLE_WORD = 6,            /* length past which the core gains little */
    NO_WORDS = AMPLE_WORD + 1, /* as a shortest length: the core is not used */
    CROWDED_SET = 2000,        /* past this many patterns, each further word matters less */
    SMALL_SET = 16,            /* all its patterns wait */
    SHUFFLED_SCREEN_BELOW = 256
};

/* For each byte, by the length of the shortest word. */
static const double core_cost[NO_WORDS + 1] = {0, 0.19, 0.14, 0.13, 0.11, 0.09, 0.07, 0};

/* The same for each call. */
static const double core_call_cost[NO_WORDS + 1] = {0, 110, 85, 65, 60, 55, 45, 0};

#define USUAL_RECORD 100.0    /* bytes */
#define BLOCK_COST 50.0       /* opening its bitmaps, and filing what sweeps find */
#define UNSAMPLED_CAUTION 1.5 /* a sweep is a sure cost; sightings are a guess, to be corrected */
#define UNTRIED_SCREEN_CAUTION 3.0 /* what a pattern costs in a screen cannot be counted later */

/* A pattern's costs for each byte of input. */
typedef struct {
    uint32_t pattern;
    float walking[NO_WORDS + 1];       /* by the shortest word allowed */
    uint8_t priced_with[NO_WORDS + 1]; /* the limit, as low or lower, that gave those fragments */
    float sweeping, screening;
    float operations; /* of a sweep */
} prices;

typedef struct {
    uint32_t shortest;
    bool screens;
} shared_choice;

typedef struct {
    const pan_catalog *catalog;
    const pan_experience *experience;
    double block_length;
    pan_draft_plan draft;
    pan_rates rates;
    pan_chooser chooser;
    PAN_ARRAY(prices) waiting;
    uint32_t most_shortest; /* that the words taken so far allow */
} router;

static const pan_experience *experience_of(const router *route, uint32_t number)
{
    static const pan_experience none = {0};
    return route->experience != NULL ? &route->experience[number] : &none;
}

/* Leaves the fragments in the chooser. */
static double price_walking(router *route, uint32_t number, uint32_t shortest)
{
    pan_chooser *chooser = &route->chooser;
    uint64_t shuffle = route->draft.options->shuffle;
    chooser->shuffle = shuffle == 0 ? 0 : pan_mix(shuffle, number) | 1;
    chooser->shortest = shortest;
    double cost = pan_choose_fragments(chooser, &route->catalog->patterns.items[number]);
    const pan_experience *known = experience_of(route, number);
    if (isinf(cost) || known->walking == 0) {
        return cost;
    }
    return known->signature == pan_signature_of(chooser) ? known->walking
           : cost > known->matching                      ? cost
                                                         : known->matching;
}

static uint32_t shortest_fragment(const pan_chooser *chooser)
{
    size_t shortest = AMPLE_WORD;
    for (size_t i = 0; i < chooser->fragments.count; i++) {
        shortest = pan_min(shortest, chooser->fragments.items[i].length);
    }
    return (uint32_t)shortest;
}

static double screen_caution(const router *route)
{
    bool knows_input = route->experience != NULL || route->block_length < PAN_BLOCK_BYTES;
    return knows_input ? 1 : UNTRIED_SCREEN_CAUTION;
}

static void price_unsighted(router *route, prices *price)
{
    const pan_outlines *outlines = &route->catalog->outlines;
    const pan_pattern *pattern = &route->catalog->patterns.items[price->pattern];
    double operations = pan_sweep_operations(outlines, &route->rates, pattern, route->block_length);
    double sweeping = operations *
                      (PAN_OPERATION_BYTE_WORK + PAN_OPERATION_WORK / route->block_length) *
                      (route->rates.sample_length == 0 ? UNSAMPLED_CAUTION : 1);
    double counted = experience_of(route, price->pattern)->sweeping;
    price->operations = (float)operations;
    price->sweeping = (float)pan_shuffled(&route->chooser, counted != 0 ? counted : sweeping);
    price->screening = (float)pan_shuffled(
        &route->chooser, screen_caution(route) * pan_screening_cost(outlines, pattern));
}

/* `cost` is that of the fragments in the chooser, which may have any length. */
static pan_status make_wait(router *route, uint32_t number, double cost)
{
    prices price = {.pattern = number};
    price_unsighted(route, &price);
    for (uint32_t length = 1; length <= AMPLE_WORD; length++) {
        if (!isinf(cost) && shortest_fragment(&route->chooser) < length) {
            cost = cost < price.sweeping ? price_walking(route, number, length) : INFINITY;
        }
        price.walking[length] = (float)cost;
        price.priced_with[length] = (uint8_t)route->chooser.shortest;
    }
    price.walking[NO_WORDS] = INFINITY;
    return pan_push(&route->waiting, price) ? PAN_OK : PAN_ERROR_MEMORY;
}

static pan_status take_fragments(router *route, uint32_t number)
{
    return route->chooser.failed ? PAN_ERROR_MEMORY
                                 : pan_plan_fragments(&route->draft, number, &route->chooser);
}

static pan_status route_or_wait(router *route, uint32_t number)
{
    const pan_pattern *pattern = &route->catalog->patterns.items[number];
    if (pattern->traits & PAN_TRAIT_WORD) {
        size_t length = pan_min(pattern->source_length, AMPLE_WORD);
        route->most_shortest = (uint32_t)pan_min(route->most_shortest, length);
        return pan_plan_word(&route->draft, number);
    }
    double cost = price_walking(route, number, 1);
    if (cost < 2 * PAN_OPERATION_BYTE_WORK && shortest_fragment(&route->chooser) == AMPLE_WORD &&
        route->catalog->patterns.count > SMALL_SET) {
        route->most_shortest = (uint32_t)pan_min(route->most_shortest, AMPLE_WORD);
        return take_fragments(route, number);
    }
    return make_wait(route, number, cost);
}

static pan_route cheapest(const prices *price, shared_choice shared, double *cost)
{
    bool screened = shared.screens && price->screening < price->sweeping;
    *cost = screened ? price->screening : price->sweeping;
    if (price->walking[shared.shortest] < *cost) {
        *cost = price->walking[shared.shortest];
        return PAN_ROUTE_WALK;
    }
    return screened ? PAN_ROUTE_SCREEN : PAN_ROUTE_SWEEP;
}

static double total_cost(const router *route, shared_choice shared)
{
    double total = core_cost[shared.shortest];
    bool sweeps = false;
    for (size_t i = 0; i < route->waiting.count; i++) {
        double cost = 0;
        sweeps |= cheapest(&route->waiting.items[i], shared, &cost) == PAN_ROUTE_SWEEP;
        total += cost;
    }
    double each_block = core_call_cost[shared.shortest] + (sweeps ? BLOCK_COST : 0) +
                        (shared.screens ? PAN_SCREEN_CALL_WORK : 0);
    double record_length = route->block_length < USUAL_RECORD ? route->block_length : USUAL_RECORD;
    double screening =
        screen_caution(route) * (PAN_SCREEN_BYTE_WORK + PAN_SCREEN_CALL_WORK / record_length);
    return total + (shared.screens ? screening : 0) + each_block / route->block_length;
}

static shared_choice choose_shared(const router *route)
{
    uint64_t shuffle = route->draft.options->shuffle;
    if (shuffle != 0) {
        return (shared_choice){1 + (uint32_t)(shuffle >> 1) % 2, (shuffle >> 2) % 2 != 0};
    }
    shared_choice best = {1, false};
    double least = INFINITY;
    for (uint32_t turn = 2; turn < 2 * (route->most_shortest + 1); turn++) {
        shared_choice shared = {turn / 2, turn % 2 != 0};
        double cost = total_cost(route, shared);
        if (cost < least) {
            least = cost;
            best = shared;
        }
    }
    return best;
}

/* The length of a block at which sweeping its patterns costs as much as screening them. */
static size_t even_length(const router *route, shared_choice shared)
{
    const pan_plan *plan = route->draft.plan;
    if (plan->shuffle != 0) {
        return (size_t)(plan->shuffle >> 3) % SHUFFLED_SCREEN_BELOW;
    }
    double each_block = BLOCK_COST;
    double saving = plan->screened == 0 ? PAN_SCREEN_BYTE_WORK : 0;
    for (size_t i = 0; i < route->waiting.count; i++) {
        const prices *price = &route->waiting.items[i];
        double cost = 0;
        if (cheapest(price, shared, &cost) == PAN_ROUTE_SWEEP && !isinf(price->screening)) {
            each_block += price->operations * PAN_OPERATION_WORK;
            saving += price->screening - price->operations * PAN_OPERATION_BYTE_WORK;
        }
    }
    const double longest = PAN_BLOCK_BYTES / 2.0;
    return (size_t)(saving * longest > each_block ? each_block / saving : longest);
}

static pan_status route_waiting(router *route)
{
    static const pan_route in_order[] = {PAN_ROUTE_WALK, PAN_ROUTE_SCREEN, PAN_ROUTE_SWEEP};
    shared_choice shared = choose_shared(route);
    pan_status status = PAN_OK;
    for (size_t turn = 0; turn < sizeof in_order / sizeof *in_order; turn++) {
        for (size_t i = 0; status == PAN_OK && i < route->waiting.count; i++) {
            uint32_t number = route->waiting.items[i].pattern;
            double cost = 0;
            if (cheapest(&route->waiting.items[i], shared, &cost) != in_order[turn]) {
                continue;
            }
            if (in_order[turn] != PAN_ROUTE_WALK) {
                status = pan_plan_unsighted(&route->draft, number, in_order[turn]);
                continue;
            }
            price_walking(route, number, route->waiting.items[i].priced_with[shared.shortest]);
            status = take_fragments(route, number);
        }
    }
    route->draft.plan->screen_below = even_length(route, shared);
    return status;
}

pan_status pan_make_plan(const pan_catalog *catalog, const pan_options *options,
                         pan_evidence evidence, pan_plan *plan)
{
    size_t count = catalog->patterns.count;
    size_t length = options->call_length != 0 ? options->call_length : PAN_BLOCK_BYTES;
    router route = {.catalog = catalog,
                    .experience = evidence.experience,
                    .block_length = (double)pan_min(length, PAN_BLOCK_BYTES),
                    .draft = {catalog, options, plan, NULL},
                    .most_shortest = NO_WORDS};
    route.chooser = (pan_chooser){.outlines = &catalog->outlines,
                                  .rates = &route.rates,
                                  .crowding = (double)pan_max(count, CROWDED_SET) / CROWDED_SET};
    pan_status status = pan_rates_learn(&route.rates, evidence.sample.text, evidence.sample.length)
                            ? pan_open_plan(&route.draft)
                            : PAN_ERROR_MEMORY;
    for (uint32_t i = 0; status == PAN_OK && i < count; i++) {
        status = route_or_wait(&route, i);
    }
    status = status == PAN_OK ? route_waiting(&route) : status;
    status = status == PAN_OK && route.chooser.failed ? PAN_ERROR_MEMORY : status;
    plan->words_priced = route.chooser.words_priced;
    pan_chooser_release(&route.chooser);
    pan_rates_release(&route.rates);
    free(route.waiting.items);
    status = status == PAN_OK ? pan_finish_plan(&route.draft, evidence.sample) : status;
    pan_close_plan(&route.draft);
    return status;
}
