/* The loops of a kernel: making bitmaps from text, and arithmetic on them. No load reaches outside
 * the text: its last part is probed in a copy. */
#include <string.h>

#include "kernels/kernel.h"
#include "kernels/seek.h"

#define LANE_COUNT (sizeof(lanes) / 8)

/* The first pass over a block reads from memory, where the processor's own prefetching stops at
 * each page. The address may lie outside the text: a prefetch never faults. */
PAN_INLINE void prefetch_ahead(const uint8_t *at)
{
    const uintptr_t distance = 4096;
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): as a pointer sum it would be out of bounds */
    __builtin_prefetch((const void *)((uintptr_t)at + distance));
}

typedef enum {
    TEST_BYTE,
    TEST_MASKED_BYTE,
    TEST_ASCII_CLASS,
    TEST_CLASS
} test_kind;

typedef struct {
    pan_nibbles set;
    uint8_t byte, ignored;
} byte_test;

PAN_INLINE uint64_t test_word(const uint8_t *text, const byte_test *test, test_kind kind)
{
    uint64_t bits = 0;
    for (unsigned at = 0; at < 64; at += PROBE) {
        bits |= (kind >= TEST_ASCII_CLASS
                     ? probe_class(text + at, &test->set, kind == TEST_ASCII_CLASS)
                     : probe_byte(text + at, test->byte, kind == TEST_BYTE ? 0 : test->ignored))
                << at;
    }
    return bits;
}

PAN_INLINE lanes load_lanes(const uint64_t *words)
{
    lanes value;
    memcpy(&value, words, sizeof value);
    return value;
}

PAN_INLINE bool has_bits(const uint64_t *bitmap, size_t words)
{
    size_t at = 0;
    while (at < words && lanes_set(load_lanes(bitmap + at)) == 0) {
        at += LANE_COUNT;
    }
    return at < words;
}

PAN_INLINE bool mark(uint64_t *restrict out, const uint8_t *text, size_t length, byte_test test,
                     test_kind kind)
{
    size_t whole = length / 64;
    size_t words = pan_bitmap_words(length);
    memset(out + words - PAN_BITMAP_UNIT, 0, PAN_BITMAP_UNIT * sizeof *out);
#pragma GCC unroll 4
    for (size_t i = 0; i < whole; i++) {
        prefetch_ahead(text + 64 * i);
        out[i] = test_word(text + 64 * i, &test, kind);
    }
    size_t rest = length % 64;
    if (rest > 0 && whole > 0) {
        out[whole] = test_word(text + length - 64, &test, kind) >> (64 - rest);
    } else if (rest > 0) {
        uint8_t copy[64] = {0};
        memcpy(copy, text, rest);
        out[0] = test_word(copy, &test, kind) & ~(UINT64_MAX << rest);
    }
    return has_bits(out, words);
}

static bool mark_class(uint64_t *out, const uint8_t *text, size_t length, const pan_nibbles *set)
{
    static const uint8_t none[sizeof set->rows[1]] = {0};
    byte_test test = {.set = *set};
    return memcmp(set->rows[1], none, sizeof none) == 0
               ? mark(out, text, length, test, TEST_ASCII_CLASS)
               : mark(out, text, length, test, TEST_CLASS);
}

static bool mark_byte(uint64_t *out, const uint8_t *text, size_t length, uint8_t byte,
                      uint8_t ignored)
{
    byte_test test = {.byte = byte, .ignored = ignored};
    return ignored == 0 ? mark(out, text, length, test, TEST_BYTE)
                        : mark(out, text, length, test, TEST_MASKED_BYTE);
}

/* What the last bytes of one word of 64 ask of the first of the next. */
typedef struct {
    uint64_t continuations, second_bytes;
} carried;

PAN_INLINE uint64_t test_masked(const uint8_t *text, uint8_t byte, uint8_t ignored)
{
    return test_word(text, &(byte_test){.byte = byte, .ignored = ignored}, TEST_MASKED_BYTE);
}

PAN_INLINE uint64_t test_class(const uint8_t *text, const pan_nibbles *set)
{
    return test_word(text, &(byte_test){.set = *set}, TEST_CLASS);
}

