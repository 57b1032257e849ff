/* The scan loop. Each block is swept, then harvested; the core reports record by record, and the
 * sweeps' findings are merged in as it passes them. A record with neither costs nothing here. */
#include <string.h>

#include "base/hash.h"
#include "scan/scratch.h"

enum {
    HARVEST_BLOCK_BYTES = 128 * 1024, /* with nothing to sweep */
    CACHE_LINE = 64,
    END_PREFETCH = 6 * CACHE_LINE,
    SHUFFLED_BLOCK_BYTES = 2048,
    /* A record is swept once its hits have cost what that will: every so many are counted up. */
    FLOOD_CHECK = 4096,
    SWEPT_BYTES_PER_HIT = 128,
    SWEEPS_PER_WORD = 16, /* a word without an outline is searched for by PCRE2 instead */
    /* Starting the core again after a decided record pays when this much of it is left. */
    WORTH_SKIPPING = 2048
};

typedef struct {
    pan_scratch *scratch;
    const pan_trigger *triggers;
    const pan_byte_set *guards;
    const uint8_t *begin, *end;    /* of the block */
    const uint8_t *open_from;      /* the first record not yet opened */
    const uint8_t *harvested_from; /* where the core was last started */
    bool is_open;
    bool skipping;  /* the core was stopped, to go on after the open record */
    bool cut_short; /* the block ends with the last record opened */
} block_scan;

static const uint8_t *record_start(const block_scan *scan, const uint8_t *inside)
{
    return pan_record_start(scan->scratch->job.separator, scan->open_from, inside);
}

static void open_record(block_scan *scan, const uint8_t *begin, const uint8_t *end)
{
    pan_scratch *scratch = scan->scratch;
    bool hides_cr = end > begin && end[-1] == '\r' && scratch->job.separator == '\n' &&
                    scratch->set->options.crlf;
    scratch->record = (pan_record){.begin = begin,
                                   .end = end,
                                   .visible_end = end - hides_cr,
                                   .serial = scratch->record.serial + 1,
                                   .hits_before = scratch->tuning.hits,
                                   .cutoff = UINT32_MAX};
    scratch->walk.begin = begin;
    scratch->candidates.count = scratch->windows.count = 0;
    scan->is_open = true;
    scan->open_from = end + 1;
    /* There is more than one only if the input changed since the sweep. */
    while (scratch->found.next_end <= (size_t)(end - scan->begin)) {
        pan_take_findings(scratch);
    }
}

/* False if the block is not to go on. */
static bool close_record(block_scan *scan)
{
    pan_scratch *scratch = scan->scratch;
    if (scan->is_open && scratch->status == PAN_OK &&
        (scratch->candidates.count > 0 || scratch->record.odd != 0)) {
        pan_report_record(scratch);
    }
    scan->cut_short |= scratch->switched || scratch->status != PAN_OK;
    scan->is_open = false;
    return !scan->cut_short;
}

/* Reports all records that end before `offset` of the block. */
static bool report_before(block_scan *scan, size_t offset)
{
    bool going = close_record(scan);
    while (going && scan->scratch->found.next_end < offset) {
        const uint8_t *end = scan->begin + scan->scratch->found.next_end;
        open_record(scan, record_start(scan, end), end);
        going = close_record(scan);
    }
    return going;
}

static bool is_refused_by_guards(const block_scan *scan, const pan_trigger *trigger,
                                 const uint8_t *start, const uint8_t *stop)
{
    return (stop < scan->end && !pan_set_has(&scan->guards[trigger->guards[PAN_FORWARD]], *stop)) ||
           (start > scan->begin &&
            !pan_set_has(&scan->guards[trigger->guards[PAN_BACKWARD]], start[-1]));
}

static bool is_flooded(const pan_scratch *scratch)
{
    size_t length = (size_t)(scratch->record.end - scratch->record.begin);
    uint64_t hits = scratch->tuning.hits - scratch->record.hits_before;
    size_t sweeps = scratch->set->patterns.count + SWEEPS_PER_WORD * scratch->set->bare_words;
    return hits >= FLOOD_CHECK && hits / sweeps > length / SWEPT_BYTES_PER_HIT;
}

static int on_fragment(void *context, uint32_t id, uint64_t start, uint64_t end)
{
    block_scan *scan = context;
    pan_scratch *scratch = scan->scratch;
    const uint8_t *at = scan->harvested_from + start;
    const uint8_t *stop = scan->harvested_from + end;
    const pan_trigger *trigger = &scan->triggers[id];
    scratch->tuning.hits++;
    /* Of a flood that the guards refuse, enough gets through to be noticed. */
    if (is_refused_by_guards(scan, trigger, at, stop) && scratch->tuning.hits % FLOOD_CHECK != 0) {
        return 0;
    }
    if (at >= scan->open_from) {
        if (!report_before(scan, (size_t)(at - scan->begin))) {
            return 1;
        }
        open_record(scan, record_start(scan, at),
                    pan_record_end(scratch->job.separator, at, scan->end));
    }
    pan_follow_hit(scratch, trigger, at, stop);
    bool flooded = scratch->tuning.hits % FLOOD_CHECK == 0 && is_flooded(scratch);
    if (flooded) {
        pan_sweep_whole_record(scratch);
    }
    scan->skipping =
        flooded || (scratch->record.cutoff == 0 && scratch->record.end - at > WORTH_SKIPPING);
    return scan->skipping || scratch->status != PAN_OK;
}

