/*
 * In 8-bit text only the first NUL can be the start of UTF-16; if it is not, the data is binary
 * from there on. In UTF-16, 8-bit text can start wherever ASCII is followed by something else.
 *
 * Invariant: the unfinished last line of 8-bit text is held back, as it may turn out to be UTF-16.
 */
#include "text/utf16.h"

#include "encodings.h"
#include "text/decode.h"

#include <inttypes.h>

enum {
    MARK = 0xFEFF,
    SWAPPED_MARK = 0xFFFE
};

typedef struct {
    source stream;
    byte_order order;   /* of the bytes ahead */
    byte_order earlier; /* of the last UTF-16 */
    bool is_binary;
    bool keep_marks;
    bool after_ascii;
    uint64_t position; /* in the bytes below */
} follower;

static const uint8_t *bytes_ahead(const follower *layer)
{
    return (const uint8_t *)source_ahead(layer->stream.below);
}

static void take(follower *layer, size_t length)
{
    layer->stream.below->taken += length;
    layer->position += length;
}

static void enter_utf16(follower *layer, byte_order order)
{
    layer->order = layer->earlier = order;
    layer->after_ascii = true;
}

/* All of into[0, length) has been put back. Returns how much of it is still 8-bit text. */
static size_t judge_nul(follower *layer, size_t length, size_t nul)
{
    source *below = layer->stream.below;
    source_peek(below, nul + SIGN_REACH);
    utf16_start found =
        find_utf16(bytes_ahead(layer), source_available(below), nul, layer->earlier);
    if (found.order != ORDER_NONE) {
        enter_utf16(layer, found.order);
        layer->after_ascii = false;
        return found.start;
    }
    if (layer->earlier != ORDER_NONE) {
        source_fail(&layer->stream,
                    "UTF-16 gives way to binary data at byte %" PRIu64
                    "; any later UTF-16 was not decoded",
                    layer->position + nul);
    }
    layer->is_binary = true;
    return length;
}

static size_t pass_bytes(follower *layer, char *into, size_t room)
{
    source *below = layer->stream.below;
    size_t length = 0;
    size_t kept = 0;
    for (size_t got = 1; kept == 0 && got > 0;) {
        got = source_read(below, into + length, room - length);
        const char *nul = memchr(into + length, '\0', got);
        length += got;
        if (nul != NULL) {
            source_unread(below, into, length);
            kept = judge_nul(layer, length, (size_t)(nul - into));
            take(layer, kept);
            return kept;
        }
        size_t reach = length < SIGN_REACH ? length : SIGN_REACH;
        const char *end = memrchr(into + length - reach, '\n', reach);
        kept = end != NULL && got > 0       ? (size_t)(end - into) + 1
               : got == 0 || length > reach ? length
                                            : 0;
    }
    source_unread(below, into + kept, length - kept);
    layer->position += kept;
    return kept;
}

static size_t copy_ascii(follower *layer, char *restrict into, size_t room)
{
    const uint8_t *restrict low = bytes_ahead(layer) + (layer->order == ORDER_BIG);
    const uint8_t *restrict high = bytes_ahead(layer) + (layer->order != ORDER_BIG);
    size_t most = source_available(layer->stream.below) / 2;
    most = most < room ? most : room;
    size_t count = 0;
    for (; count < most && high[2 * count] == 0 && low[2 * count] < 0x80; count++) {
        into[count] = (char)low[2 * count];
    }
    take(layer, 2 * count);
    layer->after_ascii |= count > 0;
    return count;
}

/* A whole line of 8-bit text on a pipe is not kept waiting for what follows it. */
static verdict judge_ahead(const follower *layer, bool at_end)
{
    source *below = layer->stream.below;
    size_t length = source_available(below);
    const uint8_t *bytes = bytes_ahead(layer);
    if (length >= strlen(PAN_UTF8_MARK) &&
        memcmp(bytes, PAN_UTF8_MARK, strlen(PAN_UTF8_MARK)) == 0) {
        return EIGHT_BIT_TEXT;
    }
    verdict found = judge_stretch(bytes, length, layer->order, at_end);
    bool pauses =
        found == UNDECIDED && memchr(bytes, '\n', length) != NULL && !source_is_ready(below);
    return pauses ? judge_stretch(bytes, length, layer->order, true) : found;
}

/* Decodes one character that is not ASCII. False if it takes more bytes to tell what comes. */
static bool decode_other(follower *layer, char **out, bool at_end)
{
    size_t length = source_available(layer->stream.below);
    uint32_t unit = length < 2 ? 0 : unit_at(bytes_ahead(layer), layer->order);
    if (unit == MARK || (unit == SWAPPED_MARK && layer->after_ascii)) {
        enter_utf16(layer, unit == MARK                ? layer->order
                           : layer->order == ORDER_BIG ? ORDER_LITTLE
                                                       : ORDER_BIG);
        *out += layer->keep_marks ? pan_utf8_encode(MARK, (uint8_t *)*out) : 0;
        take(layer, 2);
        return true;
    }
    verdict found = layer->after_ascii ? judge_ahead(layer, at_end) : STILL_UTF16;
    if (found == EIGHT_BIT_TEXT) {
        layer->order = ORDER_NONE;
        return true;
    }
    if (found == UNDECIDED || (!at_end && length < (pan_is_surrogate(unit) ? 4U : 2U))) {
        return false;
    }
    uint32_t pair = length < 2 ? 0 : pair_at(bytes_ahead(layer), length, layer->order);
    if (pair == 0 && (length < 2 || pan_is_surrogate(unit))) {
        *out += replace_invalid(&layer->stream, layer->order == ORDER_BIG ? "UTF-16BE" : "UTF-16LE",
                                layer->position, *out);
    } else {
        *out += pan_utf8_encode(pair != 0 ? pair : unit, (uint8_t *)*out);
    }
    take(layer, pair != 0 ? 4 : length < 2 ? length : 2);
    layer->after_ascii = false;
    return true;
}

/* Returns 0 at the end of the stream, or of the UTF-16. */
static size_t decode_units(follower *layer, char *into, size_t room)
{
    source *below = layer->stream.below;
    char *out = into;
    const char *limit = into + room - PAN_UTF8_MAX;
    bool at_end = false;
    while (layer->order != ORDER_NONE && out < limit) {
        out += source_available(below) > 0 ? copy_ascii(layer, out, (size_t)(limit - out)) : 0;
        if (out == limit || (source_available(below) > 0 && decode_other(layer, &out, at_end))) {
            continue;
        }
        if (out > into || at_end) {
            break;
        }
        at_end = !source_fill(below);
    }
    return (size_t)(out - into);
}

static size_t follow(source *self, char *into, size_t room)
{
    follower *layer = (follower *)self;
    size_t length = 0;
    for (bool changed = true; length == 0 && changed;) {
        bool was_utf16 = layer->order != ORDER_NONE;
        length = layer->is_binary ? source_read(self->below, into, room)
                 : was_utf16      ? decode_units(layer, into, room)
                                  : pass_bytes(layer, into, room);
        changed = was_utf16 != (layer->order != ORDER_NONE);
    }
    return length;
}

source *source_follow_utf16(source *below, byte_order order, bool keep_marks)
{
    follower *layer = source_new(sizeof(*layer), below, follow, NULL);
    layer->keep_marks = keep_marks;
    enter_utf16(layer, order);
    return &layer->stream;
}

bool utf16_is_idle(const source *stream)
{
    return stream->produce == follow && ((const follower *)stream)->earlier == ORDER_NONE;
}

void utf16_give_up(source *stream)
{
    ((follower *)stream)->is_binary = true;
}
