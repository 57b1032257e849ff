/* Longest matches against brute force: a callout at the pattern's end refuses every match, so PCRE2
 * goes through all paths in its order of preference, and the first of the longest is kept. */
#include "support/check.h"

#include "harness.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

enum {
    LAST_CALLOUT = 222,
    MATCH_LIMIT = 20000
};

typedef struct {
    pan_span *spans;
    size_t count;
    bool found;
    bool start_unknown; /* a callout is not told of \K */
} best_path;

typedef struct {
    size_t compared, longer_than_first, wrong;
} totals;

static int refuse(pcre2_callout_block *block, void *context)
{
    best_path *best = context;
    if (block->callout_number != LAST_CALLOUT) {
        return 0;
    }
    if (!best->found || block->current_position > best->spans[0].end) {
        best->found = true;
        best->spans[0] = (pan_span){block->start_match, block->current_position};
        for (size_t i = 1; i < best->count; i++) {
            const size_t *pair = block->offset_vector + 2 * i;
            best->spans[i] = i < block->capture_top ? (pan_span){pair[0], pair[1]}
                                                    : (pan_span){PAN_UNSET, PAN_UNSET};
        }
    }
    return 1;
}

static pcre2_code *compile_with_callout(const pan_source *source)
{
    text pattern = {0};
    text_add_string(&pattern, "(?:");
    text_add(&pattern, source->text, source->length);
    text_format(&pattern, "\\E(?x)#\n)(?C%d)", LAST_CALLOUT);
    int error = 0;
    size_t offset = 0;
    pcre2_code *code = pcre2_compile((PCRE2_SPTR)pattern.bytes, pattern.length,
                                     pcre2_options_of(source->flags) | PCRE2_ANCHORED |
                                         PCRE2_NO_AUTO_POSSESS | PCRE2_NO_START_OPTIMIZE,
                                     &error, &offset, NULL);
    text_free(&pattern);
    return code;
}

typedef struct {
    pan_source source;
    pattern_facts facts;
    pcre2_code *code;
    pan_finder *longest, *first;
} contest;

static bool finds(pan_finder *finder, size_t attempt, bool not_empty, const best_path *best,
                  size_t count)
{
    pan_span *spans = zeroed_array(count, sizeof *spans);
    bool expected = best->found && (!not_empty || best->spans[0].end > attempt);
    pan_find_result result = pan_finder_match(finder, attempt, not_empty, spans, count);
    spans[0].start = best->start_unknown ? best->spans[0].start : spans[0].start;
    bool same = result == (expected ? PAN_FIND_FOUND : PAN_FIND_NONE) &&
                (!expected || memcmp(spans, best->spans, count * sizeof *spans) == 0);
    free(spans);
    return same;
}

static void try_subject(const contest *both, const text *subject, totals *sums)
{
    const uint8_t *bytes = (const uint8_t *)subject->bytes;
    best_path best = {zeroed_array(both->facts.spans, sizeof(pan_span)), both->facts.spans, false,
                      both->facts.keeps};
    pcre2_match_data *data = pcre2_match_data_create_from_pattern(both->code, NULL);
    pcre2_match_context *context = pcre2_match_context_create(NULL);
    pcre2_set_callout(context, refuse, &best);
    pcre2_set_match_limit(context, MATCH_LIMIT);
    assert_int_not_equal(pan_finder_open(both->longest, bytes, subject->length, 0),
                         PAN_FIND_NO_MEMORY);
    assert_int_not_equal(pan_finder_open(both->first, bytes, subject->length, 0),
                         PAN_FIND_NO_MEMORY);
    for (size_t at = 0; at <= subject->length; at++) {
        best.found = false;
        if (both->facts.utf && at < subject->length && bytes[at] >> 6 == 2) {
            continue;
        }
        if (pcre2_match(both->code, bytes, subject->length, at, PCRE2_NO_UTF_CHECK, data,
                        context) != PCRE2_ERROR_NOMATCH) {
            break;
        }
        bool empty = best.found && best.spans[0].end == at;
        sums->compared++;
        sums->longer_than_first += !finds(both->first, at, false, &best, 1);
        if ((!finds(both->longest, at, false, &best, best.count) ||
             !finds(both->longest, at, false, &best, 1) ||
             !finds(both->longest, at, true, &best, best.count) ||
             (pan_finder_is_empty(both->longest, at) == PAN_FIND_FOUND) != empty) &&
            sums->wrong++ < 10) {
            fprintf(stderr, "at %zu: ", at);
            print_case(&both->source, subject);
        }
    }
    pcre2_match_context_free(context);
    pcre2_match_data_free(data);
    free(best.spans);
}

