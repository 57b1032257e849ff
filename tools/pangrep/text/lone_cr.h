/* Text whose lines end in CR alone, as classic Mac OS and some instruments write it. */
#ifndef PANGREP_LONE_CR_H
#define PANGREP_LONE_CR_H

#include "input/source.h"

/* Whether the first chunk has a CR between two lines, and neither LF nor NUL. */
bool ends_lines_in_cr(source *stream);

/* The layer that turns each CR that has no LF after it into LF. */
source *source_mend_lone_cr(source *below);

#endif
