/* Each block is swept, and then searched by the core, which reports record by record. What the
 * sweeps found is merged in as it passes. Unless there is a screen to run, a record with no finding
 * and no sighting costs nothing here. */
#include "scan/scan.h"

#include "base/hash.h"
#include "base/inlining.h"

enum {
    UNSWEPT_BLOCK_BYTES = 128 * 1024,
    CACHE_LINE = 64,
    END_PREFETCH = 6 * CACHE_LINE,
    SHUFFLED_BLOCK_BYTES = 2048,
    SHUFFLED_SIGHTINGS = 4,
    /* A record is swept once its sightings have cost what that will: every so many are counted. */
    FLOOD_CHECK = 4096,
    SWEPT_BYTES_PER_SIGHTING = 128,
    SWEEPS_PER_WORD = 16, /* a word without an outline is searched for instead */
    /* Starting the core again after a decided record pays when this much of it is left. */
    WORTH_SKIPPING = 2048,
    SHORTEST_RANGED_RECORD = 512
};

typedef struct {
    pan_scanner *scanner;
    pan_job *job;
    pan_course *course;
    const pan_trigger *triggers;
    const pan_byte_set *guards;
    const uint8_t *begin, *end; /* of the block */
    const uint8_t *record;      /* the open one, or NULL */
    const uint8_t *open_from;   /* the first record not yet opened */
    const uint8_t *core_from;   /* where the core was last started */
    size_t doubt;               /* offset at which a record may be unusual, or SIZE_MAX */
    uint64_t sightings_before;  /* the tally's count when the record was opened */
    uint32_t most_sightings;    /* that may wait */
    pan_screening *screening;   /* for every record, or NULL */
    pan_screening *later;       /* or NULL; for those with no match below the first's horizon */
    bool skipping;              /* the core was stopped, to go on after the open record */
    bool cut_short;             /* the block ends with the last record opened */
} block_scan;

static void find_doubt(block_scan *scan)
{
    size_t from = (size_t)(scan->open_from - scan->begin);
    size_t length = (size_t)(scan->end - scan->begin);
    size_t found = from > length ? SIZE_MAX
                                 : pan_find_unusual(&scan->scanner->look,
                                                    (pan_subject){scan->open_from, length - from},
                                                    scan->job->framing.separator);
    scan->doubt = found == SIZE_MAX ? found : from + found;
}

/* Opens the record that holds `inside`, or ends there. */
PAN_OUT_OF_LINE static void open_record(block_scan *scan, const uint8_t *inside)
{
    pan_scanner *scanner = scan->scanner;
    const pan_job *job = scan->job;
    const uint8_t *begin = inside == scan->open_from
                               ? inside
                               : pan_record_start(job->framing.separator, scan->open_from, inside);
    const uint8_t *end = inside < scan->end && *inside == job->framing.separator
                             ? inside
                             : pan_record_end(job->framing.separator, inside, scan->end);
    scanner->record = (pan_record){.begin = begin,
                                   .end = end,
                                   .visible_end = pan_visible_end(job->framing, begin, end),
                                   .floor = job->data,
                                   .ceiling = job->data + job->length,
                                   .serial = scanner->record.serial + 1};
    pan_clear_candidates(&scanner->candidates);
    scan->record = begin;
    scan->open_from = end + 1;
    scan->sightings_before = scanner->tally.sightings;
    if (scan->doubt <= (size_t)(end - scan->begin)) {
        scanner->record.unusual =
            pan_how_unusual(&scanner->look, (pan_subject){begin, (size_t)(end - begin)});
        find_doubt(scan);
    }
    /* There is more than one only if the input changed since the sweep. */
    while (scanner->found.next_end <= (size_t)(end - scan->begin)) {
        pan_take_findings(&scanner->found, (size_t)(begin - scan->begin), (size_t)(end - begin));
    }
    if (scan->screening != NULL && scanner->candidates.cutoff != 0) {
        pan_screen_record(scan->screening, &scanner->machines, &scanner->record,
                          &scanner->candidates);
    }
}

