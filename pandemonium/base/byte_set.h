/* Sets of bytes: as bits for the planner, and as nibble tables for vector shuffles. */
#ifndef PAN_BASE_BYTE_SET_H
#define PAN_BASE_BYTE_SET_H

#include <stdbool.h>
#include <stdint.h>

#define PAN_FIRST_HIGH 0x80U
#define PAN_CASE_BIT 0x20U

typedef struct {
    uint64_t bits[4];
} pan_byte_set;

#define PAN_ALL_BYTES ((pan_byte_set){{UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX}})
#define PAN_WORD_BYTES ((pan_byte_set){{0x03FF000000000000U, 0x07FFFFFE87FFFFFEU, 0, 0}})

/* Byte b is a member if bit (b >> 4 & 7) of rows[b >> 7][b & 15] is set. */
typedef struct {
    uint8_t rows[2][16];
} pan_nibbles;

static inline bool pan_set_has(const pan_byte_set *set, unsigned byte)
{
    return (set->bits[byte >> 6] >> (byte & 63)) & 1;
}

static inline void pan_set_add(pan_byte_set *set, unsigned byte)
{
    set->bits[byte >> 6] |= UINT64_C(1) << (byte & 63);
}

/* `byte` has the ignored bits set. */
static inline void pan_set_add_masked(pan_byte_set *set, unsigned byte, unsigned ignored)
{
    for (unsigned cleared = ignored; cleared != 0; cleared = (cleared - 1) & ignored) {
        pan_set_add(set, byte ^ cleared);
    }
    pan_set_add(set, byte);
}

static inline void pan_set_unite(pan_byte_set *set, const pan_byte_set *other)
{
    for (unsigned i = 0; i < 4; i++) {
        set->bits[i] |= other->bits[i];
    }
}

static inline bool pan_sets_meet(const pan_byte_set *a, const pan_byte_set *b)
{
    return ((a->bits[0] & b->bits[0]) | (a->bits[1] & b->bits[1]) | (a->bits[2] & b->bits[2]) |
            (a->bits[3] & b->bits[3])) != 0;
}

/* The first member that is `from` or more; 256 if there is none. */
static inline unsigned pan_set_next(const pan_byte_set *set, unsigned from)
{
    for (; from < 256; from = (from | 63) + 1) {
        uint64_t rest = set->bits[from >> 6] >> (from & 63);
        if (rest != 0) {
            return from + (unsigned)__builtin_ctzll(rest);
        }
    }
    return 256;
}

static inline bool pan_nibbles_have(const pan_nibbles *nibbles, unsigned byte)
{
    return (nibbles->rows[byte >> 7][byte & 15] >> (byte >> 4 & 7)) & 1;
}

static inline void pan_nibbles_flip(pan_nibbles *nibbles, unsigned byte)
{
    nibbles->rows[byte >> 7][byte & 15] ^= (uint8_t)(1U << (byte >> 4 & 7));
}

static inline pan_nibbles pan_nibbles_of(const pan_byte_set *set)
{
    pan_nibbles nibbles = {0};
    /* Each turn fills half a row, from the 8 by 8 bits whose bytes it holds. */
    for (unsigned part = 0; part < 4; part++) {
        uint64_t columns = 0;
        for (unsigned high = 0; high < 8; high++) {
            uint64_t bits = set->bits[part / 2 * 2 + high / 4] >> (high % 4 * 16 + part % 2 * 8);
            uint64_t spread = (bits & 0xFF) * 0x0101010101010101U & 0x8040201008040201U;
            columns |= ((spread + 0x7F7F7F7F7F7F7F7FU) & 0x8080808080808080U) >> (7 - high);
        }
        for (unsigned low = 0; low < 8; low++) {
            nibbles.rows[part / 2][part % 2 * 8 + low] = (uint8_t)(columns >> 8 * low);
        }
    }
    return nibbles;
}

static inline void pan_nibbles_unite(pan_nibbles *nibbles, const pan_nibbles *other)
{
    for (unsigned i = 0; i < 16; i++) {
        nibbles->rows[0][i] |= other->rows[0][i];
        nibbles->rows[1][i] |= other->rows[1][i];
    }
}

static inline bool pan_nibbles_meet(const pan_nibbles *a, const pan_nibbles *b)
{
    uint8_t common = 0;
    for (unsigned i = 0; i < 16; i++) {
        common |= (uint8_t)((a->rows[0][i] & b->rows[0][i]) | (a->rows[1][i] & b->rows[1][i]));
    }
    return common != 0;
}

static inline bool pan_is_letter(unsigned byte)
{
    return (byte | PAN_CASE_BIT) - 'a' < 26;
}

static inline bool pan_is_word_byte(unsigned byte)
{
    return byte < PAN_FIRST_HIGH && pan_set_has(&PAN_WORD_BYTES, byte);
}

#endif
