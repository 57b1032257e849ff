/*
 * A stream of bytes: a file, or a layer that decompresses or decodes another stream.
 *
 * Every layer hands over what it has before it asks the one below for more, so text from a pipe is
 * never held back. Opening cannot fail: a source that did not open is empty and has an error.
 */
#ifndef PANGREP_SOURCE_H
#define PANGREP_SOURCE_H

#include "base/buffer.h"

/* What GNU grep reads at once. It decides on the first chunk whether a file is binary. */
#define SOURCE_CHUNK ((size_t)96 * 1024)

typedef struct source source;

struct source {
    /* Returns at least one byte, or 0 at the end, having set `error` if the end came too soon. */
    size_t (*produce)(source *self, char *into, size_t room);
    void (*release)(source *self); /* what the layer holds besides this struct */
    source *below;
    buffer ahead; /* bytes [taken, length) are produced but not yet read */
    size_t taken;
    size_t mark_length; /* of a UTF-8 byte-order mark that was skipped */
    bool ended;
    const char *error;
    char error_text[160];
};

/* Called before a read that has to wait, and again with `idle` if the wait grows long. Returning
 * false ends the stream there. */
typedef bool (*source_wait_fn)(void *context, bool idle);

/* A NULL path is standard input. `on_wait` may be NULL. */
source *source_open_file(const char *path, source_wait_fn on_wait, void *context);
source *source_open_memory(const char *data, size_t length);

/* Each takes over `below`, and returns it or a layer on top of it, by what its first bytes say.
 * `encoding`, which may be NULL, is that of text without a byte-order mark. */
source *source_decompress(source *below);
source *source_decode(source *below, const char *encoding);
bool source_knows_encoding(const char *encoding);

/* Returns 0 only at the end; see `error` then. */
size_t source_read(source *stream, char *into, size_t room);
void source_close(source *stream);

/* ---- For layers ---- */

/* A zeroed struct of `size` bytes that starts with a source. */
void *source_new(size_t size, source *below, size_t (*produce)(source *, char *, size_t),
                 void (*release)(source *));

/* Adds to the bytes ahead; false at the end. */
bool source_fill(source *stream);

/* Reads ahead only as far as it takes to tell. */
bool source_starts_with(source *stream, const char *bytes, size_t length);

/* Keeps the first error only. */
void source_fail(source *stream, const char *format, ...) __attribute__((format(printf, 2, 3)));

static inline size_t source_available(const source *stream)
{
    return stream->ahead.length - stream->taken;
}

#endif
