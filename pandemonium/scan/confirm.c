/* The way to PCRE2. A candidate's other queries are asked first, each once a record however many
 * patterns share it. PCRE2 always gets the whole record, checked as UTF-8 once, and an offset. */
#include <string.h>

#include "base/hash.h"
#include "scan/scratch.h"

enum {
    LONG_RECORD = 4096 /* on which JIT code pays even for one search */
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
    return record->odd || ((size_t)(record->end - record->begin) >=
                               scratch->set->patterns.items[pattern].min_length &&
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

/* An exact literal is found by comparing bytes. */
static bool is_plain(const pan_scratch *scratch, const pan_pattern *pattern)
{
    return (pattern->flags & (PAN_LITERAL | PAN_CASELESS | PAN_WHOLE_FLAGS)) == PAN_LITERAL &&
           pattern->source_length > 0 && !(scratch->record.odd && (pattern->flags & PAN_UTF8));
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
    bool utf = (pattern->traits & PAN_TRAIT_UTF) && !is_plain(scratch, pattern);
    if (utf && !pan_valid_text(scratch, &subject)) {
        scratch->status = PAN_ERROR_MEMORY;
        return false;
    }
    bool repaired = utf && record->text == PAN_TEXT_REPAIRED;
    size_t from = repaired || record->odd ? 0 : candidate->from;
    while (utf && from > 0 && pan_is_continuation(subject.text[from])) {
        from--;
    }
    subject.length -= (size_t)(record->end - pan_end_for(record, pattern->traits));
    *search =
        (pan_search){candidate->pattern, subject, repaired, from, from, {PAN_UNSET, PAN_UNSET}};
    scratch->states[candidate->pattern].counters[PAN_COUNTER_CONFIRMATIONS] +=
        !is_plain(scratch, pattern);
    return true;
}

static pan_run_result compile(pan_scratch *scratch, uint32_t number, pan_error *error)
{
    const pan_set *set = scratch->set;
    if (scratch->runner == NULL &&
        (scratch->runner = pan_runner_new(set->options.match_limit, set->options.memory_limit)) ==
            NULL) {
        return PAN_RUN_NO_MEMORY;
    }
    pan_source source = pan_source_of(set, &set->patterns.items[number]);
    /* There may be a million literals, and the interpreter starts at the hit. */
    bool jit = set->options.jit && (!(set->patterns.items[number].traits & PAN_TRAIT_WORD) ||
                                    scratch->record.end - scratch->record.begin > LONG_RECORD);
    pan_status status = pan_source_compile(&source, jit ? PAN_REGEX_JIT : PAN_REGEX_INTERPRET,
                                           &scratch->states[number].regex, error);
    return status == PAN_ERROR_MEMORY ? PAN_RUN_NO_MEMORY : PAN_RUN_GAVE_UP;
}

static bool find_plain(const pan_scratch *scratch, const pan_pattern *pattern, pan_search *search)
{
    const uint8_t *text = search->subject.text;
    const uint8_t *found =
        memmem(text + search->from, search->subject.length - search->from,
               scratch->set->sources.items + pattern->source, pattern->source_length);
    if (found != NULL) {
        search->attempt = (size_t)(found - text);
        search->match = (pan_span){search->attempt, search->attempt + pattern->source_length};
    }
    return found != NULL;
}

bool pan_search_from(pan_scratch *scratch, pan_search *search, size_t from, bool after_empty,
                     pan_action *action)
{
    const pan_pattern *pattern = &scratch->set->patterns.items[search->pattern];
    pan_pattern_state *state = &scratch->states[search->pattern];
    search->from = from;
    search->match.start = PAN_UNSET;
    if (is_plain(scratch, pattern)) {
        return find_plain(scratch, pattern, search);
    }
    uint64_t started = pan_start_timer(scratch);
    pan_error error; /* a literal, which was not compiled before, can be too long for PCRE2 */
    pan_run_result result =
        state->regex == NULL ? compile(scratch, search->pattern, &error) : PAN_RUN_NO_MATCH;
    if (state->regex != NULL) {
        result = pan_regex_run(scratch->runner, state->regex, search->subject, from, after_empty);
    }
    pan_stop_timer(scratch, state, started);
    state->confirmed = result == PAN_RUN_MATCH;
    if (result == PAN_RUN_MATCH) {
        search->attempt = pan_runner_attempt(scratch->runner);
        search->match = pan_runner_span(scratch->runner, 0);
    } else if (result == PAN_RUN_NO_MEMORY) {
        scratch->status = PAN_ERROR_MEMORY;
    } else if (result == PAN_RUN_GAVE_UP && pan_record_may_match(scratch, search->pattern)) {
        scratch->gave_up = true;
        state->counters[PAN_COUNTER_GAVE_UP]++;
        *action =
            pan_emit(scratch, search->pattern,
                     state->regex != NULL ? pan_runner_reason(scratch->runner) : error.reason, 0);
    }
    return result == PAN_RUN_MATCH;
}
