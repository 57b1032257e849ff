/* The characters that a search hides or reads as signs, unless a pattern asks for them by name. */
#ifndef PANGREP_MENTIONS_H
#define PANGREP_MENTIONS_H

#include <stddef.h>

enum {
    MENTIONS_MARK = 1, /* U+FEFF */
    MENTIONS_CR = 2,
    MENTIONS_NUL = 4
};

/* `flags` are those of pan_builder_add. */
unsigned pattern_mentions(const char *pattern, size_t length, unsigned flags);

#endif
