/* Screens and finders against plain PCRE2, with room for all states, for a few, and for none. Each
 * group of patterns shares one screen and all its subjects, and its finders take turns. */
#include "support/check.h"

#include "harness.h"
#include "support/fence.h"

enum {
    LARGEST_GROUP = 40
};

static const size_t bounds[] = {PAN_USUAL_STATE_BYTES, 20000, 0};

typedef struct {
    size_t compared, matched, spans_compared, screened_out, wrong;
} totals;

typedef struct {
    oracle *judge;
    pattern_facts facts;
    pan_finder *finder, *plain_finder; /* the second is asked for no captures */
    pan_screen *alone;
    match_loop loop, plain_loop;
} member;

typedef struct {
    pan_source sources[LARGEST_GROUP];
    member members[LARGEST_GROUP];
    size_t count;
    pan_screen *screen;
    fence fenced;
    totals *sums;
} group;

static const pan_passed *verdict_on(pan_passed_list list, size_t number)
{
    for (size_t i = 0; i < list.count; i++) {
        assert_true(i == 0 || list.items[i - 1].member < list.items[i].member);
        if (list.items[i].member == number) {
            return &list.items[i];
        }
    }
    return NULL;
}

static bool fits_verdict(const member *tested, const pan_passed *verdict, bool matches, bool loose)
{
    bool exact = tested->facts.regularity == PAN_REGULAR && !tested->facts.atomic;
    return verdict == NULL ? !matches : verdict->sure ? matches : !exact || loose;
}

static bool has_same_spans(const hit_list *full, const hit_list *plain)
{
    hit_list spans = {0};
    for (size_t at = 0; at < full->count; at += hit_size(full->words + at)) {
        hit_list_add(&spans, 0, &(pan_span){full->words[at + 2], full->words[at + 3]}, 1);
    }
    bool same = hit_list_equal(&spans, plain);
    hit_list_free(&spans);
    return same;
}

/* Where PCRE2's optimisations change its answer, either answer will do. */
static void judge(group *all, size_t number, const reading *record, const pan_passed *together,
                  const pan_passed *alone)
{
    const member *tested = &all->members[number];
    const pan_source *source = &all->sources[number];
    bool has_count = memchr(source->text, '{', source->length) != NULL;
    bool right = false;
    for (int turn = 0; turn < 2 && !right; turn++) {
        hit_list hits = {0};
        bool asked = oracle_all_matches(
            tested->judge, turn == 0 ? ORACLE_INTERPRETER : ORACLE_UNOPTIMISED, record, &hits);
        right = !asked ||
                (fits_verdict(tested, together, hits.count > 0, has_count) &&
                 fits_verdict(tested, alone, hits.count > 0, false) &&
                 (tested->finder == NULL || (hit_list_equal(&hits, &tested->loop.hits) &&
                                             has_same_spans(&hits, &tested->plain_loop.hits))));
        if (asked && right) {
            all->sums->compared++;
            all->sums->matched += hits.count > 0;
            all->sums->spans_compared += hits.count > 0 && tested->finder != NULL;
            all->sums->screened_out += together == NULL && tested->finder == NULL;
        }
        hit_list_free(&hits);
    }
    if (!right && all->sums->wrong++ < 10) {
        fprintf(stderr, "passed together %d, alone %d: ", together != NULL, alone != NULL);
        print_case(source, record->bytes);
    }
}

static void find_in_turns(group *all, const char *bytes, size_t length)
{
    for (member *each = all->members; each < all->members + all->count; each++) {
        each->loop = each->plain_loop = (match_loop){.ended = true};
        if (each->finder != NULL) {
            each->loop = open_loop(each->finder, each->facts.spans, bytes, length);
            each->plain_loop = open_loop(each->plain_finder, 1, bytes, length);
        }
    }
    for (bool more = true; more;) {
        more = false;
        for (member *each = all->members; each < all->members + all->count; each++) {
            more |= !each->loop.ended && next_match(&each->loop);
            more |= !each->plain_loop.ended && next_match(&each->plain_loop);
        }
    }
}

static void try_subject(group *all, const text *subject)
{
    const char *bytes =
        fence_copy(&all->fenced, subject->bytes, subject->length, subject->length % 2);
    const uint8_t *raw = (const uint8_t *)bytes;
    reading record = reading_of(subject, false);
    pan_passed_list together;
    pan_passed_list alone;
    bool sure[2] = {false, false};
    for (int all_wanted = 0; all_wanted < 2; all_wanted++) {
        require(pan_screen_run(all->screen, raw, subject->length, !all_wanted, &together));
        for (size_t i = 0; i < together.count; i++) {
            sure[all_wanted] |= together.items[i].sure;
        }
    }
    assert_int_equal(sure[0], sure[1]);
    find_in_turns(all, bytes, subject->length);
    for (size_t i = 0; i < all->count; i++) {
        require(pan_screen_run(all->members[i].alone, raw, subject->length, i % 2, &alone));
        judge(all, i, &record, verdict_on(together, i), verdict_on(alone, 0));
        hit_list_free(&all->members[i].loop.hits);
        hit_list_free(&all->members[i].plain_loop.hits);
    }
    reading_free(&record);
}

