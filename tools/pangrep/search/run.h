/* A whole search: every input, and the reports at the end. */
#ifndef PANGREP_RUN_H
#define PANGREP_RUN_H

#include "match/matcher.h"

/* Returns the exit status. `compile_seconds` is for --stats. */
int run_search(const query *search, double compile_seconds);

#endif
