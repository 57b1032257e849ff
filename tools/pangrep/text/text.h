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

/* Returns `bytes`, or a layer above it. `*note` becomes NULL, or static text for the user. */
source *text_open(source *bytes, const text_options *options, const char **note);

/* Whether the text has been the very bytes below it so far. A caller may then go past the layers,
 * but must show text_keeps_plain the first NUL that it finds. */
bool text_is_plain(const source *text, const source *bytes);

/* False if the text may change its encoding in these whole lines, which the layers must then read.
 */
bool text_keeps_plain(source *text, const char *lines, size_t length, size_t first_nul);

#endif
