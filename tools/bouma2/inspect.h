/* The commands show and draw. */
#ifndef BOUMA2_CLI_INSPECT_H
#define BOUMA2_CLI_INSPECT_H

#include "options.h"

/* Both return the exit status. */
int run_show(const options *chosen);
int run_draw(const options *chosen);

#endif
