/* Chunks to whole records. Only a record that spans chunks is copied; the rest is scanned in place.
 */
#include <stdlib.h>
#include <string.h>

#include "api/scratch.h"
#include "scan/scan.h"

struct pan_stream {
    const pan_set *set;
    pan_bytes unfinished;
    uint64_t offset, records; /* of what has been scanned */
    pan_status ended;         /* not PAN_OK: input is ignored until the stream is finished */
};

pan_status pan_stream_new(const pan_set *set, pan_stream **stream)
{
    if (stream != NULL) {
        *stream = NULL;
    }
    if (set == NULL || stream == NULL) {
        return PAN_ERROR_ARGUMENT;
    }
    *stream = calloc(1, sizeof **stream);
    if (*stream == NULL) {
        return PAN_ERROR_MEMORY;
    }
    (*stream)->set = set;
    return PAN_OK;
}

void pan_stream_free(pan_stream *stream)
{
    if (stream != NULL) {
        free(stream->unfinished.items);
        free(stream);
    }
}

static pan_status check(const pan_stream *stream, pan_scratch *scratch, const pan_job *job)
{
    if (stream == NULL || scratch == NULL || !pan_job_is_valid(job)) {
        return PAN_ERROR_ARGUMENT;
    }
    return scratch->set != stream->set || atomic_load(&scratch->busy) ? PAN_ERROR_MISUSE : PAN_OK;
}

/* Scans the stream's next whole records, and tells whether PCRE2 gave up on any. */
static bool scan_part(pan_stream *stream, pan_scratch *scratch, pan_job job, const uint8_t *data,
                      size_t length)
{
    if (stream->ended != PAN_OK || length == 0) {
        return false;
    }
    uint8_t separator = stream->set->options.separator;
    job.data = data;
    job.length = length;
    job.framing = pan_framing_of(stream->set);
    job.offset = stream->offset;
    job.records = stream->records;
    if (!pan_enter(scratch)) {
        stream->ended = PAN_ERROR_MISUSE;
        return false;
    }
    pan_run_job(&scratch->scanner, &job);
    pan_leave(scratch);
    stream->ended = job.status;
    stream->offset += length;
    /* Counted whatever this scratch wants, as the next chunk may come with another. */
    stream->records = job.records + scratch->scanner.reporter.kernel->count_byte(
                                        data + job.counted, length - job.counted, separator);
    return job.gave_up;
}

static void keep(pan_stream *stream, const uint8_t *data, size_t length)
{
    if (stream->ended == PAN_OK && !pan_append(&stream->unfinished, data, length)) {
        stream->ended = PAN_ERROR_MEMORY;
    }
}

static bool scan_kept(pan_stream *stream, pan_scratch *scratch, pan_job job)
{
    bool gave_up =
        scan_part(stream, scratch, job, stream->unfinished.items, stream->unfinished.count);
    stream->unfinished.count = 0;
    return gave_up;
}

static pan_status outcome(const pan_stream *stream, bool gave_up)
{
    return stream->ended == PAN_OK && gave_up ? PAN_ERROR_GAVE_UP : stream->ended;
}

pan_status pan_stream_push(pan_stream *stream, pan_scratch *scratch, const void *chunk,
                           size_t length, pan_mode mode, pan_hit_fn on_hit, void *context)
{
    pan_job job = {
        .data = chunk, .length = length, .mode = mode, .on_hit = on_hit, .context = context};
    pan_status status = check(stream, scratch, &job);
    if (status != PAN_OK || length == 0) {
        return status != PAN_OK ? status : stream->ended;
    }
    const uint8_t *data = chunk;
    const uint8_t *end = data + length;
    int separator = stream->set->options.separator;
    const uint8_t *last = memrchr(data, separator, length);
    bool gave_up = false;
    if (last != NULL && stream->unfinished.count > 0) {
        const uint8_t *first = pan_record_end(separator, data, last);
        keep(stream, data, (size_t)(first + 1 - data));
        gave_up = scan_kept(stream, scratch, job);
        data = first + 1;
    }
    if (last != NULL) {
        gave_up |= scan_part(stream, scratch, job, data, (size_t)(last + 1 - data));
        data = last + 1;
    }
    keep(stream, data, (size_t)(end - data));
    return outcome(stream, gave_up);
}

pan_status pan_stream_finish(pan_stream *stream, pan_scratch *scratch, pan_mode mode,
                             pan_hit_fn on_hit, void *context)
{
    pan_job job = {.mode = mode, .on_hit = on_hit, .context = context};
    pan_status status = check(stream, scratch, &job);
    if (status != PAN_OK) {
        return status;
    }
    status = outcome(stream, scan_kept(stream, scratch, job));
    stream->offset = stream->records = 0;
    stream->ended = PAN_OK;
    return status;
}
