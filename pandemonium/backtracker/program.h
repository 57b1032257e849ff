/* A pattern as instructions for the backtracker. Unlike an outline, a program keeps captures and
 * the order in which PCRE2 tries things. It is exact, or there is none. */
#ifndef PAN_BACKTRACKER_PROGRAM_H
#define PAN_BACKTRACKER_PROGRAM_H

#include "backtracker/characters.h"

#define PAN_NO_INSTRUCTION 0U

/* Each goes on to `next` unless it fails. Texts and sets are offsets in the pool. */
typedef enum {
    PAN_DO_TEXT,      /* `min` bytes at `value`, then the bits that each ignores */
    PAN_DO_RUN,       /* `min` to `max` members of `value`; `other` is any text that must follow */
    PAN_DO_WIDE_RUN,  /* the same, of the characters of a pan_wide_set */
    PAN_DO_SAVE,      /* the place, in the slot `value`, until it is backtracked over */
    PAN_DO_FORK,      /* `next` if the coming byte is in `value`; failing that, `other` */
    PAN_DO_EDGE,      /* the pan_edge `value` */
    PAN_DO_WIDE_EDGE, /* the same, where words are of the pan_wide_set `min` */
    PAN_DO_BACK,      /* by `min` characters */
    PAN_DO_OPEN,      /* a part that is not backtracked into; if it fails, on to any `other` */
    PAN_DO_COMMIT,    /* ends that part */
    PAN_DO_RETURN,    /* the same, and goes back to where it began */
    PAN_DO_REFUTE,    /* makes it fail, without its `other` */
    PAN_DO_MATCH
} pan_operation;

/* A slot is where a group starts or ends, as a count of bytes into the spans. */
typedef struct {
    uint8_t operation; /* a pan_operation */
    uint8_t greed;     /* a grammar_greed; possessive wherever only one end can succeed */
    uint32_t next, other;
    uint32_t value, min, max;
    uint32_t follow; /* bytes that can come after a run, or begin the other way of a fork */
    uint32_t mark;   /* a slot that gets the place first, for good; 0 for none */
} pan_instruction;

/* The records that a program holds for. */
typedef enum {
    PAN_READS_BYTES,
    PAN_READS_ASCII, /* though its pattern reads UTF-8 */
    PAN_READS_UTF8   /* valid; no run ends, and no match starts, inside a character */
} pan_reading;

typedef struct {
    uint32_t entry; /* PAN_NO_INSTRUCTION if the pattern has no program */
    uint32_t size;  /* in instructions */
    /* What lets attempts be skipped: the bytes that can begin a match; the text that does, or the
     * run without a limit, within which an attempt cannot succeed where an earlier one failed. */
    uint32_t first_bytes, leader;
    pan_reading reading;
} pan_program;

/* The programs of one scratch, which share their texts and sets. Zeroed, it is ready. */
typedef struct {
    PAN_ARRAY(pan_instruction) instructions;
    pan_pool pool;
    pan_characters characters;
} pan_programs;

static inline const pan_nibbles *pan_set_in(const pan_programs *programs, uint32_t offset)
{
    return (const void *)(programs->pool.bytes.items + offset);
}

#endif
