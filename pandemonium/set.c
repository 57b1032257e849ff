/* What callers may ask of a set, other than matches. */
#include "set.h"

#include <stdlib.h>
#include <string.h>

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

void pan_set_free(pan_set *set)
{
    if (set != NULL) {
        free(set->patterns.items);
        free(set->names.items);
        free(set->sources.items);
        pan_outlines_release(&set->outlines);
        pan_routing_release(&set->routing);
        free(set);
    }
}

static const pan_pattern *find_pattern(const pan_set *set, size_t pattern)
{
    static const pan_pattern none = {0};
    return set != NULL && pattern < set->patterns.count ? &set->patterns.items[pattern] : &none;
}

size_t pan_group_count(const pan_set *set, size_t pattern)
{
    return find_pattern(set, pattern)->groups;
}

const char *pan_group_name(const pan_set *set, size_t pattern, size_t group)
{
    const pan_pattern *found = find_pattern(set, pattern);
    for (size_t i = 0; set != NULL && i < found->name_count; i++) {
        const pan_group *name = &set->names.items[found->names + i];
        if (name->group == group) {
            return (const char *)set->sources.items + name->text;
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
        const pan_group *named = &set->names.items[found->names + i];
        if (named->group < hit->span_count && hit->spans[named->group].start != PAN_UNSET &&
            strcmp((const char *)set->sources.items + named->text, name) == 0) {
            return hit->spans[named->group];
        }
    }
    return unset;
}

bool pan_is_unfiltered(const pan_set *set, const pan_pattern *pattern)
{
    const pan_node *nodes = set->outlines.nodes.items;
    if ((pattern->traits & PAN_TRAIT_EXACT) || pattern->queries[0] != PAN_NO_NODE) {
        return false;
    }
    uint32_t at = pattern->first;
    while (at != PAN_NO_NODE && nodes[at].optional) {
        at = nodes[at].sibling;
    }
    return at == PAN_NO_NODE;
}

static uint64_t count_patterns(const pan_set *set, pan_info info)
{
    uint64_t count = 0;
    for (size_t i = 0; i < set->patterns.count; i++) {
        const pan_pattern *pattern = &set->patterns.items[i];
        count += info == PAN_INFO_DECIDED ? (pattern->traits & PAN_TRAIT_EXACT) != 0
                                          : pan_is_unfiltered(set, pattern);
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
        return set->patterns.count;
    case PAN_INFO_BYTES:
        return sizeof *set + pan_array_bytes(&set->patterns) + pan_array_bytes(&set->names) +
               set->sources.capacity + pan_outlines_bytes(&set->outlines) +
               pan_routing_bytes(&set->routing);
    case PAN_INFO_KERNEL:
        return set->kernel->name;
    case PAN_INFO_UNFILTERED:
    case PAN_INFO_DECIDED:
        return count_patterns(set, info);
    }
    return 0;
}
