/* What the public header promises, case by case. */
#include <string.h>

#include "pandemonium/harness.h"

static void each_mode_reports_what_it_says(void **state)
{
    (void)state;
    rig used = rig_of(PATTERNS("b+", "(a)(x)?", "zzz", "ab"), 0);
    const char *text = "-\nab abb\nb";
    assert_string_equal(scan(&used, text, PAN_MODE_FIRST), "0@2 0@9");
    assert_string_equal(scan(&used, text, PAN_MODE_WHICH), "0@2 1@2 3@2 0@9");
    assert_string_equal(
        scan(&used, text, PAN_MODE_ALL),
        "0@2[1,2) 0@2[4,6) 1@2[0,1)[0,1)[-) 1@2[3,4)[3,4)[-) 3@2[0,2) 3@2[3,5) 0@9[0,1)");
    assert_string_equal(scan(&used, text, PAN_MODE_LEFTMOST_LONGEST),
                        "3@2[0,2) 3@2[3,5) 0@2[5,6) 0@9[0,1)");
    scan(&used, text, PAN_MODE_ANY);
    assert_int_equal(used.seen.hits, 2);
    rig_free(&used);
}

static void the_callback_steers(void **state)
{
    (void)state;
    rig used = rig_of(PATTERNS("a", "b"), 0);
    used.seen.answer = PAN_NEXT_PATTERN;
    assert_string_equal(scan(&used, "aabb\nb", PAN_MODE_ALL), "0@0[0,1) 1@0[2,3) 1@5[0,1)");
    used.seen.answer = PAN_NEXT_RECORD;
    assert_string_equal(scan(&used, "aabb\nb", PAN_MODE_ALL), "0@0[0,1) 1@5[0,1)");
    used.seen.answer = PAN_STOP;
    assert_string_equal(scan(&used, "aabb\nb", PAN_MODE_WHICH), "0@0");
    assert_int_equal(used.status, PAN_STOPPED);
    rig_free(&used);
}

static void records_end_where_the_options_say(void **state)
{
    (void)state;
    const char *const *patterns = PATTERNS("done$", "done\\r$", "^$");
    rig used = rig_of(patterns, 0);
    assert_string_equal(scan(&used, "", PAN_MODE_WHICH), "");
    assert_string_equal(match(&used, "", PAN_MODE_WHICH), "2@0");
    assert_string_equal(scan(&used, "done\r\n\r\ndone\n", PAN_MODE_WHICH), "0@0 1@0 2@6 0@8");
    assert_string_equal(match(&used, "done\r\n", PAN_MODE_WHICH), "1@0");
    rig_free(&used);

    pan_builder *builder = builder_of(patterns, 0);
    assert_int_equal(pan_builder_set(builder, PAN_OPTION_CRLF, 0), PAN_OK);
    used = rig_from(builder);
    assert_string_equal(scan(&used, "done\r\n\r\ndone\n", PAN_MODE_WHICH), "1@0 0@8");
    rig_free(&used);

    builder = builder_of(patterns, 0);
    assert_int_equal(pan_builder_set(builder, PAN_OPTION_SEPARATOR, ';'), PAN_OK);
    used = rig_from(builder);
    assert_int_equal(pan_scratch_set(used.scratch, PAN_SCRATCH_NUMBER_RECORDS, 1), PAN_OK);
    assert_string_equal(scan(&used, "done\nx;;done\n", PAN_MODE_WHICH), "2@7#2 0@8#3");
    rig_free(&used);
}

