/* The commands. Each returns the exit status. */
#ifndef BOUMA2_CLI_COMMANDS_H
#define BOUMA2_CLI_COMMANDS_H

#include "options.h"

int run_search(const options *chosen); /* scan and count */
int run_train(const options *chosen);
int run_show(const options *chosen);
int run_draw(const options *chosen);

#endif
