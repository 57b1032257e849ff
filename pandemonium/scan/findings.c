/* Sweeps a block pattern by pattern, and files the results record by record. Patterns are swept
 * last to first and each finding goes to the front, so a record's list is in rule order. */
#include "scan/findings.h"

#include <stdlib.h>
#include <string.h>

#include "match/sweep.h"
#include "outline/queries.h"
#include "plan/costs.h"

/* A sweep goes the way that has lately been cheaper, and tries the other once in this many blocks.
 */
enum {
    TRIAL_PERIOD = 32
};

/* A block with more findings than this, beyond one for each pattern, is cut and swept again. */
enum {
    MOST_FINDINGS = 1 << 20
};

#define RECORDS_BYTES (pan_bitmap_words(PAN_BLOCK_BYTES) * sizeof(uint64_t))
#define FIRST_BYTES ((PAN_BLOCK_BYTES + 1) * sizeof(uint32_t))

static bool is_long(const pan_findings *found)
{
    return found->length > PAN_BLOCK_BYTES;
}

static size_t words_in_use(const pan_findings *found)
{
    return is_long(found) ? 1 : found->length / 64 + 1;
}

static bool open_findings(pan_findings *found)
{
    if (found->records == NULL) {
        found->records = malloc(RECORDS_BYTES);
    }
    if (found->first == NULL) {
        found->first = malloc(FIRST_BYTES);
    }
    if (found->records == NULL || found->first == NULL) {
        return false;
    }
    memset(found->records, 0, words_in_use(found) * sizeof *found->records);
    return true;
}

static void file_records(pan_findings *found, pan_bits ends, uint32_t pattern, bool sure)
{
    static const uint64_t only_record = 1;
    if (ends == NULL || found->bitmaps->failed) {
        return;
    }
    if ((found->findings.count == 0 && !open_findings(found)) ||
        !pan_reserve(&found->findings, 64 * words_in_use(found))) {
        found->bitmaps->failed = true;
        return;
    }
    ends = is_long(found) ? &only_record : ends;
    uint32_t count = (uint32_t)found->findings.count;
    for (size_t word = 0, words = words_in_use(found); word < words; word++) {
        for (uint64_t bits = ends[word]; bits != 0; bits &= bits - 1) {
            uint32_t *first = &found->first[64 * word + (size_t)__builtin_ctzll(bits)];
            bool listed = (found->records[word] & bits & (0 - bits)) != 0;
            found->findings.items[count] =
                (pan_finding){2 * pattern + sure, PAN_NO_MARK, 0, listed ? *first : 0};
            *first = ++count;
        }
        found->records[word] |= ends[word];
    }
    found->findings.count = count;
}

static size_t mark_from(pan_bits marks, size_t from)
{
    size_t word = from / 64;
    uint64_t bits = marks[word] >> from % 64 << from % 64;
    while (bits == 0) {
        bits = marks[++word];
    }
    return 64 * word + (size_t)__builtin_ctzll(bits);
}

static size_t mark_up_to(pan_bits marks, size_t until)
{
    size_t word = until / 64;
    uint64_t bits = marks[word] & UINT64_MAX >> (63 - until % 64);
    while (bits == 0) {
        bits = marks[--word];
    }
    return 64 * word + 63 - (size_t)__builtin_clzll(bits);
}

/* The findings from `filed` on are those of `ends`, each of whose records has a mark. */
static void note_marks(pan_findings *found, size_t filed, pan_bits ends, pan_bits marks)
{
    for (size_t from = 0; filed < found->findings.count; filed++) {
        size_t end = mark_from(ends, from);
        found->findings.items[filed].first_mark = (uint16_t)mark_from(marks, from);
        found->findings.items[filed].last_mark = (uint16_t)mark_up_to(marks, end);
        from = end + 1;
    }
}

static bool block_satisfies(void *bitmaps, const pan_node *query)
{
    return pan_block_satisfies(bitmaps, query);
}

