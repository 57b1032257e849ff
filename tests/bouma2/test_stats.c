/* Statistics: learning, the stored format, and tuning a matcher with them. */
#include "bouma2/harness.h"

static bouma2_stats *learn(const char *text, size_t times)
{
    bouma2_stats *stats;
    require(bouma2_stats_new(&stats) == BOUMA2_OK);
    for (size_t i = 0; i < times; i++) {
        require(bouma2_stats_learn(stats, text, strlen(text)) == BOUMA2_OK);
    }
    return stats;
}

static void rates_follow_the_sample_and_start_from_the_built_in(void **state)
{
    (void)state;
    assert_true(bouma2_stats_rate(NULL, "the", 3) > 100 * bouma2_stats_rate(NULL, "qzx", 3));
    assert_true(bouma2_stats_rate(NULL, "\x91\x03\xf7\x1b\x9d\x02\xee\x7f", 8) > 0);
    bouma2_stats *empty = learn("", 1);
    assert_true(bouma2_stats_rate(empty, "the", 3) == bouma2_stats_rate(NULL, "the", 3));
    bouma2_stats *stats = learn("qzxqzxqzxq", 1000);
    assert_int_equal(bouma2_stats_size(stats), 10000);
    assert_float_equal(bouma2_stats_rate(stats, "qz", 2), 1.0 / 3, 0.01);
    assert_true(bouma2_stats_rate(stats, "the", 3) < 1e-4);
    bouma2_stats_free(empty);
    bouma2_stats_free(stats);
}

/* What version 1 stores after "abab". Every later release must read it. */
static const uint8_t version_1[] = {
    'B', 'O', 'U', 'M', 'A', '2', 'S', 'T', 1,    0,    0,    0,    2,    0,    0,    0,   4,   0,
    0,   0,   0,   0,   0,   0,   'a', 'b', 2,    0,    0,    0,    0,    0,    0,    0,   'b', 'a',
    1,   0,   0,   0,   0,   0,   0,   0,   0xDA, 0xDB, 0xEB, 0xE6, 0xA0, 0x2A, 0x7C, 0x17};

static void the_stored_format_is_version_1(void **state)
{
    (void)state;
    bouma2_stats *stats = learn("abab", 1);
    written_text file = {0};
    assert_int_equal(bouma2_stats_save(stats, append_text, &file), BOUMA2_OK);
    assert_int_equal(file.length, sizeof version_1);
    assert_memory_equal(file.text, version_1, sizeof version_1);
    bouma2_stats *loaded;
    assert_int_equal(bouma2_stats_load(version_1, sizeof version_1, &loaded), BOUMA2_OK);
    assert_int_equal(bouma2_stats_size(loaded), 4);
    assert_true(bouma2_stats_rate(loaded, "bab", 3) == bouma2_stats_rate(stats, "bab", 3));
    free(file.text);
    bouma2_stats_free(stats);
    bouma2_stats_free(loaded);
}

static void damaged_cut_and_later_files_are_refused(void **state)
{
    (void)state;
    for (size_t at = 0; at < sizeof version_1; at++) {
        uint8_t file[sizeof version_1];
        memcpy(file, version_1, sizeof file);
        bouma2_stats *stats;
        assert_int_equal(bouma2_stats_load(file, at, &stats), BOUMA2_ERROR_FORMAT);
        file[at] ^= 2;
        assert_int_equal(bouma2_stats_load(file, sizeof file, &stats),
                         at >= 8 && at < 12 ? BOUMA2_ERROR_VERSION : BOUMA2_ERROR_FORMAT);
        assert_null(stats);
    }
}

static void a_running_scan_gathers_statistics_that_retune_it(void **state)
{
    (void)state;
    enum {
        SIZE = 400000
    };
    static uint8_t input[SIZE];
    random_source random = {6};
    for (size_t i = 0; i < SIZE; i++) {
        input[i] = "qzxj"[random_below(&random, 4)];
    }
    static const char word[] = "qzxjqzxj in the";
    memcpy(input + 1000, word, sizeof word);
    word_set set = words_of((const char *[]){word, NULL});
    occurrences expected = search_naively(&set, input, SIZE);
    scanner first = make_scanner(&set, (build_options){.width = 2, .stride = 2});
    bouma2_stats *stats = learn("", 0);
    assert_int_equal(bouma2_scratch_gather(first.scratch, stats), BOUMA2_OK);
    expect_scan(&first, input, SIZE, &expected);
    assert_in_range(bouma2_stats_size(stats), SIZE / 100, SIZE / 50);

    scanner second;
    assert_int_equal(bouma2_retune(first.matcher, stats, &second.matcher), BOUMA2_OK);
    assert_int_equal(bouma2_scratch_new(second.matcher, &second.scratch), BOUMA2_OK);
    expect_scan(&second, input, SIZE, &expected);
    assert_true(bouma2_scratch_counter(first.scratch, BOUMA2_COUNTER_MOTIF_HITS) > SIZE / 100);
    assert_true(bouma2_scratch_counter(second.scratch, BOUMA2_COUNTER_MOTIF_HITS) < 100);
    free_scanner(&first);
    free_scanner(&second);
    bouma2_stats_free(stats);
    free(expected.list);
    free_words(&set);
}

