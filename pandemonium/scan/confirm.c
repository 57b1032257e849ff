/* The way to PCRE2. A candidate's other queries are asked first, each once a record however many
 * patterns share it. PCRE2 always gets the whole record, checked as UTF-8 once, and an offset. */

#include "base/hash.h"
#include "match/literal.h"
#include "scan/scratch.h"

/* JIT code costs what dozens of short searches do, and kilobytes for each of a million words. */
enum {
    INTERPRETED_RUNS = 16,
    LONG_SEARCH = 2048
};

/* Other than regular patterns get it at once, to keep to one engine, until there are this many: the
 * JIT's allocator slows down with each. */
enum {
    MOST_EAGER_JITS = 4096
};

static bool record_satisfies(pan_scratch *scratch, const pan_node *query)
{
    uint64_t key = (uint64_t)query->value << 32 | (uint64_t)query->min << 2 |
                   (uint64_t)query->wide << 1 | query->kind;
    pan_memo *memo = &scratch->memos[pan_slot_of(key, PAN_MEMO_BITS)];
    if (memo->key != key || memo->serial != scratch->record.serial) {
        pan_walk whole = scratch->walk;
        whole.end = scratch->record.end;
        *memo =
            (pan_memo){key, scratch->record.serial, scratch->set->kernel->occurs(&whole, query)};
    }
    return memo->holds;
}

bool pan_record_may_match(pan_scratch *scratch, uint32_t pattern)
{
    const pan_record *record = &scratch->record;
    const pan_pattern *known = &scratch->set->patterns.items[pattern];
    return (record->odd & known->traits) ||
           ((size_t)(record->end - record->begin) >= known->min_length &&
            pan_ask_queries(scratch, pattern, record_satisfies));
}

/* PCRE2 trusts that its subject is valid. ASCII stays so if a mapped file is cut and reads as
 * zeros; anything else is copied before it is checked. */
static bool prepare_text(pan_scratch *scratch, pan_subject original)
{
    pan_record *record = &scratch->record;
    pan_bytes *copy = &scratch->repair.text;
    if (pan_ascii_prefix(original.text, original.length) == original.length) {
        record->text = PAN_TEXT_ASCII;
        return true;
    }
    copy->count = 0;
    if (!pan_append(copy, original.text, original.length)) {
        return false;
    }
    bool valid = pan_utf8_valid_prefix(copy->items, copy->count) == copy->count;
    if (!valid && !pan_repair_text(&scratch->repair, original.text, original.length)) {
        return false;
    }
    record->text = valid ? PAN_TEXT_COPIED : PAN_TEXT_REPAIRED;
    return true;
}

bool pan_valid_text(pan_scratch *scratch, pan_subject *text)
{
    const pan_record *record = &scratch->record;
    *text = (pan_subject){record->begin, (size_t)(record->end - record->begin)};
    if (record->text == PAN_TEXT_UNCHECKED && !prepare_text(scratch, *text)) {
        return false;
    }
    if (record->text != PAN_TEXT_ASCII) {
        *text = (pan_subject){scratch->repair.text.items, scratch->repair.text.count};
    }
    return true;
}

bool pan_begin_search(pan_scratch *scratch, const pan_candidate *candidate, pan_search *search)
{
    const pan_pattern *pattern = &scratch->set->patterns.items[candidate->pattern];
    const pan_record *record = &scratch->record;
    pan_subject subject = {record->begin, (size_t)(record->end - record->begin)};
    if (!candidate->sure && !scratch->states[candidate->pattern].confirmed &&
        !pan_record_may_match(scratch, candidate->pattern)) {
        return false;
    }
    pan_source source = pan_source_of(scratch->set, pattern);
    bool odd = (record->odd & pattern->traits) != 0;
    bool bytewise = !odd && pan_is_bytewise(&source);
    pan_subject valid = subject;
    if (((pattern->traits & PAN_TRAIT_UTF) && !bytewise) ||
        (bytewise && pan_has_wide_edges(&source))) {
        if (!pan_valid_text(scratch, &valid)) {
            scratch->status = PAN_ERROR_MEMORY;
            return false;
        }
        bytewise = bytewise && record->text == PAN_TEXT_ASCII;
    }
    bool utf = (pattern->traits & PAN_TRAIT_UTF) && !bytewise;
    bool repaired = utf && record->text == PAN_TEXT_REPAIRED;
    *search = (pan_search){.pattern = candidate->pattern,
                           .subject = utf ? valid : subject,
                           .repaired = repaired,
                           .bytewise = bytewise,
                           .from = repaired || odd ? 0 : candidate->from,
                           .window = repaired || odd || record->flooded ? 0 : candidate->window};
    search->subject.length -= (size_t)(record->end - pan_end_for(record, pattern->traits));
    scratch->states[candidate->pattern].counters[PAN_COUNTER_CONFIRMATIONS] += !bytewise;
    return true;
}

