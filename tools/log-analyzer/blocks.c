/* A block is a fixed read and the rest of its last line, so memory follows the longest line. */
#include "blocks.h"

#include <errno.h>
#include <string.h>

#include "encodings.h"
#include "files.h"

/* Large enough to make the lock rare, and small enough to stay in a core's cache. */
#define BLOCK_SIZE (256 * 1024)

static void finish_file(block_source *source, const char *trouble)
{
    if (trouble != NULL) {
        fprintf(stderr, "%s: %s: %s\n", program_invocation_short_name, *source->paths, trouble);
        source->had_trouble = true;
    }
    if (source->file != NULL && source->file != stdin) {
        fclose(source->file);
    }
    source->file = NULL;
    source->file_lines = 0;
    source->paths++;
}

static void reserve(block *target, size_t size)
{
    if (size > target->capacity) {
        target->capacity = 2 * size;
        target->bytes = reallocate(target->bytes, target->capacity, 1);
    }
}

static void read_lines(FILE *file, block *next)
{
    reserve(next, BLOCK_SIZE);
    next->length = fread(next->bytes, 1, BLOCK_SIZE, file);
    int byte = 0;
    while (byte != '\n' && (byte = getc_unlocked(file)) != EOF) {
        reserve(next, next->length + 1);
        next->bytes[next->length++] = (char)byte;
    }
}

static uint64_t count_lines(const block *counted)
{
    uint64_t lines = counted->length > 0 && counted->bytes[counted->length - 1] != '\n';
    for (size_t i = 0; i < counted->length; i++) {
        lines += counted->bytes[i] == '\n';
    }
    return lines;
}

static void read_block(block_source *source, block *next)
{
    read_lines(source->file, next);
    const char *trouble = ferror(source->file) ? strerror(errno) : NULL;
    const pan_byte_order_mark *mark =
        source->file_lines == 0 ? pan_find_byte_order_mark(next->bytes, next->length) : NULL;
    if (mark != NULL && mark->unit == 1) {
        next->length -= mark->length;
        memmove(next->bytes, next->bytes + mark->length, next->length);
    } else if (mark != NULL) {
        trouble = "this is UTF-16 or UTF-32; convert it to UTF-8 first";
        next->length = 0;
    }
    uint64_t lines = count_lines(next);
    next->path = *source->paths;
    next->lines_before = source->file_lines;
    source->file_lines += lines;
    source->all_lines += lines;
    if (trouble != NULL || feof(source->file)) {
        finish_file(source, trouble);
    }
}

bool next_block(block_source *source, block *next)
{
    pthread_mutex_lock(&source->lock);
    next->length = 0;
    while (next->length == 0 && *source->paths != NULL) {
        if (source->file == NULL) {
            source->file = strcmp(*source->paths, "-") == 0 ? stdin : fopen(*source->paths, "rb");
        }
        if (source->file == NULL) {
            finish_file(source, strerror(errno));
        } else {
            read_block(source, next);
        }
    }
    pthread_mutex_unlock(&source->lock);
    return next->length > 0;
}
