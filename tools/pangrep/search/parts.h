/* Searches one input: each of its parts in turn, with their messages and summaries. */
#ifndef PANGREP_PARTS_H
#define PANGREP_PARTS_H

#include "search/worker.h"
#include "tree/traversal.h"

/* True if a line was selected. */
bool search_input(const crew *team, size_t thread, turn *mine, const input *item);

#endif
