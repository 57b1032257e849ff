/* Lines and summaries as JSON objects. */
#ifndef PANGREP_AS_JSON_H
#define PANGREP_AS_JSON_H

#include "output/renderer.h"

void render_json_line(const renderer *to, const line *shown);
void render_json_summary(buffer *out, const options *settings, const heading *named,
                         uint64_t selected);
void render_json_label(buffer *out, const rule_set *rules, size_t index);

#endif
