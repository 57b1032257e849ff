/* Values are kept in a search tree, to find them, and in an array, to sort them. */
#include "summary.h"

#include <inttypes.h>
#include <search.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    size_t rule;
    const char *field; /* the rule set owns it */
    const char *bytes;
    size_t length;
    uint64_t count;
} value;

struct summary {
    const rule_set *rules;
    uint64_t *lines; /* by rule */
    void *tree;
    value **values;
    size_t count, capacity;
};

summary *summary_new(const rule_set *rules)
{
    summary *counts = allocate(1, sizeof *counts);
    counts->rules = rules;
    counts->lines = allocate(pan_rules_count(rules->list), sizeof *counts->lines);
    return counts;
}

void summary_free(summary *counts)
{
    tdestroy(counts->tree, free);
    free(counts->values);
    free(counts->lines);
    free(counts);
}

static int compare_numbers(uint64_t left, uint64_t right)
{
    return (left > right) - (left < right);
}

static int compare_fields(const value *left, const value *right)
{
    return left->rule != right->rule ? compare_numbers(left->rule, right->rule)
                                     : strcmp(left->field, right->field);
}

static int compare_values(const void *left_value, const void *right_value)
{
    const value *left = left_value;
    const value *right = right_value;
    size_t common = left->length < right->length ? left->length : right->length;
    int order = compare_fields(left, right);
    order = order != 0 ? order : memcmp(left->bytes, right->bytes, common);
    return order != 0 ? order : compare_numbers(left->length, right->length);
}

static int compare_ranks(const void *left_entry, const void *right_entry)
{
    const value *left = *(value *const *)left_entry;
    const value *right = *(value *const *)right_entry;
    if (compare_fields(left, right) == 0 && left->count != right->count) {
        return compare_numbers(right->count, left->count);
    }
    return compare_values(left, right);
}

static void count_value(summary *counts, const value *seen)
{
    value *const *known = tfind(seen, &counts->tree, compare_values);
    if (known != NULL) {
        (*known)->count += seen->count;
        return;
    }
    value *copy = allocate(1, sizeof *copy + seen->length);
    *copy = *seen;
    copy->bytes = memcpy(copy + 1, seen->bytes, seen->length);
    if (counts->count == counts->capacity) {
        counts->capacity = 2 * counts->capacity + 1;
        counts->values = reallocate(counts->values, counts->capacity, sizeof(value *));
    }
    counts->values[counts->count++] = copy;
    require_ok(tsearch(copy, &counts->tree, compare_values) != NULL ? PAN_OK : PAN_ERROR_MEMORY);
}

void summary_add(summary *counts, const pan_hit *hit)
{
    counts->lines[hit->pattern]++;
    for (size_t group = 1; group < hit->span_count; group++) {
        const pan_field *field = pan_field_of_group(counts->rules->fields, hit->pattern, group);
        pan_span span = hit->spans[group];
        if (field != NULL && span.start != PAN_UNSET) {
            count_value(counts, &(value){hit->pattern, field->name, hit->record + span.start,
                                         span.end - span.start, 1});
        }
    }
}

void summary_merge(summary *whole, summary *part)
{
    for (size_t i = 0; i < pan_rules_count(whole->rules->list); i++) {
        whole->lines[i] += part->lines[i];
    }
    for (size_t i = 0; i < part->count; i++) {
        count_value(whole, part->values[i]);
    }
    summary_free(part);
}

/* A log may hold anything, and its control characters must not reach a terminal. */
static void print_value(const value *shown)
{
    printf("%10" PRIu64 "    %s=", shown->count, shown->field);
    for (size_t i = 0; i < shown->length; i++) {
        unsigned char byte = (unsigned char)shown->bytes[i];
        bool plain = byte >= ' ' && byte != 0x7F && byte != '\\';
        printf(plain ? "%c" : "\\x%02X", byte);
    }
    putchar('\n');
}

/* Returns the index of the first value of the next field. */
static size_t print_field(const summary *counts, size_t first, size_t top)
{
    const value *commonest = counts->values[first];
    uint64_t unshown = 0;
    size_t end = first;
    for (; end < counts->count && compare_fields(commonest, counts->values[end]) == 0; end++) {
        if (end - first < top) {
            print_value(counts->values[end]);
        } else {
            unshown += counts->values[end]->count;
        }
    }
    if (unshown > 0) {
        printf("%10" PRIu64 "    %s: %zu more\n", unshown, commonest->field, end - first - top);
    }
    return end;
}

void summary_print(const summary *counts, uint64_t all_lines, size_t top)
{
    if (counts->count > 0) {
        qsort(counts->values, counts->count, sizeof(value *), compare_ranks);
    }
    uint64_t unclassified = all_lines;
    size_t next = 0;
    for (size_t rule = 0; rule < pan_rules_count(counts->rules->list); rule++) {
        printf("%10" PRIu64 "  ", counts->lines[rule]);
        print_rule_name(stdout, counts->rules, rule);
        putchar('\n');
        unclassified -= counts->lines[rule];
        while (next < counts->count && counts->values[next]->rule == rule) {
            next = print_field(counts, next, top);
        }
    }
    printf("%10" PRIu64 "  (no class)\n%10" PRIu64 "  (all lines)\n", unclassified, all_lines);
}
