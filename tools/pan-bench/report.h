/* Checks the counts of a race and prints its rows as TSV. */
#ifndef PAN_BENCH_REPORT_H
#define PAN_BENCH_REPORT_H

#include "race.h"

void report_header(void);

/* False if one of our own engines failed or counted wrongly. */
bool report_race(const workload *job, const runner *runners, size_t count);

#endif
