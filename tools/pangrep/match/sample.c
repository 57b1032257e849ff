/* A sample changes speed, never results, so a fault here is left for the search to report. Only
 * regular files are opened: reading anything else would take the bytes away from the search. */
#include "match/sample.h"

#include "input/file.h"

enum {
    OPERANDS_TRIED = 8,
    PIECES = 128,
    PIECE_BYTES = 512,
    MIN_FILE_BYTES = 2 << 20 /* a smaller file is searched before a sample has paid for itself */
};

/* Moves each piece within its stretch of the file, so that none falls in step with periodic input.
 */
#define SCATTER 0x9E3779B97F4A7C15U

static void sample_file(const char *path, const options *settings, buffer *sample)
{
    source *stream = source_open_file(path, NULL, NULL);
    stream = settings->no_decompress ? stream : source_decompress(stream);
    stream = settings->no_decode ? stream : source_decode(stream, settings->encoding);
    file_source *file = source_as_regular_file(stream);
    buffer_reserve(sample, PIECES * PIECE_BYTES);
    for (uint64_t piece = 0; piece < PIECES; piece++) {
        uint64_t stretch = file == NULL ? 0 : (uint64_t)file->status.st_size / PIECES;
        if (stretch > 0) {
            file_seek(file, stretch * piece + (piece * SCATTER >> 16) % stretch);
        }
        sample->length += source_read(stream, sample->data + sample->length, PIECE_BYTES);
    }
    source_close(stream);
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
