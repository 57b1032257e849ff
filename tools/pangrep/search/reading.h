/* Reads one part of an input as text, into a pipeline. */
#ifndef PANGREP_READING_H
#define PANGREP_READING_H

#include "search/pipeline.h"
#include "unpack/unpack.h"

typedef struct reading reading;

typedef struct {
    station place;
    const input *item;
    reading *current; /* NULL between its parts */
} open_input;

/* The source_wait_fn of an input; its context is the open_input. */
bool before_waiting(void *context, bool idle);

/* A message in its turn, unless -s is given. */
void tell_of_input(const station *place, const char *name, const char *text, bool is_trouble);

typedef struct {
    uint64_t selected;
    bool binary_matched;
    bool trouble;
} outcome;

/* Writes the part's lines and messages, but not its summary. `named->number_width` is set here. */
outcome search_part(open_input *from, const part *found, heading *named);

#endif
