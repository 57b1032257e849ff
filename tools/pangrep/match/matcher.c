/* Each purpose has a scratch of its own: one may then run inside another's callback, and the
 * counters that --stats shows count each line once. */
#include "match/matcher.h"

#include "base/console.h"

#include <unistd.h>

static bool check(pan_status status)
{
    if (status == PAN_ERROR_MEMORY) {
        die_of_memory();
    }
    if (status < 0 && status != PAN_ERROR_GAVE_UP) {
        console_complain("cannot search: %s", pan_status_text(status));
        _exit(EXIT_TROUBLE);
    }
    return status != PAN_STOPPED;
}

void matcher_free(matcher *engine)
{
    for (int purpose = 0; purpose < MATCH_PURPOSES; purpose++) {
        pan_scratch_free(engine->scratches[purpose]);
    }
}

const rule_set *rules_of_call(const match_call *call)
{
    static const rule_role roles[MATCH_PURPOSES] = {ROLE_WANTED, ROLE_VETO, ROLE_RECORD_START,
                                                    ROLE_WANTED};
    return &call->engine->search->lists[roles[call->purpose]];
}

static pan_scratch *scratch_of(const match_call *call)
{
    pan_scratch **scratch = &call->engine->scratches[call->purpose];
    if (*scratch == NULL) {
        check(pan_scratch_new(rules_of_call(call)->set, scratch));
        if (call->purpose != MATCH_LOCATING && call->engine->search->settings->stats) {
            check(pan_scratch_set(*scratch, PAN_SCRATCH_TIME_PATTERNS, 1));
        }
    }
    return *scratch;
}

bool matcher_scan(const match_call *call, const char *lines, size_t length)
{
    return check(
        pan_scan(scratch_of(call), lines, length, call->mode, call->on_hit, call->context));
}

bool matcher_match(const match_call *call, const void *const *subjects, const size_t *lengths,
                   size_t count)
{
    return check(pan_match_many(scratch_of(call), subjects, lengths, count, call->mode,
                                call->on_hit, call->context));
}
