/* Where records start, under --record-start. */
#ifndef PANGREP_RECORDS_H
#define PANGREP_RECORDS_H

#include "match/block.h"
#include "match/matcher.h"

/* Lists the block's records. Its first line starts one, whether it matches or not. */
void find_records(matcher *engine, block *work);

/* A record_finder for the reader; its context is a matcher. */
const char *find_last_record(void *engine, const char *lines, size_t length);

#endif
