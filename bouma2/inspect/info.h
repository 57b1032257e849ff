/* What describing and drawing a matcher share. */
#ifndef BOUMA2_INSPECT_INFO_H
#define BOUMA2_INSPECT_INFO_H

#include "compile/member.h"

typedef struct {
    bouma2_write_fn write;
    void *context;
    bool stopped;
} b2_printer;

/* Writes a short piece of text; nothing once the callback has stopped. */
__attribute__((format(printf, 2, 3))) void b2_print(b2_printer *printer, const char *format, ...);

/* The tier of motif number `index`, or NULL if there is no such motif. */
const b2_tier *b2_tier_of_motif(const bouma2_matcher *matcher, size_t index);

#endif
