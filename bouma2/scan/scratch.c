#include "scan/scratch.h"

/* One byte in 64 is learnt from, in pieces long enough to make their ends unimportant. */
#define SAMPLE_SIZE 256U
#define SAMPLE_INTERVAL (64 * SAMPLE_SIZE)

bouma2_status bouma2_scratch_new(const bouma2_matcher *matcher, bouma2_scratch **scratch)
{
    if (scratch == NULL) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    *scratch = NULL;
    if (matcher == NULL) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    bouma2_scratch *made = aligned_alloc(_Alignof(bouma2_scratch), sizeof *made);
    if (made == NULL) {
        return BOUMA2_ERROR_MEMORY;
    }
    memset(made, 0, sizeof *made);
    made->matcher = matcher;
    atomic_init(&made->in_use, false);
    if (!b2_harvester_init(&made->harvester, matcher) ||
        !b2_resolver_init(&made->resolver, matcher) ||
        !b2_selector_init(&made->selector, matcher) ||
        !b2_automaton_init(&made->automaton, &matcher->words)) {
        bouma2_scratch_free(made);
        return BOUMA2_ERROR_MEMORY;
    }
    *scratch = made;
    return BOUMA2_OK;
}

void bouma2_scratch_free(bouma2_scratch *scratch)
{
    if (scratch != NULL) {
        b2_selector_release(&scratch->selector);
        b2_automaton_release(&scratch->automaton);
        b2_harvester_release(&scratch->harvester);
        b2_resolver_release(&scratch->resolver);
        free(scratch);
    }
}

size_t bouma2_scratch_bytes(const bouma2_scratch *scratch)
{
    if (scratch == NULL) {
        return 0;
    }
    return sizeof *scratch + b2_harvester_bytes(&scratch->harvester) +
           b2_resolver_bytes(&scratch->resolver) + b2_selector_bytes(&scratch->selector) +
           b2_automaton_bytes(&scratch->automaton);
}

void b2_scratch_sample(bouma2_scratch *scratch, const uint8_t *data, size_t length)
{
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
        return scratch->harvester.lookups;
    case BOUMA2_COUNTER_MOTIF_HITS:
        return scratch->harvester.hit_count;
    case BOUMA2_COUNTER_TRIE_WALKS:
        return scratch->resolver.descents;
    }
    return 0;
}
