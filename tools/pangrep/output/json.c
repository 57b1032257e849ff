/* Invariant: the result is valid UTF-8 and valid JSON, on one line, and no byte of the input is
 * lost: text that is not UTF-8 comes with its exact bytes in base64. */
#include "output/json.h"

#include "encodings.h"

static void add_escape(buffer *out, unsigned char byte)
{
    static const char plain[] = "\"\\\n\r\t";
    static const char digits[] = "0123456789abcdef";
    const char *known = memchr(plain, byte, sizeof(plain) - 1);
    if (known != NULL) {
        buffer_add(out, (const char[]){'\\', "\"\\nrt"[known - plain]}, 2);
        return;
    }
    uint32_t code = pan_windows_1252(byte);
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
        size_t safe = byte >= 0x80 ? pan_utf8_length(text + at, length - at)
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
