/* Hostile input and hostile words: no match is lost, and work and memory stay bounded. */
#include "bouma2/harness.h"

#include "scan/scratch.h"

#define FLOOD_SIZE (24 * B2_BLOCK_SIZE)

static uint8_t *repeat(const uint8_t *unit, size_t period, size_t length)
{
    uint8_t *input = malloc(length);
    require(input != NULL);
    for (size_t i = 0; i < length; i++) {
        input[i] = unit[i % period];
    }
    return input;
}

/* Pieces of the flood with one byte changed, near the end where a short motif cannot see it. */
static word_set near_misses_of(const uint8_t *flood, size_t period)
{
    word_set set = {0};
    for (size_t i = 0; i < 12; i++) {
        uint8_t text[200];
        size_t length = sizeof text - i;
        memcpy(text, flood + i % period, length);
        text[length - 1 - i] = '!';
        add_word(&set, text, NULL, length);
    }
    return set;
}

static void a_flood_goes_to_the_automaton_and_its_breaks_are_found(void **state)
{
    (void)state;
    static const size_t periods[] = {1, 2, 7, 26};
    for (size_t i = 0; i < sizeof periods / sizeof *periods; i++) {
        uint8_t *input =
            repeat((const uint8_t *)"abcdefghijklmnopqrstuvwxyz", periods[i], FLOOD_SIZE);
        word_set set = near_misses_of(input, periods[i]);
        for (size_t phase = 0; phase < 26; phase++) {
            input[FLOOD_SIZE / 2 + phase * 313] = '!';
        }
        input[FLOOD_SIZE - 1] = '!';
        occurrences expected = search_naively(&set, input, FLOOD_SIZE);
        assert_true(expected.count >= set.count);
        scanner made = make_scanner(&set, (build_options){.width = 2, .stride = 1});
        expect_scan(&made, input, FLOOD_SIZE, &expected);
        /* A run needs no automaton: its hits are dropped. */
        assert_true(bouma2_scratch_counter(made.scratch, BOUMA2_COUNTER_MOTIF_HITS) <
                    FLOOD_SIZE / 3);
        if (periods[i] == 2) {
            assert_true(bouma2_scratch_counter(made.scratch, BOUMA2_COUNTER_LOOKUPS) <
                        FLOOD_SIZE / 3);
        }
        free_scanner(&made);
        free(expected.list);
        free_words(&set);
        free(input);
    }
}

static void a_word_longer_than_a_block_ends_a_flood(void **state)
{
    (void)state;
    uint8_t *input = repeat((const uint8_t *)"ab", 2, FLOOD_SIZE);
    input[FLOOD_SIZE - 100] = '!';
    size_t length = 2 * B2_BLOCK_SIZE;
    word_set set = {0};
    add_word(&set, input + FLOOD_SIZE - 99 - length, NULL, length);
    scanner made = make_scanner(&set, (build_options){.width = 2, .stride = 1});
    occurrence only = {FLOOD_SIZE - 99 - length, FLOOD_SIZE - 99, 0};
    expect_scan(&made, input, FLOOD_SIZE, &(occurrences){.list = &only, .count = 1});
    free_scanner(&made);
    free_words(&set);
    free(input);
}

static void a_long_periodic_word_is_not_compared_at_every_offset(void **state)
{
    (void)state;
    size_t length = 200001;
    uint8_t *input = repeat((const uint8_t *)"ab", 2, 4 * length);
    input[3 * length - 1] = '!';
    word_set set = {0};
    add_word(&set, input + 2 * length, NULL, length);
    scanner made = make_scanner(&set, (build_options){0});
    occurrence only = {2 * length, 3 * length, 0};
    expect_scan(&made, input, 4 * length, &(occurrences){.list = &only, .count = 1});
    assert_true(made.scratch->resolver.visits < 4 * length);
    free_scanner(&made);
    free_words(&set);
    free(input);
}

