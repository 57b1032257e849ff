/* Searches one input, with the help of any threads that are free. */
#ifndef PANGREP_PIPELINE_H
#define PANGREP_PIPELINE_H

#include "output/render.h"
#include "search/worker.h"

typedef struct {
    uint64_t selected;
    bool binary_matched;
    bool trouble;
} outcome;

/* Writes the input's lines and messages, but not its summary. `named->number_width` is set here.
 * Returns false if the input was not searched at all. */
bool search_input(const crew *team, size_t thread, turn *mine, const input *item, heading *named,
                  outcome *result);

void pipeline_free_slots(worker *self);

#endif
