/* Prints the results of races as TSV. */
#ifndef PAN_BENCH_REPORT_H
#define PAN_BENCH_REPORT_H

#include "race.h"

/* `with_jobs` adds the last four columns. */
void report_header(bool with_jobs);

/* False if one of our own engines failed or counted wrongly. */
bool report_race(const course *track, job_kind job, const result *results, size_t count,
                 bool with_jobs);

#endif
