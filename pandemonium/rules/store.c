/* The list of rules: making it, keeping its texts, and looking into it. */
#include "rules/store.h"

#include <stdlib.h>

#define KNOWN_OPTIONS (2 * PAN_READ_BORROW - 1)

pan_status pan_rules_new(pan_rules **rules)
{
    if (rules == NULL) {
        return PAN_ERROR_ARGUMENT;
    }
    *rules = calloc(1, sizeof **rules);
    return *rules != NULL ? PAN_OK : PAN_ERROR_MEMORY;
}

void pan_rules_free(pan_rules *rules)
{
    if (rules != NULL) {
        for (size_t i = 0; i < rules->blocks.count; i++) {
            free(rules->blocks.items[i]);
        }
        free(rules->blocks.items);
        free(rules->entries.items);
        free(rules->expansions.items);
        pan_grok_release(&rules->grok);
        free(rules);
    }
}

void pan_rules_on_problem(pan_rules *rules, pan_problem_fn on_problem, void *context)
{
    if (rules != NULL) {
        rules->listener = (pan_listener){on_problem, context};
    }
}

bool pan_rules_own(pan_rules *rules, void *block)
{
    if (!pan_push(&rules->blocks, block)) {
        free(block);
        return false;
    }
    return true;
}

static const char *keep_joined(pan_rules *rules, pan_chars first, pan_chars second)
{
    char *copy = malloc(first.length + second.length + 1);
    if (copy == NULL || !pan_rules_own(rules, copy)) {
        return NULL;
    }
    if (first.length > 0) {
        memcpy(copy, first.bytes, first.length);
    }
    if (second.length > 0) {
        memcpy(copy + first.length, second.bytes, second.length);
    }
    copy[first.length + second.length] = '\0';
    return copy;
}

const char *pan_rules_keep(pan_rules *rules, pan_chars text)
{
    return keep_joined(rules, text, (pan_chars){0});
}

const char *pan_rules_keep_origin(pan_rules *rules, const char *origin)
{
    if (rules->last_origin == NULL || strcmp(rules->last_origin, origin) != 0) {
        rules->last_origin = pan_rules_keep(rules, (pan_chars){origin, strlen(origin)});
    }
    return rules->last_origin;
}

pan_status pan_rules_check_reading(const pan_rules *rules, pan_form form, unsigned options,
                                   const char *origin)
{
    if (rules == NULL || (unsigned)form > PAN_FORM_GROK || options > KNOWN_OPTIONS ||
        origin == NULL) {
        return PAN_ERROR_ARGUMENT;
    }
    return rules->is_expanded ? PAN_ERROR_MISUSE : PAN_OK;
}

pan_status pan_rules_append(pan_rules *rules, unsigned options, const char *origin, size_t line,
                            pan_chars name, pan_chars pattern, unsigned flags)
{
    pan_status status = pan_rules_check_reading(rules, PAN_FORM_LIST, options, origin);
    if (status != PAN_OK) {
        return status;
    }
    if ((name.bytes == NULL && name.length > 0) || (pattern.bytes == NULL && pattern.length > 0) ||
        flags > UINT16_MAX) {
        return PAN_ERROR_ARGUMENT;
    }
    if (name.length > PAN_MAX_PATTERN_LENGTH) {
        return PAN_ERROR_LIMIT;
    }
    /* The name lies past the end of the entry's text, so that problems show the pattern alone. */
    pan_entry entry = pan_entry_of(pattern, pan_rules_keep_origin(rules, origin), line);
    entry.text = keep_joined(rules, (pan_chars){pattern.bytes, entry.length}, name);
    entry.name_start = entry.length;
    entry.name_length = (uint32_t)name.length;
    entry.flags = (uint16_t)flags;
    entry.verbatim = (options & PAN_READ_NO_GROK) || (flags & PAN_LITERAL);
    bool kept = entry.origin != NULL && entry.text != NULL && pan_push(&rules->entries, entry);
    return kept ? PAN_OK : PAN_ERROR_MEMORY;
}

size_t pan_rules_count(const pan_rules *rules)
{
    return rules != NULL ? rules->entries.count : 0;
}

static const pan_entry *entry_at(const pan_rules *rules, size_t index)
{
    static const pan_entry none = {.text = "", .flaw = PAN_FLAW_NOT_NAMED};
    return index < pan_rules_count(rules) ? &rules->entries.items[index] : &none;
}

pan_chars pan_rule_name(const pan_rules *rules, size_t index)
{
    return pan_entry_name(entry_at(rules, index));
}

pan_chars pan_rule_written(const pan_rules *rules, size_t index)
{
    return pan_entry_pattern(entry_at(rules, index));
}

pan_chars pan_rule_pattern(const pan_rules *rules, size_t index)
{
    const pan_entry *entry = entry_at(rules, index);
    return entry->expansion > 0 ? rules->expansions.items[entry->expansion - 1]
                                : pan_entry_pattern(entry);
}

unsigned pan_rule_flags(const pan_rules *rules, size_t index)
{
    return entry_at(rules, index)->flags;
}

const char *pan_rule_origin(const pan_rules *rules, size_t index)
{
    return entry_at(rules, index)->origin;
}

size_t pan_rule_line(const pan_rules *rules, size_t index)
{
    return entry_at(rules, index)->line;
}

int pan_rule_is_sound(const pan_rules *rules, size_t index)
{
    return entry_at(rules, index)->flaw == PAN_FLAW_NONE;
}
