/* Only a byte-order mark decides an encoding. What merely looks like another is refused, since a
 * wrong guess would be as silent as reading it as UTF-8. */
#include "rules/decode.h"

#include "encodings.h"

enum {
    HIGH_SURROGATES = 0xD800,
    LOW_SURROGATES = 0xDC00,
    SURROGATE_BITS = 10,
    FIRST_PAIRED = 0x10000
};

static bool is_compressed(pan_cursor in)
{
    if (pan_take(&in, "BZh")) {
        return pan_take_run(&in, PAN_DIGITS, 1).length == 1 && pan_sees(&in, "1AY&SY");
    }
    return pan_sees(&in, "\x1F\x8B\x08") || pan_sees(&in, "\x28\xB5\x2F\xFD") ||
           pan_sees(&in, "\xFD\x37zXZ");
}

static bool is_plain(char byte)
{
    return (byte >= ' ' && byte <= '~') || byte == '\t' || byte == '\r';
}

/* Its NULs are all at even offsets or all at odd ones, and it has a line end or is all ASCII. One
 * stray NUL among several lines is not enough. */
static bool is_all_utf16(pan_chars text)
{
    size_t nuls[2] = {0, 0};
    size_t lfs = 0;
    for (size_t i = 0; i < text.length; i++) {
        nuls[i % 2] += text.bytes[i] == '\0';
        lfs += text.bytes[i] == '\n';
    }
    size_t all_nuls = nuls[0] + nuls[1];
    bool has_line_end = memmem(text.bytes, text.length, "\n\0", 2) != NULL ||
                        memmem(text.bytes, text.length, "\0\n", 2) != NULL;
    return text.length % 2 == 0 && (nuls[0] == 0 || nuls[1] == 0) && (all_nuls > 1 || lfs == 1) &&
           (has_line_end || (text.length > 2 && all_nuls == text.length / 2));
}

/* A line end in UTF-16: after two ASCII characters, or a CR LF, or before a mark. A list of binary
 * strings that merely start or end in NUL has none. */
static bool has_utf16_part(pan_chars text)
{
    for (pan_cursor in = pan_cursor_on(text); pan_take_through(&in, "\n");) {
        const char *lf = in.at - 1;
        size_t before = (size_t)(lf - text.bytes);
        const pan_byte_order_mark *mark = pan_find_byte_order_mark(in.at, pan_left(&in));
        if (mark != NULL && mark->unit > 1 && pan_left(&in) >= 4 &&
            is_plain(in.at[2 + mark->big_endian]) && in.at[3 - mark->big_endian] == '\0') {
            return true;
        }
        if (before >= 4 && lf[-1] == '\0' && in.at < in.end && *in.at == '\0' &&
            (lf[-2] == '\r' || (is_plain(lf[-2]) && lf[-3] == '\0' && is_plain(lf[-4])))) {
            return true;
        }
    }
    return false;
}

/* Lines of ASCII that were appended to UTF-16 would read as a line of Chinese. */
static bool ends_in_ascii_line(pan_chars text)
{
    const char *end = text.bytes + text.length;
    return text.length >= 6 && end[-1] == '\n' && is_plain(end[-2]) && is_plain(end[-3]) &&
           is_plain(end[-4]);
}

/* UINT32_MAX if the text ends first. */
static uint32_t take_unit(pan_cursor *in, const pan_byte_order_mark *mark)
{
    if (pan_left(in) < mark->unit) {
        return UINT32_MAX;
    }
    uint32_t unit = 0;
    for (size_t i = 0; i < mark->unit; i++) {
        unit = unit << 8 | (uint8_t)in->at[mark->big_endian ? i : mark->unit - 1 - i];
    }
    in->at += mark->unit;
    return unit;
}

static bool is_in_half(uint32_t unit, uint32_t surrogates)
{
    return (unit - surrogates) >> SURROGATE_BITS == 0;
}

static bool convert(pan_cursor in, const pan_byte_order_mark *mark, pan_output *out)
{
    while (in.at < in.end && !out->failed) {
        uint32_t value = take_unit(&in, mark);
        if (mark->unit == 2 && is_in_half(value, HIGH_SURROGATES)) {
            uint32_t low = take_unit(&in, mark);
            if (is_in_half(low, LOW_SURROGATES)) {
                value = FIRST_PAIRED + ((value - HIGH_SURROGATES) << SURROGATE_BITS) + low -
                        LOW_SURROGATES;
            }
        }
        /* U+FFFE is the mark of a joined file with the other byte order. */
        if (value > PAN_LAST_CHARACTER || pan_is_surrogate(value) || value == 0xFFFE) {
            return false;
        }
        uint8_t bytes[PAN_UTF8_MAX];
        pan_put_chars(out, (pan_chars){(const char *)bytes, pan_utf8_encode(value, bytes)});
    }
    return true;
}

const char *pan_decode_rule_text(pan_chars *text, pan_output *decoded)
{
    if (is_compressed(pan_cursor_on(*text))) {
        return "this file is compressed; decompress it first";
    }
    const pan_byte_order_mark *mark = pan_find_byte_order_mark(text->bytes, text->length);
    if (mark != NULL && mark->unit > 1) {
        if (ends_in_ascii_line(*text)) {
            return "this starts as UTF-16 or UTF-32, but ends as ASCII; save it as UTF-8";
        }
        if (!convert(pan_cursor_on(*text), mark, decoded)) {
            return mark->unit == 2 ? "invalid UTF-16 after its byte-order mark"
                                   : "invalid UTF-32 after its byte-order mark";
        }
        *text = pan_written(decoded);
        return NULL;
    }
    if (memchr(text->bytes, '\0', text->length) != NULL &&
        (is_all_utf16(*text) || has_utf16_part(*text))) {
        return "this looks like UTF-16 without a byte-order mark; save it as UTF-8";
    }
    return NULL;
}
