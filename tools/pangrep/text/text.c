/* A true byte-order mark outranks the encoding asked for, and that outranks any guess. Most files
 * are small and plain, and get no layer at all. */
#include "text/text.h"

#include "encodings.h"
#include "text/ansi.h"
#include "text/decode.h"
#include "text/lone_cr.h"
#include "text/utf16.h"

#include <unistd.h>

static const uint8_t *bytes_ahead(const source *stream)
{
    return (const uint8_t *)source_ahead(stream);
}

static const pan_byte_order_mark *find_true_mark(source *bytes)
{
    source_peek(bytes, 1);
    if (source_available(bytes) == 0 || (*bytes_ahead(bytes) != 0 && *bytes_ahead(bytes) < 0xEF)) {
        return NULL;
    }
    /* A mark that comes a byte at a time is waited for. */
    (void)source_starts_with(bytes, PAN_UTF8_MARK, strlen(PAN_UTF8_MARK));
    while (*bytes_ahead(bytes) > 0xEF && source_available(bytes) < PAN_LONGEST_MARK &&
           source_fill(bytes)) {
    }
    source_peek(bytes, PAN_LONGEST_MARK);
    const pan_byte_order_mark *mark =
        pan_find_byte_order_mark(bytes_ahead(bytes), source_available(bytes));
    if (mark == NULL || mark->unit == 1) {
        return mark;
    }
    source_peek(bytes, SIGN_REACH);
    return mark_is_true(bytes_ahead(bytes) + mark->length, source_available(bytes) - mark->length,
                        mark->unit, mark->big_endian ? ORDER_BIG : ORDER_LITTLE)
               ? mark
               : NULL;
}

/* The NULs may be many, so a file is judged by its end, and a stream by the end of what is ahead.
 */
static bool has_utf16_after_nuls(source *bytes)
{
    static const char nuls[4] = {0};
    size_t ahead = source_available(bytes);
    if (ahead < sizeof nuls || memcmp(source_ahead(bytes), nuls, sizeof nuls) != 0) {
        return false;
    }
    const file_source *file = source_as_regular_file(bytes);
    uint64_t size = file != NULL && (uint64_t)file->status.st_size > file->origin + ahead
                        ? (uint64_t)file->status.st_size - file->origin
                        : ahead;
    uint64_t from = size > SIGN_REACH ? (size - SIGN_REACH + 1) / 2 * 2 : 0;
    size_t length = (size_t)(size - from);
    uint8_t tail[SIGN_REACH];
    if (size == ahead) {
        memcpy(tail, bytes_ahead(bytes) + from, length);
    } else if (pread(file->descriptor, tail, length, (off_t)(file->origin + from)) !=
               (ssize_t)length) {
        return false;
    }
    size_t start = 0;
    while (start + 2 <= length && unit_at(tail + start, ORDER_LITTLE) == 0) {
        start += 2;
    }
    const uint8_t *nul = memchr(tail + start, '\0', length - start);
    return nul != NULL &&
           find_utf16(tail + start, length - start, (size_t)(nul - tail) - start, ORDER_NONE)
                   .order != ORDER_NONE;
}

static source *follow_unmarked(source *bytes, const text_options *options, text_doubt *doubt)
{
    size_t length = source_available(bytes);
    const char *nul = length == 0 ? NULL : memchr(source_ahead(bytes), '\0', length);
    if (options->separator == '\0' || (nul == NULL && (bytes->ended || options->keep_nul))) {
        return bytes;
    }
    if (nul != NULL) {
        size_t at = (size_t)(nul - source_ahead(bytes));
        source_peek(bytes, at + SIGN_REACH);
        if (find_utf16(bytes_ahead(bytes), source_available(bytes), at, ORDER_NONE).order ==
            ORDER_NONE) {
            *doubt = has_utf16_after_nuls(bytes) ? DOUBT_LATE_UTF16 : DOUBT_NONE;
            return bytes;
        }
        if (options->keep_nul) {
            *doubt = DOUBT_UTF16;
            return bytes;
        }
    }
    return source_follow_utf16(bytes, ORDER_NONE, options->keep_marks);
}

static source *decode(source *bytes, const text_options *options, text_doubt *doubt)
{
    const pan_byte_order_mark *mark = find_true_mark(bytes);
    const char *encoding = mark != NULL ? mark->encoding : options->encoding;
    if (encoding == NULL || strcmp(encoding, "UTF-8") == 0) {
        return follow_unmarked(bytes, options, doubt);
    }
    if (strcmp(encoding, "UTF-16LE") == 0 || strcmp(encoding, "UTF-16BE") == 0) {
        return source_follow_utf16(bytes, strchr(encoding, 'B') != NULL ? ORDER_BIG : ORDER_LITTLE,
                                   options->keep_marks);
    }
    size_t skipped = mark == NULL || options->keep_marks ? 0 : mark->length;
    bytes->taken += skipped;
    return source_decode(bytes, encoding, skipped);
}

source *text_open(source *bytes, const text_options *options, text_doubt *doubt)
{
    text_doubt found = DOUBT_NONE;
    source_peek(bytes, 1);
    source *text = options->no_decode ? bytes : decode(bytes, options, &found);
    size_t head = source_available(bytes) < SIGN_REACH ? source_available(bytes) : SIGN_REACH;
    bool passes_all = text_is_plain(text, bytes) && memchr(source_ahead(bytes), '\0', head) == NULL;
    bool minds_cr = !options->keep_cr && options->separator == '\n';
    cr_use use = minds_cr ? find_use_of_cr(passes_all ? bytes : text) : CR_IS_DATA;
    if (use == CR_ENDS_LINES) {
        text = source_mend_lone_cr(text);
    }
    if (doubt != NULL) {
        *doubt = use == CR_MAY_END_LINES ? DOUBT_LONE_CR : found;
    }
    return options->strip_ansi ? source_strip_ansi(text, options->separator) : text;
}

bool text_is_plain(const source *text, const source *bytes)
{
    return text == bytes || (utf16_is_idle(text) && text->below == bytes);
}

bool text_keeps_plain(source *text, const char *lines, size_t length, size_t first_nul)
{
    if (!utf16_is_idle(text)) {
        return true;
    }
    if (length - first_nul < SIGN_REACH ||
        find_utf16((const uint8_t *)lines, length, first_nul, ORDER_NONE).order != ORDER_NONE) {
        return false;
    }
    utf16_give_up(text);
    return true;
}