static pan_status compile(pan_scratch *scratch, uint32_t number, bool jit, pan_error *error)
{
    const pan_set *set = scratch->set;
    pan_pattern_state *state = &scratch->states[number];
    if (scratch->runner == NULL &&
        (scratch->runner = pan_runner_new(set->options.match_limit, set->options.memory_limit)) ==
            NULL) {
        return PAN_ERROR_MEMORY;
    }
    pan_source source = pan_source_of(set, &set->patterns.items[number]);
    pan_regex *regex = NULL;
    pan_status status =
        pan_source_compile(&source, jit ? PAN_REGEX_JIT : PAN_REGEX_INTERPRET, &regex, error);
    if (status == PAN_OK) {
        pan_regex_free(state->regex);
        state->regex = regex;
        state->has_jit = jit;
        scratch->jit_count += jit;
    }
    return status;
}

/* `error` is filled if PCRE2 refuses the pattern: a literal, unchecked so far, can be too long. */
static pan_run_result run_regex(pan_scratch *scratch, uint32_t number, pan_subject subject,
                                size_t from, bool after_empty, pan_error *error)
{
    pan_pattern_state *state = &scratch->states[number];
    bool may_jit = scratch->set->options.jit && !state->has_jit;
    bool eager = !(scratch->set->patterns.items[number].traits & PAN_TRAIT_REGULAR) &&
                 scratch->jit_count < MOST_EAGER_JITS;
    bool jit = may_jit &&
               (eager || state->runs >= INTERPRETED_RUNS || subject.length - from > LONG_SEARCH);
    pan_status status = state->regex == NULL || jit ? compile(scratch, number, jit, error) : PAN_OK;
    if (status != PAN_OK) {
        return status == PAN_ERROR_MEMORY ? PAN_RUN_NO_MEMORY : PAN_RUN_GAVE_UP;
    }
    state->runs++;
    pan_run_result result =
        pan_regex_run(scratch->runner, state->regex, subject, from, after_empty);
    if (result == PAN_RUN_GAVE_UP && may_jit && !jit) {
        /* The JIT counts its limits differently, and the answer must not depend on history. */
        state->runs = INTERPRETED_RUNS;
        return run_regex(scratch, number, subject, from, after_empty, error);
    }
    return result;
}

/* Looks for a match that starts from `from` to `until`. */
static pan_run_result search_between(pan_scratch *scratch, pan_search *search, size_t from,
                                     size_t until, bool after_empty, pan_error *error)
{
    const pan_pattern *pattern = &scratch->set->patterns.items[search->pattern];
    pan_subject part = search->subject;
    if (search->bytewise) {
        pan_source source = pan_source_of(scratch->set, pattern);
        search->attempt = pan_find_literal(&source, part, from, until);
        search->match = (pan_span){search->attempt, search->attempt + source.length};
        return search->attempt != PAN_UNSET ? PAN_RUN_MATCH : PAN_RUN_NO_MATCH;
    }
    if (until < part.length) {
        /* A literal looks at one character beyond itself at most. */
        part.length = pan_min(part.length, until + pattern->source_length + 1);
    }
    if (pattern->traits & PAN_TRAIT_UTF) {
        part.length = pan_character_end(part.text, search->subject.length, part.length);
        from = pan_character_end(part.text, part.length, from);
    }
    pan_run_result result = run_regex(scratch, search->pattern, part, from, after_empty, error);
    if (result != PAN_RUN_MATCH || pan_runner_attempt(scratch->runner) > until) {
        return result == PAN_RUN_MATCH ? PAN_RUN_NO_MATCH : result;
    }
    search->attempt = pan_runner_attempt(scratch->runner);
    search->match = pan_runner_span(scratch->runner, 0);
    return PAN_RUN_MATCH;
}

static pan_run_result search_windows(pan_scratch *scratch, pan_search *search, pan_error *error)
{
    for (;;) {
        const pan_window *window = &scratch->windows.items[search->window - 1];
        pan_run_result result =
            search->from > window->until
                ? PAN_RUN_NO_MATCH
                : search_between(scratch, search, pan_max(search->from, window->from),
                                 window->until, false, error);
        if (result != PAN_RUN_NO_MATCH || window->next == 0) {
            return result;
        }
        search->window = window->next;
    }
}

bool pan_search_from(pan_scratch *scratch, pan_search *search, size_t from, bool after_empty,
                     pan_action *action)
{
    pan_pattern_state *state = &scratch->states[search->pattern];
    search->from = from;
    search->match.start = PAN_UNSET;
    uint64_t started = pan_start_timer(scratch);
    pan_error error;
    error.code = 0;
    pan_run_result result =
        search->window != 0 ? search_windows(scratch, search, &error)
                            : search_between(scratch, search, from, SIZE_MAX, after_empty, &error);
    pan_stop_timer(scratch, state, started);
    state->confirmed = result == PAN_RUN_MATCH;
    if (result == PAN_RUN_NO_MEMORY) {
        scratch->status = PAN_ERROR_MEMORY;
    } else if (result == PAN_RUN_GAVE_UP && pan_record_may_match(scratch, search->pattern)) {
        scratch->gave_up = true;
        state->counters[PAN_COUNTER_GAVE_UP]++;
        *action = pan_emit(scratch, search->pattern,
                           error.code != 0 ? error.reason : pan_runner_reason(scratch->runner), 0);
    }
    return result == PAN_RUN_MATCH;
}
