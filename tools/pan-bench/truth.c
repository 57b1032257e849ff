/*
 * Our own libraries propose the matches, since a plain search takes minutes, but are not trusted.
 * Each match is confirmed alone, by PCRE2 or by comparing bytes. If the distinct ones that remain
 * are as many as the workload's right counts say, none is missing.
 */
#include "truth.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "cache.h"
#include "own_sets.h"

typedef struct {
    const workload *work;
    confirmer *judge;
    tally unused;
    truth known;
    size_t capacity;
} search;

static void add_match(search *state, size_t offset, size_t pattern)
{
    truth *known = &state->known;
    if (known->count == state->capacity) {
        state->capacity *= 2;
        known->matches = reallocate(known->matches, state->capacity, sizeof *known->matches);
    }
    known->matches[known->count++] = (true_match){offset, pattern};
}

static bool word_is_at(const workload *work, byte_span word, size_t offset)
{
    bool same = offset + word.length <= work->input.length;
    for (size_t i = 0; same && i < word.length; i++) {
        int one = (unsigned char)word.data[i];
        int other = (unsigned char)work->input.data[offset + i];
        same = work->row.caseless ? tolower(one) == tolower(other) : one == other;
    }
    return same;
}

static int propose_word(void *context, uint32_t id, uint64_t start, uint64_t end)
{
    (void)end;
    search *state = context;
    if (word_is_at(state->work, state->work->patterns.lines[id], (size_t)start)) {
        add_match(state, (size_t)start, id);
    }
    return 0;
}

static void search_words(search *state)
{
    bouma2_matcher *matcher = NULL;
    bouma2_scratch *scratch = NULL;
    if (build_own_matcher(state->work, &(bouma2_settings){0}, &matcher) == BOUMA2_OK &&
        bouma2_scratch_new(matcher, &scratch) == BOUMA2_OK) {
        bouma2_scan(scratch, state->work->input.data, state->work->input.length, propose_word,
                    state);
    }
    bouma2_scratch_free(scratch);
    bouma2_matcher_free(matcher);
}

/* Where only one of the two libraries has an answer, it stands. */
static pan_action propose_line(void *context, const pan_hit *hit)
{
    search *state = context;
    verdict answer = confirm(state->judge, hit->id, hit->record, hit->record_length, CONFIRM_MATCH,
                             &state->unused);
    if (answer == VERDICT_YES || (answer == VERDICT_UNKNOWN && !hit->gave_up)) {
        add_match(state, (size_t)hit->record_offset, hit->id);
    }
    return PAN_CONTINUE;
}

static void search_lines(search *state)
{
    pan_set *set = NULL;
    pan_scratch *scratch = NULL;
    if (build_own_set(state->work, PAN_KERNEL_AUTO, NULL, &set) == PAN_OK &&
        pan_scratch_new(set, &scratch) == PAN_OK) {
        pan_scan(scratch, state->work->input.data, state->work->input.length, PAN_MODE_WHICH,
                 propose_line, state);
    }
    pan_scratch_free(scratch);
    pan_set_free(set);
}

static int compare_matches(const void *left, const void *right)
{
    const true_match *one = left;
    const true_match *other = right;
    if (one->offset != other->offset) {
        return one->offset < other->offset ? -1 : 1;
    }
    return (one->pattern > other->pattern) - (one->pattern < other->pattern);
}

static truth search_all(const workload *work, confirmer *judge)
{
    search state = {work, judge, tally_new(work->patterns.count),
                    .known.matches = allocate(1, sizeof(true_match)), .capacity = 1};
    (work->row.kind == KIND_LITERAL ? search_words : search_lines)(&state);
    tally_free(&state.unused);
    true_match *matches = state.known.matches;
    qsort(matches, state.known.count, sizeof *matches, compare_matches);
    size_t distinct = 0;
    for (size_t i = 0; i < state.known.count; i++) {
        if (distinct == 0 || compare_matches(&matches[distinct - 1], &matches[i]) != 0) {
            matches[distinct++] = matches[i];
        }
    }
    return (truth){.matches = matches, .count = distinct};
}

static void prove(const workload *work, truth *known)
{
    known->standing = work->expected || work->row.has_total ? TRUTH_PROVEN : TRUTH_UNPROVEN;
    if (work->row.has_total && work->row.total != known->count) {
        known->standing = TRUTH_TOTAL_DIFFERS;
    }
    if (!work->expected) {
        return;
    }
    tally found = tally_new(work->patterns.count);
    for (size_t i = 0; i < known->count; i++) {
        found.counts[known->matches[i].pattern]++;
    }
    known->difference =
        tally_compare(&found, &(tally){work->expected, found.span_sums, found.patterns});
    if (known->difference.patterns > 0) {
        known->standing = TRUTH_COUNTS_DIFFER;
    }
    tally_free(&found);
}

truth truth_find(const workload *work, confirmer *judge)
{
    const size_t mode[] = {work->row.kind, work->row.caseless, work->row.utf8};
    cache_key key = {work->cache_folder, "truth1", 0};
    cache_key_add(&key, mode, sizeof mode);
    cache_key_add_lines(&key, &work->patterns);
    cache_key_add(&key, work->input.data, work->input.length);
    byte_span stored = cache_load(&key);
    truth known = stored.data ? (truth){.matches = (true_match *)(void *)stored.data,
                                        .count = stored.length / sizeof(true_match)}
                              : search_all(work, judge);
    prove(work, &known);
    if (!stored.data && known.standing == TRUTH_PROVEN) {
        cache_store(&key, known.matches, known.count * sizeof *known.matches);
    }
    return known;
}

void truth_free(truth *known)
{
    free(known->matches);
}
