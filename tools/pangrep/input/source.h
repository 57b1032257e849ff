/*
 * A stream of bytes: a file, a member of an archive, or a layer that changes another stream.
 *
 * Every layer hands over what it has before it asks the one below for more, so text from a pipe is
 * never held back. Opening cannot fail: a source that did not open is empty and has an error.
 */
#ifndef PANGREP_SOURCE_H
#define PANGREP_SOURCE_H

#include "base/buffer.h"
#include "input/holes.h"

/* What GNU grep reads at once. It decides on the first chunk whether a file is binary. */
#define SOURCE_CHUNK ((size_t)96 * 1024)

/* Room beyond whole chunks, for a layer to put bytes that it held back before them. */
#define SOURCE_SLACK ((size_t)2048)

typedef struct source source;

struct source {
    /* Returns at least one byte, or 0 at the end, having set `error` if the end came too soon. */
    size_t (*produce)(source *self, char *into, size_t room);
    void (*release)(source *self);  /* what the layer holds besides this struct */
    bool (*is_ready)(source *self); /* NULL, unless this is what waits for another program */
    source *below;
    buffer ahead; /* bytes [taken, length) are produced but not yet read */
    size_t taken;
    size_t fill_bytes; /* how far it reads ahead at once */
    holes *holes;      /* NULL, or where a file or member may shorten its holes from now on */
    bool ended;
    const char *error;
    char error_text[160];
};

source *source_open_memory(const char *data, size_t length);

/* Returns 0 only at the end; see `error` then. */
size_t source_read(source *stream, char *into, size_t room);

/* Reads to the end, or until more than `limit` bytes are ahead. */
void source_fill_all(source *stream, size_t limit);

/* Closes the layers from `stream` down to `kept`, or all if that is NULL. */
void source_close(source *stream, source *kept);

/* ---- For layers ---- */

/* A zeroed struct of `size` bytes that starts with a source. */
void *source_new(size_t size, source *below, size_t (*produce)(source *, char *, size_t),
                 void (*release)(source *));

/* Adds to the bytes ahead; false at the end. */
bool source_fill(source *stream);

/* Whether more comes without a long wait. */
bool source_is_ready(source *stream);

/* Gets `length` bytes ahead, unless the stream ends first, or pauses after at least one. */
void source_peek(source *stream, size_t length);

/* Puts the last bytes that were read back ahead. */
void source_unread(source *stream, const char *bytes, size_t length);

/* The slow half of source_starts_with. */
bool source_goes_on_with(source *stream, const char *bytes, size_t length);

/* Keeps the first error only. */
void source_fail(source *stream, const char *format, ...) __attribute__((format(printf, 2, 3)));

static inline size_t source_available(const source *stream)
{
    return stream->ahead.length - stream->taken;
}

static inline char *source_ahead(const source *stream)
{
    return stream->ahead.data + stream->taken;
}

/* Reads ahead only as far as it takes to tell. */
static inline bool source_starts_with(source *stream, const char *bytes, size_t length)
{
    bool differs = length > 0 && source_available(stream) > 0 && *source_ahead(stream) != *bytes;
    return !differs && source_goes_on_with(stream, bytes, length);
}

#endif
