/* Chosen patterns against plain PCRE2: each alone, and all together as one set. */
#include "support/check.h"

#include <string.h>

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

static void ascii_case_cases_alone(void **state)
{
    (void)state;
    case_list cases = {0};
    add_ascii_case_cases(&cases);
    check_alone(&cases);
}

static void release_cases_alone(void **state)
{
    (void)state;
    case_list cases = {0};
    trial_tally tally = {0};
    add_release_cases(&cases);
    size_t failures = try_cases_alone(&cases, trial_passes_or_shrinks, &tally);
    case_list_free(&cases);
    assert_int_equal(failures, 0);
    assert_true(tally.matching > 0);
}

static pan_action count_hit(void *context, const pan_hit *hit)
{
    *(size_t *)context += hit->gave_up == NULL;
    return PAN_CONTINUE;
}

/* The oracle cannot judge these: it has no edge after (*ACCEPT), and it excuses faults. */
static void known_answers_hold_on_every_release(void **state)
{
    (void)state;
    static const struct {
        const char *flags, *pattern, *subject;
        size_t matches;
    } cases[] = {{"l", "(?a)a(*ACCEPT)", "abc", 0},
                 {"l", "(?a)a(*ACCEPT)", "a", 1},
                 {"", "(?<=(?:a)?+)a", "a", 0},
                 {"", "a*(?:bc)?+a()\\1", "aa", 1},
                 {"", "a*(?>(?:bc)*)a()\\1", "aa", 1},
                 {"", "(?=a)b?a", "ba aa", 3},
                 {"", "(?=a)b?a()\\1", "a", 1},
                 {"", "\\b(?:(?=a)b?a|(?=a)c?a)()\\1", "a", 1},
                 {"w", "(*CASELESS_RESTRICT)(?[[a]])(*ACCEPT)", "ab a", 1},
                 {"", "(WARN|INFO)[12]{0,2}", "an INFO line", 1},
                 {"", "(WARN|INFO)[12]{0,2}(?!\\1)", "an INFO line", 1},
                 {"", "(*UCP)(WARN|INFO)[12]{0,2}(*PRUNE)", "an INFO line", 1},
                 {"iupa", "\\w\u00E9k", "\u00C9\u00E9K \u00E9\u00C9k \u00E9\u00E9\u212A", 1},
                 {"ipa", "\351", "\311\351", 1},
                 {"iupaFw", "k", "K \u212A \u00E9k", 1},
                 {"iua", "(k)\\1", "kK \u212Ak", 1}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        if (!pcre2_accepts(cases[i].pattern)) {
            continue;
        }
        pan_builder *builder = NULL;
        pan_set *set = NULL;
        pan_scratch *scratch = NULL;
        require(pan_builder_new(&builder) == PAN_OK &&
                pan_builder_add(builder, cases[i].pattern, strlen(cases[i].pattern), 0,
                                flags_from_letters(cases[i].flags), NULL) == PAN_OK &&
                pan_build(builder, &set) == PAN_OK && pan_scratch_new(set, &scratch) == PAN_OK);
        /* The JIT takes over once a pattern is busy. */
        for (size_t round = 0; round < 200; round++) {
            size_t matches = 0;
            pan_match(scratch, cases[i].subject, strlen(cases[i].subject), PAN_MODE_ALL, count_hit,
                      &matches);
            if (matches != cases[i].matches) {
                fail_msg("%s has %zu matches in round %zu", cases[i].pattern, matches, round);
            }
        }
        pan_scratch_free(scratch);
        pan_set_free(set);
        pan_builder_free(builder);
    }
}

static case_list flood_cases(random_source *random)
{
    static const char *const endings[] = {"",    "",     "b",     "k",   "\u00E9",   "$",
                                          "\\r", "\\d+", "(?=b)", "\\b", "[b-k]\\s", "(a)\\1b"};
    static const char *const letters[] = {"", "", "w", "l", "iu", "iuw", "up"};
    static const char *const oddities[] = {"", "b", " aaaaaa ", "\u212A ", "\351", "\r", "7"};
    case_list cases = {0};
    for (size_t i = random_between(random, 17, 45); i > 0; i--) {
        const char *flags = letters[random_below(random, COUNT_OF(letters))];
        text *pattern = &case_list_add(&cases, "aaaaaa", 6, flags_from_letters(flags))->pattern;
        text_add_copies(pattern, "a", i % 2 * random_below(random, 60));
        text_add_string(pattern, endings[random_below(random, COUNT_OF(endings))]);
    }
    /* A walk over this keeps more ways open than it has room for. */
    case_list_add(&cases, "baaaaaa(?:aa|ab)*\\d", 19, 0);
    for (size_t i = 0; i < 4; i++) {
        text *subject = text_list_add(&cases.items[0].subjects);
        text_add_string(subject, "b");
        for (size_t part = 0; part < 2; part++) {
            text_add_copies(subject, "a", random_below(random, 1500));
            text_add_string(subject, oddities[random_below(random, COUNT_OF(oddities))]);
        }
    }
    return cases;
}

/* So many hits in one record that the library stops following them, with matches after that. */
static void floods_of_hits(void **state)
{
    (void)state;
    seed_range seeds = test_seeds(6);
    for (uint64_t seed = seeds.first; seed < seeds.end; seed++) {
        random_source random = {seed};
        case_list cases = flood_cases(&random);
        trial flood = {cases.items, cases.count, random_setup(&random)};
        bool passed = trial_passes_or_shrinks(&flood, &(trial_tally){0});
        case_list_free(&cases);
        assert_true(passed);
    }
}

/* Millions of hits in one block of input, more than the library files at once. */
static void many_patterns_match_many_tiny_lines(void **state)
{
    (void)state;
    static const char *const patterns[] = {"^", "a?$", "\\b|^$", "[^b]*"};
    case_list cases = {0};
    for (size_t i = 0; i < 200; i++) {
        const char *pattern = patterns[i % COUNT_OF(patterns)];
        case_list_add(&cases, pattern, strlen(pattern), 0);
    }
    text_list_split(&cases.items[0].subjects, "\n\n\n\n\na\n", 7, '\n');
    trial crowded = {cases.items, cases.count, default_setup()};
    crowded.setup.scan_length = 8000;
    bool passed = trial_passes(&crowded, &(trial_tally){0}, stderr);
    case_list_free(&cases);
    assert_true(passed);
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

/* The tests that are heavy, or need the reference folder, run when they are named. */
int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hard_cases_alone),
        cmocka_unit_test(hard_cases_together),
        cmocka_unit_test(hard_cases_under_each_flag),
        cmocka_unit_test(floods_of_hits),
        cmocka_unit_test(ascii_case_cases_alone),
        cmocka_unit_test(release_cases_alone),
        cmocka_unit_test(known_answers_hold_on_every_release),
    };
    const struct CMUnitTest named[] = {cmocka_unit_test(many_patterns_match_many_tiny_lines),
                                       cmocka_unit_test(pcre2_suite_alone),
                                       cmocka_unit_test(pcre2_suite_together)};
    if (argc > 1) {
        cmocka_set_test_filter(argv[1]);
        return run_test_group(named);
    }
    return run_test_group(tests);
}
