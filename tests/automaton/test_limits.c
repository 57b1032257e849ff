/* What PCRE2 cannot judge: patterns too large for it, and records on which it gives up. Work is
 * counted, never timed. */
#include "support/check.h"

#include "harness.h"

static pan_regularity regularity_of(const char *pattern)
{
    pan_source source = source_of(pattern, 0);
    return facts_about(&source).regularity;
}

static void regularity(void **state)
{
    (void)state;
    static const char *const regular[] = {"",
                                          "a++(?>b|c)\\K\\R",
                                          "(?<![0-9])a(?=b)",
                                          "(?m)^a$\\b\\z",
                                          "[[:<:]]a",
                                          "(*UTF)a",
                                          "([A-Z]|[0-9]|[xyz]){1,1500}",
                                          "(?:a{1000}){2000}"};
    static const char *const irregular[] = {
        "(a)\\1", "(a)(?1)", "(?=ab)", "(?!(a))",       "a(*SKIP)b",         "\\Ga",
        "\\X",    "\\C",     "(*CR)a", "(*NOTEMPTY)a?", "(*BSR_ANYCRLF)\\R", "(a)?(?(1)b)"};
    static const char *const too_large[] = {"(?:a{1000}){2000}b", "((a{65535}){65535}){65535}",
                                            "(?:(?:(?:){65535}){65535}){65535}"};
    for (size_t i = 0; i < COUNT_OF(regular); i++) {
        assert_int_equal(regularity_of(regular[i]), PAN_REGULAR);
    }
    for (size_t i = 0; i < COUNT_OF(irregular); i++) {
        assert_int_equal(regularity_of(irregular[i]), PAN_IRREGULAR);
    }
    for (size_t i = 0; i < COUNT_OF(too_large); i++) {
        assert_int_equal(regularity_of(too_large[i]), PAN_TOO_LARGE);
    }
}

/* With a screen and a finder. The last match is not looked at if there is none. */
static void expect_matches(pan_source source, const text *subject, size_t count, pan_span last)
{
    pan_automata *automata = pan_automata_new(PAN_USUAL_STATE_BYTES);
    pan_screen *screen = pan_screen_new(automata, &source, 1);
    pan_finder *finder = pan_finder_new(automata, &source);
    pan_passed_list passed;
    require(screen != NULL && finder != NULL);
    require(
        pan_screen_run(screen, (const uint8_t *)subject->bytes, subject->length, true, &passed));
    assert_int_equal(passed.count, count > 0);
    match_loop loop = open_loop(finder, 1, subject->bytes, subject->length);
    while (next_match(&loop)) {
    }
    assert_int_equal(loop.hits.count, 4 * count);
    if (count > 0) {
        assert_memory_equal(loop.hits.words + loop.hits.count - 2, &last, sizeof last);
    }
    hit_list_free(&loop.hits);
    pan_finder_free(finder);
    pan_screen_free(screen);
    pan_automata_free(automata);
}

static void patterns_too_large_for_pcre2(void **state)
{
    (void)state;
    text pattern = {0};
    text subject = {0};
    for (unsigned i = 0; i < 30000; i++) {
        text_format(&pattern, "%shost%u\\.example%u\\.org", i > 0 ? "|" : "", i * 7919, i % 10);
    }
    text_add_string(&subject, "host7919.example2.org host7919.example1.org.");
    expect_matches(source_of(pattern.bytes, 0), &subject, 1, (pan_span){22, 43});
    text_clear(&subject);
    text_add_copies(&subject, "A0x", 1001);
    expect_matches(source_of("([A-Z]|[0-9]|[xyz]){1,1500}", 0), &subject, 3,
                   (pan_span){3000, 3003});
    expect_matches(source_of("^([A-Z]|[0-9]|[xyz]){1,1500}$", 0), &subject, 0, (pan_span){0, 0});
    text_free(&pattern);
    text_free(&subject);
}

