/* A scratch starts with the set's plan. It keeps a sample of all that it scans, plans afresh once
 * that is likely to pay, and takes the new plan up only if it wins a trial. */
#ifndef PAN_SCAN_TUNING_H
#define PAN_SCAN_TUNING_H

#include "plan/routing.h"
#include "scan/course.h"
#include "scan/sample.h"
#include "scan/tally.h"

/* Counted input and work. */
typedef struct {
    double bytes, blocks, work;
    double building; /* of the screens' states; not in `work` */
} pan_load;

/* Two courses take turns on the input. */
typedef struct {
    pan_course *rival; /* NULL between trials */
    pan_load loads[2]; /* of the holder, and of the rival */
    unsigned turns;
} pan_trial;

typedef struct {
    const pan_catalog *catalog;
    const pan_options *options;
    pan_tally *tally;
    bool enabled;
    pan_course courses[3]; /* the set's, and up to two of its own */
    pan_course *holder;    /* the best so far */
    pan_course *current;   /* the holder, or during its turn the rival */
    pan_sample sample;
    pan_experience *experience; /* by pattern; NULL until there is any */
    uint64_t bytes, blocks;     /* of this turn */
    uint64_t turn_bytes;        /* at which it ends */
    pan_automaton_work before;  /* the running totals when it began */
    uint64_t vain_before;
    pan_load held;   /* the holder's, since the patterns' work was last cleared */
    pan_load recent; /* the same, fading */
    double all_bytes;
    pan_trial trial;
    double waste, patience; /* work that a new plan might save, and at how much to make one */
    double winning_rate;    /* the holder's work for each byte in its last trial */
    double trial_credit;    /* work to be done before the set's plan may be tried again */
} pan_tuning;

/* The first three members must be set and the rest zeroed. It must be released even after this
 * fails for lack of memory. */
bool pan_tuning_open(pan_tuning *tuning, const pan_plan *plan);
void pan_tuning_release(pan_tuning *tuning);
size_t pan_tuning_bytes(const pan_tuning *tuning);

/* Off, it keeps the best plan that it has, but goes on counting and sampling. */
void pan_enable_tuning(pan_tuning *tuning, bool enabled);

/* What has been learnt, for a plan with these options. False if memory runs out. */
bool pan_gather_evidence(pan_tuning *tuning, pan_options *options, pan_evidence *evidence);

/* Short of memory it keeps the plan that it has. */
void pan_end_turn(pan_tuning *tuning);

/* Call after each block. It may change `current`. */
static inline void pan_tune(pan_tuning *tuning, pan_subject scanned)
{
    pan_take_sample(&tuning->sample, scanned);
    tuning->bytes += scanned.length + 1;
    tuning->blocks++;
    if (tuning->bytes >= tuning->turn_bytes) {
        pan_end_turn(tuning);
    }
}

#endif
