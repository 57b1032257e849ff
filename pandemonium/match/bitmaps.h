/* A block of records, and bitmaps of what it holds. Each bitmap is made when first asked for, and
 * then shared by all patterns. Bit i stands for byte i, or for the place just before it. No class
 * or text includes a separator, so nothing that moves over them leaves its record. */
#ifndef PAN_MATCH_BITMAPS_H
#define PAN_MATCH_BITMAPS_H

#include "match/walk.h"
#include "regex/regex.h"

#define PAN_CACHE_BITS 10U
#define PAN_MAX_CACHED (1U << (PAN_CACHE_BITS - 1))
#define PAN_REGISTERS (2 * PAN_MAX_DEPTH + 8)

/* A bitmap with no bit set is always NULL. */
typedef const uint64_t *pan_bits;

typedef struct {
    uint64_t key, epoch;
    pan_bits bits;
} pan_cached;

typedef struct {
    const pan_outlines *outlines;
    const pan_kernel_calls *kernel;
    const uint8_t *text; /* records, with separators between them but none after the last */
    size_t length, words;
    pan_framing framing;
    bool failed;         /* memory ran out, and results since then mean nothing */
    uint64_t operations; /* on bitmaps, or what costs as much; a running total */

    size_t capacity; /* words in each buffer */
    uint64_t *spare; /* stands in for any buffer that could not be had */
    uint64_t *places;
    bool has_places;
    pan_verdict has_strays; /* undecided until it is needed; never yes */
    size_t longest;         /* no record is longer; 0 until it is needed */
    uint64_t *registers[PAN_REGISTERS];
    uint64_t *pool[PAN_MAX_CACHED];
    size_t pool_used, entries, most_used;
    uint64_t epoch;
    pan_cached cache[1U << PAN_CACHE_BITS];
} pan_bitmaps;

/* How a pattern sees the block. */
enum {
    PAN_VIEW_HIDE_CR = 1, /* a CR that ends a record is not there */
    PAN_VIEW_LOOSE = 2    /* all that might match beyond ASCII does */
};

/* `block` starts zeroed but for its first two members. False if memory runs out. */
bool pan_bitmaps_open(pan_bitmaps *block, pan_subject text, pan_framing framing);
void pan_bitmaps_release(pan_bitmaps *block);
size_t pan_bitmaps_bytes(const pan_bitmaps *block);

/* A buffer for the caller's own results, which nothing else writes. */
uint64_t *pan_register(pan_bitmaps *block, size_t number);

/* The bitmaps below last until the next call of this, which must come before every few of them. */
void pan_make_room(pan_bitmaps *block);

/* Bytes. */
pan_bits pan_class_bits(pan_bitmaps *block, uint32_t class, unsigned view);
pan_bits pan_byte_bits(pan_bitmaps *block, uint8_t byte, uint8_t ignored);
pan_bits pan_high_bits(pan_bitmaps *block);
pan_bits pan_hidden_cr_bits(pan_bitmaps *block);

/* Places: after `count` members, from 1 to 63; before a text; where an edge holds; all of them. */
pan_bits pan_run_bits(pan_bitmaps *block, uint32_t class, uint32_t count, unsigned view);
pan_bits pan_text_bits(pan_bitmaps *block, const pan_node *text);
pan_bits pan_edge_bits(pan_bitmaps *block, pan_edge edge, bool wide, unsigned view);
pan_bits pan_place_bits(pan_bitmaps *block, unsigned view);

/* As pan_place_bits with no view, but it lasts as long as the block. */
pan_bits pan_all_places(pan_bitmaps *block);

/* Whether some record may have this many bytes. */
bool pan_block_has_length(pan_bitmaps *block, size_t length);

bool pan_block_may_have_strays(pan_bitmaps *block);

/* Points a walk at the record that holds an offset, as a view has it. */
void pan_aim_walk(const pan_bitmaps *block, size_t offset, unsigned view, pan_walk *walk);

/* The kernel's operations, for bitmaps that may be NULL. The result may be an input itself. */

static inline pan_bits pan_both(const pan_bitmaps *block, uint64_t *out, pan_bits a, pan_bits b)
{
    return a != NULL && b != NULL && block->kernel->both(out, a, b, block->words) ? out : NULL;
}

static inline pan_bits pan_step_by(const pan_bitmaps *block, uint64_t *out, pan_bits in,
                                   pan_bits mask, unsigned by)
{
    return in != NULL && mask != NULL && block->kernel->step(out, in, mask, by, block->words)
               ? out
               : NULL;
}

static inline pan_bits pan_step(const pan_bitmaps *block, uint64_t *out, pan_bits in, pan_bits mask)
{
    return pan_step_by(block, out, in, mask, 1);
}

static inline pan_bits pan_shift_and(const pan_bitmaps *block, uint64_t *out, pan_bits in,
                                     unsigned by, pan_bits mask)
{
    return in != NULL && mask != NULL && block->kernel->shift_and(out, in, by, mask, block->words)
               ? out
               : NULL;
}

/* These three always give `out` or NULL, so they also serve to copy. */

static inline pan_bits pan_either(const pan_bitmaps *block, uint64_t *out, pan_bits a, pan_bits b)
{
    if (a == NULL && b == NULL) {
        return NULL;
    }
    if ((a != out || b != NULL) && (b != out || a != NULL)) {
        block->kernel->either(out, a != NULL ? a : b, b != NULL ? b : a, block->words);
    }
    return out;
}

static inline pan_bits pan_without(const pan_bitmaps *block, uint64_t *out, pan_bits a, pan_bits b)
{
    if (a == NULL || b == NULL) {
        return pan_either(block, out, a, NULL);
    }
    return block->kernel->without(out, a, b, block->words) ? out : NULL;
}

static inline pan_bits pan_star(const pan_bitmaps *block, uint64_t *out, pan_bits in, pan_bits mask)
{
    if (in == NULL || mask == NULL) {
        return pan_either(block, out, in, NULL);
    }
    block->kernel->star(out, in, mask, block->words);
    return out;
}

static inline void pan_set_bit(uint64_t *bitmap, size_t bit)
{
    bitmap[bit / 64] |= UINT64_C(1) << bit % 64;
}

#endif
