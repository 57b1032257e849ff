/* Writes a plan: a trigger and a word of the core for each fragment, and a note for each route. */
#include "plan/plan.h"

#include <stdlib.h>

#include "base/hash.h"
#include "kernels/kernel.h"
#include "outline/link.h"

enum {
    FEWEST_TRAINED_WORDS = 32 /* for fewer, statistics of the sample cost more than they save */
};

typedef struct {
    uint32_t route, fragment_count, signature;
} note_head;

pan_note pan_note_of(const pan_plan *plan, size_t pattern)
{
    const uint8_t *at = plan->note_bytes.items + plan->notes[pattern];
    note_head head;
    memcpy(&head, at, sizeof head);
    return (pan_note){(pan_route)head.route, head.fragment_count, head.signature, at + sizeof head};
}

uint32_t pan_signature_of(const pan_chooser *chooser)
{
    uint64_t state = 1;
    for (size_t i = 0; i < chooser->fragments.count; i++) {
        const pan_fragment *fragment = &chooser->fragments.items[i];
        state = pan_mix(state, (uint64_t)fragment->before << 32 | fragment->after);
    }
    return pan_slot_of(state, 32);
}

static pan_status add_note(pan_draft_plan *draft, uint32_t number, pan_route route,
                           const pan_chooser *chooser)
{
    pan_bytes *bytes = &draft->plan->note_bytes;
    if (bytes->count > UINT32_MAX) {
        return PAN_ERROR_LIMIT;
    }
    draft->plan->notes[number] = (uint32_t)bytes->count;
    note_head head = {route, (uint32_t)chooser->fragments.count, pan_signature_of(chooser)};
    bool done = pan_append(bytes, &head, sizeof head);
    for (size_t i = 0; done && i < pan_min(head.fragment_count, PAN_NOTED_FRAGMENTS); i++) {
        const pan_fragment *fragment = &chooser->fragments.items[i];
        done = pan_push(bytes, (uint8_t)fragment->length) &&
               pan_append(bytes, chooser->bytes.items + fragment->offset, 2 * fragment->length);
    }
    return done ? PAN_OK : PAN_ERROR_MEMORY;
}

static pan_status status_of(bouma2_status status)
{
    switch (status) {
    case BOUMA2_OK:
        return PAN_OK;
    case BOUMA2_ERROR_MEMORY:
        return PAN_ERROR_MEMORY;
    case BOUMA2_ERROR_KERNEL:
        return PAN_ERROR_KERNEL;
    default:
        return PAN_ERROR_LIMIT;
    }
}

/* A sighting is tested before its record is known, so where the pattern may end, a guard also lets
 * through what may end a record. */
static bool add_guard(pan_draft_plan *draft, uint32_t at, pan_direction way, uint8_t behind,
                      uint16_t *guard)
{
    uint32_t number = 0;
    if (at != PAN_NO_NODE) {
        pan_first first =
            pan_first_bytes(&draft->catalog->outlines, at, way, pan_is_word_byte(behind));
        if (first.may_end) {
            pan_set_add(&first.bytes, draft->options->separator);
            pan_set_add(&first.bytes, '\r');
            pan_set_add(&first.bytes, PAN_JOINING_BYTE);
        }
        if (!pan_intern(&draft->plan->guards, &first.bytes, sizeof first.bytes, &number)) {
            return false;
        }
    }
    *guard = (uint16_t)(number <= UINT16_MAX ? number : 0);
    return true;
}

static bool add_trigger(pan_draft_plan *draft, pan_trigger trigger, const uint8_t *word,
                        size_t length)
{
    const pan_pattern *pattern = &draft->catalog->patterns.items[trigger.pattern];
    trigger.traits = (uint8_t)pattern->traits;
    trigger.least_length = (uint8_t)pan_min(pattern->min_length / PAN_LENGTH_UNIT, UINT8_MAX);
    return add_guard(draft, trigger.before, PAN_BACKWARD, word[0], &trigger.guards[PAN_BACKWARD]) &&
           add_guard(draft, trigger.after, PAN_FORWARD, word[length - 1],
                     &trigger.guards[PAN_FORWARD]) &&
           pan_push(&draft->plan->triggers, trigger);
}

pan_status pan_plan_word(pan_draft_plan *draft, uint32_t number)
{
    const pan_pattern *pattern = &draft->catalog->patterns.items[number];
    const uint8_t *word = draft->catalog->sources.items + pattern->source;
    pan_trigger trigger = {.pattern = number,
                           .reach = (uint16_t)pan_min(pattern->source_length, PAN_FAR)};
    if (pattern->flags & PAN_WHOLE_LINE) {
        trigger.before = pan_lone_edge(PAN_EDGE_START, false);
        trigger.after = pan_lone_edge(PAN_EDGE_END, false);
    } else if (pattern->flags & PAN_WHOLE_WORD) {
        bool wide = (pattern->flags & (PAN_UTF8 | PAN_UCP)) != 0;
        trigger.before = pan_lone_edge(PAN_EDGE_NO_WORD_BEFORE, wide);
        trigger.after = pan_lone_edge(PAN_EDGE_NO_WORD_AFTER, wide);
    }
    uint32_t id = (uint32_t)draft->plan->triggers.count;
    if (!add_trigger(draft, trigger, word, pattern->source_length)) {
        return PAN_ERROR_MEMORY;
    }
    return status_of(bouma2_builder_add(draft->core, word, pattern->source_length, id,
                                        pattern->flags & PAN_CASELESS ? BOUMA2_CASELESS : 0));
}

