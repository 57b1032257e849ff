/* One call's input and output. */
#ifndef PAN_SCAN_JOB_H
#define PAN_SCAN_JOB_H

#include "match/record.h"
#include "pandemonium.h"

typedef struct {
    const uint8_t *data;
    size_t length;
    pan_framing framing;
    pan_mode mode;
    pan_hit_fn on_hit;
    void *context;
    uint64_t offset;  /* of `data` in its stream */
    uint64_t records; /* that end before `counted` */
    size_t counted;
    pan_status status; /* not PAN_OK: the job ends */
    bool gave_up;
} pan_job;

static inline bool pan_job_is_valid(const pan_job *job)
{
    return (job->data != NULL || job->length == 0) && job->on_hit != NULL &&
           (unsigned)job->mode <= PAN_MODE_CLASSIFY;
}

static inline pan_status pan_job_outcome(const pan_job *job)
{
    return job->status == PAN_OK && job->gave_up ? PAN_ERROR_GAVE_UP : job->status;
}

#endif
