/* Searches one stream, with the help of any threads that are free. */
#ifndef PANGREP_PIPELINE_H
#define PANGREP_PIPELINE_H

#include "output/renderer.h"
#include "search/worker.h"
#include "unpack/unpack.h"

typedef struct pipeline pipeline;

/* Where one input is being searched. */
typedef struct {
    const crew *team;
    size_t thread;
    turn *mine;
    const input *item;
    bool is_live;      /* a pipe: its results show at once, even if it never makes us wait */
    pipeline *current; /* NULL between its parts */
} station;

/* The source_wait_fn for the input; its context is the station. */
bool station_before_waiting(void *context, bool idle);

/* A message in its turn, unless -s is given. */
void station_complain(const station *place, const char *name, const char *text, bool is_trouble);

typedef struct {
    uint64_t selected;
    bool binary_matched;
    bool trouble;
} outcome;

/* Writes the part's lines and messages, but not its summary. `named->number_width` is set here. */
outcome search_part(station *place, const part *found, heading *named);

void pipeline_free_slots(worker *self);

#endif
