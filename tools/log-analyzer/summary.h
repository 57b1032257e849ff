/* Counts of lines by class, and of the values of each class's named groups. */
#ifndef LOG_ANALYZER_SUMMARY_H
#define LOG_ANALYZER_SUMMARY_H

#include "rules.h"

/* Each thread has its own, so counting takes no lock. */
typedef struct summary summary;

summary *summary_new(const rule_set *rules);
void summary_free(summary *counts);

/* Counts a line under the hit's pattern. */
void summary_add(summary *counts, const pan_hit *hit);

/* Adds `part` to `whole`, and frees it. */
void summary_merge(summary *whole, summary *part);

/* Classes come in rule order, each field with its `top` commonest values. The output does not
 * depend on how the lines were shared between threads. */
void summary_print(const summary *counts, uint64_t all_lines, size_t top);

#endif
