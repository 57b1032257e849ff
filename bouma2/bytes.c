#include "bytes.h"

#include <sys/mman.h>

#define HUGE_PAGE ((size_t)2 << 20)

void *b2_array(size_t count, size_t item_size)
{
    uint8_t *items = calloc(b2_max(count, 1), item_size);
#if defined(MADV_HUGEPAGE)
    /* Large tables are filled and read at random, and would miss the TLB at each access. */
    size_t size = count * item_size;
    if (items != NULL && size >= 2 * HUGE_PAGE) {
        size_t skipped = (HUGE_PAGE - (uintptr_t)items % HUGE_PAGE) % HUGE_PAGE;
        (void)madvise(items + skipped, (size - skipped) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
    }
#endif
    return items;
}
