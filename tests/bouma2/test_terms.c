/* Bounds on where a word may lie, and words that are reported once: answers, and the work spared.
 */
#include "bouma2/harness.h"

#include "scan/scratch.h"

#define LONG_INPUT (20 * (size_t)B2_BLOCK_SIZE)

static void random_terms_equal_naive_search(void **state)
{
    (void)state;
    random_source random = {5};
    size_t total = 0;
    for (size_t i = 0; i < 200; i++) {
        random_case made = make_random_case(&random, i % 20 == 0 ? 3 * B2_BLOCK_SIZE : 3000);
        add_random_terms(&random, &made, i % 3 != 0);
        made.options.leftmost = i % 4 == 3;
        total += expect_on_all_kernels(&made.set, made.options, made.input, made.length);
        free_case(&made);
    }
    assert_true(total > 5000);
}

static void bad_terms_are_refused_and_change_nothing(void **state)
{
    (void)state;
    bouma2_builder *builder;
    require(bouma2_builder_new(&builder) == BOUMA2_OK);
    assert_int_equal(bouma2_builder_set_word(NULL, BOUMA2_WORD_ONCE, 1), BOUMA2_ERROR_ARGUMENT);
    assert_int_equal(bouma2_builder_set_word(builder, BOUMA2_WORD_ONCE, 1), BOUMA2_ERROR_ARGUMENT);
    require(bouma2_builder_add(builder, "ab", 2, 70, 0) == BOUMA2_OK);
    require(bouma2_builder_add(builder, "GET", 3, UINT32_MAX, 0) == BOUMA2_OK);
    require(bouma2_builder_set_word(builder, BOUMA2_WORD_MIN_START, 3) == BOUMA2_OK);
    require(bouma2_builder_set_word(builder, BOUMA2_WORD_MAX_END, 9) == BOUMA2_OK);
    static const uint64_t bad[][2] = {
        {BOUMA2_WORD_MAX_END, 5},   {BOUMA2_WORD_MAX_END, 2},
        {BOUMA2_WORD_MIN_START, 7}, {BOUMA2_WORD_MIN_START, UINT64_MAX},
        {BOUMA2_WORD_ONCE, 2},      {99, 0}};
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        assert_int_equal(bouma2_builder_set_word(builder, bad[i][0], bad[i][1]),
                         BOUMA2_ERROR_ARGUMENT);
    }
    require(bouma2_builder_add(builder, "b", 1, 70, 0) == BOUMA2_OK);
    bouma2_matcher *first;
    require(bouma2_build(builder, &first) == BOUMA2_OK);
    scanner made;
    require(bouma2_retune(first, NULL, &made.matcher) == BOUMA2_OK);
    require(bouma2_scratch_new(made.matcher, &made.scratch) == BOUMA2_OK);
    occurrence expected[] = {{3, 6, UINT32_MAX}, {6, 9, UINT32_MAX}, {12, 14, 70}, {13, 14, 70}};
    expect_scan(&made, (const uint8_t *)"GETGETGETGETab", 14,
                &(occurrences){.list = expected, .count = 4});
    free_scanner(&made);
    bouma2_matcher_free(first);
    bouma2_builder_free(builder);
}

static void leftmost_longest_comes_after_bounds_and_before_repeats(void **state)
{
    (void)state;
    word_set set = words_of((const char *[]){"abc", "ab", "c", NULL});
    set.words[0].max_end = 6;
    set.words[0].once = true;
    set.words[2].once = true;
    scanner made = make_scanner(&set, (build_options){.leftmost = true});
    occurrence expected[] = {{0, 3, 0}, {6, 8, 1}, {8, 9, 2}};
    expect_scan(&made, (const uint8_t *)"abcabcabcc", 10,
                &(occurrences){.list = expected, .count = 3});
    free_scanner(&made);
    free_words(&set);
}

static void a_word_that_overlaps_itself_is_reported_at_its_first_start(void **state)
{
    (void)state;
    word_set set = words_of((const char *[]){"eeQeeQeeQeeQee", NULL});
    set.words[0].once = true;
    static const char input[] = "........eeQeeQeeQeeQeeQeeQeeQeeQee";
    for (unsigned shape = 0; shape < 12; shape++) {
        build_options options = {.width = 1 + shape % 3, .stride = 1U << shape / 3};
        for (size_t skipped = 0; skipped < 8; skipped++) {
            assert_int_equal(expect_on_all_kernels(&set, options, (const uint8_t *)input + skipped,
                                                   sizeof input - skipped),
                             1);
        }
    }
    free_words(&set);
}

