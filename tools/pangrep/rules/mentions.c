/* The library's parser knows every spelling. Most patterns are spared it, as they hold none. */
#include "rules/mentions.h"

#include "base/buffer.h"
#include "encodings.h"

#include <pandemonium_advice.h>

static bool may_mention(const char *pattern, size_t length)
{
    for (size_t at = 0; at < length; at++) {
        char byte = pattern[at];
        if (byte == '\0' || byte == '\r' || byte == *PAN_UTF8_MARK ||
            (byte == '\\' && at + 1 < length && strchr("rxocN01234567", pattern[at + 1]) != NULL)) {
            return true;
        }
    }
    return false;
}

unsigned pattern_mentions(const char *pattern, size_t length, unsigned flags)
{
    static const struct {
        uint32_t character;
        unsigned mention;
    } sought[] = {{0xFEFF, MENTIONS_MARK}, {'\r', MENTIONS_CR}, {'\0', MENTIONS_NUL}};
    unsigned found = 0;
    size_t count = may_mention(pattern, length) ? COUNT_OF(sought) : 0;
    for (size_t i = 0; i < count; i++) {
        int is_named = 0;
        if (pan_names_character(pattern, length, flags, sought[i].character, &is_named) ==
            PAN_ERROR_MEMORY) {
            die_of_memory();
        }
        found |= is_named ? sought[i].mention : 0;
    }
    return found;
}
