/* Tells UTF-16 from 8-bit text and from binary data by the look of a few bytes. In doubt, the
 * answer is the one that changes nothing. */
#ifndef PANGREP_SIGNS_H
#define PANGREP_SIGNS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The most bytes that any of these looks at, on either side of a place. */
#define SIGN_REACH ((size_t)1024)

typedef enum {
    ORDER_NONE,
    ORDER_LITTLE,
    ORDER_BIG
} byte_order;

static inline uint32_t unit_at(const uint8_t *bytes, byte_order order)
{
    return order == ORDER_BIG ? (uint32_t)bytes[0] << 8 | bytes[1]
                              : (uint32_t)bytes[1] << 8 | bytes[0];
}

/* The character of a surrogate pair at the start of these bytes; 0 if there is none. */
uint32_t pair_at(const uint8_t *bytes, size_t length, byte_order order);

/* Whether the bytes after a byte-order mark are text in units of 2 or 4, not binary data. */
bool mark_is_true(const uint8_t *bytes, size_t length, size_t unit, byte_order order);

typedef struct {
    byte_order order; /* ORDER_NONE if there is no UTF-16 */
    size_t start;
} utf16_start;

/* Where UTF-16 starts in 8-bit text whose first NUL is bytes[nul]. `earlier` is the order of any
 * UTF-16 before that text, which makes more of it likely. */
utf16_start find_utf16(const uint8_t *bytes, size_t length, size_t nul, byte_order earlier);

typedef enum {
    STILL_UTF16,
    EIGHT_BIT_TEXT,
    UNDECIDED
} verdict;

/* Whether 8-bit text starts here, amid UTF-16. Without `is_all`, more bytes may follow. */
verdict judge_stretch(const uint8_t *bytes, size_t length, byte_order order, bool is_all);

#endif
