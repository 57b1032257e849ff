/* Cuts a text into lines, and makes a rule or a definition of each that should hold one. */
#include <stdlib.h>

#include "encodings.h"
#include "rules/decode.h"
#include "rules/forms.h"
#include "rules/store.h"

typedef struct {
    pan_rules *rules;
    pan_form form;
    unsigned options;
    const char *origin;
    const char *lone_cr; /* the first CR that ends no line, or NULL */
} reading;

static pan_status define(const reading *self, const pan_entry *entry)
{
    if (entry->flaw != PAN_FLAW_NONE) {
        return pan_complain(&self->rules->listener,
                            &(pan_complaint){.reason = pan_flaw_text((pan_flaw)entry->flaw),
                                             .entry = entry,
                                             .offset = entry->pattern_start});
    }
    pan_entry *place = pan_grok_definition(&self->rules->grok, pan_entry_name(entry));
    if (place == NULL) {
        return PAN_ERROR_MEMORY;
    }
    *place = *entry;
    return PAN_OK;
}

static pan_status read_line(const reading *self, pan_cursor in, size_t line)
{
    if (!(self->options & PAN_READ_KEEP_CR) && in.at < in.end && in.end[-1] == '\r') {
        in.end--;
    }
    /* Files that were joined leave their marks at the starts of lines. */
    while (!(self->options & PAN_READ_RAW) && pan_sees(&in, PAN_UTF8_MARK)) {
        in.at += strlen(PAN_UTF8_MARK);
    }
    if (in.at == in.end && !(self->options & PAN_READ_EMPTY_LINES)) {
        return PAN_OK;
    }
    /* It is made in its place, and counted only if it is a rule. */
    if (!pan_reserve(&self->rules->entries, 1)) {
        return PAN_ERROR_MEMORY;
    }
    pan_entry *entry = &self->rules->entries.items[self->rules->entries.count];
    *entry = pan_entry_of((pan_chars){in.at, pan_left(&in)}, self->origin, line);
    if (self->lone_cr != NULL && self->lone_cr >= in.at && self->lone_cr < in.end) {
        pan_complaint warning = {
            .reason = "a lone CR ends no line in a file that also has LF; it is part of this one",
            .entry = entry,
            .offset = (size_t)(self->lone_cr - in.at),
            .is_warning = true};
        if (pan_complain(&self->rules->listener, &warning) != PAN_OK) {
            return PAN_ERROR_MEMORY;
        }
    }
    if (self->form != PAN_FORM_LIST && entry->flaw == PAN_FLAW_NONE &&
        !pan_parse_entry(entry, self->form)) {
        return PAN_OK;
    }
    if (self->form == PAN_FORM_GROK) {
        return define(self, entry);
    }
    entry->verbatim = (self->options & PAN_READ_NO_GROK) != 0;
    self->rules->entries.count++;
    return PAN_OK;
}

static const char *find_lone_cr(pan_cursor in)
{
    for (const char *cr; (cr = memchr(in.at, '\r', pan_left(&in))) != NULL;) {
        in.at = cr + 1;
        if (in.at < in.end && *in.at != '\n') {
            return cr;
        }
    }
    return NULL;
}

static pan_status read_lines(reading *self, pan_cursor in)
{
    char line_end = '\n';
    if (!(self->options & PAN_READ_KEEP_CR)) {
        /* Text with CR but no LF was saved with the line ends of classic Mac OS. */
        line_end = memchr(in.at, '\n', pan_left(&in)) != NULL ? '\n' : '\r';
        self->lone_cr = line_end == '\n' ? find_lone_cr(in) : NULL;
    }
    pan_status status = PAN_OK;
    for (size_t line = 1; in.at < in.end && pan_may_go_on(status); line++) {
        const char *end = memchr(in.at, line_end, pan_left(&in));
        status = pan_worse(status,
                           read_line(self, (pan_cursor){in.at, end != NULL ? end : in.end}, line));
        in.at = end != NULL ? end + 1 : in.end;
    }
    return status;
}

/* Leaves `text` decoded, and as lasting as the rules. */
static pan_status prepare(const reading *self, pan_chars *text)
{
    pan_output decoded = {0};
    const char *reason = NULL;
    if (text->length > PAN_MAX_RULE_FILE) {
        reason = PAN_FILE_TOO_LARGE;
    } else if (!(self->options & PAN_READ_RAW)) {
        reason = pan_decode_rule_text(text, &decoded);
    }
    if (decoded.failed || reason != NULL) {
        free(decoded.bytes.items);
        return decoded.failed
                   ? PAN_ERROR_MEMORY
                   : pan_complain_of_file(&self->rules->listener, self->origin, reason, 0);
    }
    if (decoded.bytes.items != NULL) {
        return pan_rules_own(self->rules, decoded.bytes.items) ? PAN_OK : PAN_ERROR_MEMORY;
    }
    if (!(self->options & PAN_READ_BORROW)) {
        text->bytes = pan_rules_keep(self->rules, *text);
    }
    return text->bytes != NULL ? PAN_OK : PAN_ERROR_MEMORY;
}

pan_status pan_rules_read_text(pan_rules *rules, pan_form form, unsigned options,
                               const char *origin, const void *text, size_t length)
{
    pan_status status = text == NULL && length > 0
                            ? PAN_ERROR_ARGUMENT
                            : pan_rules_check_reading(rules, form, options, origin);
    if (status != PAN_OK) {
        return status;
    }
    rules->grok.is_on |= form == PAN_FORM_GROK;
    reading self = {rules, form, options, pan_rules_keep_origin(rules, origin), NULL};
    pan_chars contents = {length > 0 ? text : "", length};
    status = self.origin != NULL ? prepare(&self, &contents) : PAN_ERROR_MEMORY;
    return status == PAN_OK ? read_lines(&self, pan_cursor_on(contents)) : status;
}
