/* Reading text from left to right, and writing it with one check for memory at the end. */
#ifndef PAN_RULES_CURSOR_H
#define PAN_RULES_CURSOR_H

#include <pandemonium_rules.h>

#include "base/array.h"

#define PAN_DIGITS "0123456789"
#define PAN_HEX_DIGITS PAN_DIGITS "ABCDEFabcdef"
#define PAN_CAPITALS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define PAN_LETTERS PAN_CAPITALS "abcdefghijklmnopqrstuvwxyz"
#define PAN_NAME_BYTES PAN_LETTERS PAN_DIGITS "_"

typedef struct {
    const char *at, *end;
} pan_cursor;

static inline pan_cursor pan_cursor_on(pan_chars text)
{
    return (pan_cursor){text.bytes, text.bytes + text.length};
}

static inline size_t pan_left(const pan_cursor *in)
{
    return (size_t)(in->end - in->at);
}

static inline pan_chars pan_read_since(const pan_cursor *in, const char *start)
{
    return (pan_chars){start, (size_t)(in->at - start)};
}

static inline bool pan_equals(pan_chars text, const char *word)
{
    return text.length == strlen(word) && memcmp(text.bytes, word, text.length) == 0;
}

static inline bool pan_sees(const pan_cursor *in, const char *word)
{
    return pan_left(in) >= strlen(word) && memcmp(in->at, word, strlen(word)) == 0;
}

static inline bool pan_sees_one_of(const pan_cursor *in, const char *bytes)
{
    return in->at < in->end && *in->at != '\0' && strchr(bytes, *in->at) != NULL;
}

static inline bool pan_take(pan_cursor *in, const char *word)
{
    bool seen = pan_sees(in, word);
    in->at += seen ? strlen(word) : 0;
    return seen;
}

/* The longest run of `bytes`, up to `most` of them. */
static inline pan_chars pan_take_run(pan_cursor *in, const char *bytes, size_t most)
{
    const char *start = in->at;
    while ((size_t)(in->at - start) < most && pan_sees_one_of(in, bytes)) {
        in->at++;
    }
    return pan_read_since(in, start);
}

/* Stops before the first of `bytes`, or at the end. */
static inline pan_chars pan_take_until(pan_cursor *in, const char *bytes)
{
    const char *start = in->at;
    while (in->at < in->end && !pan_sees_one_of(in, bytes)) {
        in->at++;
    }
    return pan_read_since(in, start);
}

/* Stops after `word`; false, and at the end, if there is none. */
static inline bool pan_take_through(pan_cursor *in, const char *word)
{
    const char *found = memmem(in->at, pan_left(in), word, strlen(word));
    in->at = found != NULL ? found + strlen(word) : in->end;
    return found != NULL;
}

typedef struct {
    pan_bytes bytes;
    bool failed; /* memory ran out, and something is missing */
} pan_output;

static inline void pan_put_chars(pan_output *out, pan_chars text)
{
    out->failed |= !pan_append(&out->bytes, text.bytes, text.length);
}

static inline void pan_put_text(pan_output *out, const char *text)
{
    pan_put_chars(out, (pan_chars){text, strlen(text)});
}

static inline void pan_put_decimal(pan_output *out, size_t number)
{
    char digits[sizeof "18446744073709551615"];
    size_t first = sizeof digits;
    do {
        digits[--first] = PAN_DIGITS[number % 10];
        number /= 10;
    } while (number > 0);
    pan_put_chars(out, (pan_chars){digits + first, sizeof digits - first});
}

static inline pan_chars pan_written(const pan_output *out)
{
    return (pan_chars){out->bytes.items != NULL ? (const char *)out->bytes.items : "",
                       out->bytes.count};
}

#endif
