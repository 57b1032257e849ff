/* Offsets past 4 GiB, in one buffer and in a stream. Untouched pages cost no memory. */
#include "bouma2/harness.h"

#include <sys/mman.h>

static const char word[] = "a needle, and a long one";
#define WORD_LENGTH (sizeof word - 1)
#define FOUR_GIB ((uint64_t)1 << 32)

static void a_range_past_4_gib_has_exact_offsets(void **state)
{
    (void)state;
    size_t length = (size_t)FOUR_GIB + 100000;
    uint8_t *input = mmap(NULL, length, PROT_READ | PROT_WRITE,
                          MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    require(input != MAP_FAILED);
    occurrence places[] = {{FOUR_GIB - 5, FOUR_GIB - 5 + WORD_LENGTH, 0},
                           {length - WORD_LENGTH, length, 0}};
    memcpy(input + places[0].start, word, WORD_LENGTH);
    memcpy(input + places[1].start, word, WORD_LENGTH);
    word_set set = words_of((const char *[]){word, NULL});
    scanner made = make_scanner(&set, (build_options){0});
    occurrences found = {0};
    size_t from = (size_t)FOUR_GIB - 100000;
    require(bouma2_scan_range(made.scratch, input, length, from, length, record, &found) ==
            BOUMA2_OK);
    expect_occurrences(&(occurrences){.list = places, .count = 2}, &found);

    bouma2_hit hits[BOUMA2_MIN_HARVEST];
    for (size_t count; from < length;) {
        require(bouma2_harvest(made.scratch, input, length, &from, length, hits, BOUMA2_MIN_HARVEST,
                               &count) == BOUMA2_OK);
        require(bouma2_resolve(made.scratch, input, length, hits, count, record, &found) ==
                BOUMA2_OK);
    }
    expect_occurrences(&(occurrences){.list = places, .count = 2}, &found);
    free_scanner(&made);
    free_words(&set);
    munmap(input, length);
}

static void a_stream_past_4_gib_has_exact_offsets(void **state)
{
    (void)state;
    static const uint8_t chunk[1 << 18];
    word_set set = words_of((const char *[]){word, NULL});
    scanner made = make_scanner(&set, (build_options){.leftmost = true});
    bouma2_stream *stream;
    require(bouma2_stream_new(made.matcher, &stream) == BOUMA2_OK);
    occurrences found = {0};
    for (uint64_t at = 0; at < FOUR_GIB; at += sizeof chunk) {
        require(bouma2_stream_push(stream, made.scratch, chunk, sizeof chunk, record, &found) ==
                BOUMA2_OK);
    }
    for (size_t i = 0; i < WORD_LENGTH; i++) {
        require(bouma2_stream_push(stream, made.scratch, word + i, 1, record, &found) == BOUMA2_OK);
    }
    require(bouma2_stream_finish(stream, record, &found) == BOUMA2_OK);
    occurrence only = {FOUR_GIB, FOUR_GIB + WORD_LENGTH, 0};
    expect_occurrences(&(occurrences){.list = &only, .count = 1}, &found);
    bouma2_stream_free(stream);
    free_scanner(&made);
    free_words(&set);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_range_past_4_gib_has_exact_offsets),
        cmocka_unit_test(a_stream_past_4_gib_has_exact_offsets),
    };
    return run_test_group(tests);
}
