/* The loops that depend on the instruction set. One table is chosen when a set is built. */
#ifndef PAN_KERNELS_KERNEL_H
#define PAN_KERNELS_KERNEL_H

#include "base/array.h"
#include "base/byte_set.h"
#include "bouma2.h"
#include "pandemonium.h"

/* Bitmaps hold a bit for each offset of a text, its end included. They are aligned to, and padded
 * with zeros to a multiple of, this many words. */
#define PAN_BITMAP_UNIT 8U

#define PAN_BLOCK_BYTES 16384U /* swept at a time, so that the bitmaps in use stay in the cache */

static inline size_t pan_bitmap_words(size_t length)
{
    return (length / 64 / PAN_BITMAP_UNIT + 1) * PAN_BITMAP_UNIT;
}

typedef struct {
    const uint8_t *bytes; /* as in a text node: followed by the ignored bits, and by padding */
    size_t length;
} pan_text;

/* What makes UTF-8 text worth a closer look. */
typedef struct {
    bool strays; /* it may have one */
    bool pairs;  /* one of the first bytes comes before one of the second; all are above ASCII */
    pan_nibbles first_bytes, second_bytes;
} pan_doubts;

/* A function that writes a bitmap tells whether it set any bit. `out` may be an input too. */
typedef struct {
    pan_kernel name;
    /* Bit i: byte i is a member; byte i, with `ignored` set, is `byte`; `needle` starts there. */
    bool (*mark_class)(uint64_t *out, const uint8_t *text, size_t length, const pan_nibbles *set);
    bool (*mark_byte)(uint64_t *out, const uint8_t *text, size_t length, uint8_t byte,
                      uint8_t ignored);
    bool (*mark_text)(uint64_t *out, const uint8_t *text, size_t length, pan_text needle);
    /* Moves the bits that `in` shares with `mask` up by 1 to 63. */
    bool (*step)(uint64_t *out, const uint64_t *in, const uint64_t *mask, unsigned by,
                 size_t words);
    /* Moves each bit of `in` over any number of bits of `mask`. */
    bool (*star)(uint64_t *out, const uint64_t *in, const uint64_t *mask, size_t words);
    /* Moves each bit of `in` up to the next bit of `stops`, unless it is on one. */
    bool (*next_of)(uint64_t *out, const uint64_t *in, const uint64_t *stops, size_t words);
    /* `in` is shifted up by 1 to 63 first. */
    bool (*shift_and)(uint64_t *out, const uint64_t *in, unsigned by, const uint64_t *other,
                      size_t words);
    bool (*shift_or)(uint64_t *out, const uint64_t *in, unsigned by, const uint64_t *other,
                     size_t words);
    bool (*both)(uint64_t *out, const uint64_t *a, const uint64_t *b, size_t words);
    bool (*either)(uint64_t *out, const uint64_t *a, const uint64_t *b, size_t words);
    bool (*without)(uint64_t *out, const uint64_t *a, const uint64_t *b, size_t words);
    /* Lists the set bits and returns how many, unless there are more than `most`: then SIZE_MAX. */
    size_t (*list_bits)(size_t *list, size_t most, const uint64_t *in, size_t words);
    size_t (*count_byte)(const uint8_t *text, size_t length, uint8_t byte);
    /* How many bytes in a row before `at` are members, up to `limit`; none below `floor` is read.
     */
    size_t (*members_before)(const uint8_t *at, const uint8_t *floor, size_t limit,
                             const pan_nibbles *set);
    /* The first place in [from, last] where the needle starts, or NULL. */
    const uint8_t *(*first_text)(const uint8_t *from, const uint8_t *last, const uint8_t *ceiling,
                                 pan_text needle);
    /* An offset, `length` included, in or just after the first doubtful character; else SIZE_MAX.
     */
    size_t (*find_doubt)(const uint8_t *text, size_t length, const pan_doubts *doubts);
} pan_kernel_calls;

extern const pan_kernel_calls pan_portable_kernel;
extern const pan_kernel_calls pan_avx2_kernel;
extern const pan_kernel_calls pan_avx512_kernel;
extern const pan_kernel_calls pan_neon_kernel;

/* Neither public header includes the other, so each has an enumeration, numbered alike. */
bouma2_kernel pan_core_kernel(pan_kernel kernel);

/* NULL if this build or processor lacks it. */
const pan_kernel_calls *pan_find_kernel(pan_kernel kernel);

/* For work on single records, given an option that pan_find_kernel accepts. */
pan_kernel pan_kernel_for_records(pan_kernel option);

#endif