static void try_case(pattern_case *given, size_t bound, totals *sums)
{
    given->flags &= ~(PAN_WHOLE_FLAGS | PAN_LITERAL);
    contest both = {.source = source_of_case(given)};
    oracle *validity = oracle_new(given, 0);
    both.facts = facts_about(&both.source);
    if (validity != NULL && both.facts.regularity == PAN_REGULAR && !both.facts.has_settings) {
        both.code = compile_with_callout(&both.source);
    }
    oracle_free(validity);
    if (both.code == NULL) {
        return;
    }
    pan_automata *automata = pan_automata_new(bound);
    require(automata != NULL);
    both.first = pan_finder_new(automata, &both.source);
    both.source.flags |= PAN_LONGEST;
    both.longest = pan_finder_new(automata, &both.source);
    require(both.first != NULL && both.longest != NULL);
    for (size_t i = 0; i < given->subjects.count; i++) {
        reading record = reading_of(&given->subjects.items[i], false);
        try_subject(&both, both.facts.utf ? &record.utf8 : record.bytes, sums);
        reading_free(&record);
    }
    pan_finder_free(both.first);
    pan_finder_free(both.longest);
    pan_automata_free(automata);
    pcre2_code_free(both.code);
}

static void random_patterns(void **state)
{
    (void)state;
    totals sums = {0};
    seed_range seeds = test_seeds(2000);
    for (uint64_t seed = seeds.first; seed < seeds.end; seed++) {
        random_source random = {seed};
        pattern_style style = random_style(&random);
        style.exotic = style.oversized = 0;
        case_list list = {0};
        if (seed % 2) {
            add_random_subjects(add_random_pattern(&list, &random, &style), &random, 4);
        } else {
            add_tangled_case(&list, &random);
        }
        try_case(list.items, seed % 5 ? PAN_USUAL_STATE_BYTES : 0, &sums);
        case_list_free(&list);
    }
    print_message("%zu attempts, %zu longer than PCRE2's\n", sums.compared, sums.longer_than_first);
    assert_int_equal(sums.wrong, 0);
    assert_true(sums.longer_than_first > sums.compared / 100);
}

static void an_address_keeps_its_last_digits(void **state)
{
    (void)state;
    static const char line[] = "from 192.168.1.254 port";
    pan_source source = source_of("(([0-9]|[1-9][0-9]|1[0-9]{2}|2[0-4][0-9]|25[0-5])\\.){3}"
                                  "([0-9]|[1-9][0-9]|1[0-9]{2}|2[0-4][0-9]|25[0-5])",
                                  PAN_LONGEST);
    pan_automata *automata = pan_automata_new(PAN_USUAL_STATE_BYTES);
    pan_finder *finder = pan_finder_new(automata, &source);
    match_loop loop = open_loop(finder, 4, line, strlen(line));
    assert_true(next_match(&loop));
    static const size_t expected[] = {0, 4, 5, 18, 13, 15, 13, 14, 15, 18};
    assert_memory_equal(loop.hits.words, expected, sizeof expected);
    assert_false(next_match(&loop));
    hit_list_free(&loop.hits);
    pan_finder_free(finder);
    pan_automata_free(automata);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_patterns),
        cmocka_unit_test(an_address_keeps_its_last_digits),
    };
    return run_test_group(tests);
}
