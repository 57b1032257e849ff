/* Writes the pieces of a pattern in Ruby's syntax, which Logstash reads, in PCRE2's. Each function
 * takes one piece from the cursor. What both read alike, or only PCRE2 knows, is copied. */
#ifndef PAN_RULES_RUBY_H
#define PAN_RULES_RUBY_H

#include "rules/cursor.h"

/* At a backslash that is not the last byte. */
void pan_ruby_escape(pan_cursor *in, pan_output *out);

/* At a [. Returns NULL, or why it is no class. */
const char *pan_ruby_class(pan_cursor *in, pan_output *out);

/* False, with nothing taken, if no quantifier starts here. */
bool pan_ruby_quantifier(pan_cursor *in, pan_output *out);

/* These two take a piece that needs no rewriting, and serve PCRE2's syntax as well. The second
 * takes nothing, and returns false, unless it is at a [:name:]. */
void pan_skip_escape(pan_cursor *in);
bool pan_skip_posix_class(pan_cursor *in);

#endif
