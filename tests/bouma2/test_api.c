/* The contract of the public calls: errors, limits, stopping, flags and large offsets. */
#include "bouma2/harness.h"

static void bad_words_and_options_are_refused_and_the_builder_goes_on(void **state)
{
    (void)state;
    bouma2_builder *builder;
    require(bouma2_builder_new(&builder) == BOUMA2_OK);
    uint8_t *huge = calloc(BOUMA2_MAX_WORD_LENGTH + 1, 1);
    require(huge != NULL);
    assert_int_equal(bouma2_builder_add(builder, "a", 0, 1, 0), BOUMA2_ERROR_ARGUMENT);
    assert_int_equal(bouma2_builder_add(builder, NULL, 1, 1, 0), BOUMA2_ERROR_ARGUMENT);
    assert_int_equal(bouma2_builder_add(builder, "a", 1, 1, 2), BOUMA2_ERROR_ARGUMENT);
    assert_int_equal(bouma2_builder_add(builder, huge, BOUMA2_MAX_WORD_LENGTH + 1, 1, 0),
                     BOUMA2_ERROR_LIMIT);
    static const unsigned bad[][2] = {
        {BOUMA2_OPTION_KERNEL, 5},       {BOUMA2_OPTION_COST, 5},
        {BOUMA2_OPTION_STRIDE, 5},       {BOUMA2_OPTION_LEFTMOST_LONGEST, 2},
        {BOUMA2_OPTION_MOTIF_WIDTH, 17}, {BOUMA2_OPTION_SOLVER_EFFORT, 1001},
        {BOUMA2_OPTION_STATE_WIDTH, 0},  {99, 0}};
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        assert_int_equal(bouma2_builder_set(builder, bad[i][0], bad[i][1]), BOUMA2_ERROR_ARGUMENT);
    }
    for (bouma2_kernel kernel = 0; bouma2_kernel_name(kernel) != NULL; kernel++) {
        assert_int_equal(bouma2_builder_set(builder, BOUMA2_OPTION_KERNEL, kernel),
                         bouma2_kernel_available(kernel) ? BOUMA2_OK : BOUMA2_ERROR_KERNEL);
    }
    huge[BOUMA2_MAX_WORD_LENGTH] = 1;
    assert_int_equal(bouma2_builder_add(builder, huge + 1, BOUMA2_MAX_WORD_LENGTH, 7, 0),
                     BOUMA2_OK);
    scanner made;
    require(bouma2_build(builder, &made.matcher) == BOUMA2_OK);
    require(bouma2_scratch_new(made.matcher, &made.scratch) == BOUMA2_OK);
    occurrence only = {1, BOUMA2_MAX_WORD_LENGTH + 1, 7};
    expect_scan(&made, huge, BOUMA2_MAX_WORD_LENGTH + 1, &(occurrences){.list = &only, .count = 1});
    free_scanner(&made);
    free(huge);
    bouma2_builder_free(builder);
}

static void case_is_ignored_word_by_word_and_for_letters_only(void **state)
{
    (void)state;
    bouma2_builder *builder;
    require(bouma2_builder_new(&builder) == BOUMA2_OK);
    require(bouma2_builder_add(builder, "Zip[a]", 6, 1, 0) == BOUMA2_OK);
    require(bouma2_builder_add(builder, "Zip[a]", 6, UINT32_MAX, BOUMA2_CASELESS) == BOUMA2_OK);
    scanner made;
    require(bouma2_build(builder, &made.matcher) == BOUMA2_OK);
    require(bouma2_scratch_new(made.matcher, &made.scratch) == BOUMA2_OK);
    occurrence expected[] = {{0, 6, 1}, {0, 6, UINT32_MAX}, {7, 13, UINT32_MAX}};
    expect_scan(&made, (const uint8_t *)"Zip[a] zIP[A] Zip{a}", 20,
                &(occurrences){.list = expected, .count = 3});
    free_scanner(&made);
    bouma2_builder_free(builder);
}

static void no_words_and_no_input_match_nothing(void **state)
{
    (void)state;
    scanner made = make_scanner(&(word_set){0}, (build_options){0});
    expect_scan(&made, (const uint8_t *)"text", 4, &(occurrences){0});
    expect_scan(&made, NULL, 0, &(occurrences){0});
    assert_true(bouma2_matcher_info(made.matcher, (bouma2_info)99) < 0);
    assert_int_equal(bouma2_matcher_draw(made.matcher, 0, append_text, NULL),
                     BOUMA2_ERROR_ARGUMENT);
    free_scanner(&made);
}

