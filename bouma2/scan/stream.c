/*
 * Streams. An occurrence that ends in a chunk either lies within it, or starts in the tail of what
 * came before. The second kind is found in the seam: that tail joined to the chunk's head.
 */
#include "scan/scan.h"

struct bouma2_stream {
    const bouma2_matcher *matcher;
    b2_selector selector;
    uint64_t offset;  /* of the next chunk */
    size_t reach;     /* the longest word's length, less one */
    size_t tail_size; /* at most `reach` */
    bool stopped, in_use;
    uint8_t seam[]; /* twice `reach` */
};

/* Passes on the occurrences that end after `boundary` and start before `start_limit`. */
typedef struct {
    const b2_sink *sink;
    uint64_t boundary, start_limit;
} seam_filter;

static int filter_seam(void *context, uint32_t id, uint64_t start, uint64_t end)
{
    const seam_filter *filter = context;
    if (end <= filter->boundary || start >= filter->start_limit) {
        return 0;
    }
    return filter->sink->on_match(filter->sink->context, id, start, end);
}

bouma2_status bouma2_stream_new(const bouma2_matcher *matcher, bouma2_stream **stream)
{
    if (stream == NULL) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    *stream = NULL;
    if (matcher == NULL) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    size_t reach = b2_max(matcher->words.longest, 1) - 1;
    bouma2_stream *made = calloc(1, sizeof *made + 2 * reach);
    if (made == NULL || !b2_selector_init(&made->selector, matcher)) {
        bouma2_stream_free(made);
        return BOUMA2_ERROR_MEMORY;
    }
    made->matcher = matcher;
    made->reach = reach;
    *stream = made;
    return BOUMA2_OK;
}

void bouma2_stream_free(bouma2_stream *stream)
{
    if (stream != NULL) {
        b2_selector_release(&stream->selector);
        free(stream);
    }
}

static bool scan_chunk(bouma2_stream *stream, bouma2_scratch *scratch, const uint8_t *chunk,
                       size_t length, const b2_sink *sink)
{
    bool fits_in_seam = length <= stream->reach;
    size_t head_size = b2_min(length, stream->reach);
    size_t seam_size = stream->tail_size + head_size;
    memcpy(stream->seam + stream->tail_size, chunk, head_size);
    seam_filter filter = {sink, stream->offset, fits_in_seam ? UINT64_MAX : stream->offset};
    b2_sink seam_sink = {filter_seam, &filter, stream->offset - stream->tail_size, sink->gate};
    if (!b2_scan(scratch, stream->seam, seam_size, 0, seam_size, &seam_sink) ||
        (!fits_in_seam && !b2_scan(scratch, chunk, length, 0, length, sink))) {
        return false;
    }
    const uint8_t *end = fits_in_seam ? stream->seam + seam_size : chunk + length;
    stream->tail_size = b2_min(seam_size, stream->reach);
    memmove(stream->seam, end - stream->tail_size, stream->tail_size);
    stream->offset += length;
    return true;
}

static bool push(bouma2_stream *stream, bouma2_scratch *scratch, const uint8_t *chunk,
                 size_t length, bouma2_match_fn on_match, void *context)
{
    b2_scratch_observe(scratch, chunk, length);
    b2_sink sink = b2_selector_open(&stream->selector, on_match, context, stream->offset);
    return scan_chunk(stream, scratch, chunk, length, &sink) &&
           (!stream->matcher->settings.leftmost_longest ||
            b2_leftmost_advance(&stream->selector.leftmost, stream->offset));
}

bouma2_status bouma2_stream_push(bouma2_stream *stream, bouma2_scratch *scratch, const void *chunk,
                                 size_t length, bouma2_match_fn on_match, void *context)
{
    if (stream == NULL || on_match == NULL) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    bouma2_status status = b2_scratch_enter(scratch, chunk, length);
    if (status != BOUMA2_OK) {
        return status;
    }
    if (scratch->matcher != stream->matcher || stream->in_use) {
        b2_scratch_leave(scratch);
        return BOUMA2_ERROR_MISUSE;
    }
    if (!stream->stopped && length != 0) {
        stream->in_use = true;
        stream->stopped = !push(stream, scratch, chunk, length, on_match, context);
        stream->in_use = false;
    }
    b2_scratch_leave(scratch);
    return stream->stopped ? BOUMA2_STOPPED : BOUMA2_OK;
}

bouma2_status bouma2_stream_finish(bouma2_stream *stream, bouma2_match_fn on_match, void *context)
{
    if (stream == NULL || on_match == NULL) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    if (stream->in_use) {
        return BOUMA2_ERROR_MISUSE;
    }
    stream->in_use = true;
    (void)b2_selector_open(&stream->selector, on_match, context, stream->offset);
    bool finished = b2_selector_close(&stream->selector, !stream->stopped) || stream->stopped;
    stream->offset = 0;
    stream->tail_size = 0;
    stream->stopped = false;
    stream->in_use = false;
    return finished ? BOUMA2_OK : BOUMA2_STOPPED;
}