PAN_INLINE uint64_t doubtful_bytes(const uint8_t *text, const pan_doubts *doubts, carried *carry)
{
    /* C0, C1, E0, ED and F0 to FF: more than counting bytes is needed to judge these leads. */
    static const pan_nibbles special_leads = {{{0},
                                               {0xD0, 0x90, 0x80, 0x80, 0x80, 0x80, 0x80, 0x80,
                                                0x80, 0x80, 0x80, 0x80, 0x80, 0xC0, 0x80, 0x80}}};
    uint64_t high = test_masked(text, 0xFF, 0x7F);
    uint64_t doubtful = 0;
    if ((high | carry->continuations) == 0) {
        carry->second_bytes = 0;
        return 0;
    }
    if (doubts->strays) {
        uint64_t leads = test_masked(text, 0xFF, 0x3F);
        uint64_t long_leads = test_masked(text, 0xFF, 0x1F);
        doubtful = ((leads << 1 | long_leads << 2 | carry->continuations) ^ high ^ leads) |
                   test_class(text, &special_leads);
        carry->continuations = leads >> 63 | long_leads >> 62;
    }
    if (doubts->pairs) {
        uint64_t firsts = test_class(text, &doubts->first_bytes);
        uint64_t seconds = firsts << 1 | carry->second_bytes;
        doubtful |= seconds != 0 ? seconds & test_class(text, &doubts->second_bytes) : 0;
        carry->second_bytes = firsts >> 63;
    }
    return doubtful;
}

static size_t find_doubt(const uint8_t *text, size_t length, const pan_doubts *doubts)
{
    carried carry = {0, 0};
    size_t at = 0;
    for (; length - at >= 64; at += 64) {
        uint64_t doubtful = doubtful_bytes(text + at, doubts, &carry);
        if (doubtful != 0) {
            return at + (size_t)__builtin_ctzll(doubtful);
        }
    }
    uint8_t copy[64] = {0};
    memcpy(copy, text + at, length - at);
    uint64_t doubtful = doubtful_bytes(copy, doubts, &carry);
    return doubtful != 0 ? at + (size_t)__builtin_ctzll(doubtful) : SIZE_MAX;
}

static size_t list_bits(size_t *list, size_t most, const uint64_t *in, size_t words)
{
    size_t count = 0;
    for (size_t at = 0; at < words; at += LANE_COUNT) {
        for (unsigned set = lanes_set(load_lanes(in + at)); set != 0; set &= set - 1) {
            size_t word = at + (size_t)__builtin_ctz(set);
            for (uint64_t bits = in[word]; bits != 0; bits &= bits - 1) {
                if (count == most) {
                    return SIZE_MAX;
                }
                list[count++] = 64 * word + (size_t)__builtin_ctzll(bits);
            }
        }
    }
    return count;
}

static size_t members_before(const uint8_t *at, const uint8_t *floor, size_t limit,
                             const pan_nibbles *set)
{
    return count_members(at, floor, limit, set, true, false);
}

static const uint8_t *first_text(const uint8_t *from, const uint8_t *last, const uint8_t *ceiling,
                                 pan_text needle)
{
    return find_text(from, last, ceiling, needle);
}

static size_t count_byte(const uint8_t *text, size_t length, uint8_t byte)
{
    size_t count = 0;
    size_t at = 0;
    for (; length - at >= PROBE; at += PROBE) {
        count += (size_t)__builtin_popcountll(probe_byte(text + at, byte, 0));
    }
    for (; at < length; at++) {
        count += text[at] == byte;
    }
    return count;
}

PAN_INLINE uint64_t probe_needle_word(const uint8_t *text, pan_text needle, bool masked)
{
    uint64_t bits = 0;
    for (unsigned at = 0; at < 64; at += PROBE) {
        bits |= probe_needle(text + at, needle, masked) << at;
    }
    return bits;
}

/* Marks where the needle may start, without a branch on the text. `starts` places come in question.
 */
PAN_INLINE void mark_likely(uint64_t *restrict out, const uint8_t *text, size_t starts,
                            pan_text needle, bool masked)
{
    size_t whole = starts / 64;
#pragma GCC unroll 2
    for (size_t i = 0; i < whole; i++) {
        prefetch_ahead(text + 64 * i);
        out[i] = probe_needle_word(text + 64 * i, needle, masked);
    }
    size_t rest = starts % 64;
    if (rest > 0) {
        out[whole] = whole > 0
                         ? probe_needle_word(text + starts - 64, needle, masked) >> (64 - rest)
                         : ~(UINT64_MAX << rest);
    }
}

