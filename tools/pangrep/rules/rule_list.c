/* Invariant: no line is dropped silently. One that is neither empty nor a comment becomes a rule,
 * with a problem if it cannot be read, so that all problems can be reported together. */
#include "rules/rule_list.h"

#include <pandemonium.h>

/* Room for the longest pattern that the library takes, with a name and flags. */
#define MAX_LINE_LENGTH (2 * (size_t)PAN_MAX_PATTERN_LENGTH)

static bool is_blank(char byte)
{
    return byte == ' ' || byte == '\t' || byte == '\r';
}

static void refuse(rule *entry, size_t at, const char *problem)
{
    entry->problem = problem;
    entry->pattern_start = (uint32_t)at;
    entry->pattern_length = 0;
}

static void read_flags(rule *entry, size_t from, size_t to)
{
    for (size_t at = from; at < to; at++) {
        switch (entry->text[at]) {
        case 'i':
            entry->flags |= PAN_CASELESS;
            break;
        case 's':
            entry->flags |= PAN_DOTALL;
            break;
        case 'm':
            entry->flags |= PAN_MULTILINE;
            break;
        case 'x':
            entry->flags |= PAN_EXTENDED;
            break;
        case '8':
            entry->flags |= PAN_UTF8;
            break;
        case 'W':
            entry->flags |= PAN_UCP;
            break;
        case 'H': /* Hyperscan's single match, empty matches, start of match and prefilter: */
        case 'V': /* none changes which lines match. */
        case 'L':
        case 'P':
            break;
        case '{':
            refuse(entry, at, "extended parameters in braces are not supported");
            return;
        default:
            refuse(entry, at, "unknown flag; a rule may end in any of i s m x 8 W H V L P");
            return;
        }
    }
}

/* The slash that opens the pattern: the first one after a colon and any blanks. */
static const char *find_opening(const char *text, const char *end, const char **colon)
{
    while ((*colon = memchr(text, ':', (size_t)(end - text))) != NULL) {
        for (text = *colon + 1; text < end && is_blank(*text);) {
            text++;
        }
        if (text < end && *text == '/') {
            return text;
        }
    }
    return NULL;
}

/* False for a comment or a blank line. */
static bool read_named(rule *entry)
{
    const char *start = entry->text;
    const char *end = start + entry->length;
    while (start < end && is_blank(*start)) {
        start++;
    }
    while (start < end && is_blank(end[-1])) {
        end--;
    }
    if (start == end || *start == '#') {
        return false;
    }
    const char *name_end = NULL;
    const char *opening = find_opening(start, end, &name_end);
    while (opening != NULL && name_end > start && is_blank(name_end[-1])) {
        name_end--;
    }
    if (opening == NULL || name_end == start) {
        refuse(entry, (size_t)(start - entry->text), "expected NAME:/pattern/flags");
        return true;
    }
    entry->name_start = (uint32_t)(start - entry->text);
    entry->name_length = (uint32_t)(name_end - start);
    const char *closing = memrchr(opening + 1, '/', (size_t)(end - opening - 1));
    if (closing == NULL) {
        refuse(entry, (size_t)(end - entry->text), "missing / after the pattern");
        return true;
    }
    entry->pattern_start = (uint32_t)(opening + 1 - entry->text);
    entry->pattern_length = (uint32_t)(closing - opening - 1);
    read_flags(entry, (size_t)(closing + 1 - entry->text), (size_t)(end - entry->text));
    return true;
}

static void read_line(rule_array *rules, const char *text, size_t length, size_t line,
                      const rule_text_options *options)
{
    bool from_file = options->form != RULE_FORM_ARGUMENT;
    if (from_file && !options->keep_cr && length > 0 && text[length - 1] == '\r') {
        length--;
    }
    if (from_file && length == 0 && !options->keep_empty_lines) {
        return;
    }
    rule entry = {.text = text, .origin = options->origin, .line = line};
    entry.length = (uint32_t)(length > MAX_LINE_LENGTH ? MAX_LINE_LENGTH : length);
    entry.pattern_length = entry.length;
    if (length > MAX_LINE_LENGTH) {
        refuse(&entry, 0, "the pattern is longer than the limit of 1048576 bytes");
    } else if (options->form == RULE_FORM_NAMED && !read_named(&entry)) {
        return;
    }
    ARRAY_PUSH(*rules, entry);
}

/* Text with CR but no LF was saved with the line ends of classic Mac OS. */
static char line_end_of(const char *text, size_t length, const rule_text_options *options)
{
    bool may_end_in_cr = options->form != RULE_FORM_ARGUMENT && !options->keep_cr;
    return may_end_in_cr && memchr(text, '\n', length) == NULL ? '\r' : '\n';
}

size_t rules_read(rule_array *rules, const char *text, size_t length,
                  const rule_text_options *options)
{
    /* A file's last line end starts no further line; an argument's does, as in GNU grep. */
    size_t limit = options->form == RULE_FORM_ARGUMENT ? length + 1 : length;
    if (limit == 0) {
        return 0;
    }
    char line_end = line_end_of(text, length, options);
    size_t lines = 0;
    for (size_t at = 0; at < limit; lines++) {
        const char *end = memchr(text + at, line_end, length - at);
        size_t line_length = end == NULL ? length - at : (size_t)(end - text) - at;
        read_line(rules, text + at, line_length, options->first_line + lines, options);
        at += line_length + 1;
    }
    return lines;
}

void rule_add_label(buffer *out, const rule_array *rules, size_t index)
{
    const rule *entry = &rules->items[index];
    if (entry->name_length == 0) {
        buffer_add_number(out, index + 1, 0);
    }
    for (size_t i = 0; i < entry->name_length; i++) {
        /* A tab or NUL in a name would shift the fields of the output. */
        char byte = entry->text[entry->name_start + i];
        buffer_add_byte(out, (char)((unsigned char)byte < ' ' ? ' ' : byte));
    }
}
