/* Growable arrays. A zeroed one is empty, and a failed call leaves the array as it was. */
#ifndef PAN_BASE_ARRAY_H
#define PAN_BASE_ARRAY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define PAN_ARRAY(type)                                                                            \
    struct {                                                                                       \
        type *items; /* NOLINT(bugprone-macro-parentheses): a type takes none */                   \
        size_t count, capacity;                                                                    \
    }

typedef PAN_ARRAY(uint8_t) pan_bytes;

/* The array's new items, with *capacity raised to `needed` or more; else the old ones. */
void *pan_grow(void *items, size_t *capacity, size_t needed, size_t item_size);

#define pan_has_room(array, extra) ((array)->capacity - (array)->count >= (extra))

/* Makes room for `extra` more items; false if memory runs out. */
#define pan_reserve(array, extra)                                                                  \
    (pan_has_room(array, extra) ||                                                                 \
     ((array)->items = pan_grow((array)->items, &(array)->capacity, (array)->count + (extra),      \
                                sizeof(*(array)->items)),                                          \
      pan_has_room(array, extra)))

#define pan_push(array, item)                                                                      \
    (pan_reserve(array, 1) && ((array)->items[(array)->count++] = (item), true))

#define pan_array_bytes(array) ((array)->capacity * sizeof(*(array)->items))

bool pan_append(pan_bytes *bytes, const void *data, size_t length);

static inline uint64_t pan_load_little_endian(const uint8_t *bytes)
{
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap64(word) : word;
}

static inline size_t pan_min(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t pan_max(size_t a, size_t b)
{
    return a > b ? a : b;
}

#endif
