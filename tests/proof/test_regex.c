/* The library's ways of running PCRE2. */
#include "support/check.h"

#include "regex/source.h"
#include "support/pattern_case.h"

#define MATCH_LIMIT 10000000U
#define MEMORY_LIMIT (64U << 20)

static pan_regex *compile(const char *pattern, pan_regex_use use)
{
    pan_source source = {(const uint8_t *)pattern, strlen(pattern), 0};
    pan_regex *regex = NULL;
    require(pan_source_compile(&source, use, &regex, &(pan_error){0}) == PAN_OK);
    return regex;
}

static pan_subject subject_of(const char *string)
{
    return (pan_subject){(const uint8_t *)string, strlen(string)};
}

static void a_budget_ends_a_run_and_leaves_the_limit(void **state)
{
    (void)state;
    pan_subject subject = subject_of("aaaaaaaaaaaaaaaa-b");
    pan_runner *runner = pan_runner_new(MATCH_LIMIT, MEMORY_LIMIT);
    for (pan_regex_use use = PAN_REGEX_INTERPRET; use <= PAN_REGEX_JIT; use++) {
        pan_regex *regex = compile("(a+)*b", use);
        assert_int_equal(pan_regex_try(runner, regex, subject, 0, false, 100), PAN_RUN_GAVE_UP);
        assert_int_equal(pan_regex_try(runner, regex, subject, 16, false, 100), PAN_RUN_MATCH);
        assert_int_equal(pan_regex_run(runner, regex, subject, 0, false), PAN_RUN_MATCH);
        assert_int_equal(pan_runner_span(runner, 0).start, 17);
        pan_regex_free(regex);
    }
    pan_runner_free(runner);
}

static void a_runner_counts_what_a_deep_match_made_it_keep(void **state)
{
    (void)state;
    text deep = {0};
    text_add_copies(&deep, "ab", 10000);
    pan_runner *runner = pan_runner_new(MATCH_LIMIT, MEMORY_LIMIT);
    pan_regex *regex = compile("^(a|b)*$", PAN_REGEX_JIT);
    size_t before = pan_runner_bytes(runner);
    assert_int_equal(pan_regex_run(runner, regex, subject_of(deep.bytes), 0, false), PAN_RUN_MATCH);
    assert_true(pan_runner_bytes(runner) > before + deep.length);
    assert_true(pan_regex_bytes(regex) > 0);
    pan_regex_free(regex);
    pan_runner_free(runner);
    text_free(&deep);
}

static void captures_are_dropped_only_if_nothing_reads_them(void **state)
{
    (void)state;
    static const struct {
        const char *pattern;
        uint32_t groups;
    } cases[] = {{"(a)(b)+", 0},
                 {"(a)(?<n>b)\\1", 2},
                 {"(a)(?1)", 1},
                 {"(a)?(?(1)b)", 1},
                 {"(?|(?<m>a)|(b)(?<n>c))", 2}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        pan_regex *regex = compile(cases[i].pattern, PAN_REGEX_JIT_WITHOUT_CAPTURES);
        assert_int_equal(pan_regex_groups(regex), cases[i].groups);
        pan_regex_free(regex);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_budget_ends_a_run_and_leaves_the_limit),
        cmocka_unit_test(a_runner_counts_what_a_deep_match_made_it_keep),
        cmocka_unit_test(captures_are_dropped_only_if_nothing_reads_them),
    };
    return run_test_group(tests);
}
