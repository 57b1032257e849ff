/* The reader of statistics is safe on any bytes, and what it accepts builds a matcher that works.
 */
#include <string.h>

#include "bouma2.h"
#include "fuzzer.h"
#include "support/random.h"
#include "support/text.h"

static int add_bytes(void *context, const void *bytes, size_t length)
{
    text_add(context, bytes, length);
    return 0;
}

static int count_match(void *context, uint32_t id, uint64_t start, uint64_t end)
{
    (void)id;
    *(uint64_t *)context += end - start;
    return 0;
}

static text saved_form(const bouma2_stats *stats)
{
    text saved = {0};
    insist(bouma2_stats_save(stats, add_bytes, &saved) == BOUMA2_OK);
    return saved;
}

static void check_round_trip(const bouma2_stats *stats)
{
    bouma2_stats *again = NULL;
    text first = saved_form(stats);
    insist(bouma2_stats_load(first.bytes, first.length, &again) == BOUMA2_OK);
    text second = saved_form(again);
    insist(first.length == second.length && memcmp(first.bytes, second.bytes, first.length) == 0);
    text_free(&first);
    text_free(&second);
    bouma2_stats_free(again);
}

static void check_matcher(const bouma2_stats *stats, bouma2_cost cost)
{
    bouma2_builder *builder = NULL;
    bouma2_matcher *matcher = NULL;
    bouma2_scratch *scratch = NULL;
    uint64_t matched_bytes = 0;
    insist(bouma2_builder_new(&builder) == BOUMA2_OK);
    insist(bouma2_builder_set_stats(builder, stats) == BOUMA2_OK);
    insist(bouma2_builder_set(builder, BOUMA2_OPTION_COST, cost) == BOUMA2_OK);
    insist(bouma2_builder_add(builder, "herbal", 6, 0, BOUMA2_CASELESS) == BOUMA2_OK);
    insist(bouma2_builder_add(builder, "\0\0\1", 3, 1, 0) == BOUMA2_OK);
    insist(bouma2_build(builder, &matcher) == BOUMA2_OK);
    insist(bouma2_scratch_new(matcher, &scratch) == BOUMA2_OK);
    insist(bouma2_scan(scratch, "a Herbal\0\0\0\1", 12, count_match, &matched_bytes) == BOUMA2_OK);
    insist(matched_bytes == 9);
    bouma2_scratch_free(scratch);
    bouma2_matcher_free(matcher);
    bouma2_builder_free(builder);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bouma2_stats *stats = NULL;
    bouma2_status status = bouma2_stats_load(data, size, &stats);
    if (status != BOUMA2_OK) {
        insist(stats == NULL && (status == BOUMA2_ERROR_FORMAT || status == BOUMA2_ERROR_VERSION));
        return 0;
    }
    double rate = bouma2_stats_rate(stats, data + size / 2, size % 5);
    insist(rate > 0 && rate <= 1);
    check_round_trip(stats);
    check_matcher(stats, (bouma2_cost)(size % (BOUMA2_COST_CONDITIONAL + 1)));
    bouma2_stats_free(stats);
    return 0;
}

/* The file ends with the FNV-1a hash of the rest, which no mutation would hit upon. */
static void mend_checksum(uint8_t *data, size_t size)
{
    uint64_t hash = 0xCBF29CE484222325U;
    for (size_t i = 0; i < size - sizeof hash; i++) {
        hash = (hash ^ data[i]) * 0x100000001B3U;
    }
    for (size_t i = 0; i < sizeof hash; i++) {
        data[size - sizeof hash + i] = (uint8_t)(hash >> 8 * i);
    }
}

/* Now and then starts again from a valid file, learnt from the present bytes. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed)
{
    size_t choice = random_below(&(random_source){seed}, 16);
    if (choice > 0) {
        size = LLVMFuzzerMutate(data, size, max_size);
        if (choice > 1 && size >= sizeof(uint64_t)) {
            mend_checksum(data, size);
        }
        return size;
    }
    bouma2_stats *stats = NULL;
    insist(bouma2_stats_new(&stats) == BOUMA2_OK);
    insist(bouma2_stats_learn(stats, data + size / 2, size % 64 / 2) == BOUMA2_OK);
    text saved = saved_form(stats);
    size = saved.length < max_size ? saved.length : max_size;
    memcpy(data, saved.bytes, size);
    text_free(&saved);
    bouma2_stats_free(stats);
    return size;
}
