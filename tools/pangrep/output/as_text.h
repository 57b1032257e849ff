/* Lines and summaries as GNU grep prints them. */
#ifndef PANGREP_AS_TEXT_H
#define PANGREP_AS_TEXT_H

#include "output/renderer.h"

void render_text_line(const renderer *to, const line *shown);
void render_text_summary(buffer *out, const options *settings, const heading *named,
                         uint64_t selected);
void render_group_separator(buffer *out, const options *settings);

#endif
