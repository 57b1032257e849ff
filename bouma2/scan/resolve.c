/*
 * From a block's harvest to the callback. Each occurrence is reported at a position inside it, in
 * ascending order; so of two that do not overlap, the earlier comes first.
 */
#include "scan/scratch.h"

/* Up to here, clearing and summing the radix sort's counters costs more than insertion. */
#define MAX_INSERTION_SORT 12U
#define DIGIT_BITS (B2_BLOCK_BITS / 2)
#define DIGITS (1U << DIGIT_BITS)

static void insertion_sort(b2_visit *visits, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        b2_visit visit = visits[i];
        size_t at = i;
        for (; at > 0 && b2_visit_position(visits[at - 1]) > b2_visit_position(visit); at--) {
            visits[at] = visits[at - 1];
        }
        visits[at] = visit;
    }
}

static void radix_sort(b2_visit *visits, b2_visit *spare, size_t count)
{
    uint32_t low[DIGITS] = {0};
    uint32_t high[DIGITS] = {0};
    for (size_t i = 0; i < count; i++) {
        low[visits[i] % DIGITS]++;
        high[visits[i] / DIGITS % DIGITS]++;
    }
    uint32_t low_total = 0;
    uint32_t high_total = 0;
    for (size_t digit = 0; digit < DIGITS; digit++) {
        low_total += low[digit];
        low[digit] = low_total;
        high_total += high[digit];
        high[digit] = high_total;
    }
    for (size_t i = count; i-- > 0;) {
        spare[--low[visits[i] % DIGITS]] = visits[i];
    }
    for (size_t i = count; i-- > 0;) {
        visits[--high[spare[i] / DIGITS % DIGITS]] = spare[i];
    }
}

static void sort_matches(b2_queues *queues)
{
    b2_visit *visits = queues->terminals;
    size_t ordered = 1;
    while (ordered < queues->matches &&
           b2_visit_position(visits[ordered - 1]) <= b2_visit_position(visits[ordered])) {
        ordered++;
    }
    if (ordered >= queues->matches) {
        return;
    }
    if (queues->matches <= MAX_INSERTION_SORT) {
        insertion_sort(visits, queues->matches);
    } else {
        radix_sort(visits, queues->spare, queues->matches);
    }
}

/* Reports the run words that start below `position`, and drops the runs that are done. */
static bool report_runs(const bouma2_matcher *matcher, const b2_block *block, b2_harvest *harvest,
                        size_t position, b2_sink sink)
{
    uint64_t origin = sink.origin + block->base;
    for (; harvest->run_count != 0; harvest->runs++, harvest->run_count--) {
        b2_run *run = harvest->runs;
        uint8_t byte = block->data[block->base + run->next];
        const b2_word *shortest = matcher->words.list + matcher->run_words[byte];
        const b2_word *past = matcher->words.list + matcher->run_words[byte + 1];
        uint64_t end = origin + run->end;
        size_t stop = b2_min(run->stop, position);
        for (uint64_t start = origin + run->next; start < origin + stop; start++) {
            for (const b2_word *word = shortest; word != past && start + word->length <= end;
                 word++) {
                if (sink.on_match(sink.context, word->id, start, start + word->length) != 0) {
                    return false;
                }
            }
        }
        if (stop < run->stop) {
            run->next = (uint32_t)b2_max(run->next, stop);
            break;
        }
    }
    return true;
}

/* The descent compared the group folded, so each spelling in it is checked here. */
static bool report_twins(const b2_words *words, const b2_word *first, const uint8_t *data,
                         size_t start, b2_sink sink)
{
    uint64_t offset = sink.origin + start;
    bool occurs = words->fold == 0 || b2_word_matches(words, first, false, data + start);
    for (const b2_word *word = first; word <= first + first->twins; word++) {
        if (word != first && word->twins == 0) {
            occurs = b2_word_matches(words, word, false, data + start);
        }
        if (occurs && sink.on_match(sink.context, word->id, offset, offset + word->length) != 0) {
            return false;
        }
    }
    return true;
}

static bool report_matches(const bouma2_scratch *scratch, const b2_block *block,
                           b2_harvest *harvest, b2_sink sink)
{
    const bouma2_matcher *matcher = scratch->matcher;
    const b2_word *words = matcher->words.list;
    const b2_visit *past = scratch->queues.terminals + scratch->queues.matches;
    size_t base = block->base;
    for (const b2_visit *match = scratch->queues.terminals; match != past; match++) {
        size_t position = b2_visit_position(*match);
        if (harvest->run_count != 0 && harvest->runs->next < position &&
            !report_runs(matcher, block, harvest, position, sink)) {
            return false;
        }
        const b2_word *word = &words[b2_terminal_word(b2_visit_node(*match))];
        size_t start = base + position - b2_terminal_lead(b2_visit_node(*match));
        uint64_t offset = sink.origin + start;
        bool go_on = word->twins == 0
                         ? sink.on_match(sink.context, word->id, offset, offset + word->length) == 0
                         : report_twins(&matcher->words, word, block->data, start, sink);
        if (!go_on) {
            return false;
        }
    }
    return true;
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

bool b2_resolve_block(bouma2_scratch *scratch, const b2_block *block, b2_harvest *harvest,
                      const b2_sink *sink, size_t *span)
{
    const bouma2_matcher *matcher = scratch->matcher;
    /* Usually the whole block fits the queues; if not, it is taken in halves, quarters... */
    for (size_t from = 0, size = B2_BLOCK_SIZE; from < B2_BLOCK_SIZE;) {
        b2_hits part[B2_MAX_TIERS];
        size_t total = 0;
        for (size_t i = 0; i < matcher->tier_count; i++) {
            part[i] = size == B2_BLOCK_SIZE ? harvest->hits[i]
                                            : hits_before(harvest->hits[i], from + size);
            total += part[i].count;
        }
        if (total != 0) {
            if (!matcher->settings.kernel->resolve(matcher, block, part, &scratch->queues)) {
                scratch->visits += scratch->queues.visits;
                size /= 2;
                continue;
            }
            scratch->descents += scratch->queues.descents;
            scratch->visits += scratch->queues.visits;
            scratch->matches += scratch->queues.matches;
            sort_matches(&scratch->queues);
            if (!report_matches(scratch, block, harvest, *sink)) {
                return false;
            }
            for (size_t i = 0; i < matcher->tier_count; i++) {
                harvest->hits[i].positions += part[i].count;
                harvest->hits[i].count -= part[i].count;
            }
        }
        from += size;
        if (span != NULL && from < *span && total != 0 &&
            scratch->queues.visits > scratch->queues.matches * B2_WORK_PER_MATCH + size) {
            *span = from;
            return report_runs(matcher, block, harvest, from, *sink);
        }
    }
    return report_runs(matcher, block, harvest, B2_BLOCK_SIZE, *sink);
}
