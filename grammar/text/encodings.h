/*
 * The facts about text encodings that the parser, the library and the tools must agree on. It is
 * only a header, and needs nothing else of the project.
 *
 * Decoding is strict, as PCRE2's check is: overlong forms, surrogates and values past U+10FFFF are
 * no characters. Each of their bytes is a stray, and reads as its Windows-1252 character.
 */
#ifndef PAN_ENCODINGS_H
#define PAN_ENCODINGS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define PAN_UTF8_MAX 4U
#define PAN_LAST_CHARACTER 0x10FFFFU
#define PAN_FIRST_LATIN1 0xA0U

/* The only cases of ASCII letters outside ASCII. */
#define PAN_KELVIN_SIGN 0x212AU
#define PAN_LONG_S 0x17FU

static inline bool pan_is_continuation(uint8_t byte)
{
    return (byte & 0xC0) == 0x80;
}

static inline bool pan_is_surrogate(uint32_t value)
{
    return value >= 0xD800 && value <= 0xDFFF;
}

static inline size_t pan_utf8_encoded_length(uint32_t character)
{
    return 1U + (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
}

/* Writes at most PAN_UTF8_MAX bytes, and returns how many. */
static inline size_t pan_utf8_encode(uint32_t character, uint8_t *bytes)
{
    static const uint8_t lead_bits[PAN_UTF8_MAX + 1] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t length = pan_utf8_encoded_length(character);
    for (size_t i = length - 1; i > 0; i--) {
        bytes[i] = (uint8_t)(0x80 | (character & 0x3F));
        character >>= 6;
    }
    bytes[0] = (uint8_t)(lead_bits[length] | character);
    return length;
}

/* The length of the character that starts a text of one byte or more; 0 for a stray. */
static inline size_t pan_utf8_length(const void *text, size_t available)
{
    const uint8_t *bytes = text;
    unsigned lead = bytes[0];
    size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if (lead < 0xC2 || lead > 0xF4 || length > available) {
        return lead < 0x80;
    }
    /* The second byte rules out overlong forms, surrogates and what is past U+10FFFF. */
    unsigned low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    unsigned high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    for (size_t i = 1; i < length; i++, low = 0x80, high = 0xBF) {
        if (bytes[i] < low || bytes[i] > high) {
            return 0;
        }
    }
    return length;
}

/* The same, where a stray counts as a character. */
static inline size_t pan_utf8_step(const void *text, size_t available)
{
    size_t length = pan_utf8_length(text, available);
    return length > 0 ? length : 1;
}

/* It differs from Latin-1 in the bytes 80 to 9F. The five that it leaves out are C1 controls. */
static inline uint32_t pan_windows_1252(uint8_t byte)
{
    static const uint16_t differing[] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
    return byte >= 0x80 && byte < PAN_FIRST_LATIN1 ? differing[byte - 0x80] : byte;
}

/* Reads the character or stray that starts a text of one byte or more; returns its length. */
static inline size_t pan_utf8_decode(const uint8_t *text, size_t available, uint32_t *character)
{
    size_t length = pan_utf8_length(text, available);
    if (length <= 1) {
        *character = pan_windows_1252(text[0]);
        return 1;
    }
    uint32_t value = text[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        value = value << 6 | (text[i] & 0x3FU);
    }
    *character = value;
    return length;
}

typedef struct {
    const char *bytes;
    size_t length;
    const char *encoding; /* as iconv names it */
    size_t unit;          /* bytes in a code unit: 1, 2 or 4 */
    bool big_endian;
} pan_byte_order_mark;

#define PAN_UTF8_MARK "\xEF\xBB\xBF"
#define PAN_LONGEST_MARK 4U

/* The mark that starts a text, or NULL. */
static inline const pan_byte_order_mark *pan_find_byte_order_mark(const void *text, size_t length)
{
    /* UTF-32LE comes before UTF-16LE, whose mark is a prefix of its own. */
    static const pan_byte_order_mark marks[] = {{PAN_UTF8_MARK, 3, "UTF-8", 1, false},
                                                {"\xFF\xFE\0\0", 4, "UTF-32LE", 4, false},
                                                {"\0\0\xFE\xFF", 4, "UTF-32BE", 4, true},
                                                {"\xFF\xFE", 2, "UTF-16LE", 2, false},
                                                {"\xFE\xFF", 2, "UTF-16BE", 2, true}};
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
        if (length >= marks[i].length && memcmp(text, marks[i].bytes, marks[i].length) == 0) {
            return &marks[i];
        }
    }
    return NULL;
}

#endif
