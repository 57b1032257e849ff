/* Knows by its first bytes what only libarchive can open, and what nothing here can. */
#ifndef PANGREP_FORMATS_H
#define PANGREP_FORMATS_H

#include "input/source.h"

typedef struct {
    const char *name;
    const char *enabler; /* libarchive's function for it; NULL if we cannot read it */
    bool is_one_stream;  /* it has no members */
    bool needs_seeking;
    bool is_lone_zip; /* nothing else should be in the input */
    const char *magic;
    size_t magic_length;
    bool (*confirm)(source *stream); /* NULL if the magic number is enough */
} container_format;

/* NULL for any other data. */
const container_format *format_detect(source *stream);

/* The same for an archive at the end of a regular file that is a script or a program. */
const container_format *format_after_program(source *stream);

#endif
