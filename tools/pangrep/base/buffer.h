/* Growing arrays and byte buffers. Zeroed ones are empty; running out of memory ends the program
 * with a message and status 2, except where a function says that it may fail. */
#ifndef PANGREP_BUFFER_H
#define PANGREP_BUFFER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

_Noreturn void die_of_memory(void);
void *allocate_zeroed(size_t count, size_t size);
char *copy_text(const char *text, size_t length);

/* Returns `items`, moved if need be so that it has room for one more than `*capacity`. */
void *array_grow(void *items, size_t *capacity, size_t item_size);

#define ARRAY(type)                                                                                \
    struct {                                                                                       \
        type *items; /* NOLINT(bugprone-macro-parentheses): a type takes none */                   \
        size_t count;                                                                              \
        size_t capacity;                                                                           \
    }

#define ARRAY_PUSH(array, value)                                                                   \
    do {                                                                                           \
        if ((array).count == (array).capacity) {                                                   \
            (array).items = array_grow((array).items, &(array).capacity, sizeof(*(array).items));  \
        }                                                                                          \
        (array).items[(array).count++] = (value);                                                  \
    } while (0)

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

typedef struct {
    char *data;
    size_t length;
    size_t capacity;
} buffer;

/* Makes room for `extra` bytes after the length; false if there is no memory for them. */
bool buffer_try_reserve(buffer *bytes, size_t extra);
void buffer_reserve(buffer *bytes, size_t extra);
void buffer_free(buffer *bytes);

static inline void buffer_add(buffer *bytes, const void *data, size_t length)
{
    if (length == 0) {
        return;
    }
    if (bytes->data == NULL || bytes->capacity - bytes->length < length) {
        buffer_reserve(bytes, length);
    }
    memcpy(bytes->data + bytes->length, data, length);
    bytes->length += length;
}

static inline void buffer_add_byte(buffer *bytes, char byte)
{
    buffer_add(bytes, &byte, 1);
}

static inline void buffer_add_text(buffer *bytes, const char *text)
{
    buffer_add(bytes, text, strlen(text));
}

/* In decimal, padded on the left with spaces to `width`. */
void buffer_add_number(buffer *bytes, uint64_t number, size_t width);
void buffer_insert(buffer *bytes, size_t at, const char *text);
void buffer_drop_front(buffer *bytes, size_t length);

/* The contents as a C string, valid until the next change. */
const char *buffer_text(buffer *bytes);

#endif
