/* An engine that gives up passes the search on to the next, which keeps it for the record. */
#include "match/search.h"

#include "match/literal.h"

static void aim_backtracker(pan_searcher *searcher, const pan_search *search)
{
    const pan_pattern *pattern = pan_pattern_sought(searcher, search);
    pan_attempts *attempts = &searcher->backtracker.attempts;
    pan_aim_backtracker(&searcher->backtracker, search->program);
    attempts->begin = searcher->record->begin;
    attempts->end = pan_end_for(searcher->record, pattern->traits);
    attempts->spans = searcher->spans.items;
    attempts->span_count = search->wants_spans ? pan_span_count(searcher, search) : 1;
}

/* Gives up only by changing the search's engine. */
PAN_INLINE pan_run_result backtrack(pan_searcher *searcher, pan_search *search, size_t from,
                                    bool after_empty)
{
    if (search->run != searcher->runs) {
        aim_backtracker(searcher, search);
    }
    search->run = ++searcher->runs;
    pan_run_result result =
        pan_backtrack(&searcher->backtracker, from, after_empty ? from : search->where.last,
                      after_empty, &search->budget);
    if (result == PAN_RUN_MATCH) {
        search->attempt = searcher->spans.items[0].start;
        search->match = (pan_span){search->attempt, searcher->spans.items[0].end};
    } else if (result == PAN_RUN_GAVE_UP) {
        pan_leave_backtracker(searcher, search);
    }
    return result;
}

PAN_OUT_OF_LINE static pan_run_result compare_between(const pan_searcher *searcher,
                                                      pan_search *search, size_t from, size_t until)
{
    const pan_pattern *pattern = pan_pattern_sought(searcher, search);
    pan_source source = pan_source_of(searcher->catalog, pattern);
    pan_subject text = {searcher->record->begin, pan_length_for(searcher->record, pattern->traits)};
    search->attempt = pan_find_literal(&source, text, from, pan_min(until, search->where.last));
    if (search->attempt == PAN_UNSET) {
        return PAN_RUN_NO_MATCH;
    }
    search->match = (pan_span){search->attempt, search->attempt + source.length};
    return PAN_RUN_MATCH;
}

static bool is_repaired(const pan_searcher *searcher, const pan_pattern *pattern)
{
    return (pattern->traits & PAN_TRAIT_UTF) && searcher->valid.kind == PAN_TEXT_REPAIRED;
}

static pan_span original_span(const pan_searcher *searcher, pan_span span)
{
    return span.start == PAN_UNSET
               ? span
               : (pan_span){pan_original_offset(&searcher->valid.repair, span.start),
                            pan_original_offset(&searcher->valid.repair, span.end)};
}

PAN_INLINE pan_run_result confirm_between(pan_searcher *searcher, pan_search *search, size_t from,
                                          size_t until, bool after_empty)
{
    const pan_pattern *pattern = pan_pattern_sought(searcher, search);
    const pan_record *record = searcher->record;
    bool utf = (pattern->traits & PAN_TRAIT_UTF) != 0;
    pan_subject text = {record->begin, pan_record_length(record)};
    if (utf && !pan_make_valid(&searcher->valid, record, &text)) {
        return PAN_RUN_NO_MEMORY;
    }
    text.length -= (size_t)(record->end - pan_end_for(record, pattern->traits));
    bool repaired = is_repaired(searcher, pattern);
    if (repaired) {
        from = pan_repaired_offset(&searcher->valid.repair, from);
        until = until == SIZE_MAX ? until : pan_repaired_offset(&searcher->valid.repair, until);
    }
    /* A literal looks at one character beyond itself at most. */
    size_t length = until < text.length ? pan_min(text.length, until + pattern->source_length + 1)
                                        : text.length;
    text.length = utf ? pan_character_end(text.text, text.length, length) : length;
    from = utf ? pan_character_end(text.text, text.length, from) : from;
    search->run = ++searcher->runs;
    pan_run_result result = pan_confirm(&searcher->confirmer, search->pattern, text, from,
                                        after_empty, search->wants_spans);
    if (result != PAN_RUN_MATCH) {
        return result;
    }
    size_t attempt = pan_runner_attempt(searcher->confirmer.runner);
    if (attempt > until) {
        return PAN_RUN_NO_MATCH;
    }
    pan_span match = pan_runner_span(searcher->confirmer.runner, 0);
    search->attempt = repaired ? pan_original_offset(&searcher->valid.repair, attempt) : attempt;
    search->match = repaired ? original_span(searcher, match) : match;
    return PAN_RUN_MATCH;
}

/* Looks for a match that starts from `from` to `until`. */
PAN_INLINE pan_run_result search_between(pan_searcher *searcher, pan_search *search, size_t from,
                                         size_t until, bool after_empty)
{
    return search->engine == PAN_BY_COMPARING
               ? compare_between(searcher, search, from, until)
               : confirm_between(searcher, search, from, until, after_empty);
}

