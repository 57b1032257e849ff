/*
 * Bouma2 finds what a naive search finds, with every kernel and option, in one scan, in ranges and
 * in a stream, and keeps to the words' bounds and to those that are wanted once. The input is a
 * header of options, then words, then steps that spell the haystack from pieces of those words.
 */
#include <string.h>

#include "bouma2.h"
#include "fuzzer.h"
#include "support/fence.h"
#include "support/random.h"
#include "support/text.h"

#define MAX_WORDS 200U
#define MAX_WORD_LENGTH 80U
#define MAX_HAYSTACK 40000U /* enough for a flood to reach its fallback */

/* The naive search would otherwise take most of the time. */
#define UNINSTRUMENTED __attribute__((no_sanitize("address", "undefined", "coverage")))

typedef struct {
    const uint8_t *next, *end;
} reader;

typedef struct {
    uint8_t bytes[MAX_WORD_LENGTH], ignored[MAX_WORD_LENGTH];
    size_t length;
    uint64_t min_start, max_end;
    bool once;
} word;

/* Order within a scan is free, so occurrences are compared as a count and a sum of hashes. */
typedef struct {
    uint64_t count, sum;
} digest;

typedef struct {
    word words[MAX_WORDS];
    size_t word_count;
    bool leftmost_longest, has_terms, has_once;
    text haystack;
    random_source random;
} puzzle;

static size_t take(reader *input)
{
    return input->next < input->end ? *input->next++ : 0;
}

static int add_occurrence(void *context, uint32_t id, uint64_t start, uint64_t end)
{
    digest *found = context;
    found->count++;
    found->sum += random_next(&(random_source){id + (start << 16) + (end << 40)});
    return 0;
}

static void read_options(reader *input, puzzle *task, bouma2_builder *builder)
{
    static const uint64_t strides[] = {0, 0, 1, 2, 3, 4, 8};
    uint64_t values[BOUMA2_OPTION_STATE_WIDTH + 1] = {0};
    task->random.state = take(input);
    size_t mode = take(input);
    task->leftmost_longest = mode % 4 == 3;
    task->has_terms = mode / 4 % 4 == 3;
    size_t width = take(input);
    values[BOUMA2_OPTION_LEFTMOST_LONGEST] = task->leftmost_longest;
    values[BOUMA2_OPTION_MOTIF_WIDTH] = width < 128 ? 0 : width % (BOUMA2_MAX_MOTIF_WIDTH + 1);
    values[BOUMA2_OPTION_STRIDE] = strides[take(input) % COUNT_OF(strides)];
    values[BOUMA2_OPTION_COST] = take(input) % (BOUMA2_COST_CONDITIONAL + 1);
    values[BOUMA2_OPTION_SOLVER_EFFORT] = take(input) % 3;
    values[BOUMA2_OPTION_STATE_WIDTH] = 8 - take(input) % 8;
    for (size_t option = 0; option < COUNT_OF(values); option++) {
        insist(bouma2_builder_set(builder, (bouma2_option)option, values[option]) == BOUMA2_OK);
    }
}

static void read_terms(reader *input, puzzle *task, bouma2_builder *builder, word *added)
{
    size_t kind = take(input);
    size_t scale = kind & 8 ? 100 : 1;
    added->min_start = kind & 1 ? take(input) * scale : 0;
    added->max_end = kind & 2 ? added->min_start + added->length + take(input) * scale : UINT64_MAX;
    added->once = (kind & 4) != 0;
    task->has_once |= added->once;
    insist(bouma2_builder_set_word(builder, BOUMA2_WORD_MIN_START, added->min_start) == BOUMA2_OK);
    insist(bouma2_builder_set_word(builder, BOUMA2_WORD_MAX_END, added->max_end) == BOUMA2_OK);
    insist(bouma2_builder_set_word(builder, BOUMA2_WORD_ONCE, added->once) == BOUMA2_OK);
}

