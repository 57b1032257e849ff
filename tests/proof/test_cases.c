/* Chosen patterns against plain PCRE2: each alone, and all together as one set. */
#include "support/check.h"

#include "trial_kinds.h"

static void check_alone(case_list *cases)
{
    trial_tally tally = {0};
    size_t failures = try_cases_alone(cases, trial_passes_or_shrinks, &tally);
    size_t count = cases->count;
    case_list_free(cases);
    assert_int_equal(failures, 0);
    assert_true(tally_is_convincing(&tally));
    assert_true(tally.patterns > count * 2 * 9 / 10);
}

static void check_together(case_list *cases, size_t rounds)
{
    trial_tally tally = {0};
    random_source random = {1};
    bool passed = true;
    for (size_t i = 0; i < rounds && passed; i++) {
        trial together = {cases->items, cases->count,
                          i == 0 ? default_setup() : random_setup(&random)};
        passed = trial_passes_or_shrinks(&together, &tally);
    }
    size_t count = cases->count;
    case_list_free(cases);
    assert_true(passed);
    assert_true(tally.patterns > count * rounds * 8 / 10);
    tally_is_convincing(&tally);
}

static void hard_cases_alone(void **state)
{
    (void)state;
    case_list cases = {0};
    add_hard_cases(&cases);
    check_alone(&cases);
}

static void hard_cases_together(void **state)
{
    (void)state;
    case_list cases = {0};
    add_hard_cases(&cases);
    check_together(&cases, 4);
}

static void hard_cases_under_each_flag(void **state)
{
    (void)state;
    for (unsigned flag = PAN_CASELESS; flag <= PAN_DUPLICATE_NAMES; flag <<= 1) {
        case_list cases = {0};
        add_hard_cases(&cases);
        for (size_t i = 0; i < cases.count; i++) {
            cases.items[i].flags ^= flag;
        }
        check_together(&cases, 1);
    }
}

static void pcre2_suite_alone(void **state)
{
    (void)state;
    case_list cases = {0};
    if (!add_pcre2_suite(&cases)) {
        skip();
    }
    check_alone(&cases);
}

static void pcre2_suite_together(void **state)
{
    (void)state;
    case_list cases = {0};
    if (!add_pcre2_suite(&cases)) {
        skip();
    }
    check_together(&cases, 1);
}

/* The largest trial runs only when there is an argument, and then alone. */
int main(int argc, char **argv)
{
    (void)argv;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hard_cases_alone),
        cmocka_unit_test(hard_cases_together),
        cmocka_unit_test(hard_cases_under_each_flag),
        cmocka_unit_test(pcre2_suite_alone),
    };
    const struct CMUnitTest largest[] = {cmocka_unit_test(pcre2_suite_together)};
    return argc > 1 ? run_test_group(largest) : run_test_group(tests);
}
