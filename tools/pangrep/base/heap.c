/* Compiling touches megabytes of fresh heap, and scanning then reads its tables at random. Huge
 * pages spare the first most of its page faults, and the second its misses in the TLB. glibc has no
 * call for that, so we grow the heap, mark it, and give it back to malloc, which is told to keep
 * it. */
#include "base/heap.h"

#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

enum {
    HUGE_PAGE_BYTES = 2 << 20,
    HEAP_BYTES = 30 << 20 /* glibc serves at most 32 MiB at once from the heap */
};

/* By default glibc gives each back to the system, and then faults it in again for the next file. */
void heap_keep_buffers(void)
{
#if defined(__GLIBC__)
    mallopt(M_MMAP_THRESHOLD, 2 * HUGE_PAGE_BYTES);
    mallopt(M_TRIM_THRESHOLD, 8 * HUGE_PAGE_BYTES);
#endif
}

void heap_prefer_huge_pages(void)
{
#if defined(__GLIBC__)
    mallopt(M_MMAP_THRESHOLD, HEAP_BYTES + HUGE_PAGE_BYTES);
    mallopt(M_TRIM_THRESHOLD, 2 * HEAP_BYTES);
    char *heap = malloc(HEAP_BYTES);
    if (heap != NULL) {
        madvise(heap + -(uintptr_t)heap % HUGE_PAGE_BYTES, HEAP_BYTES - HUGE_PAGE_BYTES,
                MADV_HUGEPAGE);
        free(heap);
    }
#endif
}