PAN_OUT_OF_LINE static void report_first_by_stages(const block_scan *scan)
{
    pan_scanner *scanner = scan->scanner;
    pan_reporter *reporter = &scanner->reporter;
    const pan_candidates *candidates = &scanner->candidates;
    uint32_t horizon = scan->screening->horizon;
    pan_begin_report(reporter, scan->record);
    uint32_t first =
        candidates->list.count > 0 ? pan_report_first(reporter, 0, horizon) : PAN_NO_PATTERN;
    if (first == PAN_NO_PATTERN && scan->later != NULL && pan_record_goes_on(reporter)) {
        pan_relist_candidates(&scanner->candidates);
        pan_screen_record(scan->later, &scanner->machines, &scanner->record, &scanner->candidates);
        first = candidates->failed ? first : pan_report_first(reporter, horizon, PAN_NO_PATTERN);
    }
    pan_note_first(&scanner->horizon, first, scanner->tuning.enabled);
}

/* False if the block is not to go on. */
static bool close_record(block_scan *scan)
{
    pan_scanner *scanner = scan->scanner;
    pan_candidates *candidates = &scanner->candidates;
    if (scan->record == NULL) {
        return !scan->cut_short;
    }
    if (scanner->record.unusual != 0 && candidates->cutoff != 0) {
        pan_take_second_look(&scanner->look, scan->course, &scanner->record);
    }
    if (scan->screening != NULL && pan_wants_first(candidates->mode) && !candidates->failed) {
        report_first_by_stages(scan);
    } else if (candidates->list.count > 0 && !candidates->failed) {
        pan_begin_report(&scanner->reporter, scan->record);
        pan_report_record(&scanner->reporter, &scanner->searches);
    }
    if (candidates->failed) {
        scan->job->status = PAN_ERROR_MEMORY;
    }
    scan->record = NULL;
    scan->cut_short |= scanner->switched || scan->job->status != PAN_OK;
    return !scan->cut_short;
}

/* An offset in the next record that must be opened, sightings or none; else SIZE_MAX. */
static size_t next_due(const block_scan *scan)
{
    if (scan->open_from > scan->end) {
        return SIZE_MAX;
    }
    return scan->screening != NULL ? (size_t)(scan->open_from - scan->begin)
                                   : pan_min(scan->scanner->found.next_end, scan->doubt);
}

/* Reports the records before the one that holds `offset` of the block, which it may open. */
PAN_OUT_OF_LINE static bool report_before(block_scan *scan, size_t offset)
{
    while (scan->open_from <= scan->begin + offset && close_record(scan)) {
        open_record(scan, scan->begin + pan_min(next_due(scan), offset));
    }
    return !scan->cut_short;
}

static bool is_refused_by_guards(const block_scan *scan, const pan_trigger *trigger,
                                 const uint8_t *start, const uint8_t *stop)
{
    return (stop < scan->end && !pan_set_has(&scan->guards[trigger->guards[PAN_FORWARD]], *stop)) ||
           (start > scan->begin &&
            !pan_set_has(&scan->guards[trigger->guards[PAN_BACKWARD]], start[-1]));
}

static bool is_flooded(const block_scan *scan)
{
    const pan_catalog *catalog = scan->scanner->catalog;
    uint64_t sightings = scan->scanner->tally.sightings - scan->sightings_before;
    size_t sweeps = catalog->patterns.count + SWEEPS_PER_WORD * catalog->bare_words;
    return sightings >= FLOOD_CHECK &&
           sightings / sweeps >
               pan_record_length(&scan->scanner->record) / SWEPT_BYTES_PER_SIGHTING;
}

/* The rest of the record's sightings will not be seen, so any pattern may match anywhere. */
PAN_OUT_OF_LINE static void give_up_sightings(const block_scan *scan)
{
    const pan_catalog *catalog = scan->scanner->catalog;
    for (uint32_t i = 0; i < catalog->patterns.count; i++) {
        bool sighted = (catalog->patterns.items[i].traits & PAN_TRAIT_WORD) ||
                       pan_note_of(scan->course->plan, i).route == PAN_ROUTE_WALK;
        pan_candidate *candidate =
            sighted ? pan_candidate_for(&scan->scanner->candidates, i, PAN_ANYWHERE) : NULL;
        if (candidate != NULL) {
            candidate->unsighted = true;
            candidate->first_range = 0;
            candidate->where.last = SIZE_MAX;
        }
    }
}

