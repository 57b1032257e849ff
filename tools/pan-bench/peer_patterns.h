/* Patterns respelt for the peers. The caller frees the results with text_file_free. */
#ifndef PAN_BENCH_PEER_PATTERNS_H
#define PAN_BENCH_PEER_PATTERNS_H

#include "files.h"

/* Every byte as \xHH. */
text_file words_as_regexes(const text_file *words);

/* Drops the names of groups, as the peers refuse those that repeat and RE2 knows only one way to
 * write them. Escapes the colon of a class such as [:[:digit:]], which Vectorscan refuses. */
text_file regexes_for_peers(const text_file *regexes);

/* Writes a regex that matches at least where this one does, without lookarounds, atomic groups or
 * possessive repeats, and returns its length. `loose` needs room for the pattern's length. */
size_t loosen_regex(const char *pattern, size_t length, char *loose);

#endif
