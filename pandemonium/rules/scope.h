/* The state of an expansion: a stack of scopes, and what they have written. */
#ifndef PAN_RULES_SCOPE_H
#define PAN_RULES_SCOPE_H

#include "rules/expansion.h"
#include "rules/grok.h"

#define PAN_NO_ATOM SIZE_MAX

typedef struct {
    size_t start; /* in the output */
    size_t outer_setting;
    bool was_extended;
    bool is_implied; /* by Ruby's (?i), which holds to the end of the group around it */
} pan_open_group;

/* The rule, or one use of a definition. */
typedef struct pan_scope {
    const struct pan_scope *parent;
    size_t depth;
    pan_entry entry;
    pan_cursor in;
    bool is_ruby;
    bool is_extended;
    size_t setting;       /* stands for the flags in force: where it is the same, so are they */
    size_t outer_groups;  /* how many were open when it began */
    size_t private_use;   /* not 0: it has back-references by number, and its groups this number */
    size_t private_count; /* of those groups so far */
    size_t atom;          /* where the last one starts in the output */
    bool is_quantified;   /* that atom */
    char loop; /* * or +, if that atom with its quantifier is just one character so repeated */
} pan_scope;

typedef struct {
    pan_grok *grok;
    pan_expansion *result;
    pan_output *out;
    size_t sought;
    PAN_ARRAY(pan_open_group) groups;
    size_t private_uses, settings, captures; /* how many there have been */
} pan_expander;

static inline bool pan_is_going(const pan_expander *self)
{
    return !self->result->stopped && !self->out->failed;
}

/* Ends the expansion at `place`, unless it has ended. */
void pan_stop(pan_expander *self, const pan_scope *here, const char *place, const char *reason);

/* The same at a name that cannot be entered. */
void pan_stop_before(pan_expander *self, const pan_scope *here, const char *place,
                     const char *reason, pan_chars name);

/* The text from `start` to the cursor has become the output from `written` on. Stops if that holds
 * the byte that is sought, or passes a limit. */
void pan_account(pan_expander *self, const pan_scope *here, const char *start, size_t written);

#endif