static void each_call_reports_a_word_once(void **state)
{
    (void)state;
    static const char input[] = "word word word word 0000000";
    word_set set = words_of((const char *[]){"word", "000", NULL});
    set.words[0].once = set.words[1].once = true;
    scanner made = make_scanner(&set, (build_options){0});
    occurrences found = {.stop_after = 1};
    assert_int_equal(bouma2_scan(made.scratch, input, sizeof input, record, &found),
                     BOUMA2_STOPPED);
    require(bouma2_scan_range(made.scratch, input, sizeof input, 10, 22, record, &found) ==
            BOUMA2_OK);
    bouma2_hit hits[BOUMA2_MIN_HARVEST];
    size_t from = 5;
    size_t count;
    require(bouma2_harvest(made.scratch, input, sizeof input, &from, sizeof input, hits,
                           BOUMA2_MIN_HARVEST, &count) == BOUMA2_OK);
    for (size_t again = 0; again < 2; again++) {
        require(bouma2_resolve(made.scratch, input, sizeof input, hits, count, record, &found) ==
                BOUMA2_OK);
    }
    occurrence expected[] = {{0, 4, 0},   {5, 9, 0},   {5, 9, 0},  {10, 14, 0},
                             {20, 23, 1}, {20, 23, 1}, {20, 23, 1}};
    expect_occurrences(&(occurrences){.list = expected, .count = 7}, &found);
    free_scanner(&made);
    free_words(&set);
}

static void streams_that_share_a_scratch_keep_their_own_repeats(void **state)
{
    (void)state;
    word_set set = words_of((const char *[]){"word", NULL});
    set.words[0].once = true;
    set.words[0].min_start = 2;
    scanner made = make_scanner(&set, (build_options){0});
    bouma2_stream *streams[2];
    require(bouma2_stream_new(made.matcher, &streams[0]) == BOUMA2_OK);
    require(bouma2_stream_new(made.matcher, &streams[1]) == BOUMA2_OK);
    occurrences found = {0};
    for (size_t i = 0; i < 8; i++) {
        require(bouma2_stream_push(streams[i % 2], made.scratch, "word", 4, record, &found) ==
                BOUMA2_OK);
    }
    bouma2_stream_free(streams[0]);
    bouma2_stream_free(streams[1]);
    require(bouma2_scan(made.scratch, "..word", 6, record, &found) == BOUMA2_OK);
    occurrence expected[] = {{2, 6, 0}, {4, 8, 0}, {4, 8, 0}};
    expect_occurrences(&(occurrences){.list = expected, .count = 3}, &found);
    free_scanner(&made);
    free_words(&set);
}

typedef struct {
    uint64_t lookups, hits;
    size_t reports, last_sorted;
} work;

/* The input is "ab" over and over. */
static work work_for(const word_set *set, size_t length)
{
    static uint8_t input[LONG_INPUT];
    for (size_t i = 0; i < length; i++) {
        input[i] = i % 2 == 0 ? 'a' : 'b';
    }
    scanner made = make_scanner(set, (build_options){.stride = 1});
    occurrences found = {0};
    require(bouma2_scan(made.scratch, input, length, record, &found) == BOUMA2_OK);
    work done = {bouma2_scratch_counter(made.scratch, BOUMA2_COUNTER_LOOKUPS),
                 bouma2_scratch_counter(made.scratch, BOUMA2_COUNTER_MOTIF_HITS), found.count,
                 made.scratch->resolver.queues.matches};
    free(found.list);
    free_scanner(&made);
    return done;
}

static void input_outside_all_bounds_is_not_scanned(void **state)
{
    (void)state;
    word_set set = words_of((const char *[]){"ab", NULL});
    set.words[0].min_start = 50000;
    set.words[0].max_end = 51000;
    work done = work_for(&set, LONG_INPUT);
    assert_int_equal(done.reports, 500);
    assert_in_range(done.lookups, 500, 1000);
    assert_int_equal(work_for(&set, 1500).lookups, 0);
    free_words(&set);
}

static void an_early_word_causes_no_hits_later(void **state)
{
    (void)state;
    word_set set = words_of((const char *[]){"ab", "xy", NULL});
    set.words[0].max_end = 10;
    for (size_t length = 1500; length < LONG_INPUT; length *= 100) {
        work done = work_for(&set, length);
        assert_int_equal(done.reports, 5);
        assert_in_range(done.hits, 5, 10);
    }
    free_words(&set);
}

static void repeats_are_dropped_early_and_a_spent_matcher_stops(void **state)
{
    (void)state;
    word_set set = words_of((const char *[]){"ab", "ba", NULL});
    set.words[0].once = set.words[1].once = true;
    work done = work_for(&set, LONG_INPUT);
    assert_int_equal(done.reports, 2);
    assert_in_range(done.lookups, 2, B2_BLOCK_SIZE);
    assert_int_equal(work_for(&set, 1500).last_sorted, 2);
    free_words(&set);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_terms_equal_naive_search),
        cmocka_unit_test(bad_terms_are_refused_and_change_nothing),
        cmocka_unit_test(leftmost_longest_comes_after_bounds_and_before_repeats),
        cmocka_unit_test(a_word_that_overlaps_itself_is_reported_at_its_first_start),
        cmocka_unit_test(each_call_reports_a_word_once),
        cmocka_unit_test(streams_that_share_a_scratch_keep_their_own_repeats),
        cmocka_unit_test(input_outside_all_bounds_is_not_scanned),
        cmocka_unit_test(an_early_word_causes_no_hits_later),
        cmocka_unit_test(repeats_are_dropped_early_and_a_spent_matcher_stops),
    };
    return run_test_group(tests);
}
