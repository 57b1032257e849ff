/* Turns a rule with grok into a PCRE2 pattern, or finds where a byte of that pattern came from. */
#ifndef PAN_RULES_EXPAND_H
#define PAN_RULES_EXPAND_H

#include "rules/grok.h"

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

/* False for a rule that expanding would only copy. */
bool pan_may_hold_grok(pan_chars pattern);

/* Stops at a fault, or on writing byte number `sought`, which may be SIZE_MAX. False if memory runs
 * out. The result is to be released in any case. */
bool pan_expand(pan_grok *grok, const pan_entry *rule, size_t sought, pan_expansion *result);

void pan_expansion_release(pan_expansion *result);

#endif