static void take_sighting(const block_scan *scan, pan_sighting sighting)
{
    pan_scanner *scanner = scan->scanner;
    pan_candidates *candidates = &scanner->candidates;
    const pan_trigger *trigger = sighting.trigger;
    size_t length = pan_length_for(&scanner->record, trigger->traits);
    size_t least = pan_earliest_start(trigger, sighting.start);
    if (length / PAN_LENGTH_UNIT < trigger->least_length ||
        sighting.start + sighting.length > length ||
        ((trigger->traits & PAN_TRAIT_ANCHORED) && least > 0)) {
        return;
    }
    pan_candidate *candidate = pan_candidate_for(candidates, trigger->pattern,
                                                 (pan_whereabouts){least, sighting.start, 0});
    if (candidate == NULL) {
        return;
    }
    candidate->where.last = pan_max(candidate->where.last, sighting.start);
    if (length >= SHORTEST_RANGED_RECORD &&
        (scanner->catalog->patterns.items[trigger->pattern].flags & PAN_LITERAL)) {
        pan_note_range(candidates, candidate, (pan_range){least, sighting.start, 0});
    }
    if (candidate->verdict != PAN_UNDECIDED || candidate->unsighted) {
        return;
    }
    if (trigger->before == PAN_NO_NODE && trigger->after == PAN_NO_NODE) {
        pan_settle(candidates, candidate, trigger->traits & PAN_TRAIT_EXACT ? PAN_YES : PAN_MAYBE);
        return;
    }
    pan_add_sighting(candidates, candidate, sighting);
    if (candidates->last_sighting >= scan->most_sightings ||
        (candidates->mode == PAN_MODE_ANY && length > WORTH_SKIPPING)) {
        pan_follow_sightings(&scanner->judge);
    }
}

PAN_OUT_OF_LINE static int on_guarded_fragment(block_scan *scan, const pan_trigger *trigger,
                                               const uint8_t *at, uint32_t length)
{
    pan_scanner *scanner = scan->scanner;
    if (at >= scan->open_from && !report_before(scan, (size_t)(at - scan->begin))) {
        return 1;
    }
    if (at >= scan->record) {
        take_sighting(scan, (pan_sighting){trigger, (size_t)(at - scan->record), length, 0});
    }
    if (scanner->tally.sightings % FLOOD_CHECK == 0 && is_flooded(scan)) {
        give_up_sightings(scan);
        scan->skipping = true;
    }
    scan->skipping |= scanner->candidates.cutoff == 0 && scan->open_from - at > WORTH_SKIPPING;
    return scan->skipping;
}

static int on_fragment(void *context, uint32_t id, uint64_t start, uint64_t end)
{
    block_scan *scan = context;
    pan_scanner *scanner = scan->scanner;
    const uint8_t *at = scan->core_from + start;
    const pan_trigger *trigger = &scan->triggers[id];
    /* Of a flood that the guards refuse, enough gets through to be noticed. */
    bool counts_flood = ++scanner->tally.sightings % FLOOD_CHECK == 0;
    if (is_refused_by_guards(scan, trigger, at, scan->core_from + end) && !counts_flood) {
        return 0;
    }
    return on_guarded_fragment(scan, trigger, at, (uint32_t)(end - start));
}

static void search_with_core(block_scan *scan)
{
    do {
        scan->core_from = scan->open_from;
        scan->skipping = false;
        (void)bouma2_scan(scan->course->core, scan->core_from,
                          (size_t)(scan->end - scan->core_from), on_fragment, scan);
    } while (scan->skipping && scan->open_from < scan->end);
}

static void choose_screenings(block_scan *scan, bool all)
{
    uint32_t horizon = scan->scanner->horizon.limit;
    pan_screening *whole = pan_whole_screening(scan->course, all);
    if (whole->members.count == 0 || (size_t)(scan->end - scan->begin) < whole->least_length) {
        return;
    }
    pan_screening *early =
        horizon != PAN_NO_PATTERN && pan_wants_first(scan->job->mode)
            ? pan_early_screening(scan->course, scan->scanner->catalog, all, horizon)
            : NULL;
    scan->screening = early != NULL ? early : whole;
    scan->later = early != NULL ? whole : NULL;
}

