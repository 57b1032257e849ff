/*
 * A chunk of input on its way through a search, and what each stage adds to it:
 *
 *   scan     any thread        finds the selected lines
 *   arrange  in input order    numbers them, applies -m and the binary rules, adds context
 *   render   any thread        turns the lines into output
 *   write    in input order
 *
 * Under --record-start, a `line` is a whole record. Numbers still count the input's own lines.
 */
#ifndef PANGREP_BLOCK_H
#define PANGREP_BLOCK_H

#include "input/reader.h"
#include "match/rule_set.h"

#define NO_OFFSET UINT64_MAX

typedef struct {
    const char *text;
    size_t length; /* without the separator */
    uint64_t offset;
    uint64_t number;   /* if wanted: from 0 in its block after the scan, from 1 once arranged */
    size_t first_rule; /* in the block's `rules` */
    uint32_t rule_count;
    uint32_t first_piece; /* in its `pieces`, if it has them */
    uint32_t piece_count;
    bool is_context;
    bool after_gap; /* a group separator goes before it */
} line;

typedef ARRAY(line) line_array;

/* PCRE2 gave up on a rule. */
typedef struct {
    uint64_t offset; /* of the line */
    uint32_t rule;
    rule_role role;
    char *reason;
} failure;

typedef ARRAY(uint32_t) rule_index_array;

/* A match as -o and --color show it. */
typedef struct {
    const char *text;
    size_t length;
    uint32_t rule;
} piece;

static inline piece piece_of(const pan_hit *hit)
{
    pan_span span = hit->spans[0];
    return (piece){hit->record + span.start, span.end > span.start ? span.end - span.start : 0,
                   hit->id};
}

typedef struct {
    chunk input;
    const char *text;            /* the input's bytes, or `unzeroed` */
    buffer unzeroed;             /* a copy of binary input, with separators in place of NUL */
    uint64_t first_nul;          /* its offset, or NO_OFFSET */
    uint64_t separators;         /* may be left 0 where no line number can be wanted */
    bool has_marks;              /* a line may start with a byte-order mark that is to be hidden */
    ARRAY(const char *) records; /* where each starts; empty without --record-start */
    uint64_t first_number;
    line_array lines;
    uint64_t unlisted; /* selected lines that were only counted */
    rule_index_array rules;
    bool has_pieces; /* the scan kept those of the selected lines */
    ARRAY(piece) pieces;
    ARRAY(failure) failures;
    buffer earlier; /* the text of context lines from earlier blocks */
    buffer output;
} block;

/* The length, without its separator, of the line at `start`; it ends at `limit` at the latest. */
size_t block_line_length(const block *work, const char *start, const char *limit, char separator);

/* The start of the line that ends, with its separator, at `end`. No line starts before `floor`. */
const char *block_line_before(const block *work, const char *floor, const char *end,
                              char separator);

void block_note_failure(block *work, const pan_hit *hit, uint64_t line_offset, rule_role role);

/* Forgets the results of a scan. */
void block_clear(block *work);
void block_free(block *work);

static inline uint64_t block_offset_of(const block *work, const char *text)
{
    return work->input.offset + (uint64_t)(text - work->text);
}

/* What to print for an offset, and for the number of the line there, where holes were shortened. */
static inline uint64_t true_offset(const block *work, uint64_t offset)
{
    return offset + skipped_before(work->input.gaps, offset);
}

static inline uint64_t true_number(const block *work, uint64_t offset, uint64_t number,
                                   const options *settings)
{
    bool holes_are_lines = settings->separator == '\0' || nul_ends_lines(settings);
    return number + (holes_are_lines ? skipped_before(work->input.gaps, offset) : 0);
}

#endif
