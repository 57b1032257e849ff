/* The forms are those of ECMA-48. Invariant: an escape that is broken or never closed loses only
 * its opening, so it can swallow neither text nor a line end. */
#include "text/ansi.h"

enum {
    ESCAPE = 0x1B,
    MAX_ESCAPE_BYTES = 8192, /* a link is the longest in use */
    UNFINISHED = 0
};

typedef struct {
    source stream;
    char separator;
} stripper;

static size_t skip_range(const char *text, size_t at, size_t length, char low, char high)
{
    while (at < length && text[at] >= low && text[at] <= high) {
        at++;
    }
    return at;
}

/* A title, a link or another string, which BEL or ESC \ ends. */
static size_t string_length(const char *text, size_t length, char separator)
{
    for (size_t at = 2; at < length; at++) {
        if (text[at] == '\a' || (text[at - 1] == ESCAPE && text[at] == '\\')) {
            return at + 1;
        }
        if (text[at] == '\n' || text[at] == separator || text[at - 1] == ESCAPE) {
            return 2;
        }
    }
    return UNFINISHED;
}

/* The bytes to drop of a text that starts with ESC. */
static size_t escape_length(const char *text, size_t length, char separator)
{
    if (length > 1 && text[1] != '\0' && strchr("]PX^_", text[1]) != NULL) {
        return string_length(text, length, separator);
    }
    bool has_parameters = length > 1 && text[1] == '[';
    size_t at = has_parameters ? skip_range(text, 2, length, '0', '?') : 1;
    at = skip_range(text, at, length, ' ', '/');
    if (at == length) {
        return UNFINISHED;
    }
    bool is_closed = text[at] >= (has_parameters ? '@' : '0') && text[at] <= '~';
    return is_closed ? at + 1 : has_parameters ? 2 : 1;
}

static size_t strip(source *self, char *into, size_t room)
{
    source *below = self->below;
    size_t length = 0;
    while (length < room && (source_available(below) > 0 || (length == 0 && source_fill(below)))) {
        const char *text = source_ahead(below);
        size_t available = source_available(below);
        if (*text != ESCAPE) {
            size_t most = available < room - length ? available : room - length;
            const char *escape = memchr(text, ESCAPE, most);
            size_t plain = escape == NULL ? most : (size_t)(escape - text);
            memcpy(into + length, text, plain);
            length += plain;
            below->taken += plain;
            continue;
        }
        size_t reach = available < MAX_ESCAPE_BYTES ? available : MAX_ESCAPE_BYTES;
        size_t dropped = escape_length(text, reach, ((stripper *)self)->separator);
        if (dropped == UNFINISHED && reach < MAX_ESCAPE_BYTES && length > 0) {
            break;
        }
        if (dropped == UNFINISHED && (reach == MAX_ESCAPE_BYTES || !source_fill(below))) {
            dropped = reach > 1 ? 2 : 1;
        }
        below->taken += dropped;
    }
    return length;
}

source *source_strip_ansi(source *below, char separator)
{
    stripper *layer = source_new(sizeof(*layer), below, strip, NULL);
    layer->separator = separator;
    return &layer->stream;
}
