/* What is printed about the rules, not about lines. */
#ifndef PANGREP_REPORTS_H
#define PANGREP_REPORTS_H

#include "search/worker.h"

/* --count-by-pattern; `counts` has an entry for each rule. */
void report_rule_counts(const query *search, const uint64_t *counts);

/* --explain */
void report_plans(const rule_set *wanted);

/* --stats, on standard error. */
void report_statistics(const crew *team, const tally *sum, double compile_seconds,
                       double search_seconds);

#endif
