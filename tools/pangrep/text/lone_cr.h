/* Text whose lines end in CR alone, as classic Mac OS and some instruments write it. */
#ifndef PANGREP_LONE_CR_H
#define PANGREP_LONE_CR_H

#include "input/source.h"

typedef enum {
    CR_IS_DATA,
    CR_MAY_END_LINES, /* several come before the first LF, as they also do in a progress bar */
    CR_ENDS_LINES     /* the first chunk has one between two lines, and neither LF nor NUL */
} cr_use;

cr_use find_use_of_cr(source *stream);

/* The layer that turns each CR that has no LF after it into LF. */
source *source_mend_lone_cr(source *below);

#endif
