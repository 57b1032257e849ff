/* From the list of rules to a builder: expanding, adding, and saying why a rule was refused. */
#include <stdio.h>

#include "rules/expand.h"
#include "rules/forms.h"
#include "rules/store.h"

enum {
    SURELY_FITS = 2048 /* bytes of pattern that are not worth a second expansion */
};

/* With the flags that make the most code. */
static pan_status try_pattern(const pan_entry *entry, const pan_expansion *expansion)
{
    unsigned flags =
        entry->flags | PAN_DUPLICATE_NAMES | PAN_UTF8 | PAN_UCP | PAN_CASELESS | PAN_WHOLE_WORD;
    pan_chars pattern = pan_written(&expansion->pattern);
    pan_builder *builder = NULL;
    pan_status status = pan_builder_new(&builder);
    if (status == PAN_OK) {
        status = pan_builder_add(builder, pattern.bytes, pattern.length, 0, flags, NULL);
    }
    pan_builder_free(builder);
    return status;
}

/* PCRE2's code for one pattern is held to 64 KiB, which six of Logstash's %{IP} exceed. */
static bool compact_if_refused(pan_rules *rules, pan_entry *entry, pan_expansion *result)
{
    pan_expansion compact;
    bool done = pan_expand(&rules->grok, entry, true, SIZE_MAX, &compact);
    if (done && !compact.stopped && compact.pattern.bytes.count < result->pattern.bytes.count) {
        pan_status status = try_pattern(entry, result);
        done = status != PAN_ERROR_MEMORY;
        if (status != PAN_OK) {
            entry->is_compact = true;
            pan_expansion_release(result);
            *result = compact;
            return done;
        }
    }
    pan_expansion_release(&compact);
    return done;
}

static bool expand_entry(pan_rules *rules, pan_entry *entry, size_t *work)
{
    pan_expansion result;
    bool done = pan_expand(&rules->grok, entry, false, SIZE_MAX, &result);
    *work += result.work;
    if (done && !result.stopped && result.pattern.bytes.count > SURELY_FITS) {
        done = compact_if_refused(rules, entry, &result);
    }
    if (done && result.stopped) {
        entry->flaw = PAN_FLAW_GROK;
    } else if (done) {
        pan_chars pattern = pan_written(&result.pattern);
        pattern.bytes = pan_rules_keep(rules, pattern);
        done = pattern.bytes != NULL && pan_push(&rules->expansions, pattern);
        entry->expansion = done ? (uint32_t)rules->expansions.count : 0;
        entry->flags |= PAN_DUPLICATE_NAMES;
    }
    pan_expansion_release(&result);
    return done;
}

pan_status pan_rules_expand(pan_rules *rules)
{
    if (rules == NULL) {
        return PAN_ERROR_ARGUMENT;
    }
    if (rules->is_expanded) {
        return PAN_ERROR_MISUSE;
    }
    rules->is_expanded = true;
    size_t work = 0;
    for (size_t i = 0; rules->grok.is_on && i < rules->entries.count; i++) {
        pan_entry *entry = &rules->entries.items[i];
        if (entry->flaw != PAN_FLAW_NONE || entry->verbatim ||
            !pan_may_hold_grok(pan_entry_pattern(entry))) {
            continue;
        }
        if (work > PAN_MAX_TOTAL_LENGTH) {
            entry->flaw = PAN_FLAW_TOO_MUCH_GROK;
        } else if (!expand_entry(rules, entry, &work)) {
            return PAN_ERROR_MEMORY;
        }
    }
    return PAN_OK;
}

static pan_status check_index(const pan_rules *rules, size_t index)
{
    if (rules == NULL || index >= rules->entries.count) {
        return PAN_ERROR_ARGUMENT;
    }
    return rules->is_expanded ? PAN_OK : PAN_ERROR_MISUSE;
}

pan_status pan_rules_add(const pan_rules *rules, size_t index, pan_builder *builder, unsigned flags,
                         pan_error *error)
{
    pan_status status = check_index(rules, index);
    if (status != PAN_OK) {
        return status;
    }
    const pan_entry *entry = &rules->entries.items[index];
    if (entry->flaw != PAN_FLAW_NONE) {
        if (error != NULL) {
            *error = (pan_error){0};
            snprintf(error->reason, sizeof error->reason, "%s", pan_flaw_text(entry->flaw));
        }
        return PAN_ERROR_PATTERN;
    }
    pan_chars pattern = pan_rule_pattern(rules, index);
    return pan_builder_add(builder, pattern.bytes, pattern.length, (uint32_t)index,
                           flags | entry->flags, error);
}

/* Moves the complaint to where expanding stops, at a fault of its own or at byte `sought`. */
static pan_status complain_of_expansion(pan_rules *rules, pan_complaint complaint, size_t sought)
{
    pan_expansion result;
    pan_status status = PAN_ERROR_MEMORY;
    if (pan_expand(&rules->grok, complaint.rule, complaint.rule->is_compact, sought, &result)) {
        complaint.reason = result.reason[0] != '\0' ? result.reason : complaint.reason;
        complaint.entry = result.definition.text != NULL ? &result.definition : complaint.rule;
        complaint.offset = result.offset;
        complaint.chain = pan_written(&result.chain).bytes;
        status = pan_complain(&rules->listener, &complaint);
    }
    pan_expansion_release(&result);
    return status;
}

pan_status pan_rules_report(pan_rules *rules, size_t index, const pan_error *error)
{
    pan_status status = check_index(rules, index);
    if (status != PAN_OK) {
        return status;
    }
    const pan_entry *entry = &rules->entries.items[index];
    bool sound = entry->flaw == PAN_FLAW_NONE;
    if (sound && error == NULL) {
        return PAN_ERROR_ARGUMENT;
    }
    pan_complaint complaint = {.reason = sound ? error->reason : pan_flaw_text(entry->flaw),
                               .entry = entry,
                               .offset = entry->pattern_start + (sound ? error->offset : 0),
                               .rule = entry,
                               .rule_index = index};
    status = entry->expansion > 0 || entry->flaw == PAN_FLAW_GROK
                 ? complain_of_expansion(rules, complaint, sound ? error->offset : SIZE_MAX)
                 : pan_complain(&rules->listener, &complaint);
    return status == PAN_ERROR_MEMORY ? status : PAN_OK;
}

pan_status pan_rules_add_all(pan_rules *rules, pan_builder *builder, unsigned flags)
{
    if (rules == NULL || builder == NULL) {
        return PAN_ERROR_ARGUMENT;
    }
    if (rules->entries.count > PAN_MAX_PATTERNS) {
        return PAN_ERROR_LIMIT;
    }
    pan_status status = rules->is_expanded ? PAN_OK : PAN_ERROR_MISUSE;
    pan_error error = {0};
    for (size_t i = 0; i < rules->entries.count && pan_may_go_on(status); i++) {
        pan_status added = pan_rules_add(rules, i, builder, flags, &error);
        if (added == PAN_ERROR_PATTERN || added == PAN_ERROR_LIMIT) {
            added = pan_worse(PAN_ERROR_PATTERN, pan_rules_report(rules, i, &error));
        }
        status = pan_worse(status, added);
    }
    return status;
}
