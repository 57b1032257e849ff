/* Chooses a tier's motifs, and one mapping for each word and remainder of the stride. */
#ifndef BOUMA2_COMPILE_MAPPINGS_H
#define BOUMA2_COMPILE_MAPPINGS_H

#include "compile/traces.h"

/* Writes count * stride terminals to `mappings`, and appends the motifs and their cost to the
 * matcher's. False if out of memory. */
bool b2_map_words(const b2_tier_words *tier, bouma2_matcher *matcher, b2_node *mappings);

#endif
