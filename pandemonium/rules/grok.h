/* Grok's two tables: definitions by name, and the fields that need a generated group name. */
#ifndef PAN_RULES_GROK_H
#define PAN_RULES_GROK_H

#include "base/intern.h"
#include "rules/cursor.h"
#include "rules/entry.h"

typedef struct {
    bool is_on;
    pan_pool names;
    PAN_ARRAY(pan_entry) definitions; /* by number in `names`; with no text if only looked for */
    pan_pool fields;                  /* each is a pan_field_type in a byte, a name, and NUL */
} pan_grok;

void pan_grok_release(pan_grok *grok);

/* The place of the definition of `name`, until the next new name; NULL if memory runs out. */
pan_entry *pan_grok_definition(pan_grok *grok, pan_chars name);

/* Writes the group name that stands for a field: its own, if it is text and PCRE2 takes it. */
void pan_put_field_group(pan_grok *grok, pan_output *out, pan_chars name, pan_field_type type);

/* Writes a group name that stands for no field. */
void pan_put_private_group(pan_output *out, size_t use, size_t group);

/* The inverse of both. The name, NULL for a private group, lasts until the next new field. */
pan_field pan_field_of_group_name(const pan_grok *grok, const char *group_name);

#endif
