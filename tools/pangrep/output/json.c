/* Invariant: the result is valid UTF-8 and valid JSON, on one line, and no byte of the input is
 * lost: text that is not UTF-8 comes with its exact bytes in base64. */
#include "output/json.h"

#include "base/utf8.h"

/* Bytes 0x80 to 0x9F; above them Windows-1252 is Latin-1. Its five holes keep their numbers. */
static const uint16_t WINDOWS_1252[32] = {
    0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};

static void add_escape(buffer *out, unsigned char byte)
{
    static const char plain[] = "\"\\\n\r\t";
    static const char digits[] = "0123456789abcdef";
    const char *known = memchr(plain, byte, sizeof(plain) - 1);
    if (known != NULL) {
        buffer_add(out, (const char[]){'\\', "\"\\nrt"[known - plain]}, 2);
        return;
    }
    unsigned code = byte >= 0x80 && byte < 0xA0 ? WINDOWS_1252[byte - 0x80] : byte;
    buffer_add_text(out, "\\u");
    for (int shift = 12; shift >= 0; shift -= 4) {
        buffer_add_byte(out, digits[(code >> shift) & 0xF]);
    }
}

bool json_add_string(buffer *out, const char *text, size_t length)
{
    const unsigned char *bytes = (const unsigned char *)text;
    bool exact = true;
    size_t copied = 0;
    buffer_add_byte(out, '"');
    for (size_t at = 0; at < length;) {
        unsigned char byte = bytes[at];
        size_t safe = byte >= 0x80 ? utf8_length(text + at, length - at)
                                   : byte >= ' ' && byte != '"' && byte != '\\';
        if (safe == 0) {
            buffer_add(out, text + copied, at - copied);
            add_escape(out, byte);
            exact = exact && byte < 0x80;
            copied = ++at;
        }
        at += safe;
    }
    buffer_add(out, text + copied, length - copied);
    buffer_add_byte(out, '"');
    return exact;
}

static void add_base64(buffer *out, const unsigned char *bytes, size_t length)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < length; at += 3) {
        size_t present = length - at < 3 ? length - at : 3;
        uint32_t group = 0;
        for (size_t i = 0; i < 3; i++) {
            group = group << 8 | (i < present ? bytes[at + i] : 0U);
        }
        for (size_t i = 0; i < 4; i++) {
            buffer_add_byte(out, (char)(i <= present ? digits[(group >> (18 - 6 * i)) & 63] : '='));
        }
    }
}

void json_add_bytes_member(buffer *out, const char *name, const char *text, size_t length)
{
    buffer_add_byte(out, '"');
    buffer_add_text(out, name);
    buffer_add_text(out, "\":");
    if (!json_add_string(out, text, length)) {
        buffer_add_text(out, ",\"");
        buffer_add_text(out, name);
        buffer_add_text(out, "_base64\":\"");
        add_base64(out, (const unsigned char *)text, length);
        buffer_add_byte(out, '"');
    }
}
