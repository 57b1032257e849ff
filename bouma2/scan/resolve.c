#include "scan/resolve.h"

#include "scan/watch.h"

/* More would often overflow the queues, which wastes the work done until then. */
#define MAX_HITS_AT_ONCE 2048U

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

bool b2_resolver_init(b2_resolver *resolver, const bouma2_matcher *matcher)
{
    size_t capacity = queue_capacity(matcher);
    b2_visit *visits = malloc(3 * capacity * sizeof *visits);
    if (visits == NULL) {
        return false;
    }
    resolver->matcher = matcher;
    resolver->queues = (b2_queues){.states = visits,
                                   .spare = visits + capacity,
                                   .terminals = visits + 2 * capacity,
                                   .capacity = capacity};
    return true;
}

void b2_resolver_release(b2_resolver *resolver)
{
    free(resolver->queues.states);
}

size_t b2_resolver_bytes(const b2_resolver *resolver)
{
    return 3 * resolver->queues.capacity * sizeof(b2_visit);
}

/* The hits below `position`. */
static b2_hits hits_before(b2_hits hits, size_t position)
{
    size_t low = 0;
    while (low < hits.count) {
        size_t middle = (low + hits.count) / 2;
        if (hits.positions[middle] < position) {
            low = middle + 1;
        } else {
            hits.count = middle;
        }
    }
    return hits;
}

bool b2_resolve_block(b2_resolver *resolver, const b2_block *block, b2_harvest *harvest,
                      const b2_sink *sink, size_t *span)
{
    const bouma2_matcher *matcher = resolver->matcher;
    /* Usually the whole block fits the queues; if not, it is taken in halves, quarters... */
    for (size_t from = 0, size = B2_BLOCK_SIZE; from < B2_BLOCK_SIZE;) {
        b2_hits part[B2_MAX_TIERS];
        size_t total = 0;
        for (size_t i = 0; i < matcher->tier_count; i++) {
            part[i] = size == B2_BLOCK_SIZE ? harvest->hits[i]
                                            : hits_before(harvest->hits[i], from + size);
            total += part[i].count;
        }
        if (total > MAX_HITS_AT_ONCE) {
            size /= 2;
            continue;
        }
        if (total != 0) {
            if (!matcher->settings.kernel->resolve(matcher, block, part, &resolver->queues)) {
                resolver->visits += resolver->queues.visits;
                size /= 2;
                continue;
            }
            resolver->descents += resolver->queues.descents;
            resolver->visits += resolver->queues.visits;
            resolver->matches += resolver->queues.matches + resolver->queues.pruned;
            if (!b2_report_matches(matcher, block, &resolver->queues, &harvest->runs, sink)) {
                return false;
            }
            for (size_t i = 0; i < matcher->tier_count; i++) {
                harvest->hits[i].positions += part[i].count;
                harvest->hits[i].count -= part[i].count;
            }
        }
        from += size;
        if (span != NULL && from < *span && total != 0 &&
            resolver->queues.visits >
                (resolver->queues.matches + resolver->queues.pruned) * B2_WORK_PER_MATCH + size) {
            *span = from;
            return b2_report_runs(matcher, block, &harvest->runs, from, sink);
        }
    }
    return b2_report_runs(matcher, block, &harvest->runs, B2_BLOCK_SIZE, sink);
}
