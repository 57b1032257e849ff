/* The calls that match what the caller has in memory. */
#include "api/scratch.h"
#include "scan/scan.h"

/* Subjects are joined up to this size, and longer ones gain nothing by it. */
enum {
    JOINED_BYTES = PAN_BLOCK_BYTES - 1,
    LONGEST_JOINED = PAN_BLOCK_BYTES / 2
};

static const pan_framing one_record = {PAN_NO_SEPARATOR, false};

static inline pan_status run(pan_scratch *scratch, pan_job *job)
{
    if (scratch == NULL || !pan_job_is_valid(job)) {
        return PAN_ERROR_ARGUMENT;
    }
    if (!pan_enter(scratch)) {
        return PAN_ERROR_MISUSE;
    }
    pan_run_job(&scratch->scanner, job);
    pan_leave(scratch);
    return pan_job_outcome(job);
}

pan_status pan_match(pan_scratch *scratch, const void *subject, size_t length, pan_mode mode,
                     pan_hit_fn on_hit, void *context)
{
    pan_job job = {subject, length, one_record, mode, on_hit, context, 0, 0, 0, PAN_OK, false};
    return run(scratch, &job);
}

pan_status pan_scan(pan_scratch *scratch, const void *data, size_t length, pan_mode mode,
                    pan_hit_fn on_hit, void *context)
{
    pan_framing framing = scratch != NULL ? pan_framing_of(scratch->set) : one_record;
    pan_job job = {data, length, framing, mode, on_hit, context, 0, 0, 0, PAN_OK, false};
    return run(scratch, &job);
}

/* Subjects are scanned as the records of one buffer, and hits are pointed back at them. */
typedef struct {
    const void *const *subjects;
    const size_t *lengths;
    pan_hit_fn on_hit;
    void *context;
    size_t subject;  /* the last that had a hit, or the first of the buffer */
    uint64_t offset; /* of that, in the buffer */
} batch;

static pan_action on_joined_hit(void *context, const pan_hit *found)
{
    batch *many = context;
    while (many->offset < found->record_offset) {
        many->offset += many->lengths[many->subject++] + 1;
    }
    pan_hit hit = *found;
    hit.subject = many->subject;
    hit.record = many->subjects[hit.subject] != NULL ? many->subjects[hit.subject] : "";
    hit.record_offset = 0;
    hit.record_number = found->record_number != 0 ? hit.subject + 1 : 0;
    return many->on_hit(many->context, &hit);
}

/* Joins subjects from `first` on while they fit, and returns how many. */
static size_t join(pan_scratch *scratch, const batch *many, size_t first, size_t count)
{
    pan_bytes *joined = &scratch->joined;
    size_t next = first;
    for (joined->count = 0; next < count; next++) {
        size_t length = many->lengths[next];
        if (length > LONGEST_JOINED || joined->count + length >= JOINED_BYTES) {
            break;
        }
        uint8_t *copy = joined->items + joined->count;
        if (length > 0 &&
            memchr(memcpy(copy, many->subjects[next], length), PAN_JOINING_BYTE, length) != NULL) {
            break;
        }
        copy[length] = PAN_JOINING_BYTE;
        joined->count += length + 1;
    }
    return next - first;
}

static pan_status run_batch(pan_scratch *scratch, batch *many, size_t count, pan_mode mode)
{
    scratch->joined.count = 0;
    if (!pan_reserve(&scratch->joined, JOINED_BYTES)) {
        return PAN_ERROR_MEMORY;
    }
    pan_job job = {.mode = mode, .on_hit = on_joined_hit, .context = many};
    for (size_t first = 0, taken = 0; first < count && job.status == PAN_OK; first += taken) {
        taken = join(scratch, many, first, count);
        bool alone = taken <= 1;
        taken += taken == 0;
        job.data = alone ? many->subjects[first] : scratch->joined.items;
        job.length = alone ? many->lengths[first] : scratch->joined.count;
        job.framing = alone ? one_record : (pan_framing){PAN_JOINING_BYTE, false};
        job.records = job.counted = 0;
        many->subject = first;
        many->offset = 0;
        pan_run_job(&scratch->scanner, &job);
    }
    return pan_job_outcome(&job);
}

pan_status pan_match_many(pan_scratch *scratch, const void *const *subjects, const size_t *lengths,
                          size_t count, pan_mode mode, pan_hit_fn on_hit, void *context)
{
    bool valid = scratch != NULL && (count == 0 || (subjects != NULL && lengths != NULL)) &&
                 pan_job_is_valid(&(pan_job){.mode = mode, .on_hit = on_hit});
    for (size_t i = 0; valid && i < count; i++) {
        valid = subjects[i] != NULL || lengths[i] == 0;
    }
    if (!valid) {
        return PAN_ERROR_ARGUMENT;
    }
    if (!pan_enter(scratch)) {
        return PAN_ERROR_MISUSE;
    }
    pan_status status =
        run_batch(scratch, &(batch){subjects, lengths, on_hit, context, 0, 0}, count, mode);
    pan_leave(scratch);
    return status;
}
