/* A search for the usual spellings. The start of a range, as in [^\x00-\x7f], names nothing. */
#include "rules/mentions.h"

#include "base/buffer.h"
#include "encodings.h"

#include <pandemonium.h>
#include <strings.h>

static const struct {
    const char *text; /* in any case, but for the letter of an escape */
    unsigned what;
} SPELLINGS[] = {
    {"\\x{feff}", MENTIONS_MARK},
    {"\\N{U+feff}", MENTIONS_MARK},
    {"\\xef\\xbb\\xbf", MENTIONS_MARK},
    {"\\x{ef}\\x{bb}\\x{bf}", MENTIONS_MARK},
    {"\\357\\273\\277", MENTIONS_MARK},
    {"\\r", MENTIONS_CR},
    {"\\x0d", MENTIONS_CR},
    {"\\x{d}", MENTIONS_CR},
    {"\\x{0d}", MENTIONS_CR},
    {"\\x{000d}", MENTIONS_CR},
    {"\\015", MENTIONS_CR},
    {"\\cm", MENTIONS_CR},
    {"\\x00", MENTIONS_NUL},
    {"\\x{0}", MENTIONS_NUL},
    {"\\x{00}", MENTIONS_NUL},
    {"\\000", MENTIONS_NUL},
    {"\\0", MENTIONS_NUL},
};

static unsigned escape_mentions(const char *escape, size_t available)
{
    for (size_t i = 0; i < COUNT_OF(SPELLINGS); i++) {
        const char *text = SPELLINGS[i].text;
        size_t length = strlen(text);
        if (length <= available && escape[1] == text[1] && strncasecmp(escape, text, length) == 0) {
            char next = (char)(length < available ? escape[length] : '\0');
            bool is_octal = length == 2 && text[1] == '0' && next >= '0' && next <= '7';
            return is_octal || (next == '-' && SPELLINGS[i].what == MENTIONS_NUL)
                       ? 0
                       : SPELLINGS[i].what;
        }
    }
    return 0;
}

unsigned pattern_mentions(const char *pattern, size_t length, unsigned flags)
{
    unsigned found = 0;
    for (size_t at = 0; at < length; at++) {
        if (pattern[at] == '\\' && (flags & PAN_LITERAL) == 0 && at + 1 < length) {
            found |= escape_mentions(pattern + at, length - at);
            at += pattern[at + 1] == '\\';
        }
        found |= pattern[at] == '\r' ? MENTIONS_CR : pattern[at] == '\0' ? MENTIONS_NUL : 0;
        found |=
            length - at >= 3 && memcmp(pattern + at, PAN_UTF8_MARK, 3) == 0 ? MENTIONS_MARK : 0;
    }
    return found;
}
