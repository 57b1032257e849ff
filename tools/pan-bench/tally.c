#include "tally.h"

#include <stdlib.h>
#include <string.h>

#include "files.h"

tally tally_new(size_t patterns)
{
    return (tally){allocate(patterns, sizeof(uint64_t)), allocate(patterns, sizeof(uint64_t)),
                   patterns};
}

void tally_clear(tally *sums)
{
    memset(sums->counts, 0, sums->patterns * sizeof *sums->counts);
    memset(sums->span_sums, 0, sums->patterns * sizeof *sums->span_sums);
}

void tally_free(tally *sums)
{
    free(sums->counts);
    free(sums->span_sums);
}

uint64_t tally_total(const tally *sums)
{
    uint64_t total = 0;
    for (size_t i = 0; i < sums->patterns; i++) {
        total += sums->counts[i];
    }
    return total;
}

tally_difference tally_compare(const tally *found, const tally *right)
{
    tally_difference difference = {0};
    for (size_t i = 0; i < found->patterns; i++) {
        uint64_t one = found->counts[i];
        uint64_t other = right->counts[i];
        difference.shared += one < other ? one : other;
        difference.either += one < other ? other : one;
        if ((one != other || found->span_sums[i] != right->span_sums[i]) &&
            difference.patterns++ == 0) {
            difference.first = i;
        }
    }
    return difference;
}
