/*
 * What the library and its oracle rely on in the linked PCRE2. A failure here means that a new
 * release of PCRE2 needs a look. Faults of PCRE2 that we avoid are not pinned: they may be mended.
 */
#include "support/check.h"

#include <ctype.h>
#include <string.h>

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include "support/text.h"

#define NO_MATCH PCRE2_ERROR_NOMATCH

static pcre2_code *try_compile(const char *pattern, uint32_t options)
{
    int error = 0;
    size_t offset = 0;
    return pcre2_compile((PCRE2_SPTR)pattern, PCRE2_ZERO_TERMINATED, options, &error, &offset,
                         NULL);
}

/* The start of the match, or PCRE2's negative code. Frees the code. */
static int start_of_match(pcre2_code *code, const char *subject, size_t from,
                          pcre2_match_context *context)
{
    require(code != NULL);
    pcre2_match_data *found = pcre2_match_data_create(1, NULL);
    int result = pcre2_match(code, (PCRE2_SPTR)subject, strlen(subject), from, 0, found, context);
    result = result < 0 ? result : (int)pcre2_get_ovector_pointer(found)[0];
    pcre2_match_data_free(found);
    pcre2_code_free(code);
    return result;
}

static void matches_start_where_the_planner_expects(void **state)
{
    (void)state;
    static const struct {
        const char *pattern, *subject;
        size_t from;
        uint32_t options;
        int start;
    } facts[] = {
        /* What makes it unsound to start near a hit. */
        {"a+(*COMMIT)bc", "ax abc", 0, 0, NO_MATCH},
        {"a+(*COMMIT)bc", "ax abc", 3, 0, 3},
        {"\\Ga", "ba", 1, 0, 1},
        {"a\\Kb", "ab", 0, 0, 1},
        {"(*CRLF).A", "\r\nA", 1, 0, 1},
        /* What makes it sound: the text before the offset still counts. */
        {"^a", "ba", 1, 0, NO_MATCH},
        {"\\ba", "ba", 1, 0, NO_MATCH},
        {"(?<=b)a", "ba", 1, 0, 1},
        /* Required text. A short ovector still means a match. */
        {"(a(*ACCEPT)b)cd", "a", 0, 0, 0},
        {"(?=foo)?bar", "bar", 0, 0, 0},
        /* Line ends. */
        {"a$", "a\n", 0, 0, 0},
        {"a$", "a\r", 0, 0, NO_MATCH},
        {"^$", "a\n", 0, PCRE2_MULTILINE, NO_MATCH},
        {"a.", "a\r", 0, 0, 0},
        /* Case. */
        {"k", "\u212A", 0, PCRE2_CASELESS | PCRE2_UTF, 0},
        {"[a-z]", "\u017F", 0, PCRE2_CASELESS | PCRE2_UTF, 0},
        {"\u00DF", "ss", 0, PCRE2_CASELESS | PCRE2_UTF, NO_MATCH},
        {"k", "\u212A", 0, PCRE2_CASELESS | PCRE2_UCP, NO_MATCH},
        {"\351", "\311", 0, PCRE2_CASELESS | PCRE2_UCP, 0},
        {"\351", "\311", 0, PCRE2_CASELESS, NO_MATCH},
        {"\\w", "\u212A\u00E9", 0, PCRE2_CASELESS | PCRE2_UTF, NO_MATCH},
    };
    for (size_t i = 0; i < COUNT_OF(facts); i++) {
        pcre2_code *code = try_compile(facts[i].pattern, facts[i].options);
        int start = start_of_match(code, facts[i].subject, facts[i].from, NULL);
        if (start != facts[i].start) {
            fail_msg("%s on %s gives %d", facts[i].pattern, facts[i].subject, start);
        }
    }
}

