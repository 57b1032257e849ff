/* Routing again costs about what it cost to build, so it waits until the work that it might have
 * saved is larger, and each time waits longer. Tuning thus takes a bounded share of any scan. It
 * counts work, not time, so that a run can be repeated. */
#include "scan/tuning.h"

#include <stdlib.h>
#include <string.h>

#include "base/hash.h"

/* Nanoseconds. */
#define SAVING_PER_HIT 15.0
#define SAVING_PER_STEP 5.0
#define SAVING_PER_SWEEP_WORK 10.0
#define SAVING_PER_BYTE 0.04
#define ROUTING_COST 1.5e6
#define COST_PER_NODE 150.0
#define COST_PER_TRIGGER 1500.0
#define SHUFFLED_PATIENCE 2000.0

enum {
    PIECE = 256,
    FIRST_STRIDE = 4 * PIECE,
    SAMPLE_BYTES = 128 * 1024,
    PATIENCE_GROWTH = 8
};

bool pan_tuning_open(pan_tuning *tuning, const pan_set *set)
{
    tuning->routing = &set->routing;
    tuning->stride = FIRST_STRIDE;
    tuning->patience = set->options.shuffle != 0
                           ? SHUFFLED_PATIENCE
                           : ROUTING_COST + COST_PER_NODE * (double)set->outlines.nodes.count +
                                 COST_PER_TRIGGER * (double)set->routing.triggers.count;
    if (set->routing.rates.sample_length != 0) {
        tuning->patience *= PATIENCE_GROWTH;
    }
    return set->routing.matcher == NULL ||
           bouma2_scratch_new(set->routing.matcher, &tuning->core) == BOUMA2_OK;
}

static void drop_routing(pan_tuning *tuning)
{
    bouma2_scratch_free(tuning->core);
    bouma2_scratch_free(tuning->second_core);
    tuning->core = tuning->second_core = NULL;
    pan_routing_release(&tuning->own);
}

void pan_tuning_release(pan_tuning *tuning)
{
    drop_routing(tuning);
    free(tuning->sample.items);
}

/* Keeps every other piece, so that the sample stays spread over all the input so far. */
static void thin_sample(pan_tuning *tuning)
{
    size_t kept = tuning->sample.count / PIECE / 2;
    for (size_t i = 1; i < kept; i++) {
        memcpy(tuning->sample.items + i * PIECE, tuning->sample.items + 2 * i * PIECE, PIECE);
    }
    tuning->sample.count = kept * PIECE;
    tuning->stride *= 2;
}

static void take_sample(pan_tuning *tuning, pan_subject scanned)
{
    while (tuning->skip < scanned.length) {
        if (tuning->sample.count >= SAMPLE_BYTES) {
            thin_sample(tuning);
        }
        size_t length = pan_min(PIECE, scanned.length - tuning->skip);
        (void)pan_append(&tuning->sample, scanned.text + tuning->skip, length);
        tuning->skip += tuning->stride / PIECE * length;
    }
    tuning->skip -= scanned.length;
}

static void route_again(pan_tuning *tuning, const pan_set *set)
{
    uint64_t shuffle = tuning->routing->shuffle;
    pan_routing routing = {0};
    bouma2_scratch *core = NULL;
    if (pan_route(set, tuning->sample.items, tuning->sample.count,
                  shuffle == 0 ? 0 : pan_mix(shuffle, tuning->bytes) | 1, &routing) != PAN_OK ||
        (routing.matcher != NULL && bouma2_scratch_new(routing.matcher, &core) != BOUMA2_OK)) {
        pan_routing_release(&routing);
        return;
    }
    drop_routing(tuning);
    tuning->own = routing;
    tuning->routing = &tuning->own;
    tuning->core = core;
}

void pan_tune(pan_tuning *tuning, const pan_set *set, pan_subject scanned)
{
    take_sample(tuning, scanned);
    tuning->bytes += scanned.length;
    double bytes = tuning->core == NULL ? 0 : (double)tuning->bytes;
    if (SAVING_PER_HIT * (double)tuning->hits + SAVING_PER_STEP * (double)tuning->vain_steps +
            SAVING_PER_SWEEP_WORK * (double)tuning->sweep_work + SAVING_PER_BYTE * bytes >
        tuning->patience) {
        route_again(tuning, set);
        tuning->patience *= PATIENCE_GROWTH;
        tuning->bytes = tuning->hits = tuning->vain_steps = tuning->sweep_work = 0;
    }
}
