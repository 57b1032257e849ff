/*
 * The layout of a matcher, and the hashes that building and scanning must agree on.
 *
 * Words are split by length into tiers. A tier looks up a motif of `width` bytes at every
 * `stride`-th offset, and each of its words has one mapping for each remainder of that stride, so
 * every occurrence is met at exactly one lookup. A hit then passes the contour check, the trie and
 * a full comparison. All but that last step hash, and so may pass too much; none drops a match.
 */
#ifndef BOUMA2_MATCHER_H
#define BOUMA2_MATCHER_H

#include "words.h"

/* Words that may occur only near the start of the input get tiers of their own, which stop there.
 */
#define B2_MAX_FULL_TIERS 4U
#define B2_MAX_EARLY_TIERS 2U
#define B2_MAX_TIERS (B2_MAX_FULL_TIERS + B2_MAX_EARLY_TIERS)

/* A source of hits is a tier, or the search for runs. */
#define B2_RUN_SOURCE B2_MAX_TIERS
#define B2_SOURCES (B2_MAX_TIERS + 1)

#define B2_MAX_STRIDE 8U
#define B2_MAX_STATE_WIDTH 8U

/* Shorter words of one repeated byte are too frequent in text to be searched for as runs. */
#define B2_SHORTEST_RUN_WORD 3U

/* As a run's margin: a word may occur anywhere in it. */
#define B2_NO_MARGIN UINT8_MAX

/*
 * A node of a trie: none (0), a state (its index), or a terminal. A terminal is a mapping: a word
 * and the offset of the motif in it. Being a plain value, it is merged wherever it recurs.
 */
typedef uint32_t b2_node;
#define B2_TERMINAL 0x80000000U
#define B2_LEAD_BITS 7U
#define B2_MAX_LEAD ((1U << B2_LEAD_BITS) - 1)

B2_INLINE b2_node b2_terminal(size_t word, size_t lead)
{
    return (b2_node)(B2_TERMINAL | word << B2_LEAD_BITS | lead);
}

B2_INLINE size_t b2_terminal_word(b2_node terminal)
{
    return (terminal & ~B2_TERMINAL) >> B2_LEAD_BITS;
}

/* Bytes of the word before its motif. */
B2_INLINE size_t b2_terminal_lead(b2_node terminal)
{
    return terminal & B2_MAX_LEAD;
}

/* ---- The motif map: a sieve, or a Bloom filter with both bits of a motif in one 32-bit cell ----
 */

/*
 * A sieve holds a few narrow motifs in vector registers, to test a vector of offsets at once. Each
 * motif is in one of 8 buckets. A probe mixes two of its bytes into an index for a table of
 * buckets, and a hit is a bucket that all the probes name.
 */
#define B2_SIEVE_WIDTH 4U
#define B2_SIEVE_PROBES 6U
#define B2_SIEVE_BUCKETS 8U
#define B2_SIEVE_ENTRIES 64U

/* The byte that each probe takes as it is, and the one that it scrambles; modulo the width. */
static const uint8_t b2_probe_bytes[B2_SIEVE_PROBES][2] = {{0, 1}, {2, 3}, {1, 2},
                                                           {3, 0}, {0, 2}, {1, 3}};

typedef struct {
    uint8_t tables[B2_SIEVE_PROBES][B2_SIEVE_ENTRIES];
    uint64_t scramblers[B2_SIEVE_WIDTH]; /* bit matrices, as GF2P8AFFINEQB takes them */
    uint8_t offsets[B2_SIEVE_WIDTH];     /* each byte's number, modulo the width */
    uint32_t probes;                     /* 2, 4 or 6 */
    uint32_t entries;                    /* that each table uses */
} b2_sieve;

#define B2_MOTIF_QUADS (BOUMA2_MAX_MOTIF_WIDTH / 4)
#define B2_BIT_INDEX_BITS 5U
#define B2_MIN_MAP_BITS 5U
#define B2_MAX_MAP_BITS (32 - 2 * B2_BIT_INDEX_BITS)

static const uint32_t b2_quad_multipliers[B2_MOTIF_QUADS] = {0x9E3779B1U, 0x85EBCA77U, 0xC2B2AE3DU,
                                                             0x27D4EB2FU};

typedef struct {
    b2_sieve *sieve; /* either this or the cells */
    uint32_t *cells;
    uint32_t kept[B2_MOTIF_QUADS]; /* the bits of each four bytes that count */
    uint32_t seed;
    uint32_t shift;         /* from a hash to its cell */
    uint32_t bit_shifts[2]; /* to its two bits there */
    uint32_t width, stride;
    uint32_t reciprocal; /* of the stride, for b2_strides_in */
    bool gathers;        /* cells are read by gather instructions */
} b2_motif_map;

#define B2_RECIPROCAL_BITS 17U

B2_INLINE void b2_set_stride(b2_motif_map *map, uint32_t stride)
{
    map->stride = stride;
    map->reciprocal = ((1U << B2_RECIPROCAL_BITS) + stride - 1) / stride;
}

/* bytes / stride without a division, for up to 65,535 bytes. */
B2_INLINE size_t b2_strides_in(const b2_motif_map *map, size_t bytes)
{
    return bytes * map->reciprocal >> B2_RECIPROCAL_BITS;
}

/* The bytes from `offset` to the next multiple of the stride. Every stride divides 24. */
B2_INLINE size_t b2_to_next_lookup(const b2_motif_map *map, size_t offset)
{
    size_t rest = 24 - offset % 24;
    return rest - b2_strides_in(map, rest) * map->stride;
}

