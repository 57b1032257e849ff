/* A sample of bounded size, spread evenly over all the input so far. */
#ifndef PAN_SCAN_SAMPLE_H
#define PAN_SCAN_SAMPLE_H

#include "regex/regex.h"

/* Zeroed but for its limit, it is empty. */
typedef struct {
    size_t limit; /* in bytes */
    pan_bytes bytes;
    unsigned thinnings;
    size_t skip; /* bytes of input before the next piece */
} pan_sample;

/* Short of memory it takes less. */
void pan_take_pieces(pan_sample *sample, pan_subject input);

static inline void pan_take_sample(pan_sample *sample, pan_subject input)
{
    if (sample->skip < input.length) {
        pan_take_pieces(sample, input);
    }
    sample->skip -= input.length;
}

#endif
