/* Decodes the spelling of words. A word never grows, so that it can be done in place. */
#include "words.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdlib.h>

enum {
    ESCAPE_LENGTH = 4
};

static bool starts_with_escape(const char *text, size_t length)
{
    return length >= ESCAPE_LENGTH && text[0] == '\\' && text[1] == 'x' &&
           isxdigit((unsigned char)text[2]) && isxdigit((unsigned char)text[3]);
}

void word_unescape(byte_span *word)
{
    size_t kept = 0;
    for (size_t at = 0; at < word->length;) {
        if (starts_with_escape(word->data + at, word->length - at)) {
            const char digits[] = {word->data[at + 2], word->data[at + 3], '\0'};
            word->data[kept++] = (char)strtol(digits, NULL, 16);
            at += ESCAPE_LENGTH;
        } else {
            word->data[kept++] = word->data[at++];
        }
    }
    word->data[kept] = '\0';
    word->length = kept;
}
