/* Deals an input's pieces, and their true matches, to two halves in turn. */
#include "job.h"

#include <stdlib.h>
#include <string.h>

enum {
    WHOLE_PIECES = 8 /* long enough to hide the cost of a call, and spread over the input */
};

const char *const job_names[JOBS] = {"buffer",   "call",      "classify",   "spans",
                                     "words-64", "words-256", "words-1500", "words-whole"};

static const size_t piece_lengths[JOBS] = {
    [JOB_WORDS_64] = 64, [JOB_WORDS_256] = 256, [JOB_WORDS_1500] = 1500};

static size_t word_end(const workload *work, const true_match *match)
{
    return match->offset + work->patterns.lines[match->pattern].length;
}

/* The length of the piece at `offset`, whose true matches begin with number `next`. */
static size_t piece_length(const workload *work, const truth *known, job_kind job, size_t offset,
                           size_t next)
{
    byte_span line;
    if (work->row.kind == KIND_REGEX) {
        return next_line(work->input, &offset, &line) ? line.length : 0;
    }
    size_t end = offset + piece_lengths[job];
    if (job == JOB_WORDS_WHOLE) {
        /* No cut goes through a word, so the counts are those of the whole input. */
        end = offset + work->input.length / WHOLE_PIECES + 1;
        for (; next < known->count && known->matches[next].offset < end; next++) {
            size_t reach = word_end(work, &known->matches[next]);
            end = reach > end ? reach : end;
        }
    }
    return (end < work->input.length ? end : work->input.length) - offset;
}

static size_t most_pieces(const workload *work, job_kind job)
{
    if (work->row.kind == KIND_LITERAL) {
        return job == JOB_WORDS_WHOLE ? WHOLE_PIECES : work->input.length / piece_lengths[job] + 1;
    }
    size_t count = 0;
    byte_span line;
    for (size_t offset = 0; next_line(work->input, &offset, &line);) {
        count++;
    }
    return count;
}

static input_half half_new(size_t bytes, size_t pieces, size_t matches)
{
    input_half half = {.text = allocate(bytes + 1, 1),
                       .starts = allocate(pieces + 1, sizeof(void *)),
                       .lengths = allocate(pieces, sizeof(size_t)),
                       .true_ids = allocate(matches, sizeof(uint32_t)),
                       .first_true = allocate(pieces + 1, sizeof(size_t))};
    half.starts[0] = half.text;
    return half;
}

static void add_piece(input_half *half, const char *bytes, size_t length, bool is_line)
{
    char *start = half->text + input_half_text(half, 0, half->count).length;
    memcpy(start, bytes, length);
    if (is_line) {
        start[length] = '\n';
    }
    half->lengths[half->count++] = length;
    half->starts[half->count] = start + length + is_line;
    half->first_true[half->count] = half->first_true[half->count - 1];
}

void input_cut(const workload *work, const truth *known, job_kind job, input_half halves[2])
{
    size_t pieces = most_pieces(work, job) / 2 + 1;
    halves[0] = half_new(work->input.length, pieces, known->count);
    halves[1] = half_new(work->input.length, pieces, known->count);
    bool lines = work->row.kind == KIND_REGEX;
    size_t next = 0;
    for (size_t offset = 0, piece = 0; offset < work->input.length; piece++) {
        input_half *half = &halves[piece % 2];
        size_t length = piece_length(work, known, job, offset, next);
        add_piece(half, work->input.data + offset, length, lines);
        offset += length + lines;
        for (; next < known->count && known->matches[next].offset < offset; next++) {
            const true_match *match = &known->matches[next];
            if (lines || word_end(work, match) <= offset) {
                half->true_ids[half->first_true[half->count]++] = (uint32_t)match->pattern;
            }
        }
    }
}

void input_half_free(input_half *half)
{
    free(half->text);
    free(half->starts);
    free(half->lengths);
    free(half->true_ids);
    free(half->first_true);
}

size_t warm_up_pieces(const input_half *even, size_t trial)
{
    return even->count * (4 - trial % 3) / 4;
}

byte_span input_half_text(const input_half *half, size_t from, size_t to)
{
    const char *start = half->starts[from];
    const char *end = half->starts[to];
    return (byte_span){half->text + (start - half->text), (size_t)(end - start)};
}
