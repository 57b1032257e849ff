/* What a kernel is: the scan's inner loops for one instruction set, and their costs. */
#ifndef BOUMA2_KERNELS_KERNEL_H
#define BOUMA2_KERNELS_KERNEL_H

#include "gate.h"

/* Input is scanned a block at a time, so that each stage is a tight loop over cached bytes. */
#define B2_BLOCK_BITS 14U
#define B2_BLOCK_SIZE (1U << B2_BLOCK_BITS)

/* A harvest rounds its lookups up to whole steps, and reads up to OVERREAD bytes after those. */
#define B2_STEP_LOOKUPS 64U
#define B2_HARVEST_OVERREAD 64U

/* A harvest may write this many entries past its last hit. */
#define B2_HITS_SLACK 64U

/* Input up to this long takes the short path. */
#define B2_SHORT_BITS 11U
#define B2_SHORT_SIZE (1U << B2_SHORT_BITS)
#define B2_SHORT_MARGIN (B2_MAX_LEAD + 1)

typedef struct {
    const uint8_t *data; /* the caller's whole buffer */
    size_t length;
    size_t base; /* where positions count from */
} b2_block;

/* Positions in a block, ascending. */
typedef struct {
    const uint16_t *positions;
    size_t count;
} b2_hits;

/* A node in the low half, and the position of its motif in the high half. */
typedef uint64_t b2_visit;
#define B2_POSITION_SHIFT 32U

B2_INLINE size_t b2_visit_position(b2_visit visit)
{
    return (size_t)(visit >> B2_POSITION_SHIFT);
}

B2_INLINE b2_node b2_visit_node(b2_visit visit)
{
    return (b2_node)visit;
}

typedef struct {
    b2_visit *states, *spare, *terminals; /* each holds `capacity` */
    size_t capacity;
    size_t matches; /* at the start of `terminals`, in no order */
    size_t descents, visits;
    const b2_gate *gate; /* NULL unless the words have terms */
    size_t pruned;       /* terminals that those ruled out */
    bool skips_contours; /* most hits have been matches lately, so the check would reject few */
    size_t failed_in_word, failed_in_input; /* where the last long comparison did */
} b2_queues;

/* The short path's memory. Its copy of the input has margins, so that no load needs a check. */
typedef struct {
    _Alignas(64) uint8_t margined[B2_SHORT_MARGIN + B2_SHORT_SIZE +
                                  B2_STEP_LOOKUPS * B2_MAX_STRIDE + B2_HARVEST_OVERREAD];
    uint16_t
        hits[B2_MAX_TIERS * B2_SHORT_SIZE + B2_HITS_SLACK]; /* a tier, then a lookup's number */
    uint16_t run_starts[B2_SHORT_SIZE];
    size_t lookups, hit_count, run_count;
} b2_short_pass;

/* In cycles, measured roughly; only their ratios matter. */
typedef struct {
    float lookup, extra_quad; /* in cells that are in the first cache */
    float register_lookup;    /* in the smallest map, if that stays in registers; else 0 */
} b2_kernel_costs;

typedef struct {
    uint32_t entries;
    uint64_t scramblers[B2_SIEVE_WIDTH];
    float cycles_per_probe;
} b2_sieve_form;

/* Makes `steps` steps of lookups from `data`, within one block. Writes the hits' offsets plus
 * `first` to `hits`, and returns their number. */
typedef size_t (*b2_harvest_fn)(const b2_motif_map *map, const uint8_t *data, size_t steps,
                                size_t first, uint16_t *hits);

struct b2_kernel {
    bouma2_kernel name;
    b2_kernel_costs costs;
    const b2_sieve_form *sieve; /* NULL if it has none */
    bool gathers;
    b2_harvest_fn harvest;

    /* Uses only the map's width. A lookup passes if the first three bytes and the last are equal;
     * of neighbours that pass, only the first is a hit. */
    b2_harvest_fn harvest_runs;

    /* Turns each tier's hits into matches. False if that takes more than the queues' capacity. */
    bool (*resolve)(const bouma2_matcher *matcher, const b2_block *block, const b2_hits *hits,
                    b2_queues *queues);

    /* All three for a whole input of at most B2_SHORT_SIZE bytes, of which each source needs only
     * those before its entry of `ends`. False as for `resolve`. */
    bool (*scan_short)(const bouma2_matcher *matcher, const uint8_t *data, size_t length,
                       const size_t *ends, b2_short_pass *pass, b2_queues *queues);
};

/* Gather instructions are fast only on some processors, and those with AVX-512 all have VBMI. */
extern const b2_kernel b2_kernel_portable, b2_kernel_neon, b2_kernel_avx2, b2_kernel_avx2_gather,
    b2_kernel_avx512bw, b2_kernel_avx512_vbmi, b2_kernel_avx512_vbmi_gather;

#endif
