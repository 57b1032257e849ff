/* The ways of calling that suit one record at a time: classifying, and many subjects at once. */
#include <stdio.h>
#include <string.h>

#include "pandemonium/harness.h"
#include "plan/plan.h"

static void classifying_gives_the_first_rule_with_its_captures(void **state)
{
    (void)state;
    rig used = rig_of(PATTERNS("never", "user (\\w+)( twice)?", "(\\d+)"), 0);
    assert_string_equal(scan(&used, "7 user amy user bob\nnone\n8 9", PAN_MODE_CLASSIFY),
                        "1@0[2,10)[7,10)[-) 2@25[0,1)[0,1)");
    assert_string_equal(match(&used, "x\nuser a", PAN_MODE_CLASSIFY), "1@0[2,8)[7,8)[-)");
    rig_free(&used);
}

static void later_rules_are_not_looked_at(void **state)
{
    (void)state;
    const pan_mode modes[] = {PAN_MODE_FIRST, PAN_MODE_CLASSIFY};
    for (size_t i = 0; i < sizeof modes / sizeof *modes; i++) {
        rig used = rig_from(
            builder_with_fillers(PATTERNS("refused (\\w+)(?!x)", "connection (\\w+) \\1?"), 0));
        match(&used, "connection was refused again", modes[i]);
        assert_int_equal(used.seen.hits, 1);
        assert_int_equal(pan_scratch_counter(used.scratch, 0, PAN_COUNTER_MATCHES), 1);
        assert_int_equal(pan_scratch_counter(used.scratch, 1, PAN_COUNTER_CANDIDATES), 0);
        rig_free(&used);
    }
}

typedef struct {
    const char *const *subjects;
    transcript *seen;
} batch_check;

/* Writes the subject's index in the place of the record's offset. */
static pan_action transcribe_subject(void *context, const pan_hit *hit)
{
    const batch_check *check = context;
    assert_ptr_equal(hit->record, check->subjects[hit->subject]);
    assert_int_equal(hit->record_length, strlen(hit->record));
    assert_int_equal(hit->record_offset, 0);
    pan_hit shown = *hit;
    shown.record_offset = hit->subject;
    return transcribe(check->seen, &shown);
}

static const char *match_many(rig *used, const char *const *subjects, pan_mode mode)
{
    size_t lengths[16];
    size_t count = 0;
    for (; subjects[count] != NULL; count++) {
        lengths[count] = strlen(subjects[count]);
    }
    used->seen = (transcript){.answer = used->seen.answer};
    used->status = pan_match_many(used->scratch, (const void *const *)subjects, lengths, count,
                                  mode, transcribe_subject, &(batch_check){subjects, &used->seen});
    return used->seen.text;
}

static void subjects_stay_apart_whatever_they_hold(void **state)
{
    (void)state;
    const char joining[] = {'a', (char)PAN_JOINING_BYTE, 'b', 0};
    char *large = repeated("-", 20000, "b");
    rig used = rig_of(PATTERNS("(?s)a.b", "^b", "b$", "^$"), 0);
    assert_int_equal(pan_scratch_set(used.scratch, PAN_SCRATCH_NUMBER_RECORDS, 1), PAN_OK);
    assert_string_equal(
        match_many(&used, PATTERNS("a", "b\r", "", joining, large, "a\nb", ""), PAN_MODE_ALL),
        "1@1#2[0,1) 3@2#3[0,0) 0@3#4[0,3) 2@3#4[2,3) 2@4#5[20000,20001) "
        "0@5#6[0,3) 2@5#6[2,3) 3@6#7[0,0)");
    used.seen.answer = PAN_STOP;
    assert_string_equal(match_many(&used, PATTERNS("x", "b", large), PAN_MODE_WHICH), "1@1#2");
    assert_int_equal(used.status, PAN_STOPPED);
    free(large);
    rig_free(&used);
}

static void a_bad_batch_is_refused_before_any_hit(void **state)
{
    (void)state;
    rig used = rig_of(PATTERNS("^"), 0);
    const void *subjects[] = {"a", NULL};
    size_t lengths[] = {1, 1};
    assert_int_equal(
        pan_match_many(used.scratch, subjects, lengths, 2, PAN_MODE_ANY, transcribe, &used.seen),
        PAN_ERROR_ARGUMENT);
    assert_int_equal(pan_match_many(used.scratch, NULL, NULL, 0, PAN_MODE_ANY, transcribe, NULL),
                     PAN_OK);
    assert_int_equal(used.seen.hits, 0);
    lengths[1] = 0;
    assert_int_equal(
        pan_match_many(used.scratch, subjects, lengths, 2, PAN_MODE_ANY, transcribe, &used.seen),
        PAN_OK);
    assert_int_equal(used.seen.hits, 2);
    rig_free(&used);
}

static void a_sure_rule_that_cannot_be_searched_hides_no_later_one(void **state)
{
    (void)state;
    char *subject = repeated("a", 60, "-ab");
    rig used = rig_of(PATTERNS("(?!xy)(?:a|aa)+[bc]", "a"), 0);
    assert_string_equal(match(&used, subject, PAN_MODE_CLASSIFY), "0@0[61,63)");
    rig_free(&used);
    used = rig_of(PATTERNS("(?!xy)(?:a|aa)+[bc]", "a"), PAN_LONGEST);
    assert_string_equal(match(&used, subject, PAN_MODE_CLASSIFY), "0@0! 1@0[0,1)");
    rig_free(&used);
    free(subject);
}

/* Switches off what gave up, and all others off and on again. */
static pan_action switch_on_giving_up(void *context, const pan_hit *hit)
{
    rig *used = context;
    if (hit->gave_up != NULL) {
        pan_scratch_enable(used->scratch, PAN_ALL_PATTERNS, 0);
        pan_scratch_enable(used->scratch, PAN_ALL_PATTERNS, 1);
        pan_scratch_enable(used->scratch, hit->pattern, 0);
    }
    return transcribe(&used->seen, hit);
}

static void patterns_may_be_switched_before_the_later_rules_are_screened(void **state)
{
    (void)state;
    pan_builder *builder = builder_of(PATTERNS("^(a|aa)+\\1$", "\\d\\d"), 0);
    for (int i = 1; i <= 40; i++) {
        char pattern[32];
        size_t length = (size_t)snprintf(pattern, sizeof pattern, "([a-z])\\1[a-z]{%d}\\W", i);
        assert_int_equal(pan_builder_add(builder, pattern, length, 101 + (uint32_t)i, 0, NULL),
                         PAN_OK);
    }
    rig used = rig_from(builder);
    for (int round = 0; round < 200; round++) {
        assert_string_equal(match(&used, "12 ab", PAN_MODE_FIRST), "1@0");
    }
    char *subject = repeated("a", 58, "!");
    used.seen = (transcript){0};
    assert_int_equal(pan_match(used.scratch, subject, strlen(subject), PAN_MODE_FIRST,
                               switch_on_giving_up, &used),
                     PAN_ERROR_GAVE_UP);
    assert_string_equal(used.seen.text, "0@0! 2@0");
    free(subject);
    rig_free(&used);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(classifying_gives_the_first_rule_with_its_captures),
        cmocka_unit_test(a_sure_rule_that_cannot_be_searched_hides_no_later_one),
        cmocka_unit_test(patterns_may_be_switched_before_the_later_rules_are_screened),
        cmocka_unit_test(later_rules_are_not_looked_at),
        cmocka_unit_test(subjects_stay_apart_whatever_they_hold),
        cmocka_unit_test(a_bad_batch_is_refused_before_any_hit),
    };
    return run_test_group(tests);
}
