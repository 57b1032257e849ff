#include "scan/scratch.h"

/* One byte in 64 is learnt from, in pieces long enough to make their ends unimportant. */
#define SAMPLE_SIZE 256U
#define SAMPLE_INTERVAL (64 * SAMPLE_SIZE)

/* A trie has under three nodes for each mapping, and a round of the descent at most doubles those
 * at hand; so this always suffices for one position. */
static size_t queue_capacity(const bouma2_matcher *matcher)
{
    size_t capacity = B2_MAX_HITS;
    for (size_t i = 0; i < matcher->tier_count; i++) {
        capacity += 3 * matcher->tiers[i].largest_slot;
    }
    return capacity;
}

static size_t hit_capacity(const bouma2_matcher *matcher)
{
    return (matcher->tier_count + 1) * B2_MAX_HITS;
}

static size_t run_capacity(const bouma2_matcher *matcher)
{
    return matcher->shortest_run != 0 ? B2_MAX_RUNS : 1;
}

bouma2_status bouma2_scratch_new(const bouma2_matcher *matcher, bouma2_scratch **scratch)
{
    if (scratch == NULL) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    *scratch = NULL;
    if (matcher == NULL) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    bouma2_scratch *made = calloc(1, sizeof *made);
    if (made == NULL) {
        return BOUMA2_ERROR_MEMORY;
    }
    made->matcher = matcher;
    atomic_init(&made->in_use, false);
    size_t capacity = queue_capacity(matcher);
    b2_visit *visits = malloc(3 * capacity * sizeof *visits);
    made->queues.states = visits;
    made->hits = malloc(hit_capacity(matcher) * sizeof *made->hits);
    made->runs = malloc(run_capacity(matcher) * sizeof *made->runs);
    if (visits == NULL || made->hits == NULL || made->runs == NULL ||
        !b2_leftmost_init(&made->leftmost, matcher) ||
        !b2_automaton_init(&made->automaton, &matcher->words)) {
        bouma2_scratch_free(made);
        return BOUMA2_ERROR_MEMORY;
    }
    made->queues.spare = visits + capacity;
    made->queues.terminals = visits + 2 * capacity;
    made->queues.capacity = capacity;
    *scratch = made;
    return BOUMA2_OK;
}

void bouma2_scratch_free(bouma2_scratch *scratch)
{
    if (scratch != NULL) {
        b2_leftmost_release(&scratch->leftmost);
        b2_automaton_release(&scratch->automaton);
        free(scratch->queues.states);
        free(scratch->hits);
        free(scratch->runs);
        free(scratch);
    }
}

size_t bouma2_scratch_bytes(const bouma2_scratch *scratch)
{
    if (scratch == NULL) {
        return 0;
    }
    return sizeof *scratch + 3 * scratch->queues.capacity * sizeof(b2_visit) +
           hit_capacity(scratch->matcher) * sizeof *scratch->hits +
           run_capacity(scratch->matcher) * sizeof *scratch->runs +
           b2_leftmost_bytes(&scratch->leftmost) + b2_automaton_bytes(&scratch->automaton);
}

bouma2_status b2_scratch_enter(bouma2_scratch *scratch, const void *data, size_t length)
{
    if (scratch == NULL || (data == NULL && length != 0)) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    bool was_in_use = atomic_exchange_explicit(&scratch->in_use, true, memory_order_acquire);
    return was_in_use ? BOUMA2_ERROR_MISUSE : BOUMA2_OK;
}

void b2_scratch_leave(bouma2_scratch *scratch)
{
    atomic_store_explicit(&scratch->in_use, false, memory_order_release);
}

void b2_scratch_observe(bouma2_scratch *scratch, const uint8_t *data, size_t length)
{
    scratch->bytes += length;
    if (scratch->gathered == NULL) {
        return;
    }
    size_t at = scratch->until_next_sample;
    while (at < length) {
        size_t size = b2_min(SAMPLE_SIZE, length - at);
        bouma2_stats_learn(scratch->gathered, data + at, size);
        at += size * (SAMPLE_INTERVAL / SAMPLE_SIZE);
    }
    scratch->until_next_sample = at - length;
}

bouma2_status bouma2_scratch_gather(bouma2_scratch *scratch, bouma2_stats *stats)
{
    bouma2_status status = b2_scratch_enter(scratch, NULL, 0);
    if (status == BOUMA2_OK) {
        scratch->gathered = stats;
        scratch->until_next_sample = 0;
        b2_scratch_leave(scratch);
    }
    return status;
}

uint64_t bouma2_scratch_counter(const bouma2_scratch *scratch, bouma2_counter counter)
{
    if (scratch == NULL) {
        return 0;
    }
    switch (counter) {
    case BOUMA2_COUNTER_BYTES:
        return scratch->bytes;
    case BOUMA2_COUNTER_LOOKUPS:
        return scratch->lookups;
    case BOUMA2_COUNTER_MOTIF_HITS:
        return scratch->motif_hits;
    case BOUMA2_COUNTER_TRIE_WALKS:
        return scratch->descents;
    }
    return 0;
}
