/* Capacities double, so that appending takes linear time in all. */
#include "base/buffer.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    FIRST_ITEMS = 16,
    FIRST_BYTES = 256,
    MAX_DIGITS = 20 /* of a 64-bit number */
};

void die_of_memory(void)
{
    fflush(stdout);
    fputs("pangrep: memory exhausted\n", stderr);
    _exit(2);
}

static void *must_have(void *memory)
{
    if (memory == NULL) {
        die_of_memory();
    }
    return memory;
}

void *allocate_zeroed(size_t count, size_t size)
{
    return must_have(calloc(count == 0 ? 1 : count, size));
}

char *copy_text(const char *text, size_t length)
{
    return must_have(strndup(text, length));
}

void *array_grow(void *items, size_t *capacity, size_t item_size)
{
    *capacity = *capacity == 0 ? FIRST_ITEMS : *capacity * 2;
    return must_have(reallocarray(items, *capacity, item_size));
}

bool buffer_try_reserve(buffer *bytes, size_t extra)
{
    if (bytes->data != NULL && bytes->capacity - bytes->length >= extra) {
        return true;
    }
    if (extra > SIZE_MAX / 2 - bytes->length) {
        return false;
    }
    size_t needed = bytes->length + extra;
    size_t capacity = bytes->capacity == 0 ? FIRST_BYTES : bytes->capacity * 2;
    capacity = capacity < needed ? needed : capacity;
    /* realloc would also copy what is not in use. */
    bool is_mostly_free = bytes->length < bytes->capacity / 4;
    char *data = is_mostly_free ? malloc(capacity) : realloc(bytes->data, capacity);
    if (data == NULL) {
        return false;
    }
    if (is_mostly_free && bytes->data != NULL) {
        memcpy(data, bytes->data, bytes->length);
        free(bytes->data);
    }
    bytes->data = data;
    bytes->capacity = capacity;
    return true;
}

void buffer_reserve(buffer *bytes, size_t extra)
{
    if (!buffer_try_reserve(bytes, extra)) {
        die_of_memory();
    }
}

void buffer_free(buffer *bytes)
{
    free(bytes->data);
    *bytes = (buffer){0};
}

void buffer_add_number(buffer *bytes, uint64_t number, size_t width)
{
    char digits[MAX_DIGITS];
    size_t count = 0;
    do {
        digits[MAX_DIGITS - ++count] = (char)('0' + number % 10);
        number /= 10;
    } while (number != 0);
    for (; width > count; width--) {
        buffer_add_byte(bytes, ' ');
    }
    buffer_add(bytes, digits + MAX_DIGITS - count, count);
}

void buffer_insert(buffer *bytes, size_t at, const char *text)
{
    size_t length = strlen(text);
    buffer_reserve(bytes, length);
    memmove(bytes->data + at + length, bytes->data + at, bytes->length - at);
    memmove(bytes->data + at, text, length);
    bytes->length += length;
}

void buffer_drop_front(buffer *bytes, size_t length)
{
    if (length > 0) {
        bytes->length -= length;
        memmove(bytes->data, bytes->data + length, bytes->length);
    }
}

const char *buffer_text(buffer *bytes)
{
    buffer_reserve(bytes, 1);
    bytes->data[bytes->length] = '\0';
    return bytes->data;
}
