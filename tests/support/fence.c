#include "fence.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static size_t page_size(void)
{
    return (size_t)sysconf(_SC_PAGESIZE);
}

static void make_room(fence *fenced, size_t length)
{
    size_t page = page_size();
    size_t size = (length / page + 1) * page;
    fence_free(fenced);
    char *mapping = mmap(NULL, size + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapping == MAP_FAILED || mprotect(mapping + page, size, PROT_READ | PROT_WRITE) != 0) {
        abort();
    }
    *fenced = (fence){mapping + page, size};
}

const char *fence_copy(fence *fenced, const void *bytes, size_t length, bool at_end)
{
    if (fenced->room == NULL || length > fenced->size) {
        make_room(fenced, length);
    }
    char *copy = fenced->room + (at_end ? fenced->size - length : 0);
    return length == 0 ? copy : memcpy(copy, bytes, length);
}

void fence_free(fence *fenced)
{
    if (fenced->room != NULL) {
        munmap(fenced->room - page_size(), fenced->size + 2 * page_size());
    }
    *fenced = (fence){0};
}
