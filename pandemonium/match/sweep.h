/* Finds an outline in all records of a block at once. */
#ifndef PAN_MATCH_SWEEP_H
#define PAN_MATCH_SWEEP_H

#include "match/bitmaps.h"

/* Records, each as the bit of its end. They last until the next sweep. */
typedef struct {
    pan_bits sure;   /* the pattern matches */
    pan_bits likely; /* others, which it may match */
    /* Places, of which each match reaches one, past its first byte if it cannot be empty; NULL if
     * they are not known. */
    pan_bits marks;
} pan_swept;

pan_swept pan_sweep(pan_bitmaps *block, const pan_pattern *pattern);

/* Whether a query of a pattern holds anywhere in the block. */
bool pan_block_satisfies(pan_bitmaps *block, const pan_node *query);

#endif
