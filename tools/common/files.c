/* Reads files whole. Text is decoded and split here, once, so that every tool accepts the same. */
#include "files.h"

#include <err.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    FIRST_CAPACITY = 64 * 1024
};

static const struct {
    const char *mark;
    size_t length;
    const char *encoding;
} byte_order_marks[] = {
    {"\xFF\xFE\0\0", 4, "UTF-32LE"}, /* before UTF-16LE, whose mark is a prefix of it */
    {"\0\0\xFE\xFF", 4, "UTF-32BE"}, {"\xFF\xFE", 2, "UTF-16LE"},
    {"\xFE\xFF", 2, "UTF-16BE"},     {"\xEF\xBB\xBF", 3, NULL},
};

void *allocate(size_t count, size_t size)
{
    void *block = calloc(count > 0 ? count : 1, size);
    if (!block) {
        errx(EXIT_TROUBLE, "out of memory");
    }
    return block;
}

void *reallocate(void *block, size_t count, size_t size)
{
    void *grown = reallocarray(block, count > 0 ? count : 1, size);
    if (!grown) {
        errx(EXIT_TROUBLE, "out of memory");
    }
    return grown;
}

byte_span read_whole_file(const char *path)
{
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!file) {
        err(EXIT_TROUBLE, "%s", path);
    }
    byte_span contents = {NULL, 0};
    size_t capacity = FIRST_CAPACITY / 2;
    do {
        capacity *= 2;
        contents.data = reallocate(contents.data, capacity + 1, 1);
        contents.length +=
            fread(contents.data + contents.length, 1, capacity - contents.length, file);
    } while (contents.length == capacity);
    if (ferror(file)) {
        err(EXIT_TROUBLE, "%s", path);
    }
    if (file != stdin) {
        fclose(file);
    }
    contents.data[contents.length] = '\0';
    return contents;
}

static byte_span to_utf8(byte_span text, const char *encoding, const char *path)
{
    size_t capacity = text.length * 2; /* two bytes of UTF-16 become at most three */
    char *utf8 = allocate(capacity + 1, 1);
    char *end = utf8;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (iconv(converter, &text.data, &text.length, &end, &capacity) == (size_t)-1) {
        err(EXIT_TROUBLE, "%s: marked as %s, but cannot be decoded", path, encoding);
    }
    iconv_close(converter);
    return (byte_span){utf8, (size_t)(end - utf8)};
}

/* Returns the text after any mark, and replaces *storage if it had to be decoded. */
static byte_span decode(char **storage, size_t length, const char *path)
{
    for (size_t i = 0; i < sizeof byte_order_marks / sizeof *byte_order_marks; i++) {
        size_t skip = byte_order_marks[i].length;
        if (length < skip || memcmp(*storage, byte_order_marks[i].mark, skip) != 0) {
            continue;
        }
        byte_span text = {*storage + skip, length - skip};
        if (byte_order_marks[i].encoding) {
            text = to_utf8(text, byte_order_marks[i].encoding, path);
            free(*storage);
            *storage = text.data;
        }
        return text;
    }
    return (byte_span){*storage, length};
}

text_file text_file_read(const char *path)
{
    byte_span raw = read_whole_file(path);
    text_file file = {raw.data, NULL, 0};
    byte_span text = decode(&file.storage, raw.length, path);
    char separator = memchr(text.data, '\n', text.length) ? '\n' : '\r';
    size_t capacity = 0;
    for (size_t start = 0; start < text.length;) {
        char *line = text.data + start;
        const char *end = memchr(line, separator, text.length - start);
        size_t length = end ? (size_t)(end - line) : text.length - start;
        start += length + 1;
        if (length > 0 && line[length - 1] == '\r') {
            length--;
        }
        line[length] = '\0';
        if (file.count == capacity) {
            capacity = capacity * 2 + 1;
            file.lines = reallocate(file.lines, capacity, sizeof *file.lines);
        }
        file.lines[file.count++] = (byte_span){line, length};
    }
    return file;
}

void text_file_free(text_file *file)
{
    free(file->storage);
    free(file->lines);
}

void finish_output(void)
{
    if (fflush(stdout) != 0 || ferror(stdout)) {
        err(EXIT_TROUBLE, "cannot write the output");
    }
}
