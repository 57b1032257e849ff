/*
 * The trials can fail. This program has a planner that takes the text of x? and x* as required,
 * and each family of trials must notice.
 */
#include "support/check.h"

#include "trial_kinds.h"

static bool passes_quietly(const trial *tried, trial_tally *tally)
{
    return trial_passes(tried, tally, NULL);
}

static void the_hard_cases_catch_it(void **state)
{
    (void)state;
    case_list cases = {0};
    add_hard_cases(&cases);
    size_t failures = try_cases_alone(&cases, passes_quietly, &(trial_tally){0});
    case_list_free(&cases);
    assert_int_equal(failures, ENOUGH_FAILURES);
}

static void small_regexes_catch_it_and_only_where_it_applies(void **state)
{
    (void)state;
    small_world world = {LIST("a", "ab"), LIST("(?:%s)+"), LIST("a", "b"), 3, 3, 0};
    assert_int_equal(try_small_world(&world, passes_quietly, &(trial_tally){0}), 0);
    world.wrappers = LIST("(?:%s)?");
    assert_true(try_small_world(&world, passes_quietly, &(trial_tally){0}) > 0);
}

static void random_patterns_catch_it(void **state)
{
    (void)state;
    random_family family = {.most_patterns = 1, .subjects = 16};
    assert_int_equal(
        try_random_sets(&family, (seed_range){1, 100}, passes_quietly, &(trial_tally){0}),
        ENOUGH_FAILURES);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_hard_cases_catch_it),
        cmocka_unit_test(small_regexes_catch_it_and_only_where_it_applies),
        cmocka_unit_test(random_patterns_catch_it),
    };
    return run_test_group(tests);
}
