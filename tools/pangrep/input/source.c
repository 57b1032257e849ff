/* What all sources share: looking ahead, errors and closing. Invariant: once `produce` has returned
 * 0 it is not called again, so a terminal needs only one end-of-file. */
#include "input/source.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void *source_new(size_t size, source *below, size_t (*produce)(source *, char *, size_t),
                 void (*release)(source *))
{
    source *stream = allocate_zeroed(1, size);
    stream->below = below;
    stream->fill_bytes = SOURCE_CHUNK;
    stream->produce = produce;
    stream->release = release;
    return stream;
}

source *source_open_memory(const char *data, size_t length)
{
    source *stream = source_new(sizeof(source), NULL, NULL, NULL);
    buffer_reserve(&stream->ahead, length);
    buffer_add(&stream->ahead, data, length);
    stream->ended = true;
    return stream;
}

static size_t produce(source *stream, char *into, size_t room)
{
    size_t got = stream->ended ? 0 : stream->produce(stream, into, room);
    stream->ended |= got == 0;
    if (stream->ended && stream->below != NULL && stream->below->error != NULL) {
        stream->error = stream->below->error; /* the cause, not its effect on this layer */
    }
    return got;
}

bool source_fill(source *stream)
{
    buffer_drop_front(&stream->ahead, stream->taken);
    stream->taken = 0;
    buffer_reserve(&stream->ahead, stream->ended ? 0 : stream->fill_bytes + SOURCE_SLACK);
    size_t got = produce(stream, stream->ahead.data + stream->ahead.length,
                         stream->fill_bytes + SOURCE_SLACK);
    stream->ahead.length += got;
    return got > 0;
}

void source_fill_all(source *stream, size_t limit)
{
    while (source_available(stream) <= limit && source_fill(stream)) {
    }
}

bool source_is_ready(source *stream)
{
    for (; stream->below != NULL; stream = stream->below) {
        if (source_available(stream->below) > 0) {
            return true;
        }
    }
    return stream->ended || stream->is_ready == NULL || stream->is_ready(stream);
}

void source_peek(source *stream, size_t length)
{
    while (source_available(stream) < length &&
           (source_available(stream) == 0 || source_is_ready(stream)) && source_fill(stream)) {
    }
}

void source_unread(source *stream, const char *bytes, size_t length)
{
    if (length > stream->taken) {
        size_t available = source_available(stream);
        buffer_reserve(&stream->ahead, length);
        memmove(stream->ahead.data + length, source_ahead(stream), available);
        stream->ahead.length = length + available;
        stream->taken = length;
    }
    if (length > 0) {
        stream->taken -= length;
        memcpy(source_ahead(stream), bytes, length);
    }
}

bool source_goes_on_with(source *stream, const char *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (source_available(stream) == i && !source_fill(stream)) {
            return false;
        }
        if (stream->ahead.data[stream->taken + i] != bytes[i]) {
            return false;
        }
    }
    return true;
}

size_t source_read(source *stream, char *into, size_t room)
{
    size_t length = source_available(stream);
    if (length == 0) {
        return produce(stream, into, room);
    }
    length = length < room ? length : room;
    memcpy(into, stream->ahead.data + stream->taken, length);
    stream->taken += length;
    return length;
}

void source_fail(source *stream, const char *format, ...)
{
    if (stream->error == NULL) {
        va_list arguments;
        va_start(arguments, format);
        /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): wrong when given several files */
        vsnprintf(stream->error_text, sizeof(stream->error_text), format, arguments);
        va_end(arguments);
        stream->error = stream->error_text;
    }
}

void source_close(source *stream, source *kept)
{
    while (stream != kept) {
        source *below = stream->below;
        if (stream->release != NULL) {
            stream->release(stream);
        }
        buffer_free(&stream->ahead);
        free(stream);
        stream = below;
    }
}
