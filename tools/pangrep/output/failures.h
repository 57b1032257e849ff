/* Tells of the rules on which PCRE2 gave up. */
#ifndef PANGREP_FAILURES_H
#define PANGREP_FAILURES_H

#include "match/block.h"
#include "match/query.h"

/* One message for each rule and line of an arranged block that has failures, in line order. */
void report_failures(const query *search, const char *input_name, block *work);

#endif
