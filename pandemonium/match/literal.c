/* A plain search: it starts near a sighting, or runs on a record that is known to match. */
#include "match/literal.h"

#include "base/byte_set.h"
#include "base/utf8.h"

enum {
    NEARBY = 32 /* starts that are tried sooner than memmem gets going */
};

#define UNICODE_FLAGS (PAN_UTF8 | PAN_UCP)

bool pan_is_bytewise(const pan_source *source)
{
    return (source->flags & PAN_LITERAL) && source->length > 0 &&
           (!(source->flags & PAN_CASELESS) || !(source->flags & UNICODE_FLAGS) ||
            pan_ascii_prefix(source->text, source->length) == source->length);
}

bool pan_has_wide_edges(const pan_source *source)
{
    return (source->flags & PAN_WHOLE_FLAGS) == PAN_WHOLE_WORD && (source->flags & UNICODE_FLAGS);
}

static bool is_at(const pan_source *source, const uint8_t *text)
{
    bool as_written = memcmp(text, source->text, source->length) == 0;
    if (as_written || !(source->flags & PAN_CASELESS)) {
        return as_written;
    }
    size_t same = 0;
    while (same < source->length && ((text[same] ^ source->text[same]) &
                                     ~(pan_is_letter(text[same]) ? PAN_CASE_BIT : 0)) == 0) {
        same++;
    }
    return same == source->length;
}

static bool fits_edges(const pan_source *source, pan_subject subject, size_t start)
{
    size_t end = start + source->length;
    if (source->flags & PAN_WHOLE_LINE) {
        return start == 0 && end == subject.length;
    }
    return !(source->flags & PAN_WHOLE_WORD) ||
           ((start == 0 || !pan_is_word_byte(subject.text[start - 1])) &&
            (end == subject.length || !pan_is_word_byte(subject.text[end])));
}

size_t pan_find_literal(const pan_source *source, pan_subject subject, size_t from, size_t until)
{
    if (subject.length < source->length) {
        return PAN_UNSET;
    }
    until = pan_min(until, subject.length - source->length);
    if (from + NEARBY < until && !(source->flags & (PAN_CASELESS | PAN_WHOLE_FLAGS))) {
        const uint8_t *found = memmem(subject.text + from, until - from + source->length,
                                      source->text, source->length);
        return found != NULL ? (size_t)(found - subject.text) : PAN_UNSET;
    }
    for (; from <= until; from++) {
        if (((subject.text[from] ^ source->text[0]) & ~PAN_CASE_BIT) == 0 &&
            fits_edges(source, subject, from) && is_at(source, subject.text + from)) {
            return from;
        }
    }
    return PAN_UNSET;
}
