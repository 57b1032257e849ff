/* All small regexes over all short strings, against plain PCRE2. PAN_EXTRA_SIZE=1 goes further. */
#include "support/check.h"

#include "trial_kinds.h"

static void check_world(small_world world)
{
    const char *extra = getenv("PAN_EXTRA_SIZE");
    world.size += extra == NULL ? 0 : strtoul(extra, NULL, 10);
    trial_tally tally = {0};
    assert_int_equal(try_small_world(&world, trial_passes_or_shrinks, &tally), 0);
    assert_true(tally_is_convincing(&tally));
}

static void repeats_and_alternations(void **state)
{
    (void)state;
    check_world((small_world){LIST("a", "ab", "."),
                              LIST("(?:%s)?", "(?:%s)*", "(%s)+?", "(?:%s){2}"), LIST("a", "b"), 4,
                              4, 0});
}

static void longest_matches(void **state)
{
    (void)state;
    check_world((small_world){LIST("a", "ab", "b?"), LIST("(%s)*?", "(%s)+", "(?:%s){0,2}"),
                              LIST("a", "b"), 3, 4, PAN_LONGEST});
}

static void anchors_and_line_ends(void **state)
{
    (void)state;
    for (unsigned flags = 0; flags <= PAN_MULTILINE; flags += PAN_MULTILINE) {
        check_world((small_world){LIST("a", "\\s", "^", "$", "\\b", "\\z"), LIST("(?:%s)*"),
                                  LIST("a", "\r", "\n"), 3, 3, flags});
    }
}

static void lookarounds_and_atomic_groups(void **state)
{
    (void)state;
    check_world((small_world){LIST("a", "ab", "b*", "\\K"),
                              LIST("(?=%s)", "(?!%s)", "(?<=%s)", "(?>%s)", "(?:%s)?+", "(%s)\\1"),
                              LIST("a", "b"), 3, 4, 0});
}

static void case_and_stray_bytes(void **state)
{
    (void)state;
    check_world((small_world){LIST("k", "\u00E9", "\\W", "\\b"), LIST("(?:%s)+", "(?-i:%s)"),
                              LIST("K", "\u212A", "\u00C9", "\351", "\303"), 3, 3,
                              PAN_CASELESS | PAN_UTF8 | PAN_UCP});
}

/* An argument picks tests by name, with wildcards. */
int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(repeats_and_alternations), cmocka_unit_test(longest_matches),
        cmocka_unit_test(anchors_and_line_ends),    cmocka_unit_test(lookarounds_and_atomic_groups),
        cmocka_unit_test(case_and_stray_bytes),
    };
    if (argc > 1) {
        cmocka_set_test_filter(argv[1]);
    }
    return run_test_group(tests);
}
