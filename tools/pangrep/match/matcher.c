/* Each purpose has a scratch of its own: one may then run inside another's callback, and the
 * counters that --stats shows count each line once. */
#include "match/matcher.h"

#include "base/console.h"

#include <unistd.h>

static void check(pan_status status)
{
    if (status == PAN_ERROR_MEMORY) {
        die_of_memory();
    }
    if (status < 0 && status != PAN_ERROR_GAVE_UP) {
        console_complain("cannot search: %s", pan_status_text(status));
        _exit(EXIT_TROUBLE);
    }
}

void matcher_free(matcher *engine)
{
    for (int purpose = 0; purpose < MATCH_PURPOSES; purpose++) {
        pan_scratch_free(engine->scratches[purpose]);
    }
}

void matcher_scan(matcher *engine, match_purpose purpose, const char *text, size_t length,
                  pan_mode mode, pan_hit_fn on_hit, void *context)
{
    const query *search = engine->search;
    pan_scratch **scratch = &engine->scratches[purpose];
    if (*scratch == NULL) {
        check(pan_scratch_new(purpose == MATCH_VETOING ? search->vetoes.set : search->wanted.set,
                              scratch));
        if (purpose != MATCH_LOCATING && search->settings->stats) {
            check(pan_scratch_set(*scratch, PAN_SCRATCH_TIME_PATTERNS, 1));
        }
    }
    check(pan_scan(*scratch, text, length, mode, on_hit, context));
}

void matcher_scan_line(matcher *engine, match_purpose purpose, const line *subject, pan_mode mode,
                       pan_hit_fn on_hit, void *context)
{
    /* An empty buffer has no records, so an empty line is given as its separator. */
    bool empty = subject->length == 0;
    matcher_scan(engine, purpose, empty ? &engine->search->settings->separator : subject->text,
                 empty ? 1 : subject->length, mode, on_hit, context);
}

void note_failure(block *work, const pan_hit *hit, uint64_t line_offset, bool is_veto)
{
    failure noted = {line_offset, hit->id, is_veto, copy_text(hit->gave_up, strlen(hit->gave_up))};
    ARRAY_PUSH(work->failures, noted);
}