pan_status pan_plan_fragments(pan_draft_plan *draft, uint32_t number, const pan_chooser *chooser)
{
    /* Overlapping sightings come in no order, so each must allow for the others' reach. */
    size_t reach = draft->catalog->patterns.items[number].traits & PAN_TRAIT_MOVABLE ? 0 : PAN_FAR;
    for (size_t i = 0; i < chooser->fragments.count; i++) {
        reach = pan_min(pan_max(reach, chooser->fragments.items[i].reach), PAN_FAR);
    }
    pan_status status = add_note(draft, number, PAN_ROUTE_WALK, chooser);
    for (size_t i = 0; status == PAN_OK && i < chooser->fragments.count; i++) {
        const pan_fragment *fragment = &chooser->fragments.items[i];
        const uint8_t *word = chooser->bytes.items + fragment->offset;
        pan_trigger trigger = {.pattern = number,
                               .before = fragment->before,
                               .after = fragment->after,
                               .reach = (uint16_t)reach};
        uint32_t id = (uint32_t)draft->plan->triggers.count;
        if (!add_trigger(draft, trigger, word, fragment->length)) {
            return PAN_ERROR_MEMORY;
        }
        status = status_of(bouma2_builder_add_masked(draft->core, word, word + fragment->length,
                                                     fragment->length, id));
    }
    return status;
}

pan_status pan_plan_unsighted(pan_draft_plan *draft, uint32_t pattern, pan_route route)
{
    draft->plan->screened += route == PAN_ROUTE_SCREEN;
    return pan_push(&draft->plan->unsighted, pattern)
               ? add_note(draft, pattern, route, &(pan_chooser){0})
               : PAN_ERROR_MEMORY;
}

pan_status pan_open_plan(pan_draft_plan *draft)
{
    pan_plan *plan = draft->plan;
    size_t count = draft->catalog->patterns.count;
    uint32_t first_guard = 0;
    plan->shuffle = draft->options->shuffle;
    if (count > draft->catalog->bare_words &&
        (plan->notes = calloc(count, sizeof *plan->notes)) == NULL) {
        return PAN_ERROR_MEMORY;
    }
    return pan_intern(&plan->guards, &PAN_ALL_BYTES, sizeof(pan_byte_set), &first_guard)
               ? status_of(bouma2_builder_new(&draft->core))
               : PAN_ERROR_MEMORY;
}

pan_status pan_finish_plan(pan_draft_plan *draft, pan_subject sample)
{
    draft->plan->sampled = sample.length > 0;
    if (draft->plan->triggers.count == 0) {
        return PAN_OK;
    }
    bouma2_builder *core = draft->core;
    bouma2_stats *stats = NULL;
    bouma2_status status =
        bouma2_builder_set(core, BOUMA2_OPTION_KERNEL, pan_core_kernel(draft->options->kernel));
    if (status == BOUMA2_OK) {
        status =
            bouma2_builder_set(core, BOUMA2_OPTION_SOLVER_EFFORT, draft->options->solver_effort);
    }
    if (status == BOUMA2_OK && sample.length > 0 &&
        draft->plan->triggers.count >= FEWEST_TRAINED_WORDS &&
        (status = bouma2_stats_new(&stats)) == BOUMA2_OK &&
        (status = bouma2_stats_learn(stats, sample.text, sample.length)) == BOUMA2_OK) {
        status = bouma2_builder_set_stats(core, stats);
    }
    if (status == BOUMA2_OK) {
        status = bouma2_build(core, &draft->plan->matcher);
    }
    bouma2_stats_free(stats);
    return status_of(status);
}

void pan_close_plan(pan_draft_plan *draft)
{
    bouma2_builder_free(draft->core);
}

size_t pan_plan_bytes(const pan_plan *plan, const pan_catalog *catalog)
{
    double core = plan->matcher == NULL ? 0 : bouma2_matcher_info(plan->matcher, BOUMA2_INFO_BYTES);
    return (size_t)core + pan_array_bytes(&plan->triggers) + pan_array_bytes(&plan->unsighted) +
           pan_pool_bytes(&plan->guards) + plan->note_bytes.capacity +
           (plan->notes != NULL ? catalog->patterns.count * sizeof *plan->notes : 0);
}

void pan_plan_release(pan_plan *plan)
{
    bouma2_matcher_free(plan->matcher);
    free(plan->triggers.items);
    pan_pool_release(&plan->guards);
    free(plan->unsighted.items);
    free(plan->notes);
    free(plan->note_bytes.items);
    *plan = (pan_plan){0};
}