/* Returns how much of the block is done with: all of it, or its first records. */
static size_t scan_block(pan_scanner *scanner, pan_job *job, pan_subject block, bool screens_all)
{
    pan_course *course = scanner->tuning.current;
    const pan_plan *plan = course->plan;
    block_scan scan = {.scanner = scanner,
                       .job = job,
                       .course = course,
                       .triggers = plan->triggers.items,
                       .guards = (const void *)plan->guards.bytes.items,
                       .begin = block.text,
                       .end = block.text + block.length,
                       .open_from = block.text,
                       .most_sightings =
                           plan->shuffle & 2 ? SHUFFLED_SIGHTINGS : PAN_MAX_SIGHTINGS};
    if (screens_all || plan->screened > 0) {
        choose_screenings(&scan, screens_all);
    }
    find_doubt(&scan);
    if (course->core != NULL) {
        search_with_core(&scan);
    }
    for (size_t due = 0; close_record(&scan) && (due = next_due(&scan)) != SIZE_MAX;) {
        open_record(&scan, scan.begin + due);
    }
    return scan.cut_short ? (size_t)(scan.open_from - block.text) - 1 : block.length;
}

static size_t block_size(const pan_scanner *scanner, size_t most_swept)
{
    const pan_plan *plan = scanner->tuning.current->plan;
    if (plan->shuffle != 0) {
        return pan_min(pan_mix(plan->shuffle, scanner->record.serial) % SHUFFLED_BLOCK_BYTES,
                       most_swept);
    }
    bool passes_twice = plan->unsighted.count > 0 || pan_may_doubt(&scanner->look);
    return passes_twice || scanner->tuning.trial.rival != NULL ? most_swept : UNSWEPT_BLOCK_BYTES;
}

/* The whole records from `at` that fit in a block of `size`, or else one long record. */
static pan_subject next_block(const pan_job *job, size_t at, size_t end, size_t size)
{
    const uint8_t *text = job->data + at;
    int separator = job->framing.separator;
    if (end - at <= size) {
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

void pan_run_job(pan_scanner *scanner, pan_job *job)
{
    if (job->length == 0 && job->framing.separator != PAN_NO_SEPARATOR) {
        return;
    }
    job->data = job->data != NULL ? job->data : (const uint8_t *)"";
    scanner->reporter.job = job;
    scanner->candidates.mode = job->mode;
    scanner->candidates.failed = false;
    size_t end =
        job->length - (job->length > 0 && job->data[job->length - 1] == job->framing.separator);
    size_t most_swept = PAN_BLOCK_BYTES - 1;
    for (size_t at = 0; at <= end && job->status == PAN_OK;) {
        pan_subject block = job->framing.separator == PAN_NO_SEPARATOR
                                ? (pan_subject){job->data, end}
                                : next_block(job, at, end, block_size(scanner, most_swept));
        const pan_plan *plan = scanner->tuning.current->plan;
        size_t swept = plan->unsighted.count - plan->screened;
        /* The last piece of a large buffer is not worth a screen. */
        bool screens_all =
            swept > 0 && (plan->shuffle != 0 ? block.length : end) < plan->screen_below;
        scanner->switched = false;
        scanner->found.next_end = SIZE_MAX;
        pan_sweep_result result =
            swept == 0 || screens_all
                ? PAN_SWEPT
                : pan_sweep_block(&scanner->found, plan->unsighted.items + plan->screened, swept,
                                  block, job->framing);
        if (result != PAN_SWEPT) {
            job->status = result == PAN_SWEPT_NO_MEMORY ? PAN_ERROR_MEMORY : PAN_OK;
            most_swept = block.length / 2;
            continue;
        }
        block.length = scan_block(scanner, job, block, screens_all);
        at += block.length + 1;
        if (job->status == PAN_OK) {
            pan_tune(&scanner->tuning, block);
        }
    }
}
