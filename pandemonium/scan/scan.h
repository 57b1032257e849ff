/* The scan loop. */
#ifndef PAN_SCAN_SCAN_H
#define PAN_SCAN_SCAN_H

#include "scan/scanner.h"

/* Matches each record of a valid job, and leaves the outcome in it. */
void pan_run_job(pan_scanner *scanner, pan_job *job);

#endif