static void the_callback_stops_any_scan_and_the_scratch_is_reusable(void **state)
{
    (void)state;
    static const uint8_t input[] = "one xxxxx two one two";
    word_set set = words_of((const char *[]){"one", "two", "two", "xxx", NULL});
    for (size_t leftmost = 0; leftmost < 2; leftmost++) {
        scanner made = make_scanner(&set, (build_options){.leftmost = leftmost});
        bouma2_stream *stream;
        require(bouma2_stream_new(made.matcher, &stream) == BOUMA2_OK);
        for (size_t stop = 1; stop <= (leftmost ? 5 : 9); stop++) {
            occurrences found = {.stop_after = stop};
            assert_int_equal(bouma2_scan(made.scratch, input, sizeof input, record, &found),
                             BOUMA2_STOPPED);
            assert_int_equal(found.count, stop);
            found.count = 0;
            for (size_t again = 0; again < 2; again++) {
                assert_int_equal(
                    bouma2_stream_push(stream, made.scratch, input, sizeof input, record, &found),
                    BOUMA2_STOPPED);
            }
            assert_int_equal(bouma2_stream_finish(stream, record, &found), BOUMA2_OK);
            assert_int_equal(found.count, stop);
            assert_int_equal(found.list[0].start, 0);
            free(found.list);
        }
        bouma2_stream_free(stream);
        free_scanner(&made);
    }
    free_words(&set);
}

static int scan_again(void *context, uint32_t id, uint64_t start, uint64_t end)
{
    (void)id;
    (void)start;
    (void)end;
    return bouma2_scan(context, "word", 4, scan_again, context) == BOUMA2_ERROR_MISUSE;
}

static void misuse_is_an_error(void **state)
{
    (void)state;
    word_set set = words_of((const char *[]){"word", NULL});
    scanner all = make_scanner(&set, (build_options){0});
    scanner leftmost = make_scanner(&set, (build_options){.leftmost = true});
    assert_int_equal(bouma2_scan(all.scratch, "word", 4, scan_again, all.scratch), BOUMA2_STOPPED);
    assert_int_equal(bouma2_scan(all.scratch, NULL, 4, record, NULL), BOUMA2_ERROR_ARGUMENT);
    assert_int_equal(bouma2_scan_range(all.scratch, "word", 4, 2, 5, record, NULL),
                     BOUMA2_ERROR_ARGUMENT);
    assert_int_equal(bouma2_scan_range(leftmost.scratch, "word", 4, 0, 4, record, NULL),
                     BOUMA2_ERROR_UNSUPPORTED);
    bouma2_hit foreign = UINT64_MAX;
    assert_int_equal(bouma2_resolve(all.scratch, "word", 4, &foreign, 1, record, NULL),
                     BOUMA2_ERROR_ARGUMENT);
    bouma2_stream *stream;
    require(bouma2_stream_new(all.matcher, &stream) == BOUMA2_OK);
    assert_int_equal(bouma2_stream_push(stream, leftmost.scratch, "word", 4, record, NULL),
                     BOUMA2_ERROR_MISUSE);
    bouma2_stream_free(stream);
    free_scanner(&all);
    free_scanner(&leftmost);
    free_words(&set);
}

static void a_drawing_escapes_the_bytes_of_its_words(void **state)
{
    (void)state;
    word_set set = words_of((const char *[]){"\"];\\&\n\xff", NULL});
    scanner made = make_scanner(&set, (build_options){0});
    written_text drawing = {0};
    assert_int_equal(bouma2_matcher_draw(made.matcher, 0, append_text, &drawing), BOUMA2_OK);
    assert_non_null(strstr(drawing.text, " \\\\x22];\\\\x5c\\\\x26\\\\x0a\\\\xff at "));
    free(drawing.text);
    free_scanner(&made);
    free_words(&set);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_words_and_options_are_refused_and_the_builder_goes_on),
        cmocka_unit_test(case_is_ignored_word_by_word_and_for_letters_only),
        cmocka_unit_test(no_words_and_no_input_match_nothing),
        cmocka_unit_test(the_callback_stops_any_scan_and_the_scratch_is_reusable),
        cmocka_unit_test(misuse_is_an_error),
        cmocka_unit_test(a_drawing_escapes_the_bytes_of_its_words),
    };
    return run_test_group(tests);
}
