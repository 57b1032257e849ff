/* When the sample is full, every other piece goes, and pieces are taken half as often. */
#include "scan/sample.h"

enum {
    PIECE = 256,
    FIRST_SPACING = 4 /* bytes of input for each that is kept */
};

static void thin(pan_sample *sample)
{
    size_t kept = sample->bytes.count / PIECE / 2;
    for (size_t i = 1; i < kept; i++) {
        memcpy(sample->bytes.items + i * PIECE, sample->bytes.items + 2 * i * PIECE, PIECE);
    }
    sample->bytes.count = kept * PIECE;
    sample->thinnings++;
}

void pan_take_pieces(pan_sample *sample, pan_subject input)
{
    while (sample->skip < input.length) {
        if (sample->bytes.count >= sample->limit) {
            thin(sample);
        }
        size_t length = pan_min(PIECE, input.length - sample->skip);
        (void)pan_append(&sample->bytes, input.text + sample->skip, length);
        sample->skip += FIRST_SPACING * length << sample->thinnings;
    }
}
