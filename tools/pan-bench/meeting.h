/* All the races on one workload: builds the engines, finds the truth, and runs each job. */
#ifndef PAN_BENCH_MEETING_H
#define PAN_BENCH_MEETING_H

#include "race.h"

typedef struct {
    const bool *engines; /* which of the table's are chosen */
    unsigned jobs;       /* JOB_BITs */
    bool names_jobs;     /* the rows say which job they are of */
    bool fills_cache;    /* and times nothing */
    race_rules rules;
} programme;

bool programme_covers(const programme *plan, workload_kind kind);

/* Prints the rows. False if one of our own engines failed or counted wrongly. */
bool hold_meeting(const programme *plan, workload *work);

#endif