/* Any of these would take hours if it were quadratic. */
static void long_records(void **state)
{
    (void)state;
    text subject = {0};
    text_add_copies(&subject, "\xD0\xB6\xD1\x83\xD0\xBA ", 100000);
    pan_source denied = source_of("(\\w+\\s?)+: denied", PAN_UTF8 | PAN_UCP);
    expect_matches(denied, &subject, 0, (pan_span){0, 0});
    text_add_string(&subject, "! a b: denied");
    expect_matches(denied, &subject, 1, (pan_span){700002, 700013});
    text_clear(&subject);
    text_add_copies(&subject, "a", 500000);
    for (unsigned flags = 0; flags <= PAN_LONGEST; flags += PAN_LONGEST) {
        expect_matches(source_of(".*b|a", flags), &subject, 500000, (pan_span){499999, 500000});
        expect_matches(source_of("(a|aa)+$", flags), &subject, 1, (pan_span){0, 500000});
    }
    text_free(&subject);
}

/* Both ways, this has a state for each of 2^17 texts. */
static void memory_stays_bounded(void **state)
{
    (void)state;
    const size_t bound = 200000;
    const size_t beside_states = 600000;
    pan_source source = source_of("c[ab]{16}a|a[ab]{16}c", 0);
    random_source random = {1};
    text subject = {0};
    for (size_t i = 1; i <= 100000; i++) {
        text_add_string(&subject, i % 1000 == 0 ? "c" : random_below(&random, 2) ? "a" : "b");
    }
    pattern_case given = {.pattern = {(char *)source.text, source.length, 0}};
    oracle *judge = oracle_new(&given, 0);
    reading record = reading_of(&subject, false);
    hit_list expected = {0};
    assert_true(oracle_all_matches(judge, ORACLE_INTERPRETER, &record, &expected));

    pan_automata *automata = pan_automata_new(bound);
    pan_source never = source_of("a[ab]{16}d", 0);
    pan_screen *screen = pan_screen_new(automata, &never, 1);
    match_loop loops[2];
    for (size_t i = 0; i < 2; i++) {
        loops[i] = open_loop(pan_finder_new(automata, &source), 1, subject.bytes, subject.length);
    }
    for (size_t at = 0; next_match(&loops[0]) && next_match(&loops[1]); at += 500) {
        pan_passed_list passed;
        require(pan_screen_run(screen, (const uint8_t *)subject.bytes + at, 2000, true, &passed));
        assert_int_equal(passed.count, 0);
        assert_in_range(pan_automata_bytes(automata), 1, 2 * bound + beside_states);
    }
    for (size_t i = 0; i < 2; i++) {
        assert_true(expected.count > 0 && hit_list_equal(&loops[i].hits, &expected));
        hit_list_free(&loops[i].hits);
        pan_finder_free(loops[i].finder);
    }
    pan_screen_free(screen);
    pan_automata_free(automata);
    hit_list_free(&expected);
    reading_free(&record);
    oracle_free(judge);
    text_free(&subject);
}

static pan_automaton_work work_on(const char *pattern, const text *subject)
{
    pan_source source = source_of(pattern, 0);
    pan_automata *automata = pan_automata_new(PAN_USUAL_STATE_BYTES);
    pan_screen *screen = pan_screen_new(automata, &source, 1);
    pan_passed_list passed;
    require(
        pan_screen_run(screen, (const uint8_t *)subject->bytes, subject->length, true, &passed));
    pan_automaton_work work = pan_screen_work(screen);
    pan_screen_free(screen);
    pan_automata_free(automata);
    return work;
}

static void screens_spare_work(void **state)
{
    (void)state;
    random_source random = {1};
    text subject = {0};
    while (subject.length < 100000) {
        text_add_string(&subject, random_below(&random, 2) ? "a" : "b");
    }
    assert_in_range(work_on("^c|\\Ad", &subject).running, 1, 100);
    assert_in_range(work_on("c", &subject).running, subject.length / 2, 4 * subject.length);
    assert_in_range(work_on("a.{0,200}c", &subject).building, 1, 100000);
    assert_in_range(work_on("[ab]{1,900}c[ab]{0,900}", &subject).building, 1, 10000);
    text_free(&subject);
}

