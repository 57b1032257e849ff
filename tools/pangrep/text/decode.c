/* Invariant: what cannot be decoded becomes U+FFFD and an error at the end, so one bad unit hides
 * neither the rest of the file nor itself. */
#include "text/decode.h"

#include "encodings.h"

#include <errno.h>
#include <iconv.h>
#include <inttypes.h>
#include <strings.h>

enum {
    REPLACEMENT = 0xFFFD
};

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

bool can_decode(const char *encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (is_open(converter)) {
        iconv_close(converter);
    }
    return is_open(converter);
}

size_t replace_invalid(source *layer, const char *encoding, uint64_t position, char *into)
{
    source_fail(layer, "invalid %s, first at byte %" PRIu64 "; read as U+FFFD", encoding, position);
    return pan_utf8_encode(REPLACEMENT, (uint8_t *)into);
}

/* What browsers read for a byte that iconv refuses; 0 if they refuse it too. */
static uint32_t browser_reading(const char *encoding, uint8_t byte)
{
    if (byte == 0x80 && strcasecmp(encoding, "GB18030") == 0) {
        return pan_windows_1252(byte); /* the euro sign, here too */
    }
    bool is_code_page = strncasecmp(encoding, "CP125", 5) == 0 ||
                        strcasecmp(encoding, "CP874") == 0 ||
                        (byte == 0x80 && strcasecmp(encoding, "CP932") == 0);
    return is_code_page && byte >= 0x80 && byte < PAN_FIRST_LATIN1 ? byte : 0;
}

static size_t replace_unit(decoder *layer, char *into)
{
    source *below = layer->stream.below;
    uint32_t character = browser_reading(layer->encoding, (uint8_t)*source_ahead(below));
    size_t length = character != 0
                        ? pan_utf8_encode(character, (uint8_t *)into)
                        : replace_invalid(&layer->stream, layer->encoding, layer->position, into);
    size_t skipped = source_available(below) < layer->unit ? source_available(below) : layer->unit;
    below->taken += skipped;
    layer->position += skipped;
    return length;
}

/* Callers always leave room for several characters. */
static size_t decode(source *self, char *into, size_t room)
{
    decoder *layer = (decoder *)self;
    source *below = self->below;
    char *out = into;
    for (;;) {
        char *in = source_ahead(below);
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

source *source_decode(source *below, const char *encoding, uint64_t position)
{
    decoder *layer = source_new(sizeof(*layer), below, decode, close_decoder);
    layer->converter = iconv_open("UTF-8", encoding);
    layer->encoding = encoding;
    layer->unit = unit_of(encoding);
    layer->position = position;
    if (!is_open(layer->converter)) {
        source_fail(&layer->stream, "cannot decode %s: %s", encoding, strerror(errno));
        layer->stream.ended = true;
    }
    return &layer->stream;
}
