/* The layer that decompresses one member after another, of any mix of formats. Invariant: the
 * stream ends without an error only between members, and all text before a fault is handed over. */
#include "unpack/decompress.h"

#include "unpack/codecs.h"

#define MAX_STEP_BYTES ((size_t)1 << 30)

typedef struct {
    source stream;
    const codec *format;
    void *member; /* NULL between members */
} decompressor;

static void end_member(source *self)
{
    decompressor *layer = (decompressor *)self;
    if (layer->member != NULL) {
        layer->format->end(layer->member);
        layer->member = NULL;
    }
}

static bool begin_member(decompressor *layer)
{
    source *below = layer->stream.below;
    while (source_starts_with(below, "", 1)) {
        below->taken++; /* xz and tape archives pad with zeros */
    }
    if (source_available(below) == 0) {
        return false;
    }
    const codec *format = codec_detect(below);
    if (format == NULL) {
        source_fail(&layer->stream, "cut or unknown data after the end of the %s data",
                    layer->format->name);
        return false;
    }
    layer->format = format;
    layer->member = format->begin();
    if (layer->member == NULL) {
        die_of_memory();
    }
    return true;
}

static size_t decompress(source *self, char *into, size_t room)
{
    decompressor *layer = (decompressor *)self;
    source *below = self->below;
    codec_buffers buffers = {.out = into,
                             .out_left = room < MAX_STEP_BYTES ? room : MAX_STEP_BYTES};
    /* Small blocks are gathered, but nothing is held back while more input is fetched. */
    while (self->error == NULL &&
           (buffers.out == into ||
            (layer->member != NULL && buffers.out_left > 0 && source_available(below) > 0)) &&
           (layer->member != NULL || begin_member(layer))) {
        buffers.in = source_ahead(below);
        buffers.in_left = source_available(below);
        codec_result result = layer->format->step(layer->member, &buffers);
        below->taken = below->ahead.length - buffers.in_left;
        if (result == CODEC_MEMBER_ENDED) {
            end_member(self);
        } else if (result == CODEC_NO_MEMORY) {
            source_fail(self, "not enough memory for the %s data", layer->format->name);
        } else if (result == CODEC_DAMAGED) {
            source_fail(self, "the %s data is damaged", layer->format->name);
        } else if (buffers.out == into && buffers.in_left == 0 && !source_fill(below)) {
            source_fail(self, "the %s data is cut short", layer->format->name);
        }
    }
    return (size_t)(buffers.out - into);
}

source *source_decompress(source *below)
{
    const codec *format = codec_detect(below);
    if (format == NULL) {
        return below;
    }
    decompressor *layer = source_new(sizeof(*layer), below, decompress, end_member);
    layer->format = format;
    return &layer->stream;
}