static void a_flood_in_small_packets_goes_to_the_automaton(void **state)
{
    (void)state;
    enum {
        PACKET = 1000,
        PACKETS = 400
    };
    uint8_t *input = repeat((const uint8_t *)"ab", 2, PACKET);
    word_set set = near_misses_of(input, 2);
    scanner made = make_scanner(&set, (build_options){.width = 2, .stride = 1});
    for (size_t i = 0; i < PACKETS; i++) {
        expect_scan(&made, input, PACKET, &(occurrences){0});
    }
    assert_true(bouma2_scratch_counter(made.scratch, BOUMA2_COUNTER_LOOKUPS) <
                PACKET * PACKETS / 3);
    free_scanner(&made);
    free_words(&set);
    free(input);
}

/* Puts the automaton in charge of each range, at times with little memory or credit. */
static void the_automaton_loses_nothing_on_any_input(void **state)
{
    (void)state;
    random_source random = {9};
    for (size_t i = 0; i < 600; i++) {
        random_case made = make_random_case(&random, 3000);
        for (size_t at = 0; i % 2 == 0 && at < made.length; at += random_between(&random, 1, 30)) {
            made.input[at] ^= 0x84; /* fewer matches, so that it stays in charge for longer */
        }
        if (i % 7 == 0) {
            add_random_terms(&random, &made, false);
        }
        scanner with = make_scanner(&made.set, made.options);
        b2_automaton *automaton = &with.scratch->automaton;
        if (i % 3 == 0) {
            automaton->state_capacity = random_between(&random, 1, automaton->state_capacity);
        }
        occurrences expected = search_naively(&made.set, made.input, made.length);
        occurrences found = {0};
        for (size_t from = 0, to; from < made.length; from = to) {
            to = b2_min(made.length, from + random_between(&random, 1, 900));
            with.scratch->flood.remaining = random_between(&random, 1, 2000);
            automaton->credit = i % 5 == 0 ? 3000 : 1000000;
            require(bouma2_scan_range(with.scratch, made.input, made.length, from, to, record,
                                      &found) == BOUMA2_OK);
        }
        expect_in_order(&found);
        expect_occurrences(&expected, &found);
        free(expected.list);
        free_scanner(&with);
        free_case(&made);
    }
}

static void runs_are_resolved_without_tries(void **state)
{
    (void)state;
    size_t length = 3 * B2_BLOCK_SIZE + 5;
    uint8_t *input = repeat((const uint8_t *)"", 1, length);
    input[B2_BLOCK_SIZE + 1] = 1;
    word_set set = {0};
    add_word(&set, input, NULL, 4);
    add_word(&set, input, NULL, 4);
    add_word(&set, input, NULL, 90);
    assert_int_equal(expect_on_all_kernels(&set, (build_options){0}, input, length),
                     2 * (length - 7) + length - 179);
    scanner made = make_scanner(&set, (build_options){0});
    assert_int_equal(bouma2_matcher_info(made.matcher, BOUMA2_INFO_TRIE_NODES), 0);
    free_scanner(&made);
    free_words(&set);
    free(input);
}

static void a_motif_of_zeros_is_resolved_only_near_the_ends_of_runs(void **state)
{
    (void)state;
    size_t length = 2 * B2_BLOCK_SIZE;
    uint8_t *input = repeat((const uint8_t *)"", 1, length);
    for (size_t at = 0, gap = 1; at < length; at += gap, gap += 1 + gap / 8) {
        input[at] = 'Y';
    }
    word_set set = {0};
    add_word(&set, "\0\0\0Y", NULL, 4);
    add_word(&set, "Y\0\0\0\0", NULL, 5);
    for (unsigned stride = 1; stride <= 3; stride++) {
        build_options options = {.cost = BOUMA2_COST_FEWEST_MOTIFS, .width = 2, .stride = stride};
        for (size_t size = B2_SHORT_SIZE; size <= length; size *= 16) {
            size_t matches = expect_on_all_kernels(&set, options, input, size);
            scanner made = make_scanner(&set, options);
            occurrences found = {0};
            require(bouma2_scan(made.scratch, input, size, record, &found) == BOUMA2_OK);
            assert_in_range(made.scratch->harvester.hit_count, matches / 2, 5 * matches);
            assert_int_equal(made.scratch->automaton.state_count, 0);
            free(found.list);
            free_scanner(&made);
        }
    }
    /* This word fits anywhere in a run. */
    add_word(&set, "\0\0", NULL, 2);
    assert_true(expect_on_all_kernels(&set, (build_options){0}, input, length) > length / 2);
    free_words(&set);
    free(input);
}

