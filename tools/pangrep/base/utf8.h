/* Telling UTF-8 characters from stray bytes. */
#ifndef PANGREP_UTF8_H
#define PANGREP_UTF8_H

#include <stdbool.h>
#include <stddef.h>

static inline bool utf8_continues(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

/* The length of the character that starts a text of one byte or more; 0 for a stray byte. */
static inline size_t utf8_length(const char *text, size_t available)
{
    const unsigned char *bytes = (const unsigned char *)text;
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

/* The same, where a stray byte counts as a character. */
static inline size_t utf8_step(const char *text, size_t available)
{
    size_t length = utf8_length(text, available);
    return length > 0 ? length : 1;
}

#endif
