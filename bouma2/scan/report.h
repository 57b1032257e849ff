/*
 * From matches and runs to the callback. Each occurrence is reported at a position inside it, in
 * ascending order; so of two that do not overlap, the earlier comes first.
 */
#ifndef BOUMA2_SCAN_REPORT_H
#define BOUMA2_SCAN_REPORT_H

#include "scan/harvest.h"
#include "scan/selector.h"

/* Reports the queues' matches, and the run words that start before the last of them. This and the
 * next drop the runs that are done, and return false if the callback stopped. */
bool b2_report_matches(const bouma2_matcher *matcher, const b2_block *block, b2_queues *queues,
                       b2_runs *runs, const b2_sink *sink);

/* Reports the run words that start below `position`. */
bool b2_report_runs(const bouma2_matcher *matcher, const b2_block *block, b2_runs *runs,
                    size_t position, const b2_sink *sink);

#endif
