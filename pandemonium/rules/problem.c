/* Columns count characters, so that the caret stands under its place. */
#include "rules/problem.h"

#include <stdlib.h>

#include "encodings.h"
#include "rules/cursor.h"

#define INDENT "    "
#define CUT "..."

enum {
    EXCERPT_REACH = 60 /* bytes shown on each side of the caret, as a rule may be very long */
};

static size_t count_characters(const char *text, size_t length)
{
    size_t count = 0;
    for (size_t at = 0; at < length; at += pan_utf8_step(text + at, length - at)) {
        count++;
    }
    return count;
}

static size_t next_boundary(const pan_entry *entry, size_t at)
{
    size_t last = pan_min(at + PAN_UTF8_MAX - 1, entry->length);
    while (at < last && pan_is_continuation((uint8_t)entry->text[at])) {
        at++;
    }
    return pan_min(at, entry->length);
}

static void put_excerpt(pan_output *out, const pan_entry *entry, size_t at)
{
    size_t from = at > EXCERPT_REACH ? next_boundary(entry, at - EXCERPT_REACH) : 0;
    size_t to = next_boundary(entry, at + EXCERPT_REACH);
    pan_put_text(out, from > 0 ? INDENT CUT : INDENT);
    for (size_t i = from; i < to; i++) {
        pan_put_chars(out, (pan_chars){(uint8_t)entry->text[i] < ' ' ? " " : entry->text + i, 1});
    }
    pan_put_text(out, to < entry->length ? CUT "\n" INDENT : "\n" INDENT);
    size_t gap = (from > 0 ? strlen(CUT) : 0) + count_characters(entry->text + from, at - from);
    for (; gap > 0; gap--) {
        pan_put_text(out, " ");
    }
    pan_put_text(out, "^");
}

static void put_place(pan_output *out, size_t line_or_column)
{
    if (line_or_column > 0) {
        pan_put_text(out, ":");
        pan_put_decimal(out, line_or_column);
    }
}

static void put_message(pan_output *out, const pan_complaint *complaint, const pan_problem *problem)
{
    pan_put_text(out, problem->origin);
    put_place(out, problem->line);
    put_place(out, problem->column);
    pan_put_text(out, complaint->is_warning ? ": warning: " : ": ");
    pan_put_text(out, problem->reason);
    if (complaint->rule != NULL && complaint->rule != complaint->entry) {
        pan_put_text(out, "; reached from ");
        pan_put_text(out, complaint->rule->origin);
        put_place(out, complaint->rule->line);
        pan_put_text(out, " through ");
        pan_put_text(out, problem->chain);
    }
}

pan_status pan_complain(const pan_listener *listener, const pan_complaint *complaint)
{
    pan_status status = complaint->is_warning ? PAN_OK : PAN_ERROR_PATTERN;
    if (listener->on_problem == NULL) {
        return status;
    }
    const pan_entry *entry = complaint->entry;
    size_t at = pan_min(complaint->offset, entry->length);
    pan_problem problem = {.reason = complaint->reason,
                           .origin = entry->origin,
                           .line = entry->line,
                           .column =
                               entry->text != NULL ? count_characters(entry->text, at) + 1 : 0,
                           .chain = complaint->chain != NULL ? complaint->chain : "",
                           .rule = complaint->rule != NULL ? complaint->rule_index : PAN_NO_RULE,
                           .system_error = complaint->system_error,
                           .is_warning = complaint->is_warning};
    pan_output texts = {0};
    put_message(&texts, complaint, &problem);
    pan_put_chars(&texts, (pan_chars){"", 1});
    size_t excerpt = texts.bytes.count;
    if (entry->text != NULL) {
        put_excerpt(&texts, entry, at);
    }
    pan_put_chars(&texts, (pan_chars){"", 1});
    if (!texts.failed) {
        problem.message = pan_written(&texts).bytes;
        problem.excerpt = problem.message + excerpt;
        listener->on_problem(listener->context, &problem);
    }
    free(texts.bytes.items);
    return texts.failed ? PAN_ERROR_MEMORY : status;
}

pan_status pan_complain_of_file(const pan_listener *listener, const char *origin,
                                const char *reason, int system_error)
{
    return pan_complain(listener, &(pan_complaint){.reason = reason,
                                                   .entry = &(pan_entry){.origin = origin},
                                                   .system_error = system_error});
}
