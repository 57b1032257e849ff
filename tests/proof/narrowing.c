#include "narrowing.h"

#include <string.h>

/* Past NEL and the no-break space, which byte mode knows. */
#define FIRST_NARROW_BYTE 0xA1U

static uint32_t next_character(const text *utf8, size_t *offset)
{
    uint32_t character = (uint8_t)utf8->bytes[(*offset)++];
    unsigned following = (character >= 0xC0) + (character >= 0xE0) + (character >= 0xF0);
    character &= following > 0 ? 0x3FU >> following : 0x7FU;
    for (; following > 0; following--) {
        character = character << 6 | (utf8->bytes[(*offset)++] & 0x3FU);
    }
    return character;
}

static size_t rank_of(const narrowing *map, uint32_t character, bool *listed)
{
    size_t rank = 0;
    while (rank < map->count && map->characters[rank] < character) {
        rank++;
    }
    *listed = rank < map->count && map->characters[rank] == character;
    return rank;
}

bool narrowing_for(const text *pattern, narrowing *map)
{
    map->count = 0;
    for (size_t offset = 0; offset < pattern->length;) {
        uint32_t character = next_character(pattern, &offset);
        bool listed = false;
        size_t rank = rank_of(map, character, &listed);
        if (character < 0x80 || listed) {
            continue;
        }
        if (map->count == MOST_NARROWED_CHARACTERS) {
            return false;
        }
        memmove(map->characters + rank + 1, map->characters + rank,
                (map->count++ - rank) * sizeof character);
        map->characters[rank] = character;
    }
    return true;
}

void narrow_text(const narrowing *map, const text *utf8, text *narrow, size_t *starts)
{
    text_clear(narrow);
    for (size_t offset = 0; offset < utf8->length;) {
        uint32_t character = next_character(utf8, &offset);
        bool listed = false;
        size_t rank = rank_of(map, character, &listed);
        uint32_t byte = character < 0x80 ? character : FIRST_NARROW_BYTE + 2 * rank + listed;
        text_add_character(narrow, byte, false);
        if (starts != NULL) {
            starts[narrow->length] = offset;
        }
    }
    if (starts != NULL) {
        starts[0] = 0;
    }
}
