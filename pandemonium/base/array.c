/* Growth by half, so that appending is linear and little memory lies idle. */
#include "base/array.h"

#include <stdlib.h>
#include <string.h>

enum {
    FIRST_CAPACITY = 16
};

void *pan_grow(void *items, size_t *capacity, size_t needed, size_t item_size)
{
    size_t wanted = pan_max(pan_max(needed, FIRST_CAPACITY), *capacity + *capacity / 2);
    void *grown = wanted <= SIZE_MAX / item_size ? realloc(items, wanted * item_size) : NULL;
    if (grown == NULL) {
        return items;
    }
    *capacity = wanted;
    return grown;
}

bool pan_append(pan_bytes *bytes, const void *data, size_t length)
{
    if (length == 0) {
        return true;
    }
    if (!pan_reserve(bytes, length)) {
        return false;
    }
    memcpy(bytes->items + bytes->count, data, length);
    bytes->count += length;
    return true;
}
