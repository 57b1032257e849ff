/* Hands out the inputs of a run to any thread, each with the number of its turn. */
#ifndef PANGREP_FEED_H
#define PANGREP_FEED_H

#include "cli/options.h"

typedef struct feed feed;

/* NULL, with errno set, if the processes cannot be listed. */
feed *feed_new(const options *settings);
void feed_free(feed *inputs);

/* False at the end. The caller frees the input. `*may_have_more` is a hint. */
bool feed_take(feed *inputs, input *next, uint64_t *number, bool *may_have_more);

#endif
