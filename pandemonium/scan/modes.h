/* What each mode reports of a record. */
#ifndef PAN_SCAN_MODES_H
#define PAN_SCAN_MODES_H

#include "scan/leftmost.h"

/* Decides the candidates as far as the job's mode needs. `searches` is working space. */
void pan_report_record(pan_reporter *reporter, pan_searches *searches);

#endif