static void retuning_keeps_every_word_and_option(void **state)
{
    (void)state;
    random_source random = {7};
    for (size_t i = 0; i < 40; i++) {
        random_case made = make_random_case(&random, 1500);
        made.options.leftmost = i % 2 != 0;
        scanner first = make_scanner(&made.set, made.options);
        bouma2_stats *stats = learn("", 0);
        bouma2_stats_learn(stats, made.input, made.length);
        scanner second;
        require(bouma2_retune(first.matcher, stats, &second.matcher) == BOUMA2_OK);
        require(bouma2_scratch_new(second.matcher, &second.scratch) == BOUMA2_OK);
        free_scanner(&first);
        bouma2_stats_free(stats);
        occurrences all = search_naively(&made.set, made.input, made.length);
        occurrences chosen = leftmost_longest_of(&all);
        expect_scan(&second, made.input, made.length, made.options.leftmost ? &chosen : &all);
        free(all.list);
        free(chosen.list);
        free_scanner(&second);
        free_case(&made);
    }
}

static void a_small_alphabet_gets_wide_motifs(void **state)
{
    (void)state;
    random_source random = {8};
    word_set set = {0};
    for (size_t i = 0; i < 3000; i++) {
        uint8_t text[24];
        for (size_t at = 0; at < sizeof text; at++) {
            text[at] = "ACGT"[random_below(&random, 4)];
        }
        add_word(&set, text, NULL, sizeof text);
    }
    scanner made = make_scanner(&set, (build_options){0});
    assert_true(made.matcher->tiers[0].map.width > 8 && made.matcher->tiers[0].map.stride > 2);
    free_scanner(&made);
    free_words(&set);
}

/* In UTF-8, the rare GI differs from the frequent NO only in the bit of ASCII case. */
static void a_motif_avoids_characters_that_fold_to_frequent_ones(void **state)
{
    (void)state;
    static const char frequent[] = "\xE3\x81\xAE\xE4\xB8\x81";
    word_set set = words_of((const char *[]){"\xE3\x81\x8E\xE4\xB8\x80", NULL});
    add_caseless_word(&set, "Word", 4);
    for (uint8_t i = 0; i < 60; i++) {
        uint8_t text[9] = {[6] = 0xE5 + i % 4, 0x90 + i / 4, 0x90 + i % 16};
        /* NOLINTNEXTLINE(bugprone-not-null-terminated-result): a word is not a string */
        memcpy(text, i % 10 == 0 ? "\xE4\xB8\x80\xE4\xB8\x80" : frequent, 6);
        add_word(&set, text, NULL, sizeof text);
    }
    uint8_t input[600];
    for (size_t i = 0; i < sizeof input; i++) {
        input[i] = (uint8_t)frequent[i % 6];
    }
    scanner made =
        make_scanner(&set, (build_options){.kernel = &b2_kernel_portable, .width = 3, .stride = 1});
    expect_scan(&made, input, sizeof input, &(occurrences){0});
    assert_int_equal(bouma2_scratch_counter(made.scratch, BOUMA2_COUNTER_MOTIF_HITS), 0);
    free_scanner(&made);
    free_words(&set);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rates_follow_the_sample_and_start_from_the_built_in),
        cmocka_unit_test(the_stored_format_is_version_1),
        cmocka_unit_test(damaged_cut_and_later_files_are_refused),
        cmocka_unit_test(a_running_scan_gathers_statistics_that_retune_it),
        cmocka_unit_test(retuning_keeps_every_word_and_option),
        cmocka_unit_test(a_small_alphabet_gets_wide_motifs),
        cmocka_unit_test(a_motif_avoids_characters_that_fold_to_frequent_ones),
    };
    return run_test_group(tests);
}
