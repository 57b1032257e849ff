/* The command train. */
#ifndef BOUMA2_CLI_TRAIN_H
#define BOUMA2_CLI_TRAIN_H

#include "options.h"

/* Returns the exit status. */
int run_train(const options *chosen);

#endif
