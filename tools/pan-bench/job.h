/* The jobs that engines are timed on, and the text of one, cut into pieces. */
#ifndef PAN_BENCH_JOB_H
#define PAN_BENCH_JOB_H

#include "truth.h"

typedef enum {
    JOB_BUFFER,   /* which rules match each line, of many lines at once */
    JOB_CALL,     /* the same, with a call for each line */
    JOB_CLASSIFY, /* a call for each line: the first matching rule, with its captures */
    JOB_SPANS,    /* every match of every rule, with its captures */
    JOB_WORDS_64, /* every occurrence of every word, with a call for each 64 bytes */
    JOB_WORDS_256,
    JOB_WORDS_1500,
    JOB_WORDS_WHOLE,
    JOBS
} job_kind;

#define JOB_BIT(job) (1U << (job))

enum {
    CALL_JOBS = JOB_BIT(JOB_CALL) | JOB_BIT(JOB_CLASSIFY),
    CAPTURE_JOBS = JOB_BIT(JOB_CLASSIFY) | JOB_BIT(JOB_SPANS),
    REGEX_JOBS = JOB_BIT(JOB_WORDS_64) - 1,
    WORD_JOBS = JOB_BIT(JOBS) - 1 - REGEX_JOBS
};

extern const char *const job_names[JOBS];

static inline bool job_has_captures(job_kind job)
{
    return (JOB_BIT(job) & CAPTURE_JOBS) != 0;
}

/* Every other piece of an input, copied end to end. A piece is a line, which keeps its line feed
 * behind it, or a stretch of bytes. */
typedef struct {
    char *text;
    const void **starts; /* one more than there are pieces, for the end of the text */
    size_t *lengths;
    size_t count;
    uint32_t *true_ids; /* what matches each piece, in rule order for a line */
    size_t *first_true; /* where each piece's ids begin, and the last one's end */
} input_half;

/* Engines warm up on halves[0], the even pieces, and are timed on halves[1]. */
void input_cut(const workload *work, const truth *known, job_kind job, input_half halves[2]);
void input_half_free(input_half *half);

/* How many of the even pieces a trial warms up on: all, three quarters, or half. The length varies
 * to move the points at which an engine retunes. */
size_t warm_up_pieces(const input_half *even, size_t trial);

/* The pieces [from, to) as one buffer. */
byte_span input_half_text(const input_half *half, size_t from, size_t to);

#endif
