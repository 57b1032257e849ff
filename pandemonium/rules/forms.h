/* The forms that a line of a rule file takes. */
#ifndef PAN_RULES_FORMS_H
#define PAN_RULES_FORMS_H

#include "rules/entry.h"

/* Finds the name, pattern and flags, or the flaw, in the entry's text. False for a comment or a
 * blank line. A list needs no call: its whole line is the pattern. */
bool pan_parse_entry(pan_entry *entry, pan_form form);

const char *pan_flaw_text(pan_flaw flaw);

#endif
