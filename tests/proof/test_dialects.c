/* Patterns from other dialects: the advice on those that PCRE2 accepts, and the hints on the rest.
 */
#include "support/check.h"

#include <string.h>

#include "pandemonium_advice.h"
#include "support/pattern_case.h"

typedef struct {
    const char *pattern;
    text places; /* a letter for each kind, then its spelling */
    text words;
} listener;

static void listen(void *context, const pan_advice *advice)
{
    listener *heard = context;
    text_format(&heard->places, "%c %.*s;", "BES"[advice->kind], (int)advice -> length,
                heard -> pattern + advice -> offset);
    text_add_string(&heard->words, advice->text);
}

static void expect_advice(const char *letters, const char *pattern, const char *places,
                          const char *words)
{
    listener heard = {.pattern = pattern};
    text_clear(&heard.places);
    text_clear(&heard.words);
    assert_int_equal(
        pan_advise(pattern, strlen(pattern), flags_from_letters(letters), listen, &heard), PAN_OK);
    if (strcmp(heard.places.bytes, places) != 0 || strstr(heard.words.bytes, words) == NULL) {
        fail_msg("%s: %s %s", pattern, heard.places.bytes, heard.words.bytes);
    }
    text_free(&heard.places);
    text_free(&heard.words);
}

static void braces_are_told_of_only_where_they_are_text(void **state)
{
    (void)state;
    bool repeats = pcre2_has_loose_braces();
    expect_advice("", "id=\\d{,3};x{,4}", repeats ? "" : "B {,3};", repeats ? "" : "write {0,3} ");
    expect_advice("u", "\351a{1, 2}", repeats ? "" : "B {1, 2};", repeats ? "" : "write {1,2} ");
    expect_advice("", "a{0,3}b\\{,3}[{,3}]\\Q{,3}\\E(?#{,3})c{,}", "", "");
    expect_advice("F", "a{,3}", "", "");
}

static void escapes_are_told_of_only_if_the_same_bytes_would_not_match(void **state)
{
    (void)state;
    expect_advice("u", "\\x89PNG", "E \\x89;", "not bytes");
    expect_advice("", "(*UTF)\\211PNG", "E \\211;", "not bytes");
    expect_advice("u", "caf\\xc3\\xa9", "E \\xc3\\xa9;", "");
    expect_advice("u", "a\\xe2\\x80\\x99s", "E \\xe2\\x80\\x99;", "");
    expect_advice("u", "\\xe9\\x89PNG", "E \\x89;", "");
    expect_advice("u", "\\xe2\\x80[\\x98\\x99]", "E \\x80;", "");
    expect_advice("u", "[^\\x80-\\xff]", "E \\x80-\\xff;", "");
    expect_advice("", "\\x89PNG[\\x80-\\xff]", "", "");
    expect_advice("u", "caf\\xe9 \\xa9\\xff\\xd8 \\x85\\x{89}[\\x7f-\\x9f\\xc0-\\xff]\\\\x89", "",
                  "");
}

static void operators_of_basic_syntax_are_a_kind_of_their_own(void **state)
{
    (void)state;
    expect_advice("", "a\\|b", "S \\|;", "| between");
    expect_advice("", "\\<word\\>", "S \\<;", "\\b");
    expect_advice("", "a\\{2\\}", "S \\{;", "count");
    expect_advice("u", "\\x89\\|", "E \\x89;S \\|;", "");
    expect_advice("", "a\\\\|b[\\|]\\Q\\|\\E\\{a\\}", "", "");
}

