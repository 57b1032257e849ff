/* For each group its field, and for each pattern its different names. Groups of one name form a
 * list in the order of their numbers, so a hit finds a field without comparing text. */
#include <stdlib.h>

#include "rules/store.h"

#define NO_NAME UINT32_MAX

typedef struct {
    pan_field field;
    uint32_t name; /* its number in the pool, or NO_NAME */
    uint32_t next; /* the pattern's next group of this name, or 0 */
} group_field;

/* Where a pattern's share of each array starts; the next one's is where it ends. */
typedef struct {
    size_t groups, first_groups;
} share;

struct pan_fields {
    pan_pool names;
    PAN_ARRAY(share) shares; /* one for each pattern, and one more */
    PAN_ARRAY(group_field) groups;
    PAN_ARRAY(uint32_t) first_groups; /* the head of each list */
};

static group_field *group_at(const pan_fields *fields, size_t pattern, size_t group)
{
    return &fields->groups.items[fields->shares.items[pattern].groups + group - 1];
}

static bool link_group(pan_fields *fields, size_t pattern, uint32_t group)
{
    uint32_t name = group_at(fields, pattern, group)->name;
    for (uint32_t earlier = group - 1; earlier > 0; earlier--) {
        if (group_at(fields, pattern, earlier)->name == name) {
            group_at(fields, pattern, earlier)->next = group;
            return true;
        }
    }
    return pan_push(&fields->first_groups, group);
}

static bool add_group(pan_fields *fields, size_t pattern, uint32_t group, pan_field field)
{
    group_field added = {.field.type = field.type, .name = NO_NAME};
    if (field.name == NULL) {
        return pan_push(&fields->groups, added);
    }
    return pan_intern(&fields->names, field.name, strlen(field.name) + 1, &added.name) &&
           pan_push(&fields->groups, added) && link_group(fields, pattern, group);
}

static bool fill(pan_fields *fields, const pan_grok *grok, const pan_set *set)
{
    size_t patterns = (size_t)pan_set_info(set, PAN_INFO_PATTERNS);
    bool done = pan_reserve(&fields->shares, patterns + 1);
    for (size_t pattern = 0; done && pattern <= patterns; pattern++) {
        share start = {fields->groups.count, fields->first_groups.count};
        done = pan_push(&fields->shares, start);
        for (uint32_t group = 1; done && group <= pan_group_count(set, pattern); group++) {
            const char *name = pan_group_name(set, pattern, group);
            done = add_group(fields, pattern, group,
                             name != NULL ? pan_field_of_group_name(grok, name) : (pan_field){0});
        }
    }
    /* The pool has stopped moving. */
    for (size_t i = 0; done && i < fields->groups.count; i++) {
        group_field *group = &fields->groups.items[i];
        if (group->name != NO_NAME) {
            group->field.name = (const char *)fields->names.bytes.items +
                                fields->names.strings.items[group->name].offset;
        }
    }
    return done;
}

pan_status pan_fields_new(const pan_rules *rules, const pan_set *set, pan_fields **fields)
{
    if (fields != NULL) {
        *fields = NULL;
    }
    if (rules == NULL || set == NULL || fields == NULL) {
        return PAN_ERROR_ARGUMENT;
    }
    pan_fields *made = calloc(1, sizeof *made);
    if (made == NULL || !fill(made, &rules->grok, set)) {
        pan_fields_free(made);
        return PAN_ERROR_MEMORY;
    }
    *fields = made;
    return PAN_OK;
}

void pan_fields_free(pan_fields *fields)
{
    if (fields != NULL) {
        pan_pool_release(&fields->names);
        free(fields->shares.items);
        free(fields->groups.items);
        free(fields->first_groups.items);
        free(fields);
    }
}

static share size_of_share(const pan_fields *fields, size_t pattern)
{
    if (fields == NULL || pattern >= fields->shares.count - 1) {
        return (share){0, 0};
    }
    const share *start = &fields->shares.items[pattern];
    return (share){start[1].groups - start->groups, start[1].first_groups - start->first_groups};
}

size_t pan_field_count(const pan_fields *fields, size_t pattern)
{
    return size_of_share(fields, pattern).first_groups;
}

/* 0 if there is no such field. */
static size_t first_group(const pan_fields *fields, size_t pattern, size_t field)
{
    return field < pan_field_count(fields, pattern)
               ? fields->first_groups.items[fields->shares.items[pattern].first_groups + field]
               : 0;
}

const pan_field *pan_field_of_group(const pan_fields *fields, size_t pattern, size_t group)
{
    if (group == 0 || group > size_of_share(fields, pattern).groups) {
        return NULL;
    }
    const pan_field *field = &group_at(fields, pattern, group)->field;
    return field->name != NULL ? field : NULL;
}

const pan_field *pan_field_at(const pan_fields *fields, size_t pattern, size_t field)
{
    return pan_field_of_group(fields, pattern, first_group(fields, pattern, field));
}

const pan_field *pan_field_in_hit(const pan_fields *fields, const pan_hit *hit, size_t field,
                                  pan_span *span)
{
    if (hit == NULL || span == NULL) {
        return NULL;
    }
    *span = (pan_span){PAN_UNSET, PAN_UNSET};
    for (size_t group = first_group(fields, hit->pattern, field);
         group > 0 && group < hit->span_count;
         group = group_at(fields, hit->pattern, group)->next) {
        if (hit->spans[group].start != PAN_UNSET) {
            *span = hit->spans[group];
            return &group_at(fields, hit->pattern, group)->field;
        }
    }
    return pan_field_at(fields, hit->pattern, field);
}
