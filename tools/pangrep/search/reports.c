/* The library numbers only the rules that it accepted; skipped ones are left out of every report,
 * so that a bad rule is never mistaken for one that did not match. */
#include "search/reports.h"

#include "base/console.h"
#include "encodings.h"
#include "output/as_json.h"
#include "output/json.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    COSTLIEST_SHOWN = 10,
    PATTERN_SHOWN_BYTES = 60
};

/* On one line, as a pattern in extended mode may have several. */
static void add_pattern(buffer *out, const rule_set *rules, size_t index)
{
    pan_chars pattern = pan_rule_written(rules->rules, index);
    for (size_t i = 0; i < pattern.length; i++) {
        buffer_add_byte(out, (char)(pattern.bytes[i] == '\n' ? ' ' : pattern.bytes[i]));
    }
}

static void add_count_row(buffer *out, const rule_set *rules, size_t index, uint64_t count)
{
    buffer_add_number(out, count, 0);
    buffer_add_byte(out, '\t');
    rule_add_label(out, rules, index);
    buffer_add_byte(out, '\t');
    add_pattern(out, rules, index);
    buffer_add_byte(out, '\n');
}

static void add_count_object(buffer *out, const rule_set *rules, size_t index, uint64_t count)
{
    pan_chars pattern = pan_rule_written(rules->rules, index);
    buffer_add_text(out, "{\"count\":");
    buffer_add_number(out, count, 0);
    buffer_add_text(out, ",\"rule\":");
    render_json_label(out, rules, index);
    buffer_add_byte(out, ',');
    json_add_bytes_member(out, "pattern", pattern.bytes, pattern.length);
    buffer_add_text(out, "}\n");
}

void report_rule_counts(const query *search, const uint64_t *counts)
{
    const rule_set *rules = &search->lists[ROLE_WANTED];
    buffer row = {0};
    for (size_t i = 0; i < rules->count; i++) {
        if (!rules->facts[i].is_refused) {
            row.length = 0;
            (search->settings->json ? add_count_object : add_count_row)(&row, rules, i, counts[i]);
            console_write(row.data, row.length);
        }
    }
    buffer_free(&row);
}

static int add_indented(void *context, const void *bytes, size_t length)
{
    buffer *out = context;
    for (size_t i = 0; i < length; i++) {
        buffer_add_text(out, out->data[out->length - 1] == '\n' ? "    " : "");
        buffer_add_byte(out, ((const char *)bytes)[i]);
    }
    return 0;
}

void report_plans(const rule_set *wanted)
{
    buffer plan = {0};
    size_t pattern = 0;
    for (size_t i = 0; i < wanted->count; i++) {
        if (wanted->facts[i].is_refused) {
            continue;
        }
        plan.length = 0;
        buffer_add_text(&plan, "rule ");
        rule_add_label(&plan, wanted, i);
        buffer_add_text(&plan, " (");
        buffer_add_text(&plan, pan_rule_origin(wanted->rules, i));
        buffer_add_byte(&plan, ':');
        buffer_add_number(&plan, pan_rule_line(wanted->rules, i), 0);
        buffer_add_text(&plan, "): ");
        add_pattern(&plan, wanted, i);
        buffer_add_byte(&plan, '\n');
        if (pan_explain(wanted->set, pattern++, add_indented, &plan) != PAN_OK) {
            die_of_memory();
        }
        console_write(plan.data, plan.length);
    }
    buffer_free(&plan);
    console_flush();
}

typedef struct {
    size_t rule;
    size_t pattern;
    uint64_t nanoseconds;
    uint64_t candidates;
} rule_cost;

static uint64_t sum_counter(const crew *team, match_purpose purpose, size_t pattern,
                            pan_counter counter)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < team->search->settings->threads; i++) {
        const pan_scratch *scratch = team->workers[i].engine.scratches[purpose];
        sum += scratch == NULL ? 0 : pan_scratch_counter(scratch, pattern, counter);
    }
    return sum;
}

