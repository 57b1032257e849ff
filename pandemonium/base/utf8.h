/* UTF-8 as people have it: a byte that is no part of a valid character, a stray, reads as its
 * Windows-1252 character. Repairing writes that reading out as valid UTF-8. */
#ifndef PAN_BASE_UTF8_H
#define PAN_BASE_UTF8_H

#include "base/array.h"
#include "encodings.h"

/* `offset`, or if that lies inside a character of valid text, the end of the character. */
static inline size_t pan_character_end(const uint8_t *text, size_t length, size_t offset)
{
    while (offset < length && pan_is_continuation(text[offset])) {
        offset++;
    }
    return offset;
}

/* The offset of the first byte above ASCII, or `length`. */
size_t pan_ascii_prefix(const uint8_t *text, size_t length);

/* The offset of the first stray, or `length`. */
size_t pan_utf8_valid_prefix(const uint8_t *text, size_t length);

/* Whether some stray reads as this character. */
bool pan_has_stray_form(uint32_t character);

typedef struct {
    size_t original, repaired;
} pan_offset_pair;

typedef struct {
    const uint8_t *original;
    size_t original_length;
    pan_bytes text;
    PAN_ARRAY(pan_offset_pair) milestones; /* at even distances in `text`, to map offsets back */
} pan_repair;

/* `original` must last as long as offsets are mapped. False if memory runs out. */
bool pan_repair_text(pan_repair *repair, const uint8_t *original, size_t length);

size_t pan_original_offset(const pan_repair *repair, size_t repaired);

/* An offset inside a character moves on to the next. */
size_t pan_repaired_offset(const pan_repair *repair, size_t original);

void pan_repair_release(pan_repair *repair);

#endif
