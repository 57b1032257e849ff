/* Real rule sets from the reference folder: their known counts, and lines made to nearly match. */
#include "support/check.h"

#include <string.h>

#include "trial_kinds.h"

#define WORKLOADS REFERENCE_DIR "/workloads/"
/* Neighbours in a rule file are alike, so they share queries and nearly match the same lines. */
#define NEIGHBOURS 16U

enum {
    NAME,
    KIND,
    MODE,
    PATTERNS,
    INPUT,
    COLUMNS
};

typedef void (*workload_check)(const text *columns, case_list *rules);

static text_list read_lines(const char *folder, const char *name, const char *suffix)
{
    text path = {0};
    text file = {0};
    text_list lines = {0};
    text_format(&path, WORKLOADS "%s%s%s", folder, name, suffix);
    text_add_file(&file, path.bytes);
    text_list_split(&lines, file.bytes, file.length, '\n');
    text_free(&path);
    text_free(&file);
    return lines;
}

static void check_workload(const text *columns, workload_check check)
{
    unsigned flags = strcmp(columns[MODE].bytes, "utf8") == 0 ? PAN_UTF8 | PAN_UCP : 0;
    text_list patterns = read_lines("", columns[PATTERNS].bytes, "");
    case_list rules = {0};
    for (size_t i = 0; i < patterns.count; i++) {
        case_list_add(&rules, patterns.items[i].bytes, patterns.items[i].length, flags);
    }
    text_list_free(&patterns);
    require(rules.count > 0);
    check(columns, &rules);
    case_list_free(&rules);
}

static void check_regex_workloads(workload_check check)
{
    text_list rows = read_lines("", "manifest", ".tsv");
    if (rows.count == 0) {
        print_message("skipped: there is no " WORKLOADS "manifest.tsv\n");
        skip();
    }
    size_t checked = 0;
    for (size_t i = 1; i < rows.count; i++) {
        text_list columns = {0};
        text_list_split(&columns, rows.items[i].bytes, rows.items[i].length, '\t');
        if (columns.count >= COLUMNS && strcmp(columns.items[KIND].bytes, "regex") == 0) {
            check_workload(columns.items, check);
            checked++;
        }
        text_list_free(&columns);
    }
    text_list_free(&rows);
    assert_true(checked > 0);
}

static pan_action count_line(void *context, const pan_hit *hit)
{
    ((size_t *)context)[hit->pattern]++;
    return PAN_CONTINUE;
}

static size_t *count_lines(const case_list *rules, const text *input, uint64_t shuffle)
{
    pan_builder *builder = NULL;
    pan_set *set = NULL;
    pan_scratch *scratch = NULL;
    size_t *counts = calloc(rules->count, sizeof *counts);
    require(counts != NULL && pan_builder_new(&builder) == PAN_OK);
    for (size_t i = 0; i < rules->count; i++) {
        const pattern_case *rule = &rules->items[i];
        require(pan_builder_add(builder, rule->pattern.bytes, rule->pattern.length, 0, rule->flags,
                                NULL) == PAN_OK);
    }
    require(pan_builder_set(builder, PAN_OPTION_SHUFFLE, shuffle) == PAN_OK);
    require(pan_build(builder, &set) == PAN_OK && pan_scratch_new(set, &scratch) == PAN_OK);
    assert_int_equal(
        pan_scan(scratch, input->bytes, input->length, PAN_MODE_WHICH, count_line, counts), PAN_OK);
    pan_scratch_free(scratch);
    pan_set_free(set);
    pan_builder_free(builder);
    return counts;
}

static void check_counts(const text *columns, case_list *rules)
{
    text path = {0};
    text input = {0};
    text_format(&path, WORKLOADS "%s", columns[INPUT].bytes);
    text_list expected = read_lines("expected/", columns[NAME].bytes, ".txt");
    require(text_add_file(&input, path.bytes) && expected.count == rules->count);
    for (uint64_t shuffle = 0; shuffle < 2; shuffle++) {
        size_t *counts = count_lines(rules, &input, shuffle);
        for (size_t i = 0; i < rules->count; i++) {
            if (counts[i] != strtoull(expected.items[i].bytes, NULL, 10)) {
                fail_msg("%s, rule %zu, shuffle %d: %zu lines, not %s", columns[NAME].bytes, i + 1,
                         (int)shuffle, counts[i], expected.items[i].bytes);
            }
        }
        free(counts);
    }
    text_list_free(&expected);
    text_free(&input);
    text_free(&path);
}

static void check_near_matches(const text *columns, case_list *rules)
{
    (void)columns;
    trial_tally tally = {0};
    seed_range seeds = test_seeds(8);
    for (uint64_t seed = seeds.first; seed < seeds.end; seed++) {
        random_source random = {seed};
        size_t count = rules->count < NEIGHBOURS ? rules->count : NEIGHBOURS;
        pattern_case *first = rules->items + random_below(&random, rules->count - count + 1);
        unsigned flags = first->flags;
        for (size_t i = 0; i < count; i++) {
            first[i].flags |= seed % 2 == 0 ? PAN_UTF8 | PAN_UCP : 0;
            add_random_subjects(&first[i], &random, 6);
        }
        assert_true(trial_passes_or_shrinks(&(trial){first, count, random_setup(&random)}, &tally));
        for (size_t i = 0; i < count; i++) {
            first[i].flags = flags;
            text_list_free(&first[i].subjects);
        }
    }
    assert_true(tally_is_convincing(&tally));
}

static void counts_are_the_known_ones(void **state)
{
    (void)state;
    check_regex_workloads(check_counts);
}

static void near_matches_agree_with_pcre2(void **state)
{
    (void)state;
    check_regex_workloads(check_near_matches);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(counts_are_the_known_ones),
        cmocka_unit_test(near_matches_agree_with_pcre2),
    };
    return run_test_group(tests);
}
