/* Spans are found here, by matching a shown line again: selecting lines without them is much
 * faster, and most lines are never shown. */
#include "output/renderer.h"

#include "match/edges.h"

#define OVERFLOW_BYTES ((size_t)1 << 20)

void relieve(const renderer *to)
{
    if (to->overflow != NULL && to->out->length >= OVERFLOW_BYTES) {
        turn_write(to->overflow, to->out->data, to->out->length);
        to->out->length = 0;
    }
}

typedef struct {
    const renderer *to;
    const line *shown;
    span_fn visit;
    void *context;
    size_t first_pattern; /* SIZE_MAX until a match is seen */
} span_search;

static pan_action on_span(void *context, const pan_hit *hit)
{
    span_search *search = context;
    if (search->to->settings->first_only && hit->pattern > search->first_pattern) {
        return PAN_NEXT_RECORD;
    }
    if (hit->gave_up != NULL) {
        block_note_failure(search->to->work, hit, search->shown->offset, ROLE_WANTED);
        return PAN_CONTINUE;
    }
    search->first_pattern = hit->pattern;
    search->visit(search->context, hit);
    relieve(search->to);
    return PAN_CONTINUE;
}

void for_each_span(const renderer *to, const line *shown, pan_mode mode, span_fn visit,
                   void *context)
{
    span_search search = {to, shown, visit, context, SIZE_MAX};
    mode = to->settings->first_only ? PAN_MODE_ALL : mode;
    match_one(&(match_call){to->engine, MATCH_LOCATING, mode, on_span, &search}, shown->text,
              shown->length);
}
