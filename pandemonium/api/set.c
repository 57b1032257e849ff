/* Making a set, and what callers may ask of it other than matches. */
#include "api/set.h"

#include <stdlib.h>
#include <string.h>

#include "kernels/kernel.h"
#include "outline/merge.h"

const char *pan_version(void)
{
    return PAN_VERSION_TEXT;
}

const char *pan_status_text(pan_status status)
{
    switch (status) {
    case PAN_OK:
        return "success";
    case PAN_STOPPED:
        return "stopped by the callback";
    case PAN_ERROR_MEMORY:
        return "out of memory";
    case PAN_ERROR_ARGUMENT:
        return "invalid argument";
    case PAN_ERROR_LIMIT:
        return "the set is past a size limit";
    case PAN_ERROR_PATTERN:
        return "invalid pattern";
    case PAN_ERROR_MISUSE:
        return "the scratch is in use, or belongs to another set";
    case PAN_ERROR_KERNEL:
        return "the kernel is not available";
    case PAN_ERROR_GAVE_UP:
        return "PCRE2 gave up on a pattern";
    }
    return "unknown status";
}

pan_status pan_make_set(pan_catalog *catalog, const pan_options *options, pan_evidence evidence,
                        pan_set **set)
{
    pan_set *made = calloc(1, sizeof *made);
    pan_status status =
        made != NULL ? pan_make_plan(catalog, options, evidence, &made->plan) : PAN_ERROR_MEMORY;
    if (status != PAN_OK) {
        pan_set_free(made);
        return status;
    }
    made->options = *options;
    made->catalog = *catalog;
    *catalog = (pan_catalog){0};
    *set = made;
    return PAN_OK;
}

pan_status pan_remake_set(const pan_set *set, const pan_options *options, pan_evidence evidence,
                          pan_set **made)
{
    pan_catalog copy = {0};
    pan_status status =
        pan_catalog_open(&copy) ? pan_merge_catalogs(&copy, &set->catalog) : PAN_ERROR_MEMORY;
    status = status == PAN_OK ? pan_make_set(&copy, options, evidence, made) : status;
    pan_catalog_release(&copy);
    return status;
}

pan_status pan_set_tune(const pan_set *set, const void *sample, size_t length, unsigned effort,
                        pan_set **tuned)
{
    if (tuned != NULL) {
        *tuned = NULL;
    }
    if (set == NULL || tuned == NULL || (sample == NULL && length > 0) ||
        effort > PAN_MAX_SOLVER_EFFORT) {
        return PAN_ERROR_ARGUMENT;
    }
    pan_options options = set->options;
    options.solver_effort = effort;
    pan_bytes kept = {0};
    pan_status status =
        pan_cut_sample(&kept, sample, length)
            ? pan_remake_set(set, &options, (pan_evidence){{kept.items, kept.count}, NULL}, tuned)
            : PAN_ERROR_MEMORY;
    free(kept.items);
    return status;
}

void pan_set_free(pan_set *set)
{
    if (set != NULL) {
        pan_catalog_release(&set->catalog);
        pan_plan_release(&set->plan);
        free(set);
    }
}

static const pan_pattern *find_pattern(const pan_set *set, size_t pattern)
{
    static const pan_pattern none = {0};
    return set != NULL && pattern < set->catalog.patterns.count
               ? &set->catalog.patterns.items[pattern]
               : &none;
}

size_t pan_group_count(const pan_set *set, size_t pattern)
{
    return find_pattern(set, pattern)->groups;
}

const char *pan_group_name(const pan_set *set, size_t pattern, size_t group)
{
    const pan_pattern *found = find_pattern(set, pattern);
    for (size_t i = 0; set != NULL && i < found->name_count; i++) {
        const pan_group *name = &set->catalog.names.items[found->names + i];
        if (name->group == group) {
            return (const char *)set->catalog.sources.items + name->text;
        }
    }
    return NULL;
}

pan_span pan_named_span(const pan_set *set, const pan_hit *hit, const char *name)
{
    pan_span unset = {PAN_UNSET, PAN_UNSET};
    if (set == NULL || hit == NULL || name == NULL) {
        return unset;
    }
    const pan_pattern *found = find_pattern(set, hit->pattern);
    for (size_t i = 0; i < found->name_count; i++) {
        const pan_group *named = &set->catalog.names.items[found->names + i];
        if (named->group < hit->span_count && hit->spans[named->group].start != PAN_UNSET &&
            strcmp((const char *)set->catalog.sources.items + named->text, name) == 0) {
            return hit->spans[named->group];
        }
    }
    return unset;
}

static uint64_t count_patterns(const pan_set *set, pan_info info)
{
    uint64_t count = 0;
    for (size_t i = 0; i < set->catalog.patterns.count; i++) {
        const pan_pattern *pattern = &set->catalog.patterns.items[i];
        count += info == PAN_INFO_DECIDED ? (pattern->traits & PAN_TRAIT_EXACT) != 0
                                          : pan_is_unfiltered(&set->catalog, pattern);
    }
    return count;
}

uint64_t pan_set_info(const pan_set *set, pan_info info)
{
    if (set == NULL) {
        return 0;
    }
    switch (info) {
    case PAN_INFO_PATTERNS:
        return set->catalog.patterns.count;
    case PAN_INFO_BYTES:
        return sizeof *set + pan_catalog_bytes(&set->catalog) +
               pan_plan_bytes(&set->plan, &set->catalog);
    case PAN_INFO_KERNEL:
        return pan_find_kernel(set->options.kernel)->name;
    case PAN_INFO_UNFILTERED:
    case PAN_INFO_DECIDED:
        return count_patterns(set, info);
    }
    return 0;
}