static void sweep_pattern(pan_findings *found, uint32_t number)
{
    const pan_pattern *pattern = &found->catalog->patterns.items[number];
    pan_bitmaps *bitmaps = found->bitmaps;
    if (pan_is_switched_off(found->candidates, number) ||
        !pan_block_has_length(bitmaps, pattern->min_length)) {
        return;
    }
    pan_sweep_history *history = &found->histories[number];
    uint64_t started = pan_start_timer(found->tally);
    uint64_t before = bitmaps->operations;
    bool asks = (history->operations[true] <= history->operations[false]) !=
                ((found->blocks + number) % TRIAL_PERIOD == 0);
    if (!asks ||
        pan_ask_queries(bitmaps->outlines, pattern, &history->lead, block_satisfies, bitmaps)) {
        pan_swept swept = pan_sweep(bitmaps, pattern);
        size_t filed = found->findings.count;
        file_records(found, swept.sure, number, true);
        file_records(found, swept.likely, number, false);
        bool searches = swept.sure == NULL || found->candidates->mode >= PAN_MODE_ALL;
        if (searches && swept.marks != NULL && !is_long(found)) {
            note_marks(found, filed, swept.sure != NULL ? swept.sure : swept.likely, swept.marks);
        }
    }
    uint64_t operations = bitmaps->operations - before;
    history->operations[asks] =
        (uint8_t)pan_min((3U * history->operations[asks] + operations + 2) / 4, UINT8_MAX);
    pan_charge(found->tally, number, pan_operations_work(operations, found->length), false);
    pan_stop_timer(found->tally, number, started);
}

static size_t next_end(const pan_findings *found, size_t word)
{
    for (size_t words = words_in_use(found); word < words; word++) {
        if (found->records[word] != 0) {
            return is_long(found) ? found->length
                                  : 64 * word + (size_t)__builtin_ctzll(found->records[word]);
        }
    }
    return SIZE_MAX;
}

pan_sweep_result pan_sweep_block(pan_findings *found, const uint32_t *patterns, size_t count,
                                 pan_subject block, pan_framing framing)
{
    found->findings.count = 0;
    found->length = block.length;
    found->blocks++;
    if (found->histories == NULL) {
        found->histories = calloc(found->catalog->patterns.count, sizeof *found->histories);
    }
    if (found->histories == NULL || !pan_bitmaps_open(found->bitmaps, block, framing)) {
        return PAN_SWEPT_NO_MEMORY;
    }
    for (size_t i = count; i > 0; i--) {
        sweep_pattern(found, patterns[i - 1]);
        if (found->bitmaps->failed) {
            return PAN_SWEPT_NO_MEMORY;
        }
        if (found->findings.count > MOST_FINDINGS + count) {
            return PAN_SWEPT_TOO_MUCH;
        }
    }
    found->next_end = found->findings.count == 0 ? SIZE_MAX : next_end(found, 0);
    return PAN_SWEPT;
}

void pan_take_findings(pan_findings *found, size_t start, size_t length)
{
    size_t end = is_long(found) ? 0 : found->next_end;
    for (uint32_t at = found->first[end]; at != 0 && found->candidates->cutoff != 0;) {
        pan_finding finding = found->findings.items[at - 1];
        pan_whereabouts where = PAN_ANYWHERE;
        if (finding.first_mark != PAN_NO_MARK && finding.first_mark >= start &&
            finding.last_mark <= start + length) {
            where = (pan_whereabouts){0, finding.first_mark - start, finding.last_mark - start};
            where.last -=
                where.last > 0 &&
                found->catalog->patterns.items[finding.pattern_and_sure / 2].min_length > 0;
        }
        pan_add_found(found->candidates, finding.pattern_and_sure / 2, finding.pattern_and_sure % 2,
                      where);
        at = finding.next;
    }
    found->records[end / 64] &= found->records[end / 64] - 1;
    found->next_end = next_end(found, end / 64);
}

void pan_findings_release(pan_findings *found)
{
    free(found->histories);
    free(found->findings.items);
    free(found->records);
    free(found->first);
}

size_t pan_findings_bytes(const pan_findings *found)
{
    size_t histories = found->histories != NULL ? found->catalog->patterns.count : 0;
    return histories * sizeof *found->histories + pan_array_bytes(&found->findings) +
           (found->records != NULL ? RECORDS_BYTES : 0) + (found->first != NULL ? FIRST_BYTES : 0);
}
