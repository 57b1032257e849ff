#include "text.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

void *zeroed_array(size_t count, size_t item_size)
{
    void *items = calloc(count + 1, item_size);
    if (items == NULL) {
        abort();
    }
    return items;
}

void *grow_array(void *items, size_t *capacity, size_t needed, size_t item_size)
{
    if (items != NULL && needed <= *capacity) {
        return items;
    }
    size_t larger = needed + *capacity + 8;
    char *moved = realloc(items, larger * item_size);
    if (moved == NULL) {
        abort();
    }
    memset(moved + *capacity * item_size, 0, (larger - *capacity) * item_size);
    *capacity = larger;
    return moved;
}

static void set_length(text *string, size_t length)
{
    string->bytes = grow_array(string->bytes, &string->capacity, length + 1, 1);
    string->length = length;
    string->bytes[length] = '\0';
}

void text_clear(text *string)
{
    set_length(string, 0);
}

void text_add(text *string, const void *bytes, size_t length)
{
    set_length(string, string->length + length);
    if (length > 0) {
        memcpy(string->bytes + string->length - length, bytes, length);
    }
}

void text_add_string(text *string, const char *addition)
{
    text_add(string, addition, strlen(addition));
}

void text_add_copies(text *string, const char *addition, size_t copies)
{
    size_t length = strlen(addition);
    size_t start = string->length;
    set_length(string, start + length * copies);
    for (size_t done = 0; done < length * copies;) {
        size_t left = length * copies - done;
        size_t step = done == 0 ? length : done < left ? done : left;
        memcpy(string->bytes + start + done, done == 0 ? addition : string->bytes + start, step);
        done += step;
    }
}

void text_add_character(text *string, uint32_t character, bool utf8)
{
    static const uint8_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    size_t following =
        utf8 ? (size_t)(character >= 0x80) + (character >= 0x800) + (character >= 0x10000) : 0;
    uint8_t bytes[4];
    for (size_t i = following; i > 0; i--) {
        bytes[i] = (uint8_t)(0x80 | (character & 0x3F));
        character >>= 6;
    }
    bytes[0] = (uint8_t)(leads[following] | character);
    text_add(string, bytes, following + 1);
}

void text_format(text *string, const char *format, ...)
{
    char *formatted = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&formatted, format, arguments);
    va_end(arguments);
    if (length < 0) {
        abort();
    }
    text_add(string, formatted, (size_t)length);
    free(formatted);
}

void text_splice(text *string, size_t offset, size_t removed, const text *addition)
{
    size_t tail = string->length - offset - removed;
    text_add(string, addition->bytes, addition->length);
    memmove(string->bytes + offset + addition->length, string->bytes + offset + removed, tail);
    if (addition->length > 0) {
        memcpy(string->bytes + offset, addition->bytes, addition->length);
    }
    set_length(string, string->length - removed);
}

bool text_add_file(text *string, const char *path)
{
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        return false;
    }
    char block[BUFSIZ];
    size_t length = 0;
    do {
        length = fread(block, 1, sizeof block, file);
        text_add(string, block, length);
    } while (length == sizeof block);
    bool complete = !ferror(file);
    fclose(file);
    return complete;
}

void text_free(text *string)
{
    free(string->bytes);
    *string = (text){0};
}

void print_quoted(FILE *stream, const void *bytes, size_t length)
{
    fputc('"', stream);
    for (size_t i = 0; i < length; i++) {
        uint8_t byte = ((const uint8_t *)bytes)[i];
        if (byte < ' ' || byte > '~') {
            fprintf(stream, "\\%03o", byte);
        } else {
            fprintf(stream, "%s%c", byte == '"' || byte == '\\' ? "\\" : "", byte);
        }
    }
    fputc('"', stream);
}

text *text_list_add(text_list *list)
{
    list->items = grow_array(list->items, &list->capacity, list->count + 1, sizeof(text));
    text *added = &list->items[list->count++];
    text_clear(added);
    return added;
}

void text_list_split(text_list *list, const void *bytes, size_t length, char separator)
{
    for (size_t offset = 0; offset < length;) {
        const char *piece = (const char *)bytes + offset;
        const char *end = memchr(piece, separator, length - offset);
        size_t size = end == NULL ? length - offset : (size_t)(end - piece);
        text_add(text_list_add(list), piece, size);
        offset += size + 1;
    }
}

void text_list_free(text_list *list)
{
    for (size_t i = 0; i < list->capacity; i++) {
        text_free(&list->items[i]);
    }
    free(list->items);
    *list = (text_list){0};
}
