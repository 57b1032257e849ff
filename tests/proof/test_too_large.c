/* Which patterns are accepted although PCRE2 has no room for them. Trials check their matches. */
#include "support/check.h"

#include <string.h>

#include "support/pattern_case.h"

#define HUGE_PART "(?:[a-z]){2000}"

/* NULL if it is refused. */
static pan_set *build(const char *pattern, unsigned flags, pan_error *error)
{
    pan_builder *builder = NULL;
    pan_set *set = NULL;
    require(pan_builder_new(&builder) == PAN_OK);
    if (pan_builder_add(builder, pattern, strlen(pattern), 0, flags, error) == PAN_OK) {
        require(pan_build(builder, &set) == PAN_OK);
    }
    pan_builder_free(builder);
    return set;
}

static void groups_and_names_come_from_the_parser(void **state)
{
    (void)state;
    static const char pattern[] = "(?<b>1)(2)(?P<ab>3)(?|(?'a'4)|(?'a'5))(?<b>6)" HUGE_PART;
    static const char *const names[] = {NULL, "b", NULL, "ab", "a", "b"};
    assert_false(pcre2_accepts(HUGE_PART));
    pan_set *set = build(pattern, PAN_DUPLICATE_NAMES, NULL);
    require(set != NULL);
    assert_int_equal(pan_group_count(set, 0), COUNT_OF(names) - 1);
    for (size_t group = 1; group < COUNT_OF(names); group++) {
        const char *name = pan_group_name(set, 0, group);
        assert_string_equal(name != NULL ? name : "", names[group] != NULL ? names[group] : "");
    }
    pan_set_free(set);
}

static void size_excuses_no_other_error(void **state)
{
    (void)state;
    static const char *const endings[] = {"\\p{Nope}", "[b-a]",   "(?<n>a)(?<n>b)", "a{2,1}",
                                          "(",         "\\5",     "(?&no)",         "(?=a\\K)",
                                          "(?<=a+)",   "(?(7)a)", "\\x{100}",       "[[:nope:]]"};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        text pattern = {0};
        pan_error error;
        text_format(&pattern, HUGE_PART "%s", endings[i]);
        assert_null(build(pattern.bytes, 0, &error));
        assert_true(error.reason[0] != '\0');
        text_free(&pattern);
    }
}

static void lookarounds_of_one_character_are_no_obstacle(void **state)
{
    (void)state;
    pan_set *set = build("(?<![a-z])" HUGE_PART "(?!\\d)", PAN_WHOLE_WORD, NULL);
    assert_non_null(set);
    pan_set_free(set);
}

/* Written out, they would not fit in any memory. */
static void counts_that_multiply_are_refused(void **state)
{
    (void)state;
    assert_null(build("((((ab){65535}){65535}){65535}){65535}", 0, NULL));
    assert_null(build("(?:(?:(?:(?:){65535}){65535}){65535}){65535}", PAN_WHOLE_LINE, NULL));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(groups_and_names_come_from_the_parser),
        cmocka_unit_test(size_excuses_no_other_error),
        cmocka_unit_test(lookarounds_of_one_character_are_no_obstacle),
        cmocka_unit_test(counts_that_multiply_are_refused),
    };
    return run_test_group(tests);
}
