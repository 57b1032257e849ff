/* Finds an outline in all records of a block at once. */
#ifndef PAN_SCAN_SWEEP_H
#define PAN_SCAN_SWEEP_H

#include "match/block.h"

/* The block's registers, of which a sweep uses all but the caller's. */
enum {
    PAN_REGISTER_CALLER = 0,
    PAN_REGISTER_SURE = 1,
    PAN_REGISTER_LIKELY = 2,
    PAN_REGISTER_TEMPORARY = 3,
    PAN_REGISTER_NESTED = 4
};

/* Records, each as the bit of its end. They last until the next sweep. */
typedef struct {
    pan_bits sure;   /* the pattern matches */
    pan_bits likely; /* others, on which PCRE2 has to say */
} pan_swept;

pan_swept pan_sweep(pan_block *block, const pan_pattern *pattern);

/* Whether a query of a pattern holds anywhere in the block. */
bool pan_block_satisfies(pan_block *block, const pan_node *query);

/* The ends of the records that hold any of `places`. */
pan_bits pan_records_of(pan_block *block, uint64_t *out, pan_bits places);

#endif
