/* Takes the chunks of one text through the stages of a search, with any threads that are free. */
#ifndef PANGREP_PIPELINE_H
#define PANGREP_PIPELINE_H

#include "match/arrange.h"
#include "output/renderer.h"
#include "search/worker.h"

#include <stdatomic.h>

/* Where one input is being searched. */
typedef struct {
    const crew *team;
    size_t thread;
    turn *mine;
    bool is_live; /* a pipe: its results show at once, even if it never makes us wait */
} station;

typedef struct {
    station place;
    const options *settings;
    worker *self;
    const heading *named;
    const file_source *file; /* NULL unless the text comes from a regular file */
    source *text;
    arranger arranging;
    uint64_t read;
    uint64_t arranged;
    uint64_t written;
    atomic_bool finished; /* no further block is wanted */
    /* NO_OFFSET, or the mapped block at which the encoding may change. It and all later ones are
     * dropped until the caller resets this. */
    uint64_t reread_from;
    bool opened_groups;
    bool shrank;
    bool gave_up;
} pipeline;

void pipeline_start(pipeline *line_up, const station *place, const heading *named,
                    const file_source *file, source *text);

/* The caller fills the next chunk, and then pushes it. */
chunk *pipeline_next_chunk(const pipeline *line_up);
void pipeline_push(pipeline *line_up);

/* Returns once all that was pushed has been written. */
void pipeline_drain(pipeline *line_up);
bool pipeline_is_finished(const pipeline *line_up);

/* As turn_open_groups, but only under -A, -B or -C, and only once. */
void pipeline_open_groups(pipeline *line_up, bool shown);

void pipeline_free_slots(worker *self);

#endif
