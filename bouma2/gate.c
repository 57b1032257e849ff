#include "gate.h"

static size_t seen_entries(const bouma2_matcher *matcher)
{
    return matcher->words.terms != NULL ? (matcher->words.count + 63) / 64 : 0;
}

bool b2_gate_init(b2_gate *gate, const bouma2_matcher *matcher)
{
    gate->matcher = matcher;
    if (matcher->words.terms == NULL) {
        return true;
    }
    gate->seen = b2_array(seen_entries(matcher), sizeof *gate->seen);
    gate->dirty = b2_array(seen_entries(matcher), sizeof *gate->dirty);
    return gate->seen != NULL && gate->dirty != NULL;
}

void b2_gate_release(b2_gate *gate)
{
    free(gate->seen);
    free(gate->dirty);
}

size_t b2_gate_bytes(const b2_gate *gate)
{
    return seen_entries(gate->matcher) * (sizeof *gate->seen + sizeof *gate->dirty);
}

void b2_gate_reset(b2_gate *gate)
{
    while (gate->dirty_count != 0) {
        gate->seen[gate->dirty[--gate->dirty_count]] = 0;
    }
    memset(gate->spent, 0, sizeof gate->spent);
}

/* Overlapping occurrences come in no order, so the first to come may not be the first. */
static size_t distance_to_first(const b2_gate *gate, const b2_terms *terms, uint64_t start,
                                uint64_t end)
{
    b2_word word = {.text = terms->text, .length = (uint32_t)(end - start)};
    size_t at = (size_t)(start - gate->origin);
    for (size_t back = b2_min(b2_min(word.length - 1, B2_MAX_LEAD), at); back >= terms->period;
         back--) {
        if (start - back >= terms->min_start &&
            b2_word_matches(&gate->matcher->words, &word, false, gate->whole + at - back)) {
            return back;
        }
    }
    return 0;
}

int b2_gate_report(void *context, uint32_t index, uint64_t start, uint64_t end)
{
    b2_gate *gate = context;
    const b2_terms *terms = &gate->matcher->words.terms[index];
    if (!b2_within_bounds(terms, start, end) || b2_gate_has_seen(gate, index)) {
        return 0;
    }
    size_t back = 0;
    if (terms->once) {
        if (gate->seen[index / 64] == 0) {
            gate->dirty[gate->dirty_count++] = index / 64;
        }
        gate->seen[index / 64] |= (uint64_t)1 << index % 64;
        gate->spent[terms->source] += b2_gate_spares_repeats(gate);
        if (terms->period != 0 && gate->whole != NULL && b2_gate_spares_repeats(gate)) {
            back = distance_to_first(gate, terms, start, end);
        }
    }
    return gate->on_match(gate->context, terms->id, start - back, end - back);
}

/* Where this offset of the stream lies in the buffer, or `limit` if that is less. */
static size_t in_buffer(const b2_gate *gate, uint64_t offset, size_t limit)
{
    uint64_t distance = offset > gate->origin ? offset - gate->origin : 0;
    return distance < limit ? (size_t)distance : limit;
}

void b2_gate_narrow(const b2_gate *gate, size_t ends[B2_SOURCES], size_t *from, size_t *to)
{
    size_t first = *to;
    size_t past = *from;
    for (size_t source = 0; source < B2_SOURCES; source++) {
        const b2_extent *extent = &gate->matcher->extents[source];
        ends[source] = 0;
        if (gate->spent[source] < extent->words) {
            ends[source] = in_buffer(gate, extent->max_end, SIZE_MAX);
            first = in_buffer(gate, extent->min_start, first);
            past = b2_max(past, b2_min(ends[source], *to));
        }
    }
    *to = past;
    *from = b2_min(b2_max(*from, first), past);
}
