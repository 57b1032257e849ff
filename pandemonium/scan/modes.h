/* What each mode reports of a record. */
#ifndef PAN_SCAN_MODES_H
#define PAN_SCAN_MODES_H

#include "scan/horizon.h"
#include "scan/leftmost.h"

/* Decides the candidates as far as the job's mode needs. `searches` is working space. */
void pan_report_record(pan_reporter *reporter, pan_searches *searches);

/* For the modes that want one hit: looks only at the patterns from `from` to before `to`. Returns
 * the one that matched, or PAN_NO_PATTERN. */
uint32_t pan_report_first(pan_reporter *reporter, uint32_t from, uint32_t to);

#endif
