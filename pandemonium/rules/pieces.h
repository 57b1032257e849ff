/* Writes all of a rule or definition that is no reference, a piece at a time. */
#ifndef PAN_RULES_PIECES_H
#define PAN_RULES_PIECES_H

#include "rules/scope.h"

/* Takes an escape, a class, a quantifier, the start or end of a group, or a character. */
void pan_put_piece(pan_expander *self, pan_scope *here);

/* Ends the group around a definition, which is at `start` in the output. Returns its loop. */
char pan_close_definition(pan_expander *self, pan_scope *inner, size_t start);

/* Any of \1 to \9. */
bool pan_has_back_reference(pan_cursor in);

#endif
