/* Memory between two pages that cannot be read, so that a read out of bounds is a crash. */
#ifndef TESTS_SUPPORT_FENCE_H
#define TESTS_SUPPORT_FENCE_H

#include <stdbool.h>
#include <stddef.h>

/* A zeroed one is empty, and grows as needed. */
typedef struct {
    char *room;
    size_t size;
} fence;

/* Copies bytes so that they end at the last guard page, or else start at the first. The copy is
 * valid until the next. */
const char *fence_copy(fence *fenced, const void *bytes, size_t length, bool at_end);

void fence_free(fence *fenced);

#endif
