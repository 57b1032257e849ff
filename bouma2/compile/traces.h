/* A tier's traces, the pieces of its words that could be motifs, as a set-cover problem. */
#ifndef BOUMA2_COMPILE_TRACES_H
#define BOUMA2_COMPILE_TRACES_H

#include "compile/cover.h"
#include "compile/shapes.h"

/* The words of one tier. */
typedef struct {
    const b2_model *model;
    const b2_settings *settings;
    b2_shape shape;
    const uint32_t *indexes;
    size_t count;
} b2_tier_words;

typedef struct {
    b2_cover cover; /* a column for each trace; row (word * stride + remainder) lists the word's */
    uint8_t *leads; /* for each entry of a row, the trace's offset in the word */
} b2_traces;

/* Takes a zeroed object, to be released whatever the result. False if out of memory. */
bool b2_find_traces(const b2_tier_words *tier, b2_traces *traces);
void b2_traces_release(b2_traces *traces);

#endif