PAN_OUT_OF_LINE static pan_run_result search_ranges(pan_searcher *searcher, pan_search *search,
                                                    size_t from)
{
    for (;;) {
        const pan_range *range = &searcher->ranges->items[search->range - 1];
        pan_run_result result =
            from > range->until
                ? PAN_RUN_NO_MATCH
                : search_between(searcher, search, pan_max(from, range->from), range->until, false);
        if (result != PAN_RUN_NO_MATCH || range->next == 0) {
            return result;
        }
        search->range = range->next;
    }
}

PAN_INLINE pan_run_result search_without_automata(pan_searcher *searcher, pan_search *search,
                                                  size_t from, bool after_empty)
{
    return search->range != 0 ? search_ranges(searcher, search, from)
                              : search_between(searcher, search, from, SIZE_MAX, after_empty);
}

static pan_run_result result_of(pan_find_result found)
{
    return found == PAN_FIND_FOUND  ? PAN_RUN_MATCH
           : found == PAN_FIND_NONE ? PAN_RUN_NO_MATCH
                                    : PAN_RUN_NO_MEMORY;
}

static pan_run_result read_excerpt(const pan_searcher *searcher, const pan_search *search)
{
    const uint8_t *text = searcher->record->begin;
    size_t from = search->excerpt.from;
    while (from > 0 && from < search->excerpt.end && pan_is_continuation(text[from])) {
        from--;
    }
    return result_of(pan_finder_open(search->finder, text, search->excerpt.end, from));
}

/* Reads the whole record, or with `by_excerpts` perhaps nothing yet. */
static pan_run_result open_finder(pan_searcher *searcher, pan_search *search, bool by_excerpts)
{
    const pan_pattern *pattern = pan_pattern_sought(searcher, search);
    search->finder = pan_finder_of(searcher->machines, search->pattern);
    if (search->finder == NULL) {
        return PAN_RUN_NO_MEMORY;
    }
    /* Empty matches, which only \K can give such a pattern, may be asked for again. */
    search->reach = by_excerpts && !pan_finder_keeps(search->finder)
                        ? pan_excerpt_reach(&searcher->catalog->outlines, pattern, searcher->record)
                        : 0;
    if (search->reach != 0) {
        search->excerpt = (pan_excerpt){0};
        return PAN_RUN_MATCH;
    }
    search->excerpt = (pan_excerpt){search->where.least, SIZE_MAX,
                                    pan_length_for(searcher->record, pattern->traits)};
    return read_excerpt(searcher, search);
}

static pan_run_result find_in_excerpts(const pan_searcher *searcher, pan_search *search)
{
    pan_excerpt *excerpt = &search->excerpt;
    for (size_t from = search->from;; from = excerpt->until + 1) {
        pan_run_result result = PAN_RUN_MATCH;
        if (excerpt->end == 0 || from > excerpt->until) {
            if (!pan_next_excerpt(searcher->kernel, &searcher->catalog->outlines,
                                  pan_pattern_sought(searcher, search), searcher->record,
                                  search->reach, from, excerpt)) {
                return PAN_RUN_NO_MATCH;
            }
            result = read_excerpt(searcher, search);
        }
        if (result == PAN_RUN_MATCH) {
            result = result_of(
                pan_finder_next(search->finder, pan_max(from, excerpt->from), &search->attempt));
        }
        if (result == PAN_RUN_MATCH ? search->attempt <= excerpt->until
                                    : result != PAN_RUN_NO_MATCH || excerpt->until == SIZE_MAX) {
            return result;
        }
    }
}

static pan_run_result find_spans(pan_searcher *searcher, pan_search *search, bool not_empty)
{
    if (!pan_reserve(&searcher->spans, pan_span_count(searcher, search))) {
        return PAN_RUN_NO_MEMORY;
    }
    search->run = ++searcher->runs;
    pan_find_result found =
        pan_finder_match(search->finder, search->attempt, not_empty, searcher->spans.items,
                         pan_span_count(searcher, search));
    if (found == PAN_FIND_FOUND) {
        search->match = searcher->spans.items[0];
    }
    return result_of(found);
}

PAN_OUT_OF_LINE static pan_run_result find_from(pan_searcher *searcher, pan_search *search,
                                                bool after_empty)
{
    pan_run_result result =
        search->finder != NULL ? PAN_RUN_MATCH : open_finder(searcher, search, true);
    if (result != PAN_RUN_MATCH) {
        return result;
    }
    if (after_empty) {
        search->attempt = search->from;
        return find_spans(searcher, search, true);
    }
    result = search->reach != 0
                 ? find_in_excerpts(searcher, search)
                 : result_of(pan_finder_next(search->finder, search->from, &search->attempt));
    if (result == PAN_RUN_MATCH) {
        search->match = (pan_span){search->attempt, PAN_OPEN_END};
    }
    return result;
}

static bool falls_to_automata(const pan_searcher *searcher, const pan_search *search,
                              pan_run_result result)
{
    return result == PAN_RUN_GAVE_UP &&
           (pan_pattern_sought(searcher, search)->traits & PAN_TRAIT_REGULAR);
}

