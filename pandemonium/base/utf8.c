/* Decoding is strict, as PCRE2's check is: overlong forms, surrogates and values past U+10FFFF
 * are strays, byte by byte. So repaired text is always safe for PCRE2_NO_UTF_CHECK. */
#include "base/utf8.h"

#include <stdlib.h>
#include <string.h>

#include "base/byte_set.h"

enum {
    FIRST_LATIN1 = 0xA0,
    MILESTONE_DISTANCE = 64 /* mapping an offset decodes at most this much */
};

/* Bytes 80 to 9F. The five that Windows-1252 leaves out read as C1 controls. */
static const uint16_t windows_1252[FIRST_LATIN1 - PAN_FIRST_HIGH] = {
    0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};

static size_t encoded_length(uint32_t character)
{
    return 1U + (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
}

size_t pan_utf8_encode(uint32_t character, uint8_t *bytes)
{
    static const uint8_t lead_bits[PAN_UTF8_MAX + 1] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t length = encoded_length(character);
    for (size_t i = length - 1; i > 0; i--) {
        bytes[i] = (uint8_t)(0x80 | (character & 0x3F));
        character >>= 6;
    }
    bytes[0] = (uint8_t)(lead_bits[length] | character);
    return length;
}

/* The length of the valid character above ASCII that starts the text; 0 if there is none. */
static inline size_t decode_sequence(const uint8_t *text, size_t length, uint32_t *character)
{
    size_t needed = 2U + (text[0] >= 0xE0) + (text[0] >= 0xF0);
    if (text[0] < 0xC2 || text[0] > 0xF4 || needed > length) {
        return 0;
    }
    uint32_t value = text[0] & (0x7FU >> needed);
    for (size_t i = 1; i < needed; i++) {
        if (!pan_is_continuation(text[i])) {
            return 0;
        }
        value = value << 6 | (text[i] & 0x3FU);
    }
    *character = value;
    bool surrogate = value >= 0xD800 && value <= 0xDFFF;
    return encoded_length(value) == needed && !surrogate && value <= 0x10FFFF ? needed : 0;
}

size_t pan_utf8_decode(const uint8_t *text, size_t length, uint32_t *character)
{
    size_t taken = decode_sequence(text, length, character);
    if (taken != 0) {
        return taken;
    }
    bool remapped = text[0] >= PAN_FIRST_HIGH && text[0] < FIRST_LATIN1;
    *character = remapped ? windows_1252[text[0] - PAN_FIRST_HIGH] : text[0];
    return 1;
}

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
        uint32_t character = 0;
        size_t taken = length - at >= sizeof(uint64_t) ? short_characters(text + at) : 0;
        if (taken == 0) {
            taken =
                text[at] < PAN_FIRST_HIGH ? 1 : decode_sequence(text + at, length - at, &character);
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
    bool found = character >= FIRST_LATIN1 && character <= UINT8_MAX;
    for (size_t i = 0; i < sizeof windows_1252 / sizeof *windows_1252; i++) {
        found |= windows_1252[i] == character;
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
        at.repaired += encoded_length(character);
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
        at.repaired += encoded_length(character);
    }
    return at.repaired;
}

void pan_repair_release(pan_repair *repair)
{
    free(repair->text.items);
    free(repair->milestones.items);
}