static bool needs_sweeps(const pan_scratch *scratch)
{
    return scratch->tuning.routing->swept.count > 0 || pan_has_odd_records(&scratch->set->outlines);
}

/* Returns how much of the block is done with: all of it, or its first records. */
static size_t harvest_block(pan_scratch *scratch, pan_subject block)
{
    block_scan scan = {.scratch = scratch,
                       .triggers = scratch->tuning.routing->triggers.items,
                       .guards = (const void *)scratch->tuning.routing->guards.bytes.items,
                       .begin = block.text,
                       .end = block.text + block.length,
                       .open_from = block.text};
    for (bool going = scratch->tuning.core != NULL; going;) {
        scan.harvested_from = scan.open_from;
        scan.skipping = false;
        (void)bouma2_scan(scratch->tuning.core, scan.open_from, (size_t)(scan.end - scan.open_from),
                          on_fragment, &scan);
        going = scan.skipping && scan.open_from < scan.end && scratch->status == PAN_OK;
    }
    if (scratch->status == PAN_OK && report_before(&scan, block.length + 1)) {
        return block.length;
    }
    return (size_t)(scan.open_from - block.text) - 1;
}

static size_t block_size(const pan_scratch *scratch)
{
    const pan_routing *routing = scratch->tuning.routing;
    if (routing->shuffle != 0) {
        return pan_min(pan_mix(routing->shuffle, scratch->record.serial) % SHUFFLED_BLOCK_BYTES,
                       scratch->found.block_bytes);
    }
    return needs_sweeps(scratch) ? scratch->found.block_bytes : HARVEST_BLOCK_BYTES;
}

/* The whole records from `at` that fit in a block, or else one long record. */
static pan_subject next_block(const pan_scratch *scratch, size_t at, size_t end)
{
    const uint8_t *text = scratch->job.data + at;
    int separator = scratch->job.separator;
    size_t size = block_size(scratch);
    if (end - at <= size || separator == PAN_NO_SEPARATOR) {
        return (pan_subject){text, end - at};
    }
    /* The end of the block after this one will be looked for before any of it has been read. */
    size_t ahead = pan_min(2 * size, end - at);
    for (size_t back = 1; back < pan_min(ahead, END_PREFETCH); back += CACHE_LINE) {
        __builtin_prefetch(text + ahead - back);
    }
    const uint8_t *cut = memrchr(text, separator, size);
    cut = cut != NULL ? cut : pan_record_end(separator, text + size, text + (end - at));
    return (pan_subject){text, (size_t)(cut - text)};
}

static void scan_records(pan_scratch *scratch)
{
    const pan_job *job = &scratch->job;
    bool terminated = job->length > 0 && job->data[job->length - 1] == job->separator;
    if (job->length == 0 && job->separator != PAN_NO_SEPARATOR) {
        return;
    }
    size_t end = job->length - terminated;
    for (size_t at = 0; at <= end && scratch->status == PAN_OK;) {
        pan_subject block = next_block(scratch, at, end);
        scratch->switched = false;
        scratch->found.next_end = SIZE_MAX;
        if (needs_sweeps(scratch) && !pan_sweep_block(scratch, block)) {
            continue;
        }
        block.length = harvest_block(scratch, block);
        at += block.length + 1;
        if (scratch->status == PAN_OK) {
            pan_tune(&scratch->tuning, scratch->set, block);
        }
    }
}

pan_status pan_run_job(pan_scratch *scratch, pan_job *job)
{
    if (scratch == NULL || !pan_job_is_valid(job)) {
        return PAN_ERROR_ARGUMENT;
    }
    if (atomic_exchange_explicit(&scratch->busy, true, memory_order_acquire)) {
        return PAN_ERROR_MISUSE;
    }
    scratch->job = *job;
    if (job->data == NULL) {
        scratch->job.data = (const uint8_t *)"";
    }
    scratch->walk.floor = scratch->job.data;
    scratch->walk.ceiling = scratch->job.data + job->length;
    scratch->status = PAN_OK;
    scratch->gave_up = false;
    scratch->found.block_bytes = PAN_BLOCK_BYTES - 1;
    scan_records(scratch);
    *job = scratch->job;
    pan_status status =
        scratch->status == PAN_OK && scratch->gave_up ? PAN_ERROR_GAVE_UP : scratch->status;
    atomic_store_explicit(&scratch->busy, false, memory_order_release);
    return status;
}

pan_status pan_match(pan_scratch *scratch, const void *subject, size_t length, pan_mode mode,
                     pan_hit_fn on_hit, void *context)
{
    pan_job job = {subject, length, PAN_NO_SEPARATOR, mode, on_hit, context, 0, 0, 0};
    return pan_run_job(scratch, &job);
}

pan_status pan_scan(pan_scratch *scratch, const void *data, size_t length, pan_mode mode,
                    pan_hit_fn on_hit, void *context)
{
    int separator = scratch != NULL ? scratch->set->options.separator : 0;
    pan_job job = {data, length, separator, mode, on_hit, context, 0, 0, 0};
    return pan_run_job(scratch, &job);
}
