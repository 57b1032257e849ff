#include "scan/report.h"

/* Up to here, comparing every pair costs less than the radix sort's counters. */
#define MAX_PAIRWISE_SORT 8U
#define MAX_DIGIT_BITS 8U

/* Insertion, with no branch on the positions. */
B2_INLINE void sort_pairwise(b2_visit *visits, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        b2_visit larger = visits[i];
#pragma GCC unroll 1
        for (size_t j = 0; j < i; j++) {
            b2_visit other = visits[j];
            visits[j] = other < larger ? other : larger;
            larger = other < larger ? larger : other;
        }
        visits[i] = larger;
    }
}

/* A stable counting sort by `bits` bits of the position, from bit `shift` up. */
static void sort_by_digit(const b2_visit *from, b2_visit *to, size_t count, unsigned shift,
                          unsigned bits)
{
    uint32_t starts[1U << MAX_DIGIT_BITS];
    size_t mask = ((size_t)1 << bits) - 1;
    memset(starts, 0, sizeof *starts << bits);
    shift += B2_POSITION_SHIFT;
#pragma GCC unroll 2
    for (size_t i = 0; i < count; i++) {
        starts[from[i] >> shift & mask]++;
    }
    uint32_t total = 0;
#pragma GCC unroll 4
    for (size_t digit = 0; digit <= mask; digit++) {
        uint32_t size = starts[digit];
        starts[digit] = total;
        total += size;
    }
#pragma GCC unroll 2
    for (size_t i = 0; i < count; i++) {
        to[starts[from[i] >> shift & mask]++] = from[i];
    }
}

static const b2_visit *sort_many(b2_visit *visits, b2_visit *spare, size_t count, size_t span)
{
    size_t ordered = 1;
    while (ordered < count && visits[ordered - 1] <= visits[ordered]) {
        ordered++;
    }
    if (ordered == count) {
        return visits;
    }
    unsigned bits = b2_log2_ceiling(span);
    if (bits <= MAX_DIGIT_BITS && span <= 4 * count) {
        sort_by_digit(visits, spare, count, 0, bits);
        return spare;
    }
    sort_by_digit(visits, spare, count, 0, bits / 2);
    sort_by_digit(spare, visits, count, bits / 2, bits - bits / 2);
    return visits;
}

/* The words of one byte, shortest first, and the offset at which a run of it ends. */
typedef struct {
    const b2_word *shortest, *past;
    uint64_t end;
} run_words;

B2_INLINE bool report_run_start(run_words words, uint64_t start, b2_sink sink)
{
    for (const b2_word *word = words.shortest;
         word != words.past && start + word->length <= words.end; word++) {
        if (sink.on_match(sink.context, word->id, start, start + word->length) != 0) {
            return false;
        }
    }
    return true;
}

/* The first start from `start` on at which the gate has use for one of the words. */
static uint64_t next_run_start(const b2_gate *gate, run_words words, uint64_t start)
{
    uint64_t next = UINT64_MAX;
    for (const b2_word *word = words.shortest;
         word != words.past && start + word->length <= words.end && next != start; word++) {
        uint64_t wanted = b2_gate_next_start(gate, word, start);
        next = wanted < next ? wanted : next;
    }
    return next;
}

B2_INLINE bool report_run(run_words words, uint64_t start, uint64_t stop, b2_sink sink)
{
    if (B2_UNLIKELY(sink.gate != NULL)) {
        while ((start = next_run_start(sink.gate, words, start)) < stop) {
            if (!report_run_start(words, start++, sink)) {
                return false;
            }
        }
        return true;
    }
    for (; start < stop; start++) {
        if (!report_run_start(words, start, sink)) {
            return false;
        }
    }
    return true;
}

bool b2_report_runs(const bouma2_matcher *matcher, const b2_block *block, b2_runs *runs,
                    size_t position, const b2_sink *sink)
{
    uint64_t origin = sink->origin + block->base;
    for (; runs->count != 0; runs->list++, runs->count--) {
        b2_run *run = runs->list;
        uint8_t byte = block->data[block->base + run->next];
        run_words words = {matcher->words.list + matcher->run_words[byte],
                           matcher->words.list + matcher->run_words[byte + 1], origin + run->end};
        size_t stop = b2_min(run->stop, position);
        if (!report_run(words, origin + run->next, origin + stop, *sink)) {
            return false;
        }
        if (stop < run->stop) {
            run->next = (uint32_t)b2_max(run->next, stop);
            break;
        }
    }
    return true;
}

/* Twins that are spelt variously were compared folded, so each spelling is checked here. */
static bool report_spellings(const b2_words *words, const b2_word *first, const uint8_t *data,
                             size_t start, const b2_sink *sink)
{
    uint64_t offset = sink->origin + start;
    bool occurs = false;
    for (const b2_word *word = first; word <= first + b2_twin_count(first); word++) {
        if (word == first || word->twins == 0) {
            occurs = b2_word_matches(words, word, false, data + start);
        }
        if (occurs && sink->on_match(sink->context, word->id, offset, offset + word->length) != 0) {
            return false;
        }
    }
    return true;
}

bool b2_report_matches(const bouma2_matcher *matcher, const b2_block *block, b2_queues *queues,
                       b2_runs *runs, const b2_sink *sink)
{
    const b2_visit *sorted = queues->terminals;
    if (queues->matches <= MAX_PAIRWISE_SORT) {
        sort_pairwise(queues->terminals, queues->matches);
    } else {
        sorted = sort_many(queues->terminals, queues->spare, queues->matches,
                           b2_min(block->length - block->base, B2_BLOCK_SIZE));
    }
    const b2_word *words = matcher->words.list;
    const b2_visit *past = sorted + queues->matches;
    uint64_t origin = sink->origin + block->base;
    for (const b2_visit *match = sorted; match != past; match++) {
        size_t position = b2_visit_position(*match);
        if (runs->count != 0 && runs->list->next < position &&
            !b2_report_runs(matcher, block, runs, position, sink)) {
            return false;
        }
        const b2_word *word = &words[b2_terminal_word(b2_visit_node(*match))];
        uint64_t start = origin + position - b2_terminal_lead(b2_visit_node(*match));
        if (B2_UNLIKELY(b2_is_spelt_variously(word))) {
            if (!report_spellings(&matcher->words, word, block->data,
                                  (size_t)(start - sink->origin), sink)) {
                return false;
            }
            continue;
        }
        for (const b2_word *last = word + word->twins; word <= last; word++) {
            if (sink->on_match(sink->context, word->id, start, start + word->length) != 0) {
                return false;
            }
        }
    }
    return true;
}
