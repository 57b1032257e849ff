/* Compiles a Vectorscan database, or takes it from the cache. */
#ifndef PAN_BENCH_VECTORSCAN_DATABASE_H
#define PAN_BENCH_VECTORSCAN_DATABASE_H

#include <hs.h>

#include "engine.h"

typedef enum {
    SYNTAX_LITERALS,
    SYNTAX_ESCAPED_WORDS, /* regexes that must all be taken as they are */
    SYNTAX_REGEXES
} pattern_syntax;

typedef struct {
    const text_file *patterns;
    pattern_syntax syntax;
    unsigned flags;
    bool avx2; /* for a processor with no more than that, and not for this one */
} database_recipe;

/* Fills in the fates, the size and the compile time. NULL, with the reason in the note, if
 * Vectorscan refuses the whole set. */
hs_database_t *vectorscan_database(const database_recipe *recipe, const char *cache_folder,
                                   engine_facts *facts);

#endif
