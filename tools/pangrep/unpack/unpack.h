/* Takes an input apart, through any compression and archives, into the streams to search. */
#ifndef PANGREP_UNPACK_H
#define PANGREP_UNPACK_H

#include "input/source.h"

typedef struct {
    source *stream;      /* borrowed; NULL if there is a problem */
    const char *problem; /* why this member or archive could not be read, or not to its end */
    const char *name;    /* the input's, then {member} for each archive around the stream */
    bool in_archive;
    bool is_unpacked;
    bool among_several; /* known only under UNPACK_AND_COUNT */
} part;

typedef enum {
    UNPACK_NOTHING,
    UNPACK_ALL,
    UNPACK_AND_COUNT /* also look ahead for a second member */
} unpack_mode;

/* Returning false ends the unpacking. */
typedef bool (*part_fn)(void *context, const part *found);

/* Borrows `stream`, and gives at least one part: an empty archive counts as an empty file. */
void unpack(source *stream, const char *name, unpack_mode mode, part_fn on_part, void *context);

#endif