static int compare_costs(const void *left, const void *right)
{
    const rule_cost *a = left;
    const rule_cost *b = right;
    if (a->nanoseconds != b->nanoseconds) {
        return a->nanoseconds > b->nanoseconds ? -1 : 1;
    }
    return a->rule < b->rule ? -1 : 1;
}

static void print_cost(const crew *team, match_purpose purpose, const rule_set *rules,
                       const rule_cost *cost)
{
    buffer text = {0};
    rule_add_label(&text, rules, cost->rule);
    buffer_add_text(&text, ": ");
    size_t shown = text.length + PATTERN_SHOWN_BYTES;
    add_pattern(&text, rules, cost->rule);
    if (text.length > shown) {
        for (text.length = shown; pan_is_continuation((uint8_t)text.data[text.length]);) {
            text.length--;
        }
        buffer_add_text(&text, "...");
    }
    fprintf(stderr, "%10.2f %11" PRIu64 " %11" PRIu64 " %11" PRIu64 "  %s\n",
            (double)cost->nanoseconds / 1e6, cost->candidates,
            sum_counter(team, purpose, cost->pattern, PAN_COUNTER_CONFIRMATIONS),
            sum_counter(team, purpose, cost->pattern, PAN_COUNTER_MATCHES), buffer_text(&text));
    buffer_free(&text);
}

static void print_costliest(const crew *team, match_purpose purpose, const rule_set *rules)
{
    ARRAY(rule_cost) costs = {0};
    for (size_t i = 0, pattern = 0; i < rules->count; i++) {
        if (!rules->facts[i].is_refused) {
            rule_cost cost = {i, pattern,
                              sum_counter(team, purpose, pattern, PAN_COUNTER_NANOSECONDS),
                              sum_counter(team, purpose, pattern, PAN_COUNTER_CANDIDATES)};
            if (cost.candidates > 0) {
                ARRAY_PUSH(costs, cost);
            }
            pattern++;
        }
    }
    if (costs.count > 0) {
        qsort(costs.items, costs.count, sizeof(rule_cost), compare_costs);
        fprintf(stderr, "costliest %s:\n%10s %11s %11s %11s  %s\n",
                purpose == MATCH_VETOING ? "--not patterns" : "rules", "ms", "candidates",
                "to PCRE2", "matches", "rule");
    }
    for (size_t i = 0; i < costs.count && i < COSTLIEST_SHOWN; i++) {
        print_cost(team, purpose, rules, &costs.items[i]);
    }
    free(costs.items);
}

void report_statistics(const crew *team, const tally *sum, double compile_seconds,
                       double search_seconds)
{
    static const char *const kernels[] = {"auto", "portable", "avx2", "avx512", "neon"};
    const pan_set *set = team->search->lists[ROLE_WANTED].set;
    uint64_t kernel = pan_set_info(set, PAN_INFO_KERNEL);
    fprintf(stderr,
            "rules: %" PRIu64 " (%" PRIu64 " without a filter), compiled in %.3f s, %.1f MB, "
            "kernel %s\n",
            pan_set_info(set, PAN_INFO_PATTERNS), pan_set_info(set, PAN_INFO_UNFILTERED),
            compile_seconds, (double)pan_set_info(set, PAN_INFO_BYTES) / 1e6,
            kernel < COUNT_OF(kernels) ? kernels[kernel] : "unknown");
    fprintf(stderr,
            "input: %" PRIu64 " bytes, %" PRIu64 " lines, %" PRIu64 " files; %" PRIu64
            " lines selected\n",
            sum->bytes, sum->lines, sum->inputs, sum->selected);
    fprintf(stderr, "search: %.3f s, %.1f MB/s\n", search_seconds,
            (double)sum->bytes / 1e6 / search_seconds);
    print_costliest(team, MATCH_SELECTING, &team->search->lists[ROLE_WANTED]);
    print_costliest(team, MATCH_VETOING, &team->search->lists[ROLE_VETO]);
}
