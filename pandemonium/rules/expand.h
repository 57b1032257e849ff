/* Turns a rule with grok into a PCRE2 pattern, or finds where a byte of that pattern came from. */
#ifndef PAN_RULES_EXPAND_H
#define PAN_RULES_EXPAND_H

#include "rules/expansion.h"
#include "rules/grok.h"

/* False for a rule that expanding would only copy. */
bool pan_may_hold_grok(pan_chars pattern);

/* Stops at a fault, or on writing byte number `sought`, which may be SIZE_MAX. False if memory runs
 * out. The result is to be released in any case. */
bool pan_expand(pan_grok *grok, const pan_entry *rule, bool compact, size_t sought,
                pan_expansion *result);

#endif