static void whole_words_hold_whatever_the_pattern(void **state)
{
    (void)state;
    static const struct {
        const char *pattern, *subject, *hits;
    } cases[] = {{"in|out", "pin out", "0@0[4,7)"},           {"-x", "a-x -x", "0@0[4,6)"},
                 {"(?x) ab # comment", "abc ab", "0@0[4,6)"}, {"\\Qa)", "a)b a)", "0@0[4,6)"},
                 {"(*NUL)(?x)ab#", "abc ab", "0@0[4,6)"},     {"a(?R)?b", "aabb", "0@0[0,4)"},
                 {"(?<R>x)?a(?R)?b", "aabb", "0@0[0,4)[-)"},  {"a(*ACCEPT)b", "ab a", "0@0[3,4)"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        rig used = rig_of(PATTERNS(cases[i].pattern), PAN_WHOLE_WORD);
        assert_string_equal(match(&used, cases[i].subject, PAN_MODE_ALL), cases[i].hits);
        rig_free(&used);
    }
}

static void a_start_moved_by_keep_hides_no_later_match(void **state)
{
    (void)state;
    rig used = rig_of(PATTERNS("xa", "xa.*\\Kz|c", "d"), 0);
    assert_string_equal(scan(&used, "xacdz", PAN_MODE_LEFTMOST_LONGEST),
                        "0@0[0,2) 1@0[2,3) 2@0[3,4)");
    rig_free(&used);
}

static void literals_too_long_for_pcre2_have_spans(void **state)
{
    (void)state;
    static const unsigned flags[] = {0, PAN_CASELESS, PAN_WHOLE_WORD,
                                     PAN_WHOLE_LINE | PAN_CASELESS};
    char *word = repeated("ask", 20000, "");
    for (size_t i = 0; i < sizeof flags / sizeof *flags; i++) {
        rig used = rig_of(PATTERNS(word), UNICODE | flags[i]);
        assert_string_equal(scan(&used, word, PAN_MODE_ALL), "0@0[0,60000)");
        rig_free(&used);
    }
    free(word);
}

static void strays_read_as_windows_1252_at_their_own_offsets(void **state)
{
    (void)state;
    rig used = rig_of(PATTERNS("caf\xC3\xA9 (\\w+)", "\x80"), UNICODE);
    assert_string_equal(scan(&used, "\x80 caf\xE9 cr\xE8me\n\xE2\x82\xAC", PAN_MODE_ALL),
                        "0@0[2,12)[7,12) 1@0[0,1) 1@13[0,3)");
    rig_free(&used);
}

static void a_bad_pattern_is_named_and_left_out(void **state)
{
    (void)state;
    pan_builder *builder = builder_of(PATTERNS("a"), 0);
    pan_error error;
    assert_int_equal(
        pan_builder_add(builder, "\xE9\xE9)b", 4, 0, PAN_UTF8 | PAN_WHOLE_WORD, &error),
        PAN_ERROR_PATTERN);
    assert_int_equal(error.offset, 2);
    assert_string_equal(error.reason, "unmatched closing parenthesis");
    /* It would be valid inside the wrapper of a whole line. */
    assert_int_equal(pan_builder_add(builder, "a)(b", 4, 0, PAN_WHOLE_LINE, NULL),
                     PAN_ERROR_PATTERN);
    char *huge = repeated("a", PAN_MAX_PATTERN_LENGTH + 1, "");
    assert_int_equal(pan_builder_add(builder, huge, strlen(huge), 0, 0, &error), PAN_ERROR_LIMIT);
    assert_non_null(strstr(error.reason, "1048576"));
    free(huge);
    assert_int_equal(pan_builder_add(builder, "b", 1, 0, 0, &error), PAN_OK);
    rig used = rig_from(builder);
    assert_string_equal(scan(&used, "ab", PAN_MODE_WHICH), "0@0 1@0");
    rig_free(&used);
}

static pan_action check_names(void *context, const pan_hit *hit)
{
    rig *used = context;
    assert_int_equal(hit->id, 101);
    assert_int_equal(pan_named_span(used->set, hit, "n").start, 1);
    assert_true(pan_named_span(used->set, hit, "other").start == PAN_UNSET);
    used->seen.hits++;
    return PAN_CONTINUE;
}

static void groups_are_found_by_name(void **state)
{
    (void)state;
    rig used = rig_of(PATTERNS("(?<other>z)", "(?<n>a)|(b)(?<n>c)"), PAN_DUPLICATE_NAMES);
    assert_int_equal(pan_group_count(used.set, 1), 3);
    assert_string_equal(pan_group_name(used.set, 1, 3), "n");
    assert_null(pan_group_name(used.set, 1, 2));
    assert_null(pan_group_name(used.set, 2, 1));
    assert_int_equal(pan_match(used.scratch, "bc", 2, PAN_MODE_ALL, check_names, &used), PAN_OK);
    assert_int_equal(used.seen.hits, 1);
    rig_free(&used);
}

static pan_action take_turns(void *context, const pan_hit *hit)
{
    rig *used = context;
    assert_int_equal(pan_scratch_enable(used->scratch, hit->pattern, 0), PAN_OK);
    assert_int_equal(pan_scratch_enable(used->scratch, 1 - hit->pattern, 1), PAN_OK);
    return transcribe(&used->seen, hit);
}

static void patterns_switch_off_and_on(void **state)
{
    (void)state;
    rig used = rig_of(PATTERNS("\\d", "\\w"), 0);
    assert_int_equal(pan_scratch_enable(used.scratch, PAN_ALL_PATTERNS, 0), PAN_OK);
    assert_string_equal(scan(&used, "1", PAN_MODE_WHICH), "");
    assert_int_equal(pan_scratch_enable(used.scratch, 0, 1), PAN_OK);
    assert_int_equal(pan_scratch_enable(used.scratch, 2, 1), PAN_ERROR_ARGUMENT);
    assert_int_equal(pan_scan(used.scratch, "1\n2\n3", 5, PAN_MODE_WHICH, take_turns, &used),
                     PAN_OK);
    assert_string_equal(used.seen.text, "0@0 1@2 0@4");
    rig_free(&used);
}

static void giving_up_is_reported_and_the_scan_goes_on(void **state)
{
    (void)state;
    pan_builder *builder = builder_of(PATTERNS("^(a+)+\\1\\d", "a"), 0);
    assert_int_equal(pan_builder_set(builder, PAN_OPTION_MATCH_LIMIT, 1000), PAN_OK);
    rig used = rig_from(builder);
    assert_string_equal(scan(&used, "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaa-1\naa1", PAN_MODE_WHICH),
                        "0@0! 1@0 0@33 1@33");
    assert_int_equal(used.status, PAN_ERROR_GAVE_UP);
    assert_int_equal(counter(&used, PAN_COUNTER_GAVE_UP), 1);
    rig_free(&used);
}

static void a_deep_match_gets_memory_up_to_the_limit(void **state)
{
    (void)state;
    char *text = repeated("ab", 50000, "c");
    for (unsigned variant = 0; variant < 4; variant++) {
        bool limited = variant >= 2;
        pan_builder *builder = builder_of(PATTERNS("^(a|b)*c\\1?"), 0);
        assert_int_equal(pan_builder_set(builder, PAN_OPTION_JIT, variant % 2), PAN_OK);
        if (limited) {
            assert_int_equal(pan_builder_set(builder, PAN_OPTION_MEMORY_LIMIT, 65536), PAN_OK);
        }
        rig used = rig_from(builder);
        assert_string_equal(scan(&used, text, PAN_MODE_ALL),
                            limited ? "0@0!" : "0@0[0,100001)[99999,100000)");
        rig_free(&used);
    }
    free(text);
}

static void chunks_of_any_size_give_the_hits_of_the_whole(void **state)
{
    (void)state;
    const char *text = "one\r\n\ntwo three\nnothing\nthree";
    rig used = rig_of(PATTERNS("e$", "two"), 0);
    pan_stream *stream = NULL;
    require(pan_stream_new(used.set, &stream) == PAN_OK);
    assert_int_equal(pan_scratch_set(used.scratch, PAN_SCRATCH_NUMBER_RECORDS, 1), PAN_OK);
    for (size_t size = 1, length = strlen(text); size <= length; size++) {
        transcript seen = {0};
        for (size_t at = 0; at < length; at += size) {
            size_t part = length - at < size ? length - at : size;
            assert_int_equal(pan_stream_push(stream, used.scratch, text + at, part, PAN_MODE_WHICH,
                                             transcribe, &seen),
                             PAN_OK);
        }
        assert_int_equal(pan_stream_finish(stream, used.scratch, PAN_MODE_WHICH, transcribe, &seen),
                         PAN_OK);
        assert_string_equal(seen.text, "0@0#1 0@6#3 1@6#3 0@24#5");
    }
    transcript seen = {.answer = PAN_STOP};
    for (int i = 0; i < 2; i++) {
        assert_int_equal(
            pan_stream_push(stream, used.scratch, "e\n", 2, PAN_MODE_ANY, transcribe, &seen),
            PAN_STOPPED);
    }
    assert_int_equal(seen.hits, 1);
    pan_stream_free(stream);
    rig_free(&used);
}

static pan_action reenter(void *context, const pan_hit *hit)
{
    rig *used = context;
    used->status = pan_match(used->scratch, hit->record, 1, PAN_MODE_ANY, reenter, used);
    return PAN_CONTINUE;
}

static void misuse_is_an_error(void **state)
{
    (void)state;
    rig used = rig_of(PATTERNS("a"), 0);
    rig other = rig_of(PATTERNS("a"), 0);
    assert_int_equal(pan_scan(used.scratch, "a", 1, PAN_MODE_ANY, reenter, &used), PAN_OK);
    assert_int_equal(used.status, PAN_ERROR_MISUSE);
    pan_stream *stream = NULL;
    require(pan_stream_new(other.set, &stream) == PAN_OK);
    assert_int_equal(pan_stream_push(stream, used.scratch, "a", 1, PAN_MODE_ANY, reenter, NULL),
                     PAN_ERROR_MISUSE);
    assert_int_equal(pan_scan(NULL, "a", 1, PAN_MODE_ANY, reenter, NULL), PAN_ERROR_ARGUMENT);
    assert_int_equal(pan_scan(used.scratch, NULL, 1, PAN_MODE_ANY, reenter, NULL),
                     PAN_ERROR_ARGUMENT);
    assert_int_equal(pan_scan(used.scratch, "a", 1, (pan_mode)99, reenter, NULL),
                     PAN_ERROR_ARGUMENT);
    assert_int_equal(pan_match(used.scratch, "a", 1, PAN_MODE_ANY, NULL, NULL), PAN_ERROR_ARGUMENT);
    pan_builder *builder = builder_of(PATTERNS("a"), 0);
    assert_int_equal(pan_builder_add(builder, "a", 1, 0, 1U << 20, NULL), PAN_ERROR_ARGUMENT);
    assert_int_equal(pan_builder_set(builder, PAN_OPTION_SEPARATOR, 256), PAN_ERROR_ARGUMENT);
    assert_int_equal(pan_builder_set(builder, (pan_option)99, 0), PAN_ERROR_ARGUMENT);
    pan_builder_free(builder);
    pan_stream_free(stream);
    rig_free(&other);
    rig_free(&used);
}

static void building_empties_the_builder(void **state)
{
    (void)state;
    pan_builder *builder = builder_of(PATTERNS("a", "b"), 0);
    pan_set *first = NULL;
    require(pan_build(builder, &first) == PAN_OK);
    assert_int_equal(pan_set_info(first, PAN_INFO_PATTERNS), 2);
    pan_set_free(first);
    rig used = rig_from(builder);
    assert_int_equal(pan_set_info(used.set, PAN_INFO_PATTERNS), 0);
    assert_string_equal(scan(&used, "ab", PAN_MODE_WHICH), "");
    rig_free(&used);
}

static void merged_builders_answer_as_one(void **state)
{
    (void)state;
    pan_builder *first = builder_of(PATTERNS("(?<a>[a-c]+)\\d", "common"), UNICODE);
    pan_builder *second =
        builder_of(PATTERNS("(?<n>[x-z]+)(?:y|z+)!$", "common", "(?i)k\xC3\xA9"), UNICODE);
    assert_int_equal(pan_builder_merge(first, first), PAN_ERROR_ARGUMENT);
    assert_int_equal(pan_builder_merge(first, second), PAN_OK);
    assert_int_equal(pan_builder_merge(first, second), PAN_OK);
    pan_builder_free(second);
    rig used = rig_from(first);
    assert_int_equal(pan_set_info(used.set, PAN_INFO_PATTERNS), 5);
    assert_string_equal(pan_group_name(used.set, 2, 1), "n");
    assert_string_equal(scan(&used, "a1 common\nxyz!\n\u212A\xE9\nxx!", PAN_MODE_ALL),
                        "0@0[0,2)[0,1) 1@0[3,9) 3@0[3,9) 2@10[0,4)[0,2) 4@15[0,4)");
    rig_free(&used);
}

typedef struct {
    char *text;
    size_t length, hits;
} shrinking;

static pan_action cut_text(void *context, const pan_hit *hit)
{
    shrinking *input = context;
    if (input->hits++ == 0) {
        size_t kept = hit->spans[0].end + 1;
        memset(input->text + kept, 0, input->length - kept);
    }
    assert_true(hit->record_offset + hit->spans[0].end <= input->length);
    return PAN_CONTINUE;
}

static void input_that_turns_to_zeros_stays_in_bounds(void **state)
{
    (void)state;
    rig used = rig_of(PATTERNS("\\w", "\\x00{9}"), UNICODE);
    shrinking input = {.text = repeated("\xD0\xB6\xF0\x90\x90\x80 a\n", 20, "")};
    input.length = strlen(input.text);
    assert_int_equal(
        pan_scan(used.scratch, input.text, input.length, PAN_MODE_ALL, cut_text, &input), PAN_OK);
    /* The first record was copied before it was cut, so all its characters are found. */
    assert_true(input.hits >= 3);
    free(input.text);
    rig_free(&used);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_mode_reports_what_it_says),
        cmocka_unit_test(the_callback_steers),
        cmocka_unit_test(records_end_where_the_options_say),
        cmocka_unit_test(whole_words_hold_whatever_the_pattern),
        cmocka_unit_test(a_start_moved_by_keep_hides_no_later_match),
        cmocka_unit_test(literals_too_long_for_pcre2_have_spans),
        cmocka_unit_test(strays_read_as_windows_1252_at_their_own_offsets),
        cmocka_unit_test(a_bad_pattern_is_named_and_left_out),
        cmocka_unit_test(groups_are_found_by_name),
        cmocka_unit_test(patterns_switch_off_and_on),
        cmocka_unit_test(giving_up_is_reported_and_the_scan_goes_on),
        cmocka_unit_test(a_deep_match_gets_memory_up_to_the_limit),
        cmocka_unit_test(chunks_of_any_size_give_the_hits_of_the_whole),
        cmocka_unit_test(misuse_is_an_error),
        cmocka_unit_test(building_empties_the_builder),
        cmocka_unit_test(merged_builders_answer_as_one),
        cmocka_unit_test(input_that_turns_to_zeros_stays_in_bounds),
    };
    return run_test_group(tests);
}
