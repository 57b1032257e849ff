/* What a glance at a pattern's text shows, in any of the syntaxes. In doubt, the answer is no. */
#ifndef PANGREP_TRAITS_H
#define PANGREP_TRAITS_H

#include <stdbool.h>
#include <stddef.h>

bool pattern_is_word(const char *pattern, size_t length);

/* Whether a match in a piece of a line, cut at NUL, is sure to be a match in the whole line too.
 * It does not hold for PCRE2's extended mode. */
bool pattern_ignores_line_ends(const char *pattern, size_t length);

#endif
