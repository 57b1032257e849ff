/* Hands loaded rules to the library. */
#ifndef PANGREP_COMPILE_H
#define PANGREP_COMPILE_H

#include "match/rule_set.h"

/* Reports every bad rule, and returns false if the search cannot go on. */
bool rule_set_compile(rule_set *loaded, const options *settings);

#endif
