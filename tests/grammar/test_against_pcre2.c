/* Every valid pattern gets a tree, and PCRE2 agrees with what the tree says. */
#include "support/check.h"

#include <string.h>

#include "meaning.h"

#define LAST_LATIN_1 0xFFU
#define LAST_CYRILLIC 0x4FFU

/* Returns how many of the patterns were valid, and frees them. */
static size_t check_all(case_list *cases, uint32_t last_character)
{
    size_t kept = 0;
    size_t wrong = 0;
    for (size_t i = 0; i < cases->count; i++) {
        meaning verdict = check_meaning(&cases->items[i], last_character);
        if (verdict == MEANING_NO_TREE) {
            print_error("no tree for %s\n", cases->items[i].pattern.bytes);
        }
        kept += verdict == MEANING_KEPT;
        wrong += verdict == MEANING_NO_TREE || verdict == MEANING_CHANGED;
    }
    case_list_free(cases);
    assert_int_equal(wrong, 0);
    return kept;
}

static void hard_cases_keep_their_meaning(void **state)
{
    (void)state;
    case_list cases = {0};
    add_hard_cases(&cases);
    size_t count = cases.count;
    /* One has stray bytes, one is plain text, and later releases refuse a few. */
    assert_true(check_all(&cases, LAST_LATIN_1) > count * 19 / 20);
}

static void release_cases_keep_their_meaning(void **state)
{
    (void)state;
    case_list cases = {0};
    add_release_cases(&cases);
    assert_true(check_all(&cases, LAST_CYRILLIC) > 0);
}

static void pcre2_suite_keeps_its_meaning(void **state)
{
    (void)state;
    case_list cases = {0};
    if (!add_pcre2_suite(&cases)) {
        skip();
    }
    assert_true(check_all(&cases, LAST_LATIN_1) > 1400);
}

static void named_sets_have_the_members_that_pcre2_gives_them(void **state)
{
    (void)state;
    static const char names[] =
        "L L& Lc Lu Ll Lt Lm Lo M Mc Me Mn N Nd Nl No Z Zs Zl Zp C Cc Cf Cn Co Cs P Pc Pd Ps Pe Pi "
        "Pf Po S Sc Sk Sm So Any Xan Xps Xsp Xwd Xuc Latin Latn Common Arabic Armenian Bengali "
        "Cyrillic Devanagari Georgian Greek Han Hangul Hebrew Hiragana Katakana Tamil Thai l_u "
        "sc:Latin Alphabetic";
    static const char posix[] =
        "alnum alpha ascii blank cntrl digit graph lower print punct space upper word xdigit";
    static const char *const modes[] = {"", "i", "u", "p", "iu", "ip", "up", "iup"};
    text_list properties = {0};
    text_list classes = {0};
    text_list_split(&properties, names, strlen(names), ' ');
    text_list_split(&classes, posix, strlen(posix), ' ');
    case_list cases = {0};
    for (size_t mode = 0; mode < COUNT_OF(modes); mode++) {
        unsigned flags = flags_from_letters(modes[mode]);
        for (size_t i = 0; i < properties.count; i++) {
            const char *name = properties.items[i].bytes;
            text_format(&case_list_add(&cases, "", 0, flags)->pattern, "\\p{%s}[\\P{%s}]", name,
                        name);
        }
        for (size_t i = 0; i < classes.count; i++) {
            const char *name = classes.items[i].bytes;
            text_format(&case_list_add(&cases, "", 0, flags)->pattern,
                        "[[:%s:]][[:^%s:]][^[:%s:]][^[:^%s:]]", name, name, name, name);
        }
    }
    text_list_free(&properties);
    text_list_free(&classes);
    size_t count = cases.count;
    assert_int_equal(check_all(&cases, LAST_LATIN_1), count);
}

static void escaped_sets_are_right_for_all_spaces(void **state)
{
    (void)state;
    static const char pattern[] = "\\h\\H\\v\\V[^\\h][\\s][\\x{100}-\\x{2000}]\\W";
    case_list cases = {0};
    case_list_add(&cases, pattern, strlen(pattern), PAN_UTF8);
    assert_int_equal(check_all(&cases, 0x3100), 1);
}

static void first_bytes_of_digits_and_spaces_are_right_for_all_of_unicode(void **state)
{
    (void)state;
    static const char pattern[] = "[\\d[:xdigit:]][\\s[:blank:]]";
    case_list cases = {0};
    case_list_add(&cases, pattern, strlen(pattern), PAN_UTF8 | PAN_UCP);
    assert_int_equal(check_all(&cases, 0x10FFFF), 1);
}

static void random_patterns_keep_their_meaning(void **state)
{
    (void)state;
    seed_range seeds = test_seeds(100);
    size_t kept = 0;
    for (uint64_t seed = seeds.first; seed < seeds.end; seed++) {
        random_source random = {seed};
        pattern_style style = random_style(&random);
        style.exotic = 30;
        case_list cases = {0};
        for (size_t i = 0; i < 20; i++) {
            add_random_subjects(add_random_pattern(&cases, &random, &style), &random, 10);
        }
        kept += check_all(&cases, seed % 16 == 0 ? LAST_CYRILLIC : LAST_LATIN_1);
    }
    assert_true(kept > (seeds.end - seeds.first) * 10);
}

/* Most of these are invalid, which is where vouching could go wrong. */
static void all_short_runs_of_syntax_keep_their_meaning(void **state)
{
    (void)state;
    static const char *const pieces[] = {"[", "]", "-", "^", ":",   ".",       "\\",
                                         "d", "(", ")", "?", "*",   "{",       "}",
                                         "1", ",", "|", "E", "\\Q", "[:word:]"};
    const char *extra = getenv("PAN_EXTRA_SIZE");
    size_t total = 1;
    for (size_t i = 4 + (extra == NULL ? 0 : strtoul(extra, NULL, 10)); i > 0; i--) {
        total = total * COUNT_OF(pieces) + 1;
    }
    size_t kept = 0;
    for (size_t number = 0; number < total; number++) {
        case_list cases = {0};
        pattern_case *added = case_list_add(&cases, "", 0, 0);
        for (size_t rest = number; rest > 0; rest = (rest - 1) / COUNT_OF(pieces)) {
            text_add_string(&added->pattern, pieces[(rest - 1) % COUNT_OF(pieces)]);
        }
        add_random_subjects(added, &(random_source){number}, 1);
        kept += check_all(&cases, strchr(added->pattern.bytes, '[') != NULL ? '~' : 0);
    }
    assert_true(kept > total / 10);
}

/* With an argument, it runs only the test that needs the reference folder. */
int main(int argc, char **argv)
{
    (void)argv;
    const struct CMUnitTest referring[] = {cmocka_unit_test(pcre2_suite_keeps_its_meaning)};
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hard_cases_keep_their_meaning),
        cmocka_unit_test(release_cases_keep_their_meaning),
        cmocka_unit_test(named_sets_have_the_members_that_pcre2_gives_them),
        cmocka_unit_test(escaped_sets_are_right_for_all_spaces),
        cmocka_unit_test(first_bytes_of_digits_and_spaces_are_right_for_all_of_unicode),
        cmocka_unit_test(all_short_runs_of_syntax_keep_their_meaning),
        cmocka_unit_test(random_patterns_keep_their_meaning),
    };
    return argc > 1 ? run_test_group(referring) : run_test_group(tests);
}