PAN_OUT_OF_LINE static pan_run_result search_otherwise(pan_searcher *searcher, pan_search *search,
                                                       bool after_empty)
{
    if (search->engine != PAN_BY_FINDER) {
        pan_run_result result =
            search_without_automata(searcher, search, search->from, after_empty);
        if (!falls_to_automata(searcher, search, result)) {
            return result;
        }
        search->engine = PAN_BY_FINDER;
    }
    return find_from(searcher, search, after_empty);
}

pan_run_result pan_search_from(pan_searcher *searcher, pan_search *search, size_t from,
                               bool after_empty)
{
    search->from = from;
    search->match = (pan_span){PAN_UNSET, PAN_UNSET};
    if (from > search->where.last) {
        return PAN_RUN_NO_MATCH;
    }
    pan_run_result result = search->engine == PAN_BY_BACKTRACKER
                                ? backtrack(searcher, search, from, after_empty)
                                : PAN_RUN_GAVE_UP;
    return result != PAN_RUN_GAVE_UP ? result : search_otherwise(searcher, search, after_empty);
}

pan_run_result pan_search_any(pan_searcher *searcher, pan_search *search)
{
    if (search->engine == PAN_BY_BACKTRACKER) {
        pan_run_result result = backtrack(searcher, search, search->where.least, false);
        if (result != PAN_RUN_GAVE_UP) {
            return result;
        }
    }
    if (search->engine != PAN_BY_FINDER) {
        pan_run_result result =
            search_without_automata(searcher, search, search->where.least, false);
        if (!falls_to_automata(searcher, search, result)) {
            return result;
        }
    }
    pan_automaton_work work = {0, 0};
    pan_verdict verdict =
        pan_screen_alone(searcher->machines, search->pattern, searcher->record, &work);
    return verdict == PAN_YES     ? PAN_RUN_MATCH
           : verdict == PAN_NO    ? PAN_RUN_NO_MATCH
           : verdict == PAN_MAYBE ? open_finder(searcher, search, false)
                                  : PAN_RUN_NO_MEMORY;
}

pan_run_result pan_search_past(pan_searcher *searcher, pan_search *search, size_t offset)
{
    const uint8_t *text = searcher->record->begin;
    size_t length = pan_length_for(searcher->record, pan_pattern_sought(searcher, search)->traits);
    if (offset >= length) {
        search->match = (pan_span){PAN_UNSET, PAN_UNSET};
        return PAN_RUN_NO_MATCH;
    }
    bool pair = text[offset] == '\r' && offset + 1 < length && text[offset + 1] == '\n' &&
                search->engine == PAN_BY_PCRE2 &&
                pan_regex_pairs_crlf(searcher->confirmer.compiled[search->pattern].regex);
    return pan_search_from(searcher, search, offset + 1 + pair, false);
}

/* \K in a lookahead can put the start after the end. */
static pan_span whole_span(const pan_search *search)
{
    return (pan_span){pan_min(search->match.start, search->match.end), search->match.end};
}

PAN_OUT_OF_LINE static pan_run_result complete_with_captures(pan_searcher *searcher,
                                                             pan_search *search)
{
    size_t count = pan_span_count(searcher, search);
    bool is_open = search->match.end == PAN_OPEN_END;
    /* Other searches may have run since this one, and taken its captures. */
    if (is_open || (count > 1 && search->run != searcher->runs)) {
        if (search->finder != NULL) {
            return find_spans(searcher, search, false);
        }
        pan_run_result result = pan_search_from(searcher, search, search->from, false);
        return result == PAN_RUN_MATCH ? pan_complete_match(searcher, search) : result;
    }
    if (!pan_reserve(&searcher->spans, count)) {
        return PAN_RUN_NO_MEMORY;
    }
    pan_span *spans = searcher->spans.items;
    spans[0] = whole_span(search);
    if (search->engine == PAN_BY_PCRE2) {
        memcpy(spans + 1, searcher->confirmer.runner->offsets + 2, (count - 1) * sizeof *spans);
        if (is_repaired(searcher, pan_pattern_sought(searcher, search))) {
            for (size_t group = 1; group < count; group++) {
                spans[group] = original_span(searcher, spans[group]);
            }
        }
    }
    /* It has written over any finder's captures. */
    search->run = ++searcher->runs;
    return PAN_RUN_MATCH;
}

pan_run_result pan_complete_match(pan_searcher *searcher, pan_search *search)
{
    if (pan_span_count(searcher, search) > 1 || search->match.end == PAN_OPEN_END ||
        searcher->spans.capacity == 0) {
        return complete_with_captures(searcher, search);
    }
    searcher->spans.items[0] = whole_span(search);
    searcher->runs++;
    return PAN_RUN_MATCH;
}

void pan_waste_match(pan_searcher *searcher, pan_search *search, size_t offset)
{
    if (search->engine == PAN_BY_PCRE2 && search->match.end > offset &&
        (pan_pattern_sought(searcher, search)->traits & PAN_TRAIT_REGULAR)) {
        search->wasted += search->match.end - offset;
        if (search->wasted > PAN_SHORT_RECORD + pan_record_length(searcher->record)) {
            search->engine = PAN_BY_FINDER;
        }
    }
}
