/* The third stage: lines become output, as GNU grep's text or as JSON. */
#ifndef PANGREP_RENDER_H
#define PANGREP_RENDER_H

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

/* Appends to the block's output, and to its failures. */
void render_block(matcher *engine, const heading *named, block *work, turn *overflow);

/* The result for a whole input, under -c, -l and -L. */
void render_summary(buffer *out, const options *settings, const heading *named, uint64_t selected);

void render_group_separator(buffer *out, const options *settings);

/* ---- Shared by the two formats ---- */

typedef void (*span_fn)(void *context, const pan_hit *hit);

/* Calls back with each match in the line, of its first matching rule only under --first. */
void for_each_span(const renderer *to, const line *shown, pan_mode mode, span_fn visit,
                   void *context);

void render_text_line(const renderer *to, const line *shown);
void render_json_line(const renderer *to, const line *shown);
void render_text_summary(buffer *out, const options *settings, const heading *named,
                         uint64_t selected);
void render_json_name(buffer *out, const options *settings, const heading *named);
void render_json_label(buffer *out, const rule_array *rules, size_t index);

#endif
