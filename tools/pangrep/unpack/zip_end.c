/* The record says where the directory starts, counted from the zip's own start, and how long it is.
 * The directory ends at the record, so the two agree only if nothing comes before the zip. */
#include "unpack/zip_end.h"

#include <string.h>

enum {
    DIRECTORY_SIZE_AT = 12,
    DIRECTORY_OFFSET_AT = 16,
    COMMENT_LENGTH_AT = 20,
    /* A large zip has a second record, and between the two a locator that says where it is. */
    LOCATOR_BYTES = 20,
    LOCATOR_OFFSET_AT = 8,
    LARGE_END_BYTES = 56
};

static uint64_t number_at(const char *bytes, size_t width)
{
    uint64_t number = 0;
    while (width > 0) {
        number = number << 8 | (uint8_t)bytes[--width];
    }
    return number;
}

static bool starts_at_zero(const char *tail, size_t at, uint64_t position)
{
    if (at >= LOCATOR_BYTES && memcmp(tail + at - LOCATOR_BYTES, "PK\6\7", 4) == 0) {
        return number_at(tail + at - LOCATOR_BYTES + LOCATOR_OFFSET_AT, 8) + LARGE_END_BYTES +
                   LOCATOR_BYTES ==
               position;
    }
    return number_at(tail + at + DIRECTORY_OFFSET_AT, 4) +
               number_at(tail + at + DIRECTORY_SIZE_AT, 4) ==
           position;
}

bool zip_fills_input(const char *tail, size_t length, uint64_t size)
{
    size_t unpadded = length;
    while (unpadded > 0 && tail[unpadded - 1] == '\0') {
        unpadded--;
    }
    for (size_t end = length; end >= ZIP_END_BYTES; end--) {
        size_t at = end - ZIP_END_BYTES;
        if (memcmp(tail + at, ZIP_END_MAGIC, 4) == 0 &&
            end + number_at(tail + at + COMMENT_LENGTH_AT, 2) >= unpadded &&
            starts_at_zero(tail, at, size - length + at)) {
            return true;
        }
    }
    return false;
}
