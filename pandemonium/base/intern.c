/* Open addressing over an append-only pool: a string's offset and number never change. */
#include "base/intern.h"

#include <stdlib.h>
#include <string.h>

#include "base/hash.h"

enum {
    FIRST_SLOTS = 64
};

static uint32_t hash_of(const uint8_t *string, size_t length)
{
    uint64_t state = length;
    uint64_t word = 0;
    for (; length >= sizeof word; length -= sizeof word, string += sizeof word) {
        memcpy(&word, string, sizeof word);
        state = pan_mix(state, word);
    }
    for (word = 0; length > 0; length--) {
        word = word << 8 | *string++;
    }
    return pan_slot_of(pan_mix(state, word), 32);
}

static bool grow_slots(pan_pool *pool)
{
    size_t count = pan_max(FIRST_SLOTS, pool->slot_count * 4);
    uint32_t *slots = calloc(count, sizeof *slots);
    if (slots == NULL) {
        return false;
    }
    for (size_t i = 0; i < pool->strings.count; i++) {
        size_t slot = pool->strings.items[i].hash & (count - 1);
        while (slots[slot] != 0) {
            slot = (slot + 1) & (count - 1);
        }
        slots[slot] = (uint32_t)i + 1;
    }
    free(pool->slots);
    pool->slots = slots;
    pool->slot_count = count;
    return true;
}

static bool store(pan_pool *pool, const void *string, size_t length, uint32_t hash)
{
    pan_interned entry = {(uint32_t)pool->bytes.count, (uint32_t)length, hash, 1};
    if (pool->bytes.count + length > UINT32_MAX ||
        !pan_reserve(&pool->bytes, length + PAN_POOL_PADDING) || !pan_push(&pool->strings, entry)) {
        return false;
    }
    memcpy(pool->bytes.items + entry.offset, string, length);
    memset(pool->bytes.items + entry.offset + length, 0, PAN_POOL_PADDING);
    pool->bytes.count += length;
    return true;
}

bool pan_intern(pan_pool *pool, const void *string, size_t length, uint32_t *number)
{
    if (pool->strings.count * 2 >= pool->slot_count && !grow_slots(pool)) {
        return false;
    }
    uint32_t hash = hash_of(string, length);
    size_t slot = hash & (pool->slot_count - 1);
    for (; pool->slots[slot] != 0; slot = (slot + 1) & (pool->slot_count - 1)) {
        *number = pool->slots[slot] - 1;
        pan_interned *known = &pool->strings.items[*number];
        if (known->hash == hash && known->length == length &&
            memcmp(pool->bytes.items + known->offset, string, length) == 0) {
            known->uses++;
            return true;
        }
    }
    *number = (uint32_t)pool->strings.count;
    if (!store(pool, string, length, hash)) {
        return false;
    }
    pool->slots[slot] = *number + 1;
    return true;
}

bool pan_intern_offset(pan_pool *pool, const void *string, size_t length, uint32_t *offset)
{
    uint32_t number = 0;
    bool stored = pan_intern(pool, string, length, &number);
    *offset = stored ? pool->strings.items[number].offset : 0;
    return stored;
}

size_t pan_pool_bytes(const pan_pool *pool)
{
    return pool->bytes.capacity + pan_array_bytes(&pool->strings) +
           pool->slot_count * sizeof *pool->slots;
}

void pan_pool_release(pan_pool *pool)
{
    free(pool->bytes.items);
    free(pool->strings.items);
    free(pool->slots);
}
