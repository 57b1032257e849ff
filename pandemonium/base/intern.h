/* A pool in which equal byte strings get the same number, so that patterns can share them. */
#ifndef PAN_BASE_INTERN_H
#define PAN_BASE_INTERN_H

#include "base/array.h"

/* This many bytes can be read past the end of any string, for vector loads. */
#define PAN_POOL_PADDING 64U

typedef struct {
    uint32_t offset, length, hash;
    uint32_t uses; /* how often it was interned */
} pan_interned;

typedef struct {
    pan_bytes bytes;
    PAN_ARRAY(pan_interned) strings;
    uint32_t *slots; /* string numbers plus 1; at most half are taken */
    size_t slot_count;
} pan_pool;

/* Strings are numbered from 0 as they first appear. False if memory runs out. */
bool pan_intern(pan_pool *pool, const void *string, size_t length, uint32_t *number);

/* The same, for where the string lies in `bytes`. */
bool pan_intern_offset(pan_pool *pool, const void *string, size_t length, uint32_t *offset);

size_t pan_pool_bytes(const pan_pool *pool);
void pan_pool_release(pan_pool *pool);

#endif