static void lines_are_one_pattern_only_in_extended_mode(void **state)
{
    (void)state;
    static const struct {
        const char *letters, *lines;
        int one;
    } cases[] = {{"", "(?x)\n\\d{3}\n- a", 1},
                 {"", "(?ix) a # note\nb", 1},
                 {"", "(*UCP)(?x: a\r\n b)", 1},
                 {"x", "a\nb", 1},
                 {"", "a\n(?x)b\nc", 0},
                 {"", "(?x:a)\nb", 0},
                 {"", "\\(?x)\nb", 0},
                 {"", "[(?x)]\nb", 0},
                 {"F", "(?x)\nb", 0},
                 {"", "(?x)a", 0},
                 {"", "", 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        int one = -1;
        assert_int_equal(pan_is_one_extended_pattern(cases[i].lines, strlen(cases[i].lines),
                                                     flags_from_letters(cases[i].letters), &one),
                         PAN_OK);
        if (one != cases[i].one) {
            fail_msg("%s", cases[i].lines);
        }
    }
}

static void a_character_is_named_in_any_spelling_but_not_by_a_range(void **state)
{
    (void)state;
    static const struct {
        const char *letters, *pattern;
        uint32_t character;
        int named;
    } cases[] = {{"u", "^\\x{feff}a", 0xFEFF, 1},
                 {"uF", "\357\273\277", 0xFEFF, 1},
                 {"", "\\xef\\xEF\\xBB\\277", 0xFEFF, 1},
                 {"", "\\xef.\\xbb\\xbf", 0xFEFF, 0},
                 {"", "[\\xef\\xbb\\xbf]", 0xFEFF, 0},
                 {"u", "\\xef\\xbb\\xbf", 0xFEFF, 0},
                 {"u", "\200", 0x20AC, 1},
                 {"", "[^\\0]", 0, 1},
                 {"", "[^\\x00-\\x7f]", 0, 0},
                 {"", "[\\0-a\\c@]", 0, 1},
                 {"", "[\\n-\\r]\\\\r(?#\\r)", '\r', 0},
                 {"", "[\\r-]", '\r', 1},
                 {"", "[a-c]", '-', 0},
                 {"", "[a-]", '-', 1},
                 {"", "[a]", ']', 0},
                 {"", "[]]", ']', 1},
                 {"", "", 0, 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        int named = -1;
        assert_int_equal(pan_names_character(cases[i].pattern, strlen(cases[i].pattern),
                                             flags_from_letters(cases[i].letters),
                                             cases[i].character, &named),
                         PAN_OK);
        if (named != cases[i].named) {
            fail_msg("%s", cases[i].pattern);
        }
    }
}

static void bad_arguments_are_refused(void **state)
{
    (void)state;
    int one = 0;
    assert_int_equal(pan_advise(NULL, 1, 0, listen, NULL), PAN_ERROR_ARGUMENT);
    assert_int_equal(pan_advise("a", 1, 0, NULL, NULL), PAN_ERROR_ARGUMENT);
    assert_int_equal(pan_advise(NULL, 0, 0, listen, NULL), PAN_OK);
    assert_int_equal(pan_is_one_extended_pattern(NULL, 1, 0, &one), PAN_ERROR_ARGUMENT);
    assert_int_equal(pan_is_one_extended_pattern("a", 1, 0, NULL), PAN_ERROR_ARGUMENT);
    assert_int_equal(pan_names_character("a", 1, 0, 0x110000, &one), PAN_ERROR_ARGUMENT);
}

static pan_status add(const char *pattern, pan_error *error)
{
    pan_builder *builder = NULL;
    require(pan_builder_new(&builder) == PAN_OK);
    pan_status status = pan_builder_add(builder, pattern, strlen(pattern), 0, PAN_UTF8, error);
    pan_builder_free(builder);
    return status;
}

static void a_refusal_gives_a_spelling_that_works(void **state)
{
    (void)state;
    static const struct {
        const char *refused, *hint, *mended;
    } cases[] = {{"[\\w-.]+@", "write \\-", "[\\w\\-.]+@"},
                 {"[+-\\d]", "write \\-", "[+\\-\\d]"},
                 {"\\d\\u00e9\\d", "write \\x{00e9}", "\\x{00e9}"},
                 {"[\\u4e00-\\u9fff]", "write \\x{4e00}", "\\x{4e00}"},
                 {"\\uD83D\\uDE00", "write \\x{1f600}", "\\x{1f600}"},
                 {"\\u{1F600}", "write \\x{1f600}", "\\x{1f600}"},
                 {"\\U0001F600", "write \\x{1f600}", "\\x{1f600}"},
                 {"[\\uD800-\\uDBFF]", "\\x{10000}-\\x{10FFFF}", "[\\x{10000}-\\x{10FFFF}]"},
                 {"\\N{EURO SIGN}", "\\x{20ac}", "\\x{20ac}"},
                 {"\\p{Alnum}\\d", "write [[:alnum:]]", "[[:alnum:]]"},
                 {"\\P{XDigit}", "write [[:^xdigit:]]", "[[:^xdigit:]]"},
                 {"\\p{IsCyrillic}", "write \\p{Cyrillic}", "\\p{Cyrillic}"},
                 {"\\P{General_Category=Letter}", "write \\P{L}", "\\P{L}"},
                 {"(?P<v>a)|(?P<v>b)", "(?J)", "(?J)(?P<v>a)|(?P<v>b)"},
                 {"(?<=a+)b", "A\\KB", "a+\\Kb"},
                 {"(?<!a{1,300})b", "AB(*SKIP)(*F)|B", "a{1,300}b(*SKIP)(*F)|b"},
                 {"a[^]*", "[\\s\\S]", "a[\\s\\S]*"},
                 {"(?iu)a", "leave out", "(?i)a"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        pan_error error;
        assert_int_equal(add(cases[i].refused, &error), PAN_ERROR_PATTERN);
        if (strstr(error.reason, cases[i].hint) == NULL) {
            fail_msg("%s: %s", cases[i].refused, error.reason);
        }
        assert_int_equal(add(cases[i].mended, &error), PAN_OK);
    }
}

static void other_refusals_get_no_hint(void **state)
{
    (void)state;
    static const char *const patterns[] = {"\\p{IsNothing}", "\\u12", "\\L", "[a", "(?~a)", "(a"};
    for (size_t i = 0; i < COUNT_OF(patterns); i++) {
        pan_error error;
        assert_int_equal(add(patterns[i], &error), PAN_ERROR_PATTERN);
        assert_null(strstr(error.reason, "; "));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(braces_are_told_of_only_where_they_are_text),
        cmocka_unit_test(escapes_are_told_of_only_if_the_same_bytes_would_not_match),
        cmocka_unit_test(operators_of_basic_syntax_are_a_kind_of_their_own),
        cmocka_unit_test(lines_are_one_pattern_only_in_extended_mode),
        cmocka_unit_test(a_character_is_named_in_any_spelling_but_not_by_a_range),
        cmocka_unit_test(bad_arguments_are_refused),
        cmocka_unit_test(a_refusal_gives_a_spelling_that_works),
        cmocka_unit_test(other_refusals_get_no_hint),
    };
    return run_test_group(tests);
}
