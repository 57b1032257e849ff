/* Repaired text is valid by the rules of encodings.h, and so safe for PCRE2_NO_UTF_CHECK. */
#include "base/utf8.h"

#include <stdlib.h>
#include <string.h>

#include "base/byte_set.h"

enum {
    MILESTONE_DISTANCE = 64 /* mapping an offset decodes at most this much */
};

size_t pan_ascii_prefix(const uint8_t *text, size_t length)
{
    size_t at = 0;
    for (uint64_t words[2]; length - at >= sizeof words; at += sizeof words) {
        memcpy(words, text + at, sizeof words);
        if (((words[0] | words[1]) & 0x8080808080808080U) != 0) {
            break;
        }
    }
    while (at < length && text[at] < PAN_FIRST_HIGH) {
        at++;
    }
    return at;
}

/* How many of the next 8 bytes are whole characters of one or two bytes: 8, 7, or 0 if others come.
 */
static inline size_t short_characters(const uint8_t *text)
{
    const uint64_t each = 0x0101010101010101U;
    uint64_t word = pan_load_little_endian(text);
    uint64_t high = word & 0x80 * each;
    uint64_t leads = high & word << 1;
    uint64_t not_overlong = (word & 0x1E * each) + 0x7E * each;
    uint64_t wrong = (leads & (word << 2 | ~not_overlong)) | (leads << 8 ^ high ^ leads);
    return wrong != 0 ? 0 : sizeof word - (size_t)(leads >> 63);
}

size_t pan_utf8_valid_prefix(const uint8_t *text, size_t length)
{
    size_t at = pan_ascii_prefix(text, length);
    while (at < length) {
        size_t taken = length - at >= sizeof(uint64_t) ? short_characters(text + at) : 0;
        if (taken == 0) {
            taken = pan_utf8_length(text + at, length - at);
        }
        if (taken == 0) {
            break;
        }
        at += taken;
    }
    return at;
}

bool pan_has_stray_form(uint32_t character)
{
    bool found = character >= PAN_FIRST_HIGH && pan_windows_1252((uint8_t)character) == character;
    for (uint8_t byte = PAN_FIRST_HIGH; byte < PAN_FIRST_LATIN1; byte++) {
        found |= pan_windows_1252(byte) == character;
    }
    return found;
}

bool pan_repair_text(pan_repair *repair, const uint8_t *original, size_t length)
{
    pan_bytes *text = &repair->text;
    repair->original = original;
    repair->original_length = length;
    repair->milestones.count = text->count = 0;
    size_t at = 0;
    do {
        pan_offset_pair milestone = {at, text->count};
        if (!pan_push(&repair->milestones, milestone) ||
            !pan_reserve(text, MILESTONE_DISTANCE + PAN_UTF8_MAX)) {
            return false;
        }
        while (at < length && text->count < repair->milestones.count * MILESTONE_DISTANCE) {
            uint32_t character = 0;
            at += pan_utf8_decode(original + at, length - at, &character);
            text->count += pan_utf8_encode(character, text->items + text->count);
        }
    } while (at < length);
    return true;
}

size_t pan_original_offset(const pan_repair *repair, size_t repaired)
{
    size_t index = pan_min(repaired / MILESTONE_DISTANCE, repair->milestones.count - 1);
    index -= repair->milestones.items[index].repaired > repaired;
    pan_offset_pair at = repair->milestones.items[index];
    while (at.repaired < repaired && at.original < repair->original_length) {
        uint32_t character = 0;
        size_t taken = pan_utf8_decode(repair->original + at.original,
                                       repair->original_length - at.original, &character);
        /* \C can leave an offset inside a character. */
        at.original += pan_min(taken, repaired - at.repaired);
        at.repaired += pan_utf8_encoded_length(character);
    }
    return at.original;
}

size_t pan_repaired_offset(const pan_repair *repair, size_t original)
{
    size_t low = 0;
    for (size_t high = repair->milestones.count; high - low > 1;) {
        size_t middle = low + (high - low) / 2;
        *(repair->milestones.items[middle].original <= original ? &low : &high) = middle;
    }
    pan_offset_pair at = repair->milestones.items[low];
    while (at.original < pan_min(original, repair->original_length)) {
        uint32_t character = 0;
        at.original += pan_utf8_decode(repair->original + at.original,
                                       repair->original_length - at.original, &character);
        at.repaired += pan_utf8_encoded_length(character);
    }
    return at.repaired;
}

void pan_repair_release(pan_repair *repair)
{
    free(repair->text.items);
    free(repair->milestones.items);
}
