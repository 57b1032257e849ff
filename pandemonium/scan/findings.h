/* What the sweeps of a block found, filed by record. */
#ifndef PAN_SCAN_FINDINGS_H
#define PAN_SCAN_FINDINGS_H

#include "match/bitmaps.h"
#include "scan/candidates.h"
#include "scan/tally.h"

#define PAN_NO_MARK UINT16_MAX

typedef struct {
    uint32_t pattern_and_sure;      /* twice the pattern, plus 1 if sure */
    uint16_t first_mark, last_mark; /* in the block; the first is PAN_NO_MARK if they are unknown */
    uint32_t next;                  /* of the same record, plus 1 */
} pan_finding;

/* What is remembered of one swept pattern. */
typedef struct {
    uint8_t operations[2]; /* lately: without asking its queries first, and with */
    uint8_t lead;          /* the query to ask first */
} pan_sweep_history;

/* Zeroed but for its first four members, it is ready. */
typedef struct {
    const pan_catalog *catalog;
    pan_bitmaps *bitmaps;
    pan_candidates *candidates;
    pan_tally *tally;
    pan_sweep_history *histories; /* by pattern */
    PAN_ARRAY(pan_finding) findings;
    uint64_t *records; /* the ends of the records that have any; a long record has bit 0 */
    uint32_t *first;   /* for each such end, its first finding plus 1 */
    size_t next_end;   /* the lowest end not yet taken, or SIZE_MAX */
    size_t length;
    uint32_t blocks; /* swept so far */
} pan_findings;

typedef enum {
    PAN_SWEPT,
    PAN_SWEPT_TOO_MUCH, /* a smaller block must be tried */
    PAN_SWEPT_NO_MEMORY
} pan_sweep_result;

pan_sweep_result pan_sweep_block(pan_findings *found, const uint32_t *patterns, size_t count,
                                 pan_subject block, pan_framing framing);

/* Makes candidates of the findings of the record at `next_end`, and moves that on. The record
 * has `length` bytes from offset `start` of the block. */
void pan_take_findings(pan_findings *found, size_t start, size_t length);

void pan_findings_release(pan_findings *found);
size_t pan_findings_bytes(const pan_findings *found);

#endif
