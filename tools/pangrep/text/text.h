/* Puts the layers on a stream that make UTF-8 lines of it. UTF-8's own marks stay, for the matcher.
 */
#ifndef PANGREP_TEXT_H
#define PANGREP_TEXT_H

#include "input/file.h"

typedef struct {
    const char *encoding; /* iconv's name, for text without a mark; NULL for UTF-8 */
    bool no_decode;
    bool keep_marks; /* a rule looks for them */
    bool keep_nul;   /* so UTF-16 needs a mark or a name */
    bool keep_cr;
    bool strip_ansi;
    char separator;
} text_options;

/* A sign that was seen and not acted on. */
typedef enum {
    DOUBT_NONE,
    DOUBT_UTF16,      /* because of keep_nul */
    DOUBT_LATE_UTF16, /* after NULs, as copytruncate leaves them */
    DOUBT_LONE_CR     /* the first line has several, and yet ends in LF */
} text_doubt;

/* Returns `bytes`, or a layer above it. `doubt` may be NULL. */
source *text_open(source *bytes, const text_options *options, text_doubt *doubt);

/* Whether the text has been the very bytes below it so far. A caller may then go past the layers,
 * but must show text_keeps_plain the first NUL that it finds. */
bool text_is_plain(const source *text, const source *bytes);

/* False if the text may change its encoding in these whole lines, which the layers must then read.
 */
bool text_keeps_plain(source *text, const char *lines, size_t length, size_t first_nul);

#endif
