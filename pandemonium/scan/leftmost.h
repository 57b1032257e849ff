/* PAN_MODE_LEFTMOST_LONGEST: the matches of all patterns compete for the bytes of a record. */
#ifndef PAN_SCAN_LEFTMOST_H
#define PAN_SCAN_LEFTMOST_H

#include "scan/report.h"

typedef PAN_ARRAY(pan_search) pan_searches;

/* The candidates must be sorted. `searches` is working space. */
void pan_report_leftmost(pan_reporter *reporter, pan_searches *searches);

#endif
