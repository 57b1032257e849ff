/* Fills the kind of motif map that stays in vector registers. */
#ifndef BOUMA2_COMPILE_SIEVE_H
#define BOUMA2_COMPILE_SIEVE_H

#include "kernels/kernel.h"

/* Input has long runs of these, so a map that they hit by chance would hit all along. */
static const uint8_t b2_fillers[] = {0, ' ', 0xFF};

/* Takes a map with its width and kept bits. False if out of memory. */
bool b2_make_sieve(b2_motif_map *map, const b2_sieve_form *form, unsigned probes);

/* Puts the motif in the bucket where it adds the fewest hits by chance. */
void b2_add_to_sieve(const b2_motif_map *map, const uint8_t *motif);

#endif