/* A word may begin like the one before it, which makes deep tries. */
static void read_word(reader *input, puzzle *task, bouma2_builder *builder)
{
    uint32_t id = (uint32_t)task->word_count++;
    word *added = &task->words[id];
    size_t kind = take(input);
    added->length = 1 + take(input) % (kind & 4 ? MAX_WORD_LENGTH : 12);
    size_t shared = id > 0 && (kind & 8) ? take(input) % added->length : 0;
    for (size_t i = 0; i < added->length; i++) {
        added->bytes[i] = i < shared ? added[-1].bytes[i] : (uint8_t)take(input);
        bool letter = (added->bytes[i] | 0x20) >= 'a' && (added->bytes[i] | 0x20) <= 'z';
        added->ignored[i] = kind % 4 == 1 && letter ? 0x20 : 0;
        if (kind % 4 == 2) {
            added->ignored[i] = (uint8_t)(take(input) & (kind & 16 ? 0xFF : 0x21));
        }
    }
    insist((kind % 4 == 2 ? bouma2_builder_add_masked(builder, added->bytes, added->ignored,
                                                      added->length, id)
                          : bouma2_builder_add(builder, added->bytes, added->length, id,
                                               kind % 4 == 1 ? BOUMA2_CASELESS : 0)) == BOUMA2_OK);
    added->max_end = UINT64_MAX;
    if (task->has_terms && (kind & 32)) {
        read_terms(input, task, builder, added);
    }
}

static void read_step(reader *input, puzzle *task)
{
    size_t kind = take(input);
    size_t value = take(input);
    const word *source = &task->words[value % task->word_count];
    size_t copies = kind & 4 ? 1 + (kind / 8) * (kind / 8) * (kind / 8) / 4 : 1;
    for (; copies > 0 && task->haystack.length < MAX_HAYSTACK; copies--) {
        size_t length = kind % 4 == 1 ? 1 + value / 8 % source->length : source->length;
        if (kind % 4 == 0) {
            text_add_character(&task->haystack, (uint32_t)value, false);
            continue;
        }
        for (size_t i = 0; i < length; i++) {
            uint64_t flipped = random_next(&task->random) & source->ignored[i];
            flipped ^= kind % 4 == 2 && i == value / 8 % length ? 0x20 : 0;
            text_add_character(&task->haystack, (uint32_t)(source->bytes[i] ^ flipped), false);
        }
    }
}

UNINSTRUMENTED static bool occurs_at(const word *sought, const text *haystack, size_t start)
{
    if (sought->length > haystack->length - start || start < sought->min_start ||
        start + sought->length > sought->max_end) {
        return false;
    }
    for (size_t i = 0; i < sought->length; i++) {
        if (((uint8_t)haystack->bytes[start + i] ^ sought->bytes[i]) & ~sought->ignored[i]) {
            return false;
        }
    }
    return true;
}

UNINSTRUMENTED static digest naive_search(const puzzle *task, const text *haystack)
{
    digest found = {0};
    bool spent[MAX_WORDS] = {false};
    for (size_t start = 0; start < haystack->length;) {
        size_t longest = 0;
        uint32_t best = 0;
        for (uint32_t id = 0; id < task->word_count; id++) {
            const word *sought = &task->words[id];
            if (sought->length <= longest || !occurs_at(sought, haystack, start)) {
                continue;
            }
            if (task->leftmost_longest) {
                longest = sought->length;
                best = id;
            } else if (!spent[id]) {
                add_occurrence(&found, id, start, start + sought->length);
                spent[id] = sought->once;
            }
        }
        if (longest > 0 && !spent[best]) {
            add_occurrence(&found, best, start, start + longest);
            spent[best] = task->words[best].once;
        }
        start += longest > 0 ? longest : 1;
    }
    return found;
}

static size_t piece_size(puzzle *task, size_t left)
{
    size_t size = random_below(&task->random, (size_t)2 << random_below(&task->random, 12));
    return size < left ? size : left;
}

static digest scan_in_ranges(puzzle *task, bouma2_scratch *scratch, const char *data)
{
    digest found = {0};
    for (size_t to = task->haystack.length; to > 0;) {
        size_t from = to - piece_size(task, to);
        insist(bouma2_scan_range(scratch, data, task->haystack.length, from, to, add_occurrence,
                                 &found) == BOUMA2_OK);
        to = from;
    }
    return found;
}

static digest harvest_and_resolve(const puzzle *task, bouma2_scratch *scratch, const char *data)
{
    digest found = {0};
    size_t length = task->haystack.length;
    for (size_t from = 0; from < length;) {
        bouma2_hit hits[BOUMA2_MIN_HARVEST];
        size_t count = 0;
        insist(bouma2_harvest(scratch, data, length, &from, length, hits, COUNT_OF(hits), &count) ==
               BOUMA2_OK);
        insist(bouma2_resolve(scratch, data, length, hits, count, add_occurrence, &found) ==
               BOUMA2_OK);
    }
    return found;
}

