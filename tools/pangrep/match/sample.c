/* A sample changes speed, never results, so a fault here is left for the search to report. Only
 * regular files are opened: reading anything else would take the bytes away from the search. */
#include "match/sample.h"

#include "text/text.h"
#include "unpack/unpack.h"

enum {
    OPERANDS_TRIED = 8,
    PIECES = 128,
    PIECE_BYTES = 512,
    MIN_FILE_BYTES = 2 << 20 /* a smaller file is searched before a sample has paid for itself */
};

/* Moves each piece within its stretch of the file, so that none falls in step with periodic input.
 */
#define SCATTER 0x9E3779B97F4A7C15U

typedef struct {
    const options *settings;
    buffer *sample;
} sampler;

static void sample_all_over(file_source *file, buffer *sample)
{
    uint64_t stretch = (uint64_t)file->status.st_size / PIECES;
    buffer_reserve(sample, PIECES * PIECE_BYTES);
    for (uint64_t piece = 0; stretch > 0 && piece < PIECES; piece++) {
        file_seek(file, stretch * piece + (piece * SCATTER >> 16) % stretch);
        sample->length += source_read(&file->stream, sample->data + sample->length, PIECE_BYTES);
    }
}

static bool sample_part(void *context, const part *found)
{
    const sampler *job = context;
    if (found->problem != NULL) {
        return false;
    }
    source *text = text_open(found->stream, &job->settings->text, NULL);
    file_source *file = source_as_regular_file(found->stream);
    if (file != NULL && text_is_plain(text, found->stream)) {
        sample_all_over(file, job->sample);
    } else {
        source_fill_all(text, PIECES * PIECE_BYTES - 1);
        size_t length = source_available(text);
        buffer_add(job->sample, source_ahead(text),
                   length < PIECES * PIECE_BYTES ? length : PIECES * PIECE_BYTES);
    }
    source_close(text, found->stream);
    return false;
}

static void sample_file(const char *path, const options *settings, buffer *sample)
{
    sampler job = {settings, sample};
    source *stream = source_open_file(path, NULL, NULL);
    unpack(stream, path, settings->no_decompress ? UNPACK_NOTHING : UNPACK_ALL, sample_part, &job);
    source_close(stream, NULL);
}

void sample_input(const options *settings, buffer *sample)
{
    for (size_t i = 0; i < settings->operand_count && i < OPERANDS_TRIED; i++) {
        const char *path = settings->operands[i];
        struct stat status;
        if (strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
            status.st_size >= MIN_FILE_BYTES) {
            sample_file(path, settings, sample);
            return;
        }
    }
}
