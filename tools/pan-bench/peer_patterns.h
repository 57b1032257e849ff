/* Patterns respelt for the peers. The caller frees the results with text_file_free. */
#ifndef PAN_BENCH_PEER_PATTERNS_H
#define PAN_BENCH_PEER_PATTERNS_H

#include "files.h"

/* Every byte as \xHH. */
text_file words_as_regexes(const text_file *words);

/* The peers refuse names that repeat, and RE2 knows only one way to write a name. */
text_file regexes_without_names(const text_file *regexes);

#endif
