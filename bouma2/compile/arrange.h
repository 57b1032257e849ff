/* Copies words into a matcher, in the order that scanning needs. */
#ifndef BOUMA2_COMPILE_ARRANGE_H
#define BOUMA2_COMPILE_ARRANGE_H

#include "matcher.h"

/* First come the words for the tiers, each followed by its twins, then the words of one repeated
 * byte. Sets the matcher's words and its tables of runs. False if out of memory. */
bool b2_arrange_words(const b2_words *words, bouma2_matcher *matcher);

#endif