/* Clears the marks at which the needle does not start, and tells whether any are left. */
PAN_INLINE bool keep_true_marks(uint64_t *marks, const uint8_t *text, size_t length,
                                pan_text needle)
{
    uint64_t any = 0;
    for (size_t at = 0, words = pan_bitmap_words(length); at < words;) {
        uint64_t occupied = 0;
        size_t first = at;
        for (; at < words && at - first < 64; at += LANE_COUNT) {
            occupied |= (uint64_t)lanes_set(load_lanes(marks + at)) << (at - first);
        }
        for (; occupied != 0; occupied &= occupied - 1) {
            size_t word = first + (size_t)__builtin_ctzll(occupied);
            uint64_t kept = 0;
            for (uint64_t bits = marks[word]; bits != 0; bits &= bits - 1) {
                int bit = __builtin_ctzll(bits);
                kept |= (uint64_t)text_is_at(text + 64 * word + bit, text + length, needle) << bit;
            }
            any |= marks[word] = kept;
        }
    }
    return any != 0;
}

static bool mark_text(uint64_t *out, const uint8_t *text, size_t length, pan_text needle)
{
    if (length < needle.length) {
        return false;
    }
    size_t starts = length - needle.length + 1;
    memset(out + starts / 64, 0, (pan_bitmap_words(length) - starts / 64) * sizeof *out);
    const uint8_t *ignored = needle.bytes + needle.length;
    if ((ignored[0] | ignored[needle.length / 2] | ignored[needle.length - 1]) != 0) {
        mark_likely(out, text, starts, needle, true);
    } else {
        mark_likely(out, text, starts, needle, false);
    }
    return keep_true_marks(out, text, length, needle);
}

typedef enum {
    DO_STEP,
    DO_STAR,
    DO_NEXT_OF,
    DO_SHIFT_AND,
    DO_SHIFT_OR,
    DO_BOTH,
    DO_EITHER,
    DO_WITHOUT
} operation;

PAN_INLINE lanes shifted(lanes value, lanes *previous, unsigned by)
{
    lanes result = value << by | lanes_below(value, *previous) >> (64 - by);
    *previous = value;
    return result;
}

PAN_INLINE bool combine(uint64_t *out, const uint64_t *first, const uint64_t *second, unsigned by,
                        size_t words, operation what)
{
    lanes any = {0};
    lanes previous = {0};
    unsigned carry = 0;
    for (size_t at = 0; at < words; at += LANE_COUNT) {
        lanes a = load_lanes(first + at);
        lanes b = load_lanes(second + at);
        lanes result = what == DO_STEP        ? shifted(a & b, &previous, by)
                       : what == DO_STAR      ? (lanes_add(a & b, b, &carry) ^ b) | a
                       : what == DO_NEXT_OF   ? (lanes_add(a & ~b, ~b, &carry) | a) & b
                       : what == DO_SHIFT_AND ? shifted(a, &previous, by) & b
                       : what == DO_SHIFT_OR  ? shifted(a, &previous, by) | b
                       : what == DO_BOTH      ? a & b
                       : what == DO_EITHER    ? a | b
                                              : a & ~b;
        memcpy(out + at, &result, sizeof result);
        any |= result;
    }
    return lanes_set(any) != 0;
}

static bool step(uint64_t *out, const uint64_t *in, const uint64_t *mask, unsigned by, size_t words)
{
    return combine(out, in, mask, by, words, DO_STEP);
}

/* Adding a run of ones to a bit within it carries that bit to the run's end. */
static bool star(uint64_t *out, const uint64_t *in, const uint64_t *mask, size_t words)
{
    return combine(out, in, mask, 1, words, DO_STAR);
}

static bool next_of(uint64_t *out, const uint64_t *in, const uint64_t *stops, size_t words)
{
    return combine(out, in, stops, 1, words, DO_NEXT_OF);
}

static bool shift_and(uint64_t *out, const uint64_t *in, unsigned by, const uint64_t *other,
                      size_t words)
{
    return combine(out, in, other, by, words, DO_SHIFT_AND);
}

static bool shift_or(uint64_t *out, const uint64_t *in, unsigned by, const uint64_t *other,
                     size_t words)
{
    return combine(out, in, other, by, words, DO_SHIFT_OR);
}

static bool both(uint64_t *out, const uint64_t *a, const uint64_t *b, size_t words)
{
    return combine(out, a, b, 1, words, DO_BOTH);
}

static bool either(uint64_t *out, const uint64_t *a, const uint64_t *b, size_t words)
{
    return combine(out, a, b, 1, words, DO_EITHER);
}

static bool without(uint64_t *out, const uint64_t *a, const uint64_t *b, size_t words)
{
    return combine(out, a, b, 1, words, DO_WITHOUT);
}

const pan_kernel_calls KERNEL_SYMBOL(kernel) = {
    KERNEL_NAME, mark_class, mark_byte,      mark_text,  step,      star,
    next_of,     shift_and,  shift_or,       both,       either,    without,
    list_bits,   count_byte, members_before, first_text, find_doubt};
