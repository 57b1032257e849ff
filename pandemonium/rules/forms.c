/* Invariant: a line that is neither blank nor a comment gets a pattern or a flaw. */
#include "rules/forms.h"

#include "rules/cursor.h"

#define BLANKS " \t"

const char *pan_flaw_text(pan_flaw flaw)
{
    static const char *const texts[] = {
        [PAN_FLAW_NONE] = "",
        [PAN_FLAW_TOO_LONG] = "the pattern is longer than the limit of 1048576 bytes",
        [PAN_FLAW_NOT_NAMED] = "expected NAME:/pattern/flags",
        [PAN_FLAW_UNCLOSED] = "missing / after the pattern",
        [PAN_FLAW_BRACES] = "extended parameters in braces are not supported",
        [PAN_FLAW_UNKNOWN_FLAG] = "unknown flag; a rule may end in any of i s m x 8 W H V L P O",
        [PAN_FLAW_NOT_COLUMNS] = "a rule is a name, blanks, and a pattern",
        [PAN_FLAW_NOT_DEFINITION] =
            "a grok definition is a name of letters, digits and _, then blanks, and a pattern",
        [PAN_FLAW_TOO_MUCH_GROK] = "the rules before this one expand past the limit of 1 GiB",
        [PAN_FLAW_GROK] = "its grok cannot be expanded"};
    return texts[flaw];
}

static uint32_t offset_of(const pan_entry *entry, const char *place)
{
    return (uint32_t)(place - entry->text);
}

static void refuse(pan_entry *entry, const char *place, pan_flaw flaw)
{
    entry->flaw = (uint8_t)flaw;
    entry->pattern_start = offset_of(entry, place);
    entry->pattern_length = 0;
}

static void set_name(pan_entry *entry, const char *start, const char *end)
{
    entry->name_start = offset_of(entry, start);
    entry->name_length = (uint32_t)(end - start);
}

static void set_pattern(pan_entry *entry, const char *start, const char *end)
{
    entry->pattern_start = offset_of(entry, start);
    entry->pattern_length = (uint32_t)(end - start);
}

static void read_flags(pan_entry *entry, const char *at, const char *end)
{
    /* Hyperscan's single match, empty matches, start of match, prefilter, and leave to miss do not
     * change which records match. */
    static const uint16_t flags[UINT8_MAX + 1] = {
        ['i'] = PAN_CASELESS, ['s'] = PAN_DOTALL, ['m'] = PAN_MULTILINE,
        ['x'] = PAN_EXTENDED, ['8'] = PAN_UTF8,   ['W'] = PAN_UCP};
    for (; at < end; at++) {
        if (flags[(uint8_t)*at] == 0 && !pan_sees_one_of(&(pan_cursor){at, end}, "HVLPO")) {
            refuse(entry, at, *at == '{' ? PAN_FLAW_BRACES : PAN_FLAW_UNKNOWN_FLAG);
            return;
        }
        entry->flags |= flags[(uint8_t)*at];
    }
}

static bool is_blank(char byte)
{
    return byte == ' ' || byte == '\t' || byte == '\r';
}

static const char *after_blanks(const char *at, const char *end)
{
    while (at < end && is_blank(*at)) {
        at++;
    }
    return at;
}

static const char *before_blanks(const char *start, const char *at)
{
    while (start < at && is_blank(at[-1])) {
        at--;
    }
    return at;
}

/* The slash that opens the pattern: the first one after a colon and any blanks. */
static const char *find_opening(const char *at, const char *end, const char **colon)
{
    while ((*colon = memchr(at, ':', (size_t)(end - at))) != NULL) {
        at = after_blanks(*colon + 1, end);
        if (at < end && *at == '/') {
            return at;
        }
    }
    return NULL;
}

static void read_named(pan_entry *entry, const char *start, const char *end)
{
    const char *colon = NULL;
    const char *opening = find_opening(start, end, &colon);
    if (opening == NULL || colon == start) {
        refuse(entry, start, PAN_FLAW_NOT_NAMED);
        return;
    }
    set_name(entry, start, before_blanks(start, colon));
    const char *closing = memrchr(opening + 1, '/', (size_t)(end - opening - 1));
    if (closing == NULL) {
        refuse(entry, end, PAN_FLAW_UNCLOSED);
        return;
    }
    set_pattern(entry, opening + 1, closing);
    read_flags(entry, closing + 1, end);
}

/* Blanks at the end belong to the pattern, as in Logstash. */
static void read_columns(pan_entry *entry, pan_cursor in, pan_form form)
{
    pan_chars name = form == PAN_FORM_GROK ? pan_take_run(&in, PAN_NAME_BYTES, SIZE_MAX)
                                           : pan_take_until(&in, BLANKS);
    bool apart = pan_take_run(&in, BLANKS, SIZE_MAX).length > 0;
    if (!apart || in.at == in.end || memchr(name.bytes, '\0', name.length) != NULL) {
        refuse(entry, in.at,
               form == PAN_FORM_GROK ? PAN_FLAW_NOT_DEFINITION : PAN_FLAW_NOT_COLUMNS);
        return;
    }
    set_name(entry, name.bytes, name.bytes + name.length);
    set_pattern(entry, in.at, in.end);
}

bool pan_parse_entry(pan_entry *entry, pan_form form)
{
    const char *end = entry->text + entry->length;
    const char *start = after_blanks(entry->text, end);
    if (start == end || *start == '#') {
        return false;
    }
    if (form == PAN_FORM_NAMED) {
        read_named(entry, start, before_blanks(start, end));
    } else {
        read_columns(entry, (pan_cursor){start, end}, form);
    }
    return true;
}
