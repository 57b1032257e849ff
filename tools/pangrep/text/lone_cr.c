/* Invariant: offsets do not change. A CR at the end of a read is held back, as LF may follow. */
#include "text/lone_cr.h"

/* The first CR of text[0, length) that has more than CRs after it; or NULL. */
static const char *find_inner_cr(const char *text, size_t length)
{
    while (length > 0 && text[length - 1] == '\r') {
        length--;
    }
    return memchr(text, '\r', length);
}

cr_use find_use_of_cr(source *stream)
{
    const char *end = NULL;
    size_t seen = 0;
    while (end == NULL && seen < SOURCE_CHUNK &&
           (seen < source_available(stream) || source_fill(stream))) {
        size_t length =
            source_available(stream) < SOURCE_CHUNK ? source_available(stream) : SOURCE_CHUNK;
        const char *fresh = source_ahead(stream) + seen;
        end = memchr(fresh, '\n', length - seen);
        if (memchr(fresh, '\0', end == NULL ? length - seen : (size_t)(end - fresh)) != NULL) {
            return CR_IS_DATA;
        }
        seen = length;
    }
    const char *text = source_ahead(stream);
    const char *first = find_inner_cr(text, end == NULL ? seen : (size_t)(end - text));
    if (first == NULL || end == NULL) {
        return first == NULL ? CR_IS_DATA : CR_ENDS_LINES;
    }
    return find_inner_cr(first + 1, (size_t)(end - first) - 1) != NULL ? CR_MAY_END_LINES
                                                                       : CR_IS_DATA;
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
