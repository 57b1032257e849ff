/* A record is unusual if it has a stray or a rare case that can hide a match from some outline. */
#ifndef PAN_SCAN_SECOND_LOOK_H
#define PAN_SCAN_SECOND_LOOK_H

#include "kernels/kernel.h"
#include "scan/course.h"

typedef struct {
    const pan_catalog *catalog;
    const pan_kernel_calls *kernel;
    pan_candidates *candidates;
    pan_valid_text *valid;
    pan_doubts doubts;
    pan_bytes folded;
} pan_second_look;

/* Fills in `doubts`; the members before it must be set, and the rest zeroed. */
void pan_second_look_open(pan_second_look *look);

static inline bool pan_may_doubt(const pan_second_look *look)
{
    return look->doubts.strays || look->doubts.pairs;
}

/* An offset in or at the end of the first record of the text that may be unusual, or SIZE_MAX. */
static inline size_t pan_find_unusual(const pan_second_look *look, pan_subject text, int separator)
{
    if (!pan_may_doubt(look)) {
        return SIZE_MAX;
    }
    /* A separator above ASCII can cut a character. */
    return separator >= (int)PAN_FIRST_HIGH
               ? 0
               : look->kernel->find_doubt(text.text, text.length, &look->doubts);
}

/* The value for a record's `unusual`. */
unsigned pan_how_unusual(const pan_second_look *look, pan_subject record);

/* Makes a maybe of each pattern that the record may match, but hides from. */
void pan_take_second_look(pan_second_look *look, pan_course *course, const pan_record *record);

#endif
