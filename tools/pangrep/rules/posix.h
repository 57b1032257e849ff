/* POSIX regular expressions, with GNU's extensions, rewritten in PCRE2's syntax. */
#ifndef PANGREP_POSIX_H
#define PANGREP_POSIX_H

#include "base/buffer.h"

typedef struct {
    bool extended;  /* -E, not -G */
    bool utf8;      /* a quantifier takes a whole character */
    bool multiline; /* a record may hold line feeds, which are then ordinary characters */
    bool caseless;  /* [:upper:] and [:lower:] then mean [:alpha:] */
} posix_dialect;

/* Replaces the contents of `out`. Returns NULL, or static text that says what is wrong at byte
 * `*error_offset` of the pattern. The result matches the same lines as the pattern. */
const char *posix_translate(const char *pattern, size_t length, posix_dialect dialect, buffer *out,
                            size_t *error_offset);

#endif
