/* What to write in place of a spelling from Python, JavaScript, Java or .NET that PCRE2 refuses. */
#ifndef PAN_REGEX_HINTS_H
#define PAN_REGEX_HINTS_H

#include "regex/source.h"

/* Adds to the reason of an error that PCRE2 found in the source, if a spelling is known to work. */
void pan_add_hint(const pan_source *source, pan_error *error);

#endif
