/* How sets and scratches fit their plans to the input, as the counters and explanations show it. */
#include <stdio.h>
#include <string.h>

#include "pandemonium/harness.h"

#define TWO_FRAGMENTS "a very common beginning \\d+ seldom"
#define COMMON_LINE "a very common beginning 1 of a line\n"

static rig untuned(void)
{
    return rig_from(builder_with_fillers(PATTERNS(TWO_FRAGMENTS), 0));
}

static void a_sample_picks_the_rare_fragment(void **state)
{
    (void)state;
    rig used = untuned();
    assert_non_null(strstr(explain(&used, 0), "fragments: \"a very common"));
    rig_free(&used);
    char *sample = repeated(COMMON_LINE, 20000, "");
    pan_builder *builder = builder_with_fillers(PATTERNS(TWO_FRAGMENTS), 0);
    assert_int_equal(pan_builder_sample(builder, sample, strlen(sample)), PAN_OK);
    used = rig_from(builder);
    assert_non_null(strstr(explain(&used, 0), "fragments: \" seldom\""));
    free(sample);
    rig_free(&used);
}

static void a_scratch_learns_as_it_scans(void **state)
{
    (void)state;
    const size_t lines = 100000;
    rig used = untuned();
    char *text = repeated(COMMON_LINE, lines, "a very common beginning 1 seldom");
    scan(&used, text, PAN_MODE_WHICH);
    uint64_t learning = counter(&used, PAN_COUNTER_CANDIDATES);
    assert_in_range(learning, 100, lines / 2);
    scan(&used, text, PAN_MODE_WHICH);
    assert_int_equal(used.seen.hits, 1);
    assert_int_equal(counter(&used, PAN_COUNTER_CANDIDATES), learning + 1);
    assert_non_null(strstr(explain_scratch(&used, 0), "\" seldom\"\n"));
    assert_non_null(strstr(explain(&used, 0), "fragments: \"a very common"));
    free(text);
    rig_free(&used);
}

static void assert_tuned(pan_set *tuned)
{
    rig used = {.set = tuned};
    require(pan_scratch_new(tuned, &used.scratch) == PAN_OK);
    assert_non_null(strstr(explain(&used, 0), "fragments: \" seldom\""));
    assert_string_equal(scan(&used, "a very common beginning 1 seldom\nfiller7.", PAN_MODE_WHICH),
                        "0@0 8@33");
    rig_free(&used);
}

static void a_tuned_set_outlives_what_it_came_from(void **state)
{
    (void)state;
    const size_t lines = 100000;
    char *text = repeated(COMMON_LINE, lines, "");
    rig used = untuned();
    assert_int_equal(pan_scratch_set(used.scratch, PAN_SCRATCH_RETUNE, 0), PAN_OK);
    scan(&used, text, PAN_MODE_WHICH);
    assert_int_equal(counter(&used, PAN_COUNTER_CANDIDATES), lines);
    pan_set *tuned[2];
    assert_int_equal(pan_set_tune(used.set, text, 1, 1001, &tuned[0]), PAN_ERROR_ARGUMENT);
    assert_null(tuned[0]);
    assert_int_equal(pan_set_tune(used.set, text, strlen(text), 10, &tuned[0]), PAN_OK);
    assert_int_equal(pan_scratch_tune(used.scratch, 0, &tuned[1]), PAN_OK);
    rig_free(&used);
    free(text);
    assert_tuned(tuned[0]);
    assert_tuned(tuned[1]);
}

static void a_plan_that_turns_worse_is_dropped(void **state)
{
    (void)state;
    const size_t lines = 100000;
    rig used = untuned();
    char *text = repeated(COMMON_LINE, lines, "");
    scan(&used, text, PAN_MODE_WHICH);
    free(text);
    uint64_t learning = counter(&used, PAN_COUNTER_CANDIDATES);
    text = repeated("what was 1 seldom is now 2 seldom or 3 seldom\n", lines, "");
    scan(&used, text, PAN_MODE_WHICH);
    free(text);
    assert_in_range(counter(&used, PAN_COUNTER_CANDIDATES) - learning, 1, lines / 4);
    assert_non_null(strstr(explain_scratch(&used, 0), "fragments: \"a very common"));
    rig_free(&used);
}

static void plans_suit_the_length_of_calls(void **state)
{
    (void)state;
    const char *const *shapes = PATTERNS("\\b[0-9a-f]{32}\\b", "\\b\\d{4}\\W\\d{4}\\b",
                                         "[A-Z]{2}\\d{2}[A-Z]{9}", "[A-Z]\\d[A-Z]\\s\\d[A-Z]");
    for (size_t length = 0; length <= 40; length += 40) {
        pan_builder *builder = builder_of(shapes, 0);
        assert_int_equal(pan_builder_set(builder, PAN_OPTION_CALL_LENGTH, length), PAN_OK);
        rig used = rig_from(builder);
        assert_non_null(strstr(explain(&used, 1), length == 0 ? "sweep: " : "screen: "));
        assert_string_equal(match(&used, "on 1234-5678", PAN_MODE_WHICH), "1@0");
        rig_free(&used);
    }
}

static void a_scratch_knows_its_size(void **state)
{
    (void)state;
    assert_int_equal(pan_scratch_bytes(NULL), 0);
    rig used = rig_of(PATTERNS("(é)\\1"), UNICODE);
    size_t fresh = pan_scratch_bytes(used.scratch);
    char *text = repeated("é", 500000, "");
    match(&used, text, PAN_MODE_CLASSIFY);
    assert_in_range(pan_scratch_bytes(used.scratch), fresh + strlen(text), 20 * strlen(text));
    free(text);
    rig_free(&used);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sample_picks_the_rare_fragment),
        cmocka_unit_test(a_scratch_learns_as_it_scans),
        cmocka_unit_test(a_tuned_set_outlives_what_it_came_from),
        cmocka_unit_test(a_plan_that_turns_worse_is_dropped),
        cmocka_unit_test(plans_suit_the_length_of_calls),
        cmocka_unit_test(a_scratch_knows_its_size),
    };
    return run_test_group(tests);
}
