/* The layer that turns other encodings into UTF-8 with iconv. A byte-order mark outranks the
 * encoding asked for. Invariant: what cannot be decoded becomes U+FFFD and an error at the end, so
 * one bad unit hides neither the rest of the file nor itself. */
#include "input/source.h"

#include <errno.h>
#include <iconv.h>
#include <inttypes.h>
#include <strings.h>

static const char REPLACEMENT[] = "\xEF\xBF\xBD";

typedef struct {
    source stream;
    iconv_t converter;
    const char *encoding;
    size_t unit;       /* bytes to skip at a fault */
    uint64_t position; /* in the encoded bytes */
} decoder;

static bool is_open(iconv_t converter)
{
    return (intptr_t)converter != -1;
}

bool source_knows_encoding(const char *encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (is_open(converter)) {
        iconv_close(converter);
    }
    return is_open(converter);
}

static size_t replace_unit(decoder *layer, char *into)
{
    source *below = layer->stream.below;
    size_t skipped = source_available(below) < layer->unit ? source_available(below) : layer->unit;
    source_fail(&layer->stream, "invalid %s, first at byte %" PRIu64 "; read as U+FFFD",
                layer->encoding, layer->position);
    below->taken += skipped;
    layer->position += skipped;
    memcpy(into, REPLACEMENT, sizeof(REPLACEMENT) - 1);
    return sizeof(REPLACEMENT) - 1;
}

/* Callers always leave room for several characters. */
static size_t decode(source *self, char *into, size_t room)
{
    decoder *layer = (decoder *)self;
    source *below = self->below;
    char *out = into;
    for (;;) {
        char *in = below->ahead.data + below->taken;
        size_t in_left = source_available(below);
        bool invalid =
            iconv(layer->converter, &in, &in_left, &out, &room) == (size_t)-1 && errno == EILSEQ;
        layer->position += source_available(below) - in_left;
        below->taken = below->ahead.length - in_left;
        if (out != into) {
            return (size_t)(out - into);
        }
        if (invalid || !source_fill(below)) {
            break;
        }
    }
    if (source_available(below) > 0) {
        return replace_unit(layer, into);
    }
    iconv(layer->converter, NULL, NULL, &out, &room); /* a letter held back for an accent */
    return (size_t)(out - into);
}

static void close_decoder(source *self)
{
    decoder *layer = (decoder *)self;
    if (is_open(layer->converter)) {
        iconv_close(layer->converter);
    }
}

static size_t unit_of(const char *encoding)
{
    if (strcasestr(encoding, "UTF") == NULL && strcasestr(encoding, "UCS") == NULL) {
        return 1;
    }
    if (strstr(encoding, "32") != NULL || strchr(encoding, '4') != NULL) {
        return 4;
    }
    return strstr(encoding, "16") != NULL || strchr(encoding, '2') != NULL ? 2 : 1;
}

static source *add_decoder(source *below, const char *encoding, size_t mark_length)
{
    decoder *layer = source_new(sizeof(*layer), below, decode, close_decoder);
    layer->converter = iconv_open("UTF-8", encoding);
    layer->encoding = encoding;
    layer->unit = unit_of(encoding);
    layer->position = mark_length;
    if (!is_open(layer->converter)) {
        source_fail(&layer->stream, "cannot decode %s: %s", encoding, strerror(errno));
        layer->stream.ended = true;
    }
    return &layer->stream;
}

source *source_decode(source *below, const char *encoding)
{
    static const struct {
        const char *bytes;
        size_t length;
        const char *encoding;
    } marks[] = {{"\xFF\xFE\0\0", 4, "UTF-32LE"},
                 {"\0\0\xFE\xFF", 4, "UTF-32BE"},
                 {"\xFF\xFE", 2, "UTF-16LE"},
                 {"\xFE\xFF", 2, "UTF-16BE"}};
    if (source_starts_with(below, "\xEF\xBB\xBF", 3)) {
        below->mark_length = 3;
        below->taken += 3;
        return below;
    }
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        if (source_starts_with(below, marks[i].bytes, marks[i].length)) {
            below->taken += marks[i].length;
            return add_decoder(below, marks[i].encoding, marks[i].length);
        }
    }
    bool is_utf8 =
        encoding == NULL || strcasecmp(encoding, "utf-8") == 0 || strcasecmp(encoding, "utf8") == 0;
    return is_utf8 ? below : add_decoder(below, encoding, 0);
}
