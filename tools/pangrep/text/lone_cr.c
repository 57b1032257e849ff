/* Invariant: offsets do not change. A CR at the end of a read is held back, as LF may follow. */
#include "text/lone_cr.h"

bool ends_lines_in_cr(source *stream)
{
    size_t seen = 0;
    while (seen < SOURCE_CHUNK && (seen < source_available(stream) || source_fill(stream))) {
        size_t length =
            source_available(stream) < SOURCE_CHUNK ? source_available(stream) : SOURCE_CHUNK;
        const char *fresh = source_ahead(stream) + seen;
        if (memchr(fresh, '\n', length - seen) != NULL ||
            memchr(fresh, '\0', length - seen) != NULL) {
            return false;
        }
        seen = length;
    }
    return seen > 1 && memchr(source_ahead(stream), '\r', seen - 1) != NULL;
}

static size_t mend(source *self, char *into, size_t room)
{
    source *below = self->below;
    source_peek(below, 2);
    size_t available = source_available(below);
    const char *from = source_ahead(below);
    size_t length = available - (available > 1 && from[available - 1] == '\r');
    length = length < room ? length : room;
    for (size_t i = 0; i < length; i++) {
        bool is_lone = from[i] == '\r' && (i + 1 == available || from[i + 1] != '\n');
        into[i] = (char)(is_lone ? '\n' : from[i]);
    }
    below->taken += length;
    return length;
}

source *source_mend_lone_cr(source *below)
{
    return source_new(sizeof(source), below, mend, NULL);
}