static void only_two_high_characters_fold_to_ascii(void **state)
{
    (void)state;
    text everything = {0};
    for (uint32_t character = 0x80; character <= 0x10FFFF; character++) {
        if ((character < 0xD800 || character > 0xDFFF) && character != 0x17F &&
            character != 0x212A) {
            text_add_character(&everything, character, true);
        }
    }
    pcre2_code *code = try_compile("[\\x00-\\x7f]", PCRE2_CASELESS | PCRE2_UTF | PCRE2_UCP);
    int start = start_of_match(code, everything.bytes, 0, NULL);
    text_free(&everything);
    assert_int_equal(start, NO_MATCH);
}

static void built_in_tables_are_those_of_the_c_locale(void **state)
{
    (void)state;
    for (int byte = 1; byte < 256; byte++) {
        const char subject[] = {(char)byte, '\0'};
        assert_int_equal(start_of_match(try_compile("\\w", 0), subject, 0, NULL) == 0,
                         isalnum(byte) || byte == '_');
        assert_int_equal(start_of_match(try_compile("\\s", 0), subject, 0, NULL) == 0,
                         isspace(byte) != 0);
    }
}

static void a_limit_is_an_error_and_not_a_mismatch(void **state)
{
    (void)state;
    pcre2_match_context *context = pcre2_match_context_create(NULL);
    pcre2_set_match_limit(context, 1000);
    int result = start_of_match(try_compile("(a+)+$", 0), "aaaaaaaaaaaaaaaaaaaaab", 0, context);
    pcre2_match_context_free(context);
    assert_int_equal(result, PCRE2_ERROR_MATCHLIMIT);
}

static void the_jit_does_not_fall_back_when_its_stack_overflows(void **state)
{
    (void)state;
    pcre2_code *code = try_compile("^(a|b)*$", 0);
    if (pcre2_jit_compile(code, PCRE2_JIT_COMPLETE) != 0) {
        pcre2_code_free(code);
        skip();
        return;
    }
    text subject = {0};
    text_add_copies(&subject, "ab", 10000);
    int with_jit = start_of_match(code, subject.bytes, 0, NULL);
    int without = start_of_match(try_compile("^(a|b)*$", 0), subject.bytes, 0, NULL);
    text_free(&subject);
    assert_int_equal(with_jit, PCRE2_ERROR_JIT_STACKLIMIT);
    assert_int_equal(without, 0);
}

static void only_its_size_shows_that_jit_code_was_made(void **state)
{
    (void)state;
    pcre2_code *code = try_compile("(*NO_JIT)a", 0);
    size_t size = 1;
    pcre2_jit_compile(code, PCRE2_JIT_COMPLETE);
    pcre2_pattern_info(code, PCRE2_INFO_JITSIZE, &size);
    pcre2_code_free(code);
    assert_int_equal(size, 0);
}

static void nesting_stops_where_the_grammar_does(void **state)
{
    (void)state;
    for (size_t depth = 250; depth <= 251; depth++) {
        text pattern = {0};
        text_add_copies(&pattern, "(", depth);
        text_add_copies(&pattern, ")", depth);
        pcre2_code *code = try_compile(pattern.bytes, 0);
        bool compiled = code != NULL;
        pcre2_code_free(code);
        text_free(&pattern);
        assert_int_equal(compiled, depth == 250);
    }
}

static void keep_is_refused_in_lookarounds(void **state)
{
    (void)state;
    assert_null(try_compile("(?=ab\\K)", 0));
    assert_null(try_compile("(?<=\\Ka)", 0));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(matches_start_where_the_planner_expects),
        cmocka_unit_test(only_two_high_characters_fold_to_ascii),
        cmocka_unit_test(built_in_tables_are_those_of_the_c_locale),
        cmocka_unit_test(a_limit_is_an_error_and_not_a_mismatch),
        cmocka_unit_test(the_jit_does_not_fall_back_when_its_stack_overflows),
        cmocka_unit_test(only_its_size_shows_that_jit_code_was_made),
        cmocka_unit_test(nesting_stops_where_the_grammar_does),
        cmocka_unit_test(keep_is_refused_in_lookarounds),
    };
    return run_test_group(tests);
}
