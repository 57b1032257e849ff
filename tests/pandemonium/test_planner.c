/* The plans that patterns get, and the work that those save, as the counters show it. */
#include <stdio.h>
#include <string.h>

#include "pandemonium/harness.h"

static rig sighting(const char *pattern, unsigned flags)
{
    return rig_from(builder_with_fillers(PATTERNS(pattern), flags));
}

static void plans_are_explained(void **state)
{
    (void)state;
    static const struct {
        const char *pattern;
        unsigned flags;
        const char *says;
    } cases[] = {{"\\d+ packets dropped$", 0, "fragments: \" packets dropped\"\n"},
                 {"(?:alphabet|gazetteer)\\w", 0, "fragments: \"alphabet\" or \"gazetteer\"\n"},
                 {"e[ij]t[hk]e\\w", 0, "\"ejtke\""},
                 {"\u8981[\u3089\u308B]", UNICODE, "\"\\xE8\\xA6\\x81\\xE3\\x82\\x89\" or "},
                 {"(?:xyz){3}", 0, "fragments: \"xyzxyzxyz\"\n"},
                 {"^(?=.*lookahead)\\w", 0, "fragments: \"lookahead\"\n"},
                 {"(?<=lookbehind)\\w", 0, "fragments: \"lookbehind\"\n"},
                 {"Password", PAN_CASELESS | UNICODE, "fragments: \"password\" in any case\n"},
                 {"\\b[0-9a-f]{32}\\b", 0, "sweep: "},
                 {"\\b[0-9a-f]{32}\\b", 0, "length 32 or more; a run of 32 from [0-9a-f]\n"},
                 {"\\w+@\\w+", 0, "; \"@\""},
                 {"a.*b", 0, "confirmation: not needed\n"},
                 {"(\\w+) \\1", 0, "confirmation: by a search\n"},
                 {"word(*ACCEPT)", 0, "no filter: (*ACCEPT)"},
                 {"(?!word)", 0, "no filter: it needs no particular text"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        rig used = sighting(cases[i].pattern, cases[i].flags);
        if (strstr(explain(&used, 0), cases[i].says) == NULL) {
            fail_msg("%s: wanted %s in\n%s", cases[i].pattern, cases[i].says, used.seen.text);
        }
        assert_int_equal(pan_set_info(used.set, PAN_INFO_UNFILTERED),
                         strstr(cases[i].says, "no filter") != NULL);
        rig_free(&used);
    }
}

static void regular_patterns_never_reach_pcre2(void **state)
{
    (void)state;
    const char *const *patterns =
        PATTERNS("^\\w{3} \\d+ sshd\\[\\d+\\]: (?:Failed|Accepted) .{0,40}root$",
                 "\\b(?:\\d{1,3}\\.){3}\\d{1,3}\\b", "(?i)FAILED.*(?:ab)+");
    rig used = rig_from(builder_with_fillers(patterns, UNICODE));
    assert_string_equal(scan(&used,
                             "Dec 1 sshd[7]: Failed abab for root\n10.0.0.1 filler39.\n1.2.3 sshd[",
                             PAN_MODE_WHICH),
                        "0@0 2@0 1@36 42@36");
    assert_int_equal(counter(&used, PAN_COUNTER_MATCHES), 4);
    assert_int_equal(counter(&used, PAN_COUNTER_CONFIRMATIONS), 0);
    assert_int_equal(pan_set_info(used.set, PAN_INFO_DECIDED), 3 + FILLERS);
    assert_string_equal(scan(&used, "- filler39.", PAN_MODE_ALL), "42@0[2,11)");
    assert_int_equal(counter(&used, PAN_COUNTER_CONFIRMATIONS), 0);
    rig_free(&used);
}

static void each_kind_of_query_keeps_pcre2_away(void **state)
{
    (void)state;
    static const struct {
        const char *pattern, *miss, *hit;
    } cases[] = {{"(first).*second\\1?", "second first", "first second"},
                 {"(first).{0,3}second\\1?", "first .. second", "first second"},
                 {"^.{4}(offset)\\1?", "12345offset", "1234offset"},
                 {"(ending)(?!x)..$\\1?", "ending...", "ending.."},
                 {"(?=.*needle)(?=.*other)()\\1", "needle", "other needle"},
                 {"(?=.*needle)(?=.*%)()\\1", "needle", "% needle"},
                 {"(?=.*needle)(?=.*\\d{6})()\\1", "needle 12345", "123456 needle"},
                 {"(\\d{8})\\1?", "1234567 1234567", "12345678"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        rig used = sighting(cases[i].pattern, 0);
        assert_string_equal(scan(&used, cases[i].miss, PAN_MODE_WHICH), "");
        assert_int_equal(counter(&used, PAN_COUNTER_CONFIRMATIONS), 0);
        assert_string_equal(scan(&used, cases[i].hit, PAN_MODE_WHICH), "0@0");
        assert_int_equal(counter(&used, PAN_COUNTER_CONFIRMATIONS), 1);
        rig_free(&used);
    }
}

static void other_scripts_are_no_candidates_for_digits(void **state)
{
    (void)state;
    rig used = rig_of(PATTERNS("\\d{4}"), UNICODE);
    assert_string_equal(scan(&used, "привет, мир\n日本語のテキスト", PAN_MODE_WHICH), "");
    assert_int_equal(counter(&used, PAN_COUNTER_CONFIRMATIONS), 0);
    assert_string_equal(scan(&used, "12\u0663\uFF14", PAN_MODE_WHICH), "0@0");
    rig_free(&used);
}

static void strays_concern_only_the_patterns_that_they_can_hide(void **state)
{
    (void)state;
    rig used = rig_of(PATTERNS("[a-z]{12}\\d", "é"), UNICODE | PAN_CASELESS);
    assert_string_equal(scan(&used, "na\xEFve words\ncaf\xC9", PAN_MODE_WHICH), "1@12");
    assert_int_equal(pan_scratch_counter(used.scratch, 0, PAN_COUNTER_CANDIDATES), 0);
    rig_free(&used);
}

static void confirmation_starts_near_the_hit(void **state)
{
    (void)state;
    /* From the start of the record, PCRE2 would run out of its limit on the run of letters. */
    pan_builder *builder = builder_with_fillers(PATTERNS("(?:a|a){0,30}(?!b)needle"), 0);
    assert_int_equal(pan_builder_set(builder, PAN_OPTION_MATCH_LIMIT, 1000), PAN_OK);
    rig used = rig_from(builder);
    char *tail = repeated(" ", 100, "needle");
    char *text = repeated("a", 100, tail);
    assert_string_equal(scan(&used, text, PAN_MODE_ALL), "0@0[200,206)");
    free(text);
    free(tail);
    rig_free(&used);
}

static void backtracking_and_floods_end_in_a_sweep(void **state)
{
    (void)state;
    static const struct {
        const char *pattern, *piece, *tail;
    } cases[] = {{"needle.*\\d", "needle ", "1"},
                 {"aaaaaaaa[bc]", "a", "b"},
                 {"aaaaaaaa(?:a+)+-\\d", "a", "-1"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        rig used = sighting(cases[i].pattern, 0);
        for (int matches = 0; matches < 2; matches++) {
            char *text = repeated(cases[i].piece, 200000, matches ? cases[i].tail : "");
            assert_string_equal(scan(&used, text, PAN_MODE_WHICH), matches ? "0@0" : "");
            free(text);
        }
        assert_int_equal(counter(&used, PAN_COUNTER_CONFIRMATIONS), 0);
        rig_free(&used);
    }
}

static void many_words_in_one_record_are_each_sought_near_their_hits(void **state)
{
    (void)state;
    enum {
        WORDS = 30000,
        WIDTH = sizeof "w00000 " - 1
    };
    char *text = repeated("w00000 ", 2 * WORDS, "w00000x");
    for (unsigned flags = 0; flags <= PAN_WHOLE_WORD; flags += PAN_WHOLE_WORD) {
        pan_builder *builder = builder_of(PATTERNS("absent"), 0);
        for (size_t i = 0; i < 2 * WORDS; i++) {
            char word[16];
            (void)snprintf(word, sizeof word, "w%05u", (unsigned)(i % WORDS));
            memcpy(text + i * WIDTH, word, WIDTH - 1);
            require(i >= WORDS ||
                    pan_builder_add(builder, word, WIDTH - 1, 0, flags, NULL) == PAN_OK);
        }
        rig used = rig_from(builder);
        for (pan_mode mode = PAN_MODE_ALL; mode <= PAN_MODE_LEFTMOST_LONGEST; mode++) {
            scan(&used, text, mode);
            assert_int_equal(used.seen.hits, 2 * WORDS + (flags == 0));
        }
        assert_memory_equal(used.seen.text, "1@0[0,6) 2@0[7,13) ", 19);
        rig_free(&used);
    }
    free(text);
}

static void a_block_in_which_everything_matches_is_cut(void **state)
{
    (void)state;
    const size_t patterns = 300;
    const size_t lines = 8000;
    pan_builder *builder = builder_of(PATTERNS("^"), 0);
    for (size_t i = 1; i < patterns; i++) {
        require(pan_builder_add(builder, "\\w", 2, 0, 0, NULL) == PAN_OK);
    }
    rig used = rig_from(builder);
    char *text = repeated("a\n", lines, "");
    scan(&used, text, PAN_MODE_FIRST);
    assert_int_equal(used.seen.hits, lines);
    assert_int_equal(pan_scratch_counter(used.scratch, 0, PAN_COUNTER_MATCHES), lines);
    free(text);
    rig_free(&used);
}

static void shuffling_changes_plans_but_not_answers(void **state)
{
    (void)state;
    size_t swept = 0;
    size_t screened = 0;
    const uint64_t seeds = 64;
    for (uint64_t seed = 1; seed <= seeds; seed++) {
        pan_builder *builder = builder_of(PATTERNS("ab(?:cd|e)\\d{3}f", "(?=.*x)(?=.*y)\\d{3}"), 0);
        assert_int_equal(pan_builder_set(builder, PAN_OPTION_SHUFFLE, seed), PAN_OK);
        rig used = rig_from(builder);
        swept += strstr(explain(&used, 0), "sweep") != NULL;
        screened += strstr(explain(&used, 0), "screen") != NULL;
        assert_string_equal(scan(&used, "abe123f\nabcd12f\n123yx\n123x", PAN_MODE_WHICH),
                            "0@0 1@16");
        rig_free(&used);
    }
    assert_in_range(swept, 1, seeds - 1);
    assert_in_range(screened, 1, seeds - 1 - swept);
}

/* Early rules set a horizon, later ones pass it, and then they make it fall. */
static void the_first_rule_is_found_on_either_side_of_the_horizon(void **state)
{
    (void)state;
    pan_builder *builder = builder_of(
        PATTERNS("^\\d\\d", "[a-f]{4}", "\\d\\w\\d", "[g-k]{3}", "[x-z]\\d", "\\W{3}"), 0);
    assert_int_equal(pan_builder_set(builder, PAN_OPTION_CALL_LENGTH, 8), PAN_OK);
    rig used = rig_from(builder);
    for (int round = 0; round < 1000; round++) {
        if (round < 500) {
            assert_string_equal(match(&used, "12 x3", PAN_MODE_CLASSIFY), "0@0[0,2)");
        }
        if (round >= 500 || round % 20 == 19) {
            assert_string_equal(match(&used, "x3 hij", PAN_MODE_CLASSIFY), "3@0[3,6)");
            assert_string_equal(match(&used, "none", PAN_MODE_FIRST), "");
        }
        if (round == 400) {
            assert_string_equal(match(&used, "12 x3", PAN_MODE_WHICH), "0@0 4@0");
        }
    }
    rig_free(&used);
}

static void time_is_counted_only_when_asked_for(void **state)
{
    (void)state;
    rig used = rig_of(PATTERNS("(a)\\1"), 0);
    scan(&used, "aa", PAN_MODE_WHICH);
    assert_int_equal(counter(&used, PAN_COUNTER_NANOSECONDS), 0);
    assert_int_equal(pan_scratch_set(used.scratch, PAN_SCRATCH_TIME_PATTERNS, 1), PAN_OK);
    char *text = repeated("aa\n", 1000, "");
    scan(&used, text, PAN_MODE_WHICH);
    assert_true(counter(&used, PAN_COUNTER_NANOSECONDS) > 0);
    free(text);
    rig_free(&used);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(plans_are_explained),
        cmocka_unit_test(regular_patterns_never_reach_pcre2),
        cmocka_unit_test(each_kind_of_query_keeps_pcre2_away),
        cmocka_unit_test(other_scripts_are_no_candidates_for_digits),
        cmocka_unit_test(strays_concern_only_the_patterns_that_they_can_hide),
        cmocka_unit_test(confirmation_starts_near_the_hit),
        cmocka_unit_test(backtracking_and_floods_end_in_a_sweep),
        cmocka_unit_test(many_words_in_one_record_are_each_sought_near_their_hits),
        cmocka_unit_test(a_block_in_which_everything_matches_is_cut),
        cmocka_unit_test(shuffling_changes_plans_but_not_answers),
        cmocka_unit_test(the_first_rule_is_found_on_either_side_of_the_horizon),
        cmocka_unit_test(time_is_counted_only_when_asked_for),
    };
    return run_test_group(tests);
}
