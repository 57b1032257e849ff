/* A hole is all zeros, so a source may drop its front while the gap is put in its middle. */
#include "input/holes.h"

#include "base/buffer.h"

#include <stdlib.h>

uint64_t holes_shorten(holes *known, uint64_t position, uint64_t length, uint64_t unit)
{
    if (known == NULL || length < known->least || length / 2 < known->kept) {
        return 0;
    }
    uint64_t skipped = (length - 2 * known->kept) / unit * unit;
    if (skipped > 0) {
        uint64_t so_far = known->last == NULL ? 0 : known->last->total;
        gap *added = allocate_zeroed(1, sizeof(*added));
        *added = (gap){position - so_far + known->kept, so_far + skipped, known->last};
        known->last = added;
    }
    return skipped;
}

void holes_free(holes *known)
{
    while (known->last != NULL) {
        gap *earlier = known->last->earlier;
        free(known->last);
        known->last = earlier;
    }
}