static void large_counts_are_sure_in_short_records(void **state)
{
    (void)state;
    const pan_source sources[] = {source_of("a.{0,30}b", 0), source_of("a-{100}b", 0)};
    pan_automata *automata = pan_automata_new(PAN_USUAL_STATE_BYTES);
    pan_screen *screen = pan_screen_new(automata, sources, COUNT_OF(sources));
    text subject = {0};
    for (size_t gap = 0; gap < 120; gap++) {
        text_clear(&subject);
        text_add_string(&subject, "a");
        text_add_copies(&subject, "-", gap);
        text_add_string(&subject, "b");
        pan_passed_list passed;
        require(pan_screen_run(screen, (const uint8_t *)subject.bytes, gap + 2, false, &passed));
        bool matches[] = {gap <= 30, gap == 100};
        for (size_t i = 0; i < passed.count; i++) {
            assert_true(matches[passed.items[i].member] || !passed.items[i].sure);
            matches[passed.items[i].member] = false;
        }
        assert_false(matches[0] || matches[1]);
        assert_true(gap > 28 || (passed.count == 1 && passed.items[0].sure));
    }
    text_free(&subject);
    pan_screen_free(screen);
    pan_automata_free(automata);
}

/* In one machine, these would need a state for each set of letters seen, and never stop building.
 */
static void members_that_multiply_states_are_parted(void **state)
{
    (void)state;
    enum {
        LETTERS = 26,
        RECORDS = 8000
    };
    char patterns[LETTERS][sizeof "a.*A"];
    pan_source sources[LETTERS];
    for (int i = 0; i < LETTERS; i++) {
        snprintf(patterns[i], sizeof patterns[i], "%c.*%c", 'a' + i, 'A' + i);
        sources[i] = source_of(patterns[i], 0);
    }
    pan_automata *automata = pan_automata_new(PAN_USUAL_STATE_BYTES);
    pan_screen *screen = pan_screen_new(automata, sources, LETTERS);
    random_source random = {1};
    uint64_t built_by_half = 0;
    for (size_t record = 0; record < RECORDS; record++) {
        uint8_t line[70];
        uint32_t opened = 0;
        uint32_t matches = 0;
        for (size_t at = 0; at < sizeof line; at++) {
            size_t letter = random_below(&random, LETTERS);
            bool closes = random_below(&random, 8) == 0;
            line[at] = (uint8_t)((closes ? 'A' : 'a') + letter);
            *(closes ? &matches : &opened) |= (closes ? opened : UINT32_MAX) & 1U << letter;
        }
        pan_passed_list passed;
        require(pan_screen_run(screen, line, sizeof line, false, &passed));
        for (size_t i = 0; i < passed.count; i++) {
            matches ^= (uint32_t)passed.items[i].sure << passed.items[i].member;
        }
        assert_int_equal(matches, 0);
        built_by_half = record == RECORDS / 2 ? pan_screen_work(screen).building : built_by_half;
    }
    assert_in_range(pan_screen_work(screen).building - built_by_half, 0, RECORDS / 2 * 70 * 20);
    pan_screen_free(screen);
    pan_automata_free(automata);
}

static void a_member_that_echoes_is_parted(void **state)
{
    (void)state;
    const pan_source sources[] = {source_of("x[a-z]{5}[0-9]", 0), source_of("[a-z]", 0),
                                  source_of("!$", 0)};
    pan_automata *automata = pan_automata_new(PAN_USUAL_STATE_BYTES);
    pan_screen *screen = pan_screen_new(automata, sources, COUNT_OF(sources));
    random_source random = {1};
    uint8_t line[400];
    uint64_t work = 0;
    for (size_t record = 0; record < 1000; record++) {
        for (size_t at = 0; at < sizeof line; at++) {
            line[at] = (uint8_t) "xxyz "[random_below(&random, 5)];
        }
        line[sizeof line - 1] = record % 2 ? '!' : '?';
        pan_passed_list passed;
        work = pan_screen_work(screen).running;
        require(pan_screen_run(screen, line, sizeof line, false, &passed));
        work = pan_screen_work(screen).running - work;
        assert_int_equal(passed.count, 1 + record % 2);
        assert_int_equal(passed.items[0].member, 1);
        assert_true(record > 0 || work > 5 * sizeof line);
    }
    assert_in_range(work, 1, 2 * sizeof line);
    pan_screen_free(screen);
    pan_automata_free(automata);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(regularity),
        cmocka_unit_test(patterns_too_large_for_pcre2),
        cmocka_unit_test(long_records),
        cmocka_unit_test(memory_stays_bounded),
        cmocka_unit_test(screens_spare_work),
        cmocka_unit_test(a_member_that_echoes_is_parted),
        cmocka_unit_test(large_counts_are_sure_in_short_records),
        cmocka_unit_test(members_that_multiply_states_are_parted),
    };
    return run_test_group(tests);
}
