/* Seeded random sets against plain PCRE2. An argument picks tests by name, with wildcards. */
#include "support/check.h"

#include "trial_kinds.h"

static void check_family(random_family family, uint64_t seeds)
{
    trial_tally tally = {0};
    assert_int_equal(try_random_sets(&family, test_seeds(seeds), trial_passes_or_shrinks, &tally),
                     0);
    assert_true(tally_is_convincing(&tally));
}

static void single_patterns(void **state)
{
    (void)state;
    check_family((random_family){.most_patterns = 1, .subjects = 16}, 600);
}

static void small_sets(void **state)
{
    (void)state;
    check_family((random_family){.most_patterns = 12, .subjects = 6}, 100);
}

static void large_sets(void **state)
{
    (void)state;
    check_family((random_family){.most_patterns = 700, .subjects = 1}, 4);
}

static void related_patterns(void **state)
{
    (void)state;
    check_family((random_family){.most_patterns = 30, .subjects = 3, .related = true}, 40);
}

static void word_lists(void **state)
{
    (void)state;
    check_family((random_family){.most_patterns = 40, .subjects = 2, .plain_words = true}, 40);
}

static void long_subjects(void **state)
{
    (void)state;
    check_family((random_family){.most_patterns = 3, .long_subjects = true}, 30);
}

static void words_in_long_subjects(void **state)
{
    (void)state;
    check_family((random_family){.most_patterns = 50, .plain_words = true, .long_subjects = true},
                 8);
}

static void long_scans(void **state)
{
    (void)state;
    check_family((random_family){.most_patterns = 8, .subjects = 8, .scan_length = 200000}, 6);
}

static void ascii_case(void **state)
{
    (void)state;
    unsigned flags = PAN_ASCII_CASE | PAN_CASELESS | PAN_UTF8;
    check_family((random_family){.most_patterns = 6, .subjects = 8, .flags = flags}, 100);
    check_family(
        (random_family){.most_patterns = 40, .subjects = 2, .flags = flags, .plain_words = true},
        15);
}

static void longest_matches(void **state)
{
    (void)state;
    check_family((random_family){.most_patterns = 4, .subjects = 8, .flags = PAN_LONGEST}, 100);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(single_patterns),
        cmocka_unit_test(small_sets),
        cmocka_unit_test(large_sets),
        cmocka_unit_test(related_patterns),
        cmocka_unit_test(word_lists),
        cmocka_unit_test(long_subjects),
        cmocka_unit_test(words_in_long_subjects),
        cmocka_unit_test(long_scans),
        cmocka_unit_test(ascii_case),
        cmocka_unit_test(longest_matches),
    };
    if (argc > 1) {
        cmocka_set_test_filter(argv[1]);
    }
    return run_test_group(tests);
}
