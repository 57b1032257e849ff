/* What an outline shows of its pattern's matches, and of how PCRE2 would look for them. */
#ifndef PAN_OUTLINE_HABITS_H
#define PAN_OUTLINE_HABITS_H

#include "outline/pattern.h"

#define PAN_BRIEF_ATTEMPT 128U /* bytes */

bool pan_is_anchored(const pan_outlines *outlines, uint32_t first);

/* Whether there is just one attempt, or each that fails reads only a few bytes. `looks_around` says
 * that the pattern may fail where its outline does not. */
bool pan_has_brief_attempts(const pan_outlines *outlines, uint32_t first, bool looks_around);

/* Every byte that a match may hold. */
pan_nibbles pan_alphabet_of(const pan_outlines *outlines, uint32_t first);

/* For an exact outline without lazy repeats: whether the match that PCRE2 prefers is sure to be the
 * longest. */
bool pan_prefers_longest(const pan_outlines *outlines, uint32_t first);

#endif
