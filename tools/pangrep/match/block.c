/* Lines are found by their separators, and records in the list that the scan made of them. */
#include "match/block.h"

#include <stdlib.h>

/* The number of records that start before `text`. */
static size_t records_before(const block *work, const char *text)
{
    size_t low = 0;
    for (size_t high = work->records.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (work->records.items[middle] < text) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

size_t block_line_length(const block *work, const char *start, const char *limit, char separator)
{
    if (work->records.count == 0) {
        const char *end = memchr(start, separator, (size_t)(limit - start));
        return (size_t)((end == NULL ? limit : end) - start);
    }
    size_t next = records_before(work, start + 1);
    const char *end = next < work->records.count && work->records.items[next] < limit
                          ? work->records.items[next]
                          : limit;
    return (size_t)(end - start) - (end[-1] == separator);
}

const char *block_line_before(const block *work, const char *floor, const char *end, char separator)
{
    if (work->records.count == 0) {
        const char *previous = memrchr(floor, separator, (size_t)(end - 1 - floor));
        return previous == NULL ? floor : previous + 1;
    }
    const char *start = work->records.items[records_before(work, end) - 1];
    return start < floor ? floor : start;
}

void block_note_failure(block *work, const pan_hit *hit, uint64_t line_offset, rule_role role)
{
    failure noted = {line_offset, hit->id, role, copy_text(hit->gave_up, strlen(hit->gave_up))};
    ARRAY_PUSH(work->failures, noted);
}

void block_clear(block *work)
{
    while (work->failures.count > 0) {
        free(work->failures.items[--work->failures.count].reason);
    }
    work->records.count = 0;
    work->lines.count = 0;
    work->rules.count = 0;
    work->pieces.count = 0;
    work->unlisted = 0;
}

void block_free(block *work)
{
    block_clear(work);
    free(work->failures.items);
    free(work->records.items);
    free(work->lines.items);
    free(work->rules.items);
    free(work->pieces.items);
    buffer_free(&work->input.storage);
    buffer_free(&work->unzeroed);
    buffer_free(&work->earlier);
    buffer_free(&work->output);
}
