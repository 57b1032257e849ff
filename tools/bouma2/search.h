/* The commands scan and count. */
#ifndef BOUMA2_CLI_SEARCH_H
#define BOUMA2_CLI_SEARCH_H

#include "options.h"

/* Returns the exit status. */
int run_search(const options *chosen);

#endif
