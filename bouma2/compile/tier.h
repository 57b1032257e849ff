/* Builds one tier: its motifs, motif map, slots, contours and tries. */
#ifndef BOUMA2_COMPILE_TIER_H
#define BOUMA2_COMPILE_TIER_H

#include "compile/traces.h"

/* Appends the tier to the matcher, which owns whatever was made. False if out of memory. */
bool b2_build_tier(const b2_tier_words *words, bouma2_matcher *matcher);

#endif