/* Reads 8 bytes, or 16 for more than two quads. */
B2_INLINE uint32_t b2_motif_hash(const b2_motif_map *map, const uint8_t *motif, size_t quads)
{
    uint32_t hash = map->seed;
    for (size_t i = 0; i < quads; i++) {
        uint32_t quad = (uint32_t)(b2_load8(motif + i / 2 * 8) >> (i % 2 * 32));
        hash += (quad & map->kept[i]) * b2_quad_multipliers[i];
    }
    return hash;
}

B2_INLINE uint32_t b2_motif_bits(uint32_t hash, uint32_t shift)
{
    return 1U << (hash >> (shift - B2_BIT_INDEX_BITS) & 31) |
           1U << (hash >> (shift - 2 * B2_BIT_INDEX_BITS) & 31);
}

B2_INLINE bool b2_cell_has(const b2_motif_map *map, uint32_t hash)
{
    return (b2_motif_bits(hash, map->shift) & ~map->cells[hash >> map->shift]) == 0;
}

/* ---- Slots and contours ---- */

/* Up to 8 bytes near the motif, which all the words on one side of a slot cover. */
typedef struct {
    int8_t offset;
    uint8_t unused_bits;
} b2_contour;

/* The motifs that hash alike, usually one, share a slot and its trie. */
typedef struct {
    b2_node root;
    b2_contour sides[2];
} b2_slot;

typedef struct {
    b2_motif_map map;
    b2_slot *slots;
    uint64_t *contours; /* a bitmap */
    uint64_t kept[2];   /* the bits of each eight bytes of a motif that count */
    uint64_t slot_multiplier;
    uint32_t slot_shift, contour_shift;
    size_t word_count, first_motif, motif_count;
    size_t largest_slot;               /* in mappings: no descent holds more nodes than this */
    double collision_rate, motif_rate; /* estimates; the second includes the first */
} b2_tier;

B2_INLINE size_t b2_slot_index(const b2_tier *tier, uint64_t low, uint64_t high)
{
    uint64_t key = (low & tier->kept[0]) + (high & tier->kept[1]) * B2_GOLDEN;
    return (size_t)(key * tier->slot_multiplier >> tier->slot_shift);
}

/* `bytes` are the eight at the contour's offset, folded. A slot's bits lie in a stretch of the
 * bitmap that moves on by a byte from slot to slot, so large bitmaps are filled in order. */
B2_INLINE size_t b2_contour_bit(const b2_tier *tier, size_t slot, b2_contour side, uint64_t bytes)
{
    return 8 * slot + (size_t)((bytes << side.unused_bits) * B2_GOLDEN >> tier->contour_shift);
}

B2_INLINE size_t b2_slot_count(const b2_tier *tier)
{
    return (size_t)1 << (64 - tier->slot_shift);
}

B2_INLINE size_t b2_contour_bytes(const b2_tier *tier)
{
    return b2_slot_count(tier) + ((size_t)1 << (64 - tier->contour_shift)) / 8;
}

/* ---- Tries ---- */

/* Hashes the bytes at `offset` from the motif to an edge; its pivot is visited as well. */
typedef struct {
    uint64_t multiplier; /* an odd number shifted up, so that bytes past the width drop out */
    int32_t offset;
    uint32_t first_edge;
    b2_node pivot;
    uint8_t shift, width;
} b2_state;

typedef struct {
    b2_node child;
    uint32_t labels; /* five more bits of the hash choose a bit here; if clear, the descent ends */
} b2_edge;

/* The edge, above B2_BIT_INDEX_BITS bits that choose a label. */
B2_INLINE size_t b2_state_hash(const b2_state *state, uint64_t folded_bytes)
{
    return (size_t)(folded_bytes * state->multiplier >> state->shift);
}

B2_INLINE size_t b2_state_edge_count(const b2_state *state)
{
    return (size_t)1 << (64 - B2_BIT_INDEX_BITS - state->shift);
}

typedef struct {
    b2_state *states; /* the first is unused: node 0 means none */
    b2_edge *edges;
    size_t state_count, edge_count, state_capacity, edge_capacity;
} b2_tries;

/* ---- The whole ---- */

typedef struct {
    b2_node example; /* one of its mappings */
    uint32_t mappings;
} b2_motif;

/* What the terms of one source's words come to. */
typedef struct {
    uint64_t min_start, max_end;
    size_t words;
} b2_extent;

typedef struct b2_kernel b2_kernel;

typedef struct {
    const b2_kernel *kernel;
    bouma2_cost cost;
    bool leftmost_longest;
    uint32_t motif_width, stride, solver_effort, state_width;
} b2_settings;

struct bouma2_matcher {
    b2_settings settings;
    b2_words words;
    b2_tier tiers[B2_MAX_TIERS];
    size_t tier_count;
    b2_tries tries;

    /* Words of one repeated byte are in no tier. Those of byte b, shortest first, are the words
     * from run_words[b] up to run_words[b + 1]. */
    uint32_t run_words[257];
    uint8_t run_reaches[256]; /* the shortest one's length less one, at most 255; 0 for none */
    size_t shortest_run;      /* 0 without such words */
    /* By folded byte: every word in a tier breaks a run of it within this distance of its motif. */
    uint8_t run_margins[256];
    b2_motif_map run_map; /* only a width and a stride: how runs are looked for */

    b2_extent extents[B2_SOURCES]; /* only if the words have terms */
    bool has_bounds, has_once;

    uint8_t all_folded[B2_TEXT_PADDING]; /* words.fold, to use as a word's ignored bits */
    b2_motif *motifs;
    size_t motif_count;
    double cover_cost, cover_bound;
};

#endif
