/* What the two formats share: where output goes, and the matches in a line that is shown. */
#ifndef PANGREP_RENDERER_H
#define PANGREP_RENDERER_H

#include "match/block.h"
#include "match/matcher.h"
#include "output/order.h"

/* How the lines of one input are headed. */
typedef struct {
    const char *name;
    bool shown;
    size_t number_width; /* for -T */
} heading;

typedef struct {
    matcher *engine;
    const options *settings;
    const heading *named;
    block *work;
    buffer *out;
    /* NULL, or a turn that has come, to which the output is moved as it grows. That bounds the
     * memory for a very long line. */
    turn *overflow;
} renderer;

/* Moves the output on, if it has grown large and may. */
void relieve(const renderer *to);

typedef void (*span_fn)(void *context, const pan_hit *hit);

/* Calls back with each match in the line, of its first matching rule only under --first. */
void for_each_span(const renderer *to, const line *shown, pan_mode mode, span_fn visit,
                   void *context);

#endif
