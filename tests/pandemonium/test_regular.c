/* Regular patterns: they never give up, may be too large for PCRE2, and can take the longest match.
 * The long cases would run for hours if they were quadratic. */
#include <stdio.h>
#include <string.h>

#include "pandemonium/harness.h"

static void backtracking_is_left_to_the_automata(void **state)
{
    (void)state;
    static const struct {
        const char *pattern, *piece, *tail;
        size_t times;
        const char *spans;
    } cases[] = {{"(\\w+\\s?)+: denied", "сервер ", "! я: denied", 20, "0@0[262,272)[262,264)"},
                 {"([a-z0-9]+[._-]?)+@[a-z]+\\.org", "3f9a", " bo@a.org", 15, "0@0[61,69)[61,63)"},
                 {"([a-z0-9-]+\\.)+[a-z]{2,}", "c0ffee", " a.io", 200000,
                  "0@0[1200001,1200005)[1200001,1200003)"},
                 {"(?>a|ab)++c", "a", "b ac", 1000000, "0@0[1000002,1000004)"},
                 {"[a-z]++(?!\\d)", "a", "1 b", 1000000, "0@0[1000002,1000003)"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        rig used = rig_of(PATTERNS(cases[i].pattern), UNICODE);
        char *text = repeated(cases[i].piece, cases[i].times, cases[i].tail);
        assert_string_equal(scan(&used, text, PAN_MODE_WHICH), "0@0");
        assert_string_equal(scan(&used, text, PAN_MODE_ALL), cases[i].spans);
        assert_string_equal(match(&used, text, PAN_MODE_LEFTMOST_LONGEST), cases[i].spans);
        assert_int_equal(counter(&used, PAN_COUNTER_GAVE_UP), 0);
        free(text);
        rig_free(&used);
    }
}

static void all_matches_of_a_record_take_linear_time(void **state)
{
    (void)state;
    const size_t times = 300000;
    char *text = repeated("1.2 ", times, "");
    rig used = rig_of(PATTERNS("\\..*", "[0-9.]+"), 0);
    scan(&used, text, PAN_MODE_LEFTMOST_LONGEST);
    assert_int_equal(used.seen.hits, times);
    rig_free(&used);
    used = rig_of(PATTERNS("1.*x|1"), 0);
    scan(&used, text, PAN_MODE_ALL);
    assert_int_equal(used.seen.hits, times);
    rig_free(&used);
    free(text);
}

/* A pattern starts in the interpreter, and gets JIT code after some records. */
static void faults_of_the_jit_are_avoided(void **state)
{
    (void)state;
    static const struct {
        const char *pattern, *text, *spans;
    } cases[] = {{"(?>\\s+?)1", "x  1ab", "0@0[2,4)"},
                 {"(?>\\s+?)1(?!zz)", "x  1ab", "0@0[2,4)"},
                 {"(?>.+?b)\\d", "abab1", "0@0[1,5)"},
                 {"(?>[a-z]*+|\\S)\\d", "ab-1", "0@0[3,4)"},
                 {"[ab](2|1)*+a", "a1ba", "0@0[2,4)[-)"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        rig used = rig_of(PATTERNS(cases[i].pattern), 0);
        for (size_t round = 0; round < 200; round++) {
            assert_string_equal(match(&used, cases[i].text, PAN_MODE_CLASSIFY), cases[i].spans);
        }
        rig_free(&used);
    }
}

static void the_longest_match_is_taken_on_request(void **state)
{
    (void)state;
    static const struct {
        const char *pattern, *text, *first, *longest;
    } cases[] = {{"(a|ab)(c|bcd)?", "abc", "0@0[0,1)[0,1)[-)", "0@0[0,3)[0,2)[2,3)"},
                 {"\\d|\\d\\d|2[0-5]\\d", "254", "0@0[0,1)", "0@0[0,3)"},
                 {"a+?", "aaa", "0@0[0,1)", "0@0[0,3)"},
                 {"a*a?b?(?:bc)?", "abc", "0@0[0,2)", "0@0[0,3)"},
                 {"[ab]*b[ac]*", "abac", "0@0[0,4)", "0@0[0,4)"},
                 {"(a|ab)\\1?", "ab", "0@0[0,1)[0,1)", "0@0[0,1)[0,1)"}};
    for (size_t i = 0; i < 2 * (sizeof cases / sizeof *cases); i++) {
        rig used = rig_of(PATTERNS(cases[i / 2].pattern), i % 2 ? PAN_LONGEST : 0);
        assert_string_equal(match(&used, cases[i / 2].text, PAN_MODE_CLASSIFY),
                            i % 2 ? cases[i / 2].longest : cases[i / 2].first);
        rig_free(&used);
    }
}

static void what_pcre2_has_no_room_for_is_matched(void **state)
{
    (void)state;
    enum {
        DOMAINS = 6000,
        WIDTH = sizeof "host0000\\.org|" - 1
    };
    char *list = repeated("host0000\\.org|", DOMAINS, "");
    for (size_t i = 0; i < DOMAINS; i++) {
        (void)snprintf(list + i * WIDTH, WIDTH + 1, "host%04u\\.org|", (unsigned)i);
    }
    char *domains = repeated("@(?<host>", 1, list);
    domains[strlen(domains) - 1] = ')';
    rig used = rig_of(PATTERNS(domains, "id=([A-Z]|[0-9]|[xyz]){1,1500}"), 0);
    assert_string_equal(scan(&used, "a@host5999.org\n@host6000.org\nid=AB12x", PAN_MODE_ALL),
                        "0@0[1,14)[2,14) 1@29[0,8)[7,8)");
    assert_string_equal(pan_group_name(used.set, 0, 1), "host");
    rig_free(&used);
    free(domains);
    free(list);
}

static void a_long_literal_needs_no_pcre2(void **state)
{
    (void)state;
    char *word = repeated("ж", 40000, "");
    char *text = repeated("Ж", 40000, "!");
    rig used = rig_of(PATTERNS(word), UNICODE | PAN_LITERAL | PAN_CASELESS | PAN_WHOLE_WORD);
    assert_string_equal(match(&used, text, PAN_MODE_CLASSIFY), "0@0[0,80000)");
    rig_free(&used);
    free(text);
    free(word);
}

static void counts_that_multiply_are_refused(void **state)
{
    (void)state;
    static const struct {
        const char *pattern, *says;
    } cases[] = {{"(((ab){1000}){1000}){1000}", "too large: past the limit of"},
                 {"(a|bc){1,20000}\\1", "too large"}};
    pan_builder *builder = builder_of(PATTERNS("a"), 0);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        pan_error error;
        const char *pattern = cases[i].pattern;
        assert_int_equal(pan_builder_add(builder, pattern, strlen(pattern), 0, 0, &error),
                         PAN_ERROR_PATTERN);
        assert_non_null(strstr(error.reason, cases[i].says));
    }
    pan_builder_free(builder);
}

/* The record is cut around each "word", and the cuts must not pass for its end or for an edge. */
static void excerpts_give_the_matches_of_the_whole_record(void **state)
{
    (void)state;
    char *gap = repeated("\u00E9-", 40, "");
    char text[1024];
    snprintf(text, sizeof text, "%sword%swordswordword %sword", gap, gap, gap);
    rig used = rig_of(PATTERNS(".?word(?:s|\\b)", "word(?:.{0,2}|.{3})$"), UNICODE | PAN_LONGEST);
    assert_string_equal(scan(&used, text, PAN_MODE_ALL),
                        "0@0[243,249) 0@0[252,257) 0@0[377,382) 1@0[378,382)");
    rig_free(&used);
    free(gap);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(backtracking_is_left_to_the_automata),
        cmocka_unit_test(all_matches_of_a_record_take_linear_time),
        cmocka_unit_test(faults_of_the_jit_are_avoided),
        cmocka_unit_test(the_longest_match_is_taken_on_request),
        cmocka_unit_test(what_pcre2_has_no_room_for_is_matched),
        cmocka_unit_test(a_long_literal_needs_no_pcre2),
        cmocka_unit_test(counts_that_multiply_are_refused),
        cmocka_unit_test(excerpts_give_the_matches_of_the_whole_record),
    };
    return run_test_group(tests);
}
