/* Which patterns can have the compiled form that was asked for. */
#ifndef PAN_REGEX_USES_H
#define PAN_REGEX_USES_H

#include "regex/regex.h"

/* `wanted`, a use that runs, or the nearest that gives the right answers for the pattern of this
 * tree. It may add PAN_REGEX_PLAIN_ options to the flags. */
pan_regex_use pan_sound_use(const grammar_tree *tree, pan_regex_use wanted, unsigned *flags);

#endif
