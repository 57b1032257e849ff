/*
 * Skips floods that repeat themselves, such as a run of one byte or of one near miss.
 *
 * Let a block have period p, and no occurrence with its motif in it. A motif lies at most
 * B2_MAX_LEAD bytes into its word, so no occurrence starts in the block's first half. If 2p fits
 * in the block, that half holds every phase of the period, so no word lies wholly within the
 * repetition, however far it goes on.
 */
#include "scan/scratch.h"

#define MAX_PERIOD (B2_BLOCK_SIZE / 2 - B2_MAX_LEAD)
#define COMPARED_AT_ONCE 256U

/* The shortest period of the block, by Knuth, Morris and Pratt's border table. */
static size_t shortest_period(const uint8_t *bytes, uint16_t *borders)
{
    size_t border = 0;
    borders[0] = 0;
    for (size_t i = 1; i < B2_BLOCK_SIZE; i++) {
        while (border != 0 && bytes[i] != bytes[border]) {
            border = borders[border - 1];
        }
        border += bytes[i] == bytes[border];
        borders[i] = (uint16_t)border;
    }
    return B2_BLOCK_SIZE - border;
}

size_t b2_skip_repetition(bouma2_scratch *scratch, const b2_block *block, size_t to)
{
    const uint8_t *data = block->data;
    size_t next_block = block->base + B2_BLOCK_SIZE;
    size_t period = shortest_period(data + block->base, scratch->hits);
    if (period > MAX_PERIOD) {
        return next_block;
    }
    size_t longest = scratch->matcher->words.longest;
    size_t limit = to + b2_min(longest, block->length - to);
    size_t end = next_block;
    while (end + COMPARED_AT_ONCE <= limit &&
           memcmp(data + end, data + end - period, COMPARED_AT_ONCE) == 0) {
        end += COMPARED_AT_ONCE;
    }
    /* An occurrence with its motif in the last `longest` bytes may reach past the repetition. */
    return end > next_block + longest ? end - longest : next_block;
}
