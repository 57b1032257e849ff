/* Growing strings of any bytes. A zeroed one is empty; running out of memory aborts the test. */
#ifndef TESTS_SUPPORT_TEXT_H
#define TESTS_SUPPORT_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

typedef struct {
    char *bytes; /* ends with NUL, once anything has been added or it has been cleared */
    size_t length, capacity;
} text;

typedef struct {
    text *items;
    size_t count, capacity;
} text_list;

void *zeroed_array(size_t count, size_t item_size);

/* Returns `items`, moved if need be so that it holds `needed` elements. New room is zeroed. */
void *grow_array(void *items, size_t *capacity, size_t needed, size_t item_size);

void text_clear(text *string);
void text_add(text *string, const void *bytes, size_t length);
void text_add_string(text *string, const char *addition);
void text_add_copies(text *string, const char *addition, size_t copies);
void text_add_character(text *string, uint32_t character, bool utf8);
__attribute__((format(printf, 2, 3))) void text_format(text *string, const char *format, ...);

/* Replaces `removed` bytes at `offset` with `addition`, which is not part of the string. */
void text_splice(text *string, size_t offset, size_t removed, const text *addition);

/* False if the file cannot be read. */
bool text_add_file(text *string, const char *path);

void text_free(text *string);

/* Prints bytes as a C string literal. */
void print_quoted(FILE *stream, const void *bytes, size_t length);

/* Adds an empty string. The pointer is valid until the next addition. */
text *text_list_add(text_list *list);

/* Adds the pieces between separators. A separator at the very end opens no further piece. */
void text_list_split(text_list *list, const void *bytes, size_t length, char separator);

void text_list_free(text_list *list);

#endif