static void add_member(group *all, pan_automata *automata, pattern_case *given)
{
    member *added = &all->members[all->count];
    pan_source *source = &all->sources[all->count];
    *source = source_of_case(given);
    *added = (member){.judge = oracle_new(given, 0)};
    if (added->judge == NULL) {
        return;
    }
    added->facts = facts_about(source);
    added->alone = pan_screen_new(automata, source, 1);
    require(added->alone != NULL);
    if (added->facts.regularity == PAN_REGULAR) {
        added->finder = pan_finder_new(automata, source);
        added->plain_finder = pan_finder_new(automata, source);
        require(added->finder != NULL && added->plain_finder != NULL);
    }
    all->count++;
}

/* After the subjects come all of them in one, which is long enough to be read in pieces. */
static void try_group(pattern_case *cases, size_t count, size_t bound, totals *sums)
{
    pan_automata *automata = pan_automata_new(bound);
    group all = {.sums = sums};
    require(automata != NULL && count <= LARGEST_GROUP);
    for (size_t i = 0; i < count; i++) {
        add_member(&all, automata, &cases[i]);
    }
    all.screen = pan_screen_new(automata, all.sources, all.count);
    require(all.screen != NULL);
    text joined = {0};
    text_clear(&joined);
    for (size_t i = 0; i < count; i++) {
        for (size_t s = 0; s < cases[i].subjects.count; s++) {
            const text *subject = &cases[i].subjects.items[s];
            try_subject(&all, subject);
            text_add(&joined, subject->bytes, joined.length < 1200 ? subject->length : 0);
        }
    }
    try_subject(&all, &joined);
    text_free(&joined);
    for (size_t i = 0; i < all.count; i++) {
        oracle_free(all.members[i].judge);
        pan_finder_free(all.members[i].finder);
        pan_finder_free(all.members[i].plain_finder);
        pan_screen_free(all.members[i].alone);
    }
    pan_screen_free(all.screen);
    pan_automata_free(automata);
    fence_free(&all.fenced);
}

static void expect_convincing(const totals *sums)
{
    print_message("%zu compared, %zu matched, %zu with spans, %zu irregular ones refused\n",
                  sums->compared, sums->matched, sums->spans_compared, sums->screened_out);
    assert_int_equal(sums->wrong, 0);
    assert_true(sums->spans_compared > sums->compared / 50);
    assert_true(sums->matched < sums->compared && sums->screened_out > 0);
}

static void try_list(case_list *list)
{
    totals sums = {0};
    for (size_t first = 0; first < list->count; first += 3) {
        try_group(list->items + first, pan_min(3, list->count - first),
                  bounds[first / 3 % COUNT_OF(bounds)], &sums);
    }
    case_list_free(list);
    expect_convincing(&sums);
}

static void hard_cases(void **state)
{
    (void)state;
    case_list list = {0};
    add_hard_cases(&list);
    try_list(&list);
}

static void pcre2_suite(void **state)
{
    (void)state;
    case_list list = {0};
    if (!add_pcre2_suite(&list)) {
        skip();
    }
    try_list(&list);
}

static void try_random(uint64_t usual_seeds, size_t most_patterns, size_t subjects)
{
    totals sums = {0};
    seed_range seeds = test_seeds(usual_seeds);
    for (uint64_t seed = seeds.first; seed < seeds.end; seed++) {
        random_source random = {seed};
        pattern_style style = random_style(&random);
        style.exotic = seed % 2 ? style.exotic : pan_min(style.exotic, 3);
        style.oversized = seed % 16 ? 0 : style.oversized;
        case_list list = {0};
        for (size_t left = random_between(&random, 1, most_patterns); left > 0; left--) {
            add_random_subjects(add_random_pattern(&list, &random, &style), &random, subjects);
        }
        try_group(list.items, list.count, bounds[seed % COUNT_OF(bounds)], &sums);
        case_list_free(&list);
    }
    expect_convincing(&sums);
}

static void random_patterns(void **state)
{
    (void)state;
    try_random(600, 3, 6);
}

static void random_sets(void **state)
{
    (void)state;
    try_random(12, LARGEST_GROUP, 2);
}

static void tangled_repeats(void **state)
{
    (void)state;
    totals sums = {0};
    seed_range seeds = test_seeds(3000);
    for (uint64_t seed = seeds.first; seed < seeds.end; seed++) {
        random_source random = {seed};
        case_list list = {0};
        pattern_case *tangle = add_tangled_case(&list, &random);
        try_group(tangle, 1, bounds[seed % 7 == 0 ? 2 : 0], &sums);
        case_list_free(&list);
    }
    expect_convincing(&sums);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hard_cases),      cmocka_unit_test(pcre2_suite),
        cmocka_unit_test(random_patterns), cmocka_unit_test(random_sets),
        cmocka_unit_test(tangled_repeats),
    };
    if (argc > 1) {
        cmocka_set_test_filter(argv[1]);
    }
    return run_test_group(tests);
}
