/* Which searches the backtracker takes, and that it lets go of them without changing an answer.
 * tests/proof compares its answers with PCRE2's. */
#include <stdio.h>

#include "api/scratch.h"
#include "pandemonium/harness.h"

static void assert_search(const char *pattern, unsigned flags, const char *subject,
                          const char *hits, uint64_t confirmations)
{
    rig used = rig_of(PATTERNS(pattern), flags);
    assert_string_equal(scan(&used, subject, PAN_MODE_ALL), hits);
    assert_int_equal(counter(&used, PAN_COUNTER_CONFIRMATIONS), confirmations);
    rig_free(&used);
}

static void everyday_captures_need_no_pcre2(void **state)
{
    (void)state;
    assert_search("user (\\S+) from (.*) port", 0, "user ann from a port b port 1",
                  "0@0[0,27)[5,8)[14,22)", 0);
    assert_search("(a|ab)(c|bcd)(x)?", 0, "abcd", "0@0[0,4)[0,1)[1,4)[-)", 0);
    assert_search("(?<!x)(\\d+?)(?=0)", 0, "x120 30", "0@0[2,3)[2,3) 0@0[5,6)[5,6)", 0);
    assert_search("(?>(a+))b|(a+)c", 0, "aac", "0@0[0,3)[-)[0,2)", 0);
    assert_search("(\\w+)=", UNICODE, "key=", "0@0[0,4)[0,3)", 0);
    assert_search("(\\w+)=", UNICODE, "cl\u00E9=", "0@0[0,5)[0,4)", 0);
    assert_search("(?i)\\b\u0434(.{1,2}?)k\\b", UNICODE, "\u0430\u0434ak \u0414\u65E5\u212A",
                  "0@0[7,15)[9,12)", 0);
    assert_search("(?<=^.{2})(.+?)", UNICODE, "\u65E5\u00E9\u672C", "0@0[5,8)[5,8)", 0);
}

static void the_rest_goes_to_pcre2(void **state)
{
    (void)state;
    assert_search("(\\w)\\1", 0, "abb", "0@0[1,3)[1,2)", 1);
    assert_search("(a*)*b", 0, "aab", "0@0[0,3)[2,2)", 1);
    assert_search("(\\w+)=", UNICODE, "cl\xE9=", "0@0[0,4)[0,3)", 1);
}

static void a_search_past_its_budget_is_made_again(void **state)
{
    (void)state;
    assert_search("^(?:(?:a|aa)+b|(a+)(?=c))", 0, "aaaaaaaaaaaaaaaaaaaac", "0@0[0,20)[0,20)", 1);
}

static void a_pattern_that_keeps_backtracking_is_handed_over(void **state)
{
    (void)state;
    enum {
        ROUNDS = 2000
    };
    rig used = rig_of(PATTERNS("^(?:(?:a|aa)+b|(a+)c)"), 0);
    for (int round = 0; round < ROUNDS; round++) {
        assert_string_equal(scan(&used, "aaaaaac", PAN_MODE_ALL), "0@0[0,7)[0,6)");
    }
    assert_in_range(counter(&used, PAN_COUNTER_CONFIRMATIONS), ROUNDS / 2, ROUNDS - 10);
    rig_free(&used);
}

static pan_action count_hit(void *count, const pan_hit *hit)
{
    *(size_t *)count += hit->gave_up == NULL;
    return PAN_CONTINUE;
}

/* Only a finder takes linear time here. */
static void a_match_that_keeps_being_overtaken_ends_the_budget(void **state)
{
    (void)state;
    rig used = rig_of(PATTERNS("ab", "b[ab]*c"), 0);
    char *margin = repeated("-", 100, "\n");
    char *line = repeated("ab", 5000, "bc\n");
    char text[10300];
    size_t length = (size_t)snprintf(text, sizeof text, "%s%s%s", margin, line, margin);
    size_t hits = 0;
    assert_int_equal(
        pan_scan(used.scratch, text, length, PAN_MODE_LEFTMOST_LONGEST, count_hit, &hits), PAN_OK);
    assert_int_equal(hits, 5001);
    const pan_own_machines *own = used.scratch->scanner.machines.own;
    assert_true(own != NULL && own[1].finder != NULL);
    free(margin);
    free(line);
    rig_free(&used);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(everyday_captures_need_no_pcre2),
        cmocka_unit_test(the_rest_goes_to_pcre2),
        cmocka_unit_test(a_search_past_its_budget_is_made_again),
        cmocka_unit_test(a_pattern_that_keeps_backtracking_is_handed_over),
        cmocka_unit_test(a_match_that_keeps_being_overtaken_ends_the_budget),
    };
    return run_test_group(tests);
}
