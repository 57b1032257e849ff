/* A line on which PCRE2 gives up starts no record. The block that holds it tells of that. */
#include "match/records.h"

#include "match/edges.h"

static pan_action add_record(void *context, const pan_hit *hit)
{
    block *work = context;
    if (hit->gave_up != NULL) {
        block_note_failure(work, hit, block_offset_of(work, hit->record), ROLE_RECORD_START);
    } else if (hit->record != work->text) {
        ARRAY_PUSH(work->records, hit->record);
    }
    return PAN_CONTINUE;
}

void find_records(matcher *engine, block *work)
{
    ARRAY_PUSH(work->records, work->text);
    match_lines(&(match_call){engine, MATCH_DELIMITING, PAN_MODE_ANY, add_record, work}, work->text,
                work->input.length, work->has_marks);
}

static pan_action note_record(void *context, const pan_hit *hit)
{
    if (hit->gave_up == NULL) {
        *(const char **)context = hit->record;
    }
    return PAN_CONTINUE;
}

const char *find_last_record(void *engine, const char *lines, size_t length)
{
    const char *last = NULL;
    match_lines(&(match_call){engine, MATCH_DELIMITING, PAN_MODE_ANY, note_record, &last}, lines,
                length, true);
    return last;
}
