/* The pattern that a rule expands to, or the place where expanding it stopped. */
#ifndef PAN_RULES_EXPANSION_H
#define PAN_RULES_EXPANSION_H

#include <stdlib.h>

#include "rules/cursor.h"
#include "rules/entry.h"

typedef struct {
    pan_output pattern;
    size_t work; /* bytes read and written */
    /* Where it stopped early. `definition` has no text if that is in the rule itself. */
    bool stopped;
    char reason[sizeof((pan_error){0}.reason)]; /* empty at the byte that was sought */
    pan_entry definition;
    size_t offset;    /* in the text of the definition or the rule */
    pan_output chain; /* "A -> B", with a NUL */
} pan_expansion;

static inline void pan_expansion_release(pan_expansion *result)
{
    free(result->pattern.bytes.items);
    free(result->chain.bytes.items);
}

#endif
