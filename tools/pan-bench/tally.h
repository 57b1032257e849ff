/* The work that every engine does for a match, and how two engines' sums compare. */
#ifndef PAN_BENCH_TALLY_H
#define PAN_BENCH_TALLY_H

#include <stddef.h>
#include <stdint.h>

/* Each array has an entry for each pattern. */
typedef struct {
    uint64_t *counts;
    uint64_t *span_sums; /* of the offsets of all captures */
    size_t patterns;
} tally;

typedef struct {
    size_t patterns; /* whose counts or captures differ */
    size_t first;
    uint64_t shared; /* matches that both counted */
    uint64_t either;
} tally_difference;

tally tally_new(size_t patterns);
void tally_clear(tally *sums);
void tally_free(tally *sums);
uint64_t tally_total(const tally *sums);
tally_difference tally_compare(const tally *found, const tally *right);

/* A group that took no part has SIZE_MAX twice, and so adds nothing. */
static inline uint64_t span_sum(size_t start, size_t end)
{
    return (start + 1) + 2 * (end + 1);
}

#endif