static digest scan_as_stream(puzzle *task, const bouma2_matcher *matcher, bouma2_scratch *scratch,
                             fence *fenced)
{
    digest found = {0};
    bouma2_stream *stream = NULL;
    insist(bouma2_stream_new(matcher, &stream) == BOUMA2_OK);
    for (size_t offset = 0; offset < task->haystack.length;) {
        size_t size = piece_size(task, task->haystack.length - offset);
        const char *chunk = fence_copy(fenced, task->haystack.bytes + offset, size, size % 2);
        insist(bouma2_stream_push(stream, scratch, chunk, size, add_occurrence, &found) ==
               BOUMA2_OK);
        offset += size;
    }
    insist(bouma2_stream_finish(stream, add_occurrence, &found) == BOUMA2_OK);
    bouma2_stream_free(stream);
    return found;
}

static bool same(digest found, digest wanted)
{
    return found.count == wanted.count && found.sum == wanted.sum;
}

/* The short path's copy of one piece is still there when the next is scanned. */
static void check_short_pieces(puzzle *task, bouma2_scratch *scratch, fence *fenced)
{
    text piece = task->haystack;
    piece.length = piece_size(task, piece.length);
    for (size_t i = 0; i < 3 && piece.length > 0;
         i++, piece.length -= 1 + piece_size(task, piece.length / 8)) {
        digest found = {0};
        const char *data = fence_copy(fenced, piece.bytes, piece.length, i % 2);
        insist(bouma2_scan(scratch, data, piece.length, add_occurrence, &found) == BOUMA2_OK);
        insist(same(found, naive_search(task, &piece)));
    }
}

static void check_kernel(puzzle *task, const bouma2_builder *builder, digest wanted)
{
    static fence fenced;
    bouma2_matcher *matcher = NULL;
    bouma2_scratch *scratch = NULL;
    digest found = {0};
    insist(bouma2_build(builder, &matcher) == BOUMA2_OK);
    insist(bouma2_scratch_new(matcher, &scratch) == BOUMA2_OK);
    const char *data = fence_copy(&fenced, task->haystack.bytes, task->haystack.length,
                                  random_below(&task->random, 2));
    insist(bouma2_scan(scratch, data, task->haystack.length, add_occurrence, &found) == BOUMA2_OK);
    insist(same(found, wanted));
    bool adds_up = !task->leftmost_longest && !task->has_once;
    insist(!adds_up || same(scan_in_ranges(task, scratch, data), wanted));
    insist(!adds_up || same(harvest_and_resolve(task, scratch, data), wanted));
    insist(same(scan_as_stream(task, matcher, scratch, &fenced), wanted));
    check_short_pieces(task, scratch, &fenced);
    bouma2_scratch_free(scratch);
    bouma2_matcher_free(matcher);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    reader input = {data, data + size};
    puzzle task = {0};
    bouma2_builder *builder = NULL;
    bouma2_stats *stats = NULL;
    insist(bouma2_builder_new(&builder) == BOUMA2_OK);
    read_options(&input, &task, builder);
    size_t wanted_words = 1 + take(&input) % MAX_WORDS;
    do {
        read_word(&input, &task, builder);
    } while (task.word_count < wanted_words && input.end - input.next > (ptrdiff_t)size / 4);
    text_clear(&task.haystack);
    while (input.next < input.end) {
        read_step(&input, &task);
    }
    if (random_below(&task.random, 4) == 0) {
        insist(bouma2_stats_new(&stats) == BOUMA2_OK);
        insist(bouma2_stats_learn(stats, task.haystack.bytes, task.haystack.length) == BOUMA2_OK);
        insist(bouma2_builder_set_stats(builder, stats) == BOUMA2_OK);
    }
    digest wanted = naive_search(&task, &task.haystack);
    for (bouma2_kernel kernel = BOUMA2_KERNEL_PORTABLE; bouma2_kernel_name(kernel) != NULL;
         kernel++) {
        if (bouma2_kernel_available(kernel)) {
            insist(bouma2_builder_set(builder, BOUMA2_OPTION_KERNEL, kernel) == BOUMA2_OK);
            check_kernel(&task, builder, wanted);
        }
    }
    bouma2_builder_free(builder);
    bouma2_stats_free(stats);
    text_free(&task.haystack);
    return 0;
}
