/* Failures are rare, so their line numbers are worked out only here. A line that is scanned and
 * then matched again for its spans may fail twice, and is reported once. */
#include "output/failures.h"

#include "base/console.h"
#include "match/census.h"

#include <inttypes.h>
#include <stdlib.h>

static int compare_failures(const void *left, const void *right)
{
    const failure *a = left;
    const failure *b = right;
    if (a->offset != b->offset) {
        return a->offset < b->offset ? -1 : 1;
    }
    if (a->role != b->role) {
        return a->role < b->role ? -1 : 1;
    }
    return (a->rule > b->rule) - (a->rule < b->rule);
}

static void report(const query *search, const char *input_name, uint64_t number,
                   const failure *failed)
{
    const rule_set *rules = &search->lists[failed->role];
    buffer label = {0};
    rule_add_label(&label, rules, failed->rule);
    console_complain("%s:%" PRIu64 ": PCRE2 gave up on rule %s (%s:%zu): %s", input_name, number,
                     buffer_text(&label), pan_rule_origin(rules->rules, failed->rule),
                     pan_rule_line(rules->rules, failed->rule), failed->reason);
    buffer_free(&label);
}

/* Separators between two offsets. Those before the block are in its earlier context lines. */
static uint64_t lines_between(const block *work, uint64_t from, uint64_t to, char separator)
{
    uint64_t start = work->input.offset;
    uint64_t middle = start < from ? from : start > to ? to : start;
    uint64_t count = 0;
    if (from < middle) {
        const char *text = work->earlier.data + work->earlier.length - (start - from);
        count += take_census(text, (size_t)(middle - from), separator).separators;
    }
    if (middle < to) {
        count +=
            take_census(work->text + (middle - start), (size_t)(to - middle), separator).separators;
    }
    return count;
}

void report_failures(const query *search, const char *input_name, block *work)
{
    const failure *failures = work->failures.items;
    qsort(work->failures.items, work->failures.count, sizeof(failure), compare_failures);
    char separator = search->settings->separator;
    uint64_t at = failures[0].offset < work->input.offset ? failures[0].offset : work->input.offset;
    uint64_t number = work->first_number - lines_between(work, at, work->input.offset, separator);
    for (size_t i = 0; i < work->failures.count; i++) {
        number += lines_between(work, at, failures[i].offset, separator);
        at = failures[i].offset;
        if (i == 0 || compare_failures(&failures[i - 1], &failures[i]) != 0) {
            report(search, input_name, true_number(work, at, number, search->settings),
                   &failures[i]);
        }
    }
}
