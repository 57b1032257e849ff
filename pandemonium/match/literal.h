/* Finds the spans of most literals without PCRE2, which is slower to start and limits their length.
 */
#ifndef PAN_MATCH_LITERAL_H
#define PAN_MATCH_LITERAL_H

#include "regex/source.h"

/* Whether comparing bytes, with ASCII case, finds the literal in ordinary text. */
bool pan_is_bytewise(const pan_source *source);

/* Whether its word edges are beyond that, unless the subject is all ASCII. */
bool pan_has_wide_edges(const pan_source *source);

/* The first match that starts from `from` to `until`, or PAN_UNSET. */
size_t pan_find_literal(const pan_source *source, pan_subject subject, size_t from, size_t until);

#endif
