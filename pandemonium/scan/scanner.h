/* All that one thread changes while it matches: the parts of a scan, wired together. */
#ifndef PAN_SCAN_SCANNER_H
#define PAN_SCAN_SCANNER_H

#include "scan/findings.h"
#include "scan/modes.h"
#include "scan/second_look.h"
#include "scan/tuning.h"

/* It must not be moved. */
typedef struct {
    const pan_catalog *catalog;
    bool switched; /* a pattern was switched on or off since the block began */
    pan_record record;
    pan_tally tally;
    pan_reporter reporter;
    pan_searches searches;
    pan_machines machines;
    pan_findings found;
    pan_second_look look;
    pan_horizon horizon;
    pan_tuning tuning;
    pan_searcher searcher;
    pan_candidates candidates;
    pan_judge judge;
    pan_bitmaps bitmaps;
} pan_scanner;

/* `scanner` starts zeroed, and must be released even after this fails for lack of memory. The
 * arguments must outlive it. */
bool pan_scanner_open(pan_scanner *scanner, const pan_catalog *catalog, const pan_options *options,
                      const pan_plan *plan);
void pan_scanner_release(pan_scanner *scanner);

/* Beyond the structure itself. */
size_t pan_scanner_bytes(const pan_scanner *scanner);

#endif
