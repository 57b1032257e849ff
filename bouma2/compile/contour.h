/* The contour check of one slot: two patches beside the motif, and their bytes in a bitmap. */
#ifndef BOUMA2_COMPILE_CONTOUR_H
#define BOUMA2_COMPILE_CONTOUR_H

#include "compile/member.h"

/* Every member covers one of the slot's patches, and its bytes there pass the check. */
void b2_add_contours(b2_tier *tier, size_t slot, const b2_member *members, size_t count,
                     uint8_t fold);

#endif