static void easy_input_pays_for_a_short_burst_but_not_for_a_flood(void **state)
{
    (void)state;
    uint8_t *flood = repeat((const uint8_t *)"ab", 2, FLOOD_SIZE);
    uint8_t *easy = repeat((const uint8_t *)"xyz", 3, FLOOD_SIZE);
    word_set set = near_misses_of(flood, 2);
    scanner made = make_scanner(
        &set, (build_options){.cost = BOUMA2_COST_FEWEST_MOTIFS, .width = 2, .stride = 2});
    expect_scan(&made, easy, FLOOD_SIZE, &(occurrences){0});
    expect_scan(&made, flood, 3000, &(occurrences){0});
    assert_true(made.scratch->resolver.visits > B2_VERDICT_BYTES);
    assert_int_equal(made.scratch->flood.remaining + made.scratch->automaton.state_count, 0);
    expect_scan(&made, flood, FLOOD_SIZE, &(occurrences){0});
    assert_true(made.scratch->automaton.state_count > 0);
    free_scanner(&made);
    free_words(&set);
    free(easy);
    free(flood);
}

static void more_matches_than_the_queues_hold_are_all_reported(void **state)
{
    (void)state;
    size_t length = B2_BLOCK_SIZE + 500;
    uint8_t *input = repeat((const uint8_t *)"ab", 2, length);
    memset(input + 9000, 'a', 40);
    word_set set = {0};
    for (size_t size = 1; size <= 12; size++) {
        add_word(&set, input, NULL, size);
    }
    add_word(&set, "aaaa", NULL, 4);
    assert_true(expect_on_all_kernels(&set, (build_options){0}, input, length) > 5 * length);
    free_words(&set);
    free(input);
}

/* Words that overlap the motif at every offset are what the paper's copying multiplies. */
static void tries_grow_linearly_with_staggered_words(void **state)
{
    (void)state;
    word_set set = {0};
    for (size_t before = 0; before < 30; before++) {
        for (size_t after = 0; after < 30; after++) {
            uint8_t text[64];
            memset(text, 'e', sizeof text);
            text[0] = 't';
            text[before + 1] = 'Q';
            text[before + after + 2] = 't';
            add_word(&set, text, NULL, before + after + 3);
        }
    }
    for (unsigned state_width = 1; state_width <= 8; state_width += 7) {
        build_options options = {
            .cost = BOUMA2_COST_FEWEST_MOTIFS, .width = 1, .stride = 1, .state_width = state_width};
        scanner made = make_scanner(&set, options);
        assert_int_equal(bouma2_matcher_info(made.matcher, BOUMA2_INFO_MOTIFS), 1);
        assert_true(bouma2_matcher_info(made.matcher, BOUMA2_INFO_TRIE_NODES) <= 3.0 * set.count);
        assert_true(bouma2_matcher_info(made.matcher, BOUMA2_INFO_BYTES) <= 200.0 * set.count);
        free_scanner(&made);
        assert_int_equal(expect_on_all_kernels(&set, options, (const uint8_t *)"teeeQeet", 8), 1);
    }
    free_words(&set);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_flood_goes_to_the_automaton_and_its_breaks_are_found),
        cmocka_unit_test(a_word_longer_than_a_block_ends_a_flood),
        cmocka_unit_test(a_long_periodic_word_is_not_compared_at_every_offset),
        cmocka_unit_test(a_flood_in_small_packets_goes_to_the_automaton),
        cmocka_unit_test(the_automaton_loses_nothing_on_any_input),
        cmocka_unit_test(runs_are_resolved_without_tries),
        cmocka_unit_test(a_motif_of_zeros_is_resolved_only_near_the_ends_of_runs),
        cmocka_unit_test(easy_input_pays_for_a_short_burst_but_not_for_a_flood),
        cmocka_unit_test(more_matches_than_the_queues_hold_are_all_reported),
        cmocka_unit_test(tries_grow_linearly_with_staggered_words),
    };
    return run_test_group(tests);
}
