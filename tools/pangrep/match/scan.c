/* Hits come line by line. A line is judged when its last hit is in: by --all-match, then --not,
 * then -v, under which the lines between the judged ones are the selected ones. */
#include "match/scan.h"

#include "match/census.h"

#include <stdlib.h>

/* Binary data nearly always has a NUL this early. */
enum {
    NUL_PROBE_BYTES = 1024
};

typedef struct {
    matcher *engine;
    block *work;
    const options *settings;
    pan_mode mode;
    uint64_t wanted;     /* selected lines still to find */
    size_t rules_needed; /* on one line */
    bool lists_lines;
    bool keeps_rules;
    bool numbers_lines;
    line open; /* the line whose hits are coming in; its text is NULL if there is none */
    bool vetoed;
    const char *unjudged; /* under -v, where the lines after the last match start */
    const char *numbered; /* the start of line number `number` */
    uint64_t number;
} scanner;

uint64_t selection_limit(const options *settings)
{
    bool needs_one = settings->report >= REPORT_FILES_WITH;
    return needs_one && settings->max_count > 1 ? 1 : settings->max_count;
}

static line line_at(const scanner *state, const char *text, size_t length)
{
    return (line){.text = text,
                  .length = length,
                  .offset = state->work->input.offset + (uint64_t)(text - state->work->text),
                  .first_rule = state->work->rules.count};
}

static inline void select_line(scanner *state, line chosen)
{
    state->wanted--;
    if (!state->lists_lines) {
        state->work->unlisted++;
        return;
    }
    if (state->numbers_lines) {
        size_t gap = (size_t)(chosen.text - state->numbered);
        state->number += take_census(state->numbered, gap, state->settings->separator).separators;
        chosen.number = state->number++;
        state->numbered = chosen.text + chosen.length + 1;
    }
    ARRAY_PUSH(state->work->lines, chosen);
}

static void select_lines_up_to(scanner *state, const char *limit)
{
    while (state->unjudged < limit && state->wanted > 0) {
        const char *start = state->unjudged;
        const char *end = memchr(start, state->settings->separator, (size_t)(limit - start));
        select_line(state, line_at(state, start, (size_t)((end == NULL ? limit : end) - start)));
        state->unjudged = end == NULL ? limit : end + 1;
    }
}

static pan_action on_veto(void *context, const pan_hit *hit)
{
    scanner *state = context;
    if (hit->gave_up != NULL) {
        note_failure(state->work, hit, state->open.offset, true);
    } else {
        state->vetoed = true;
    }
    return PAN_CONTINUE;
}

static bool is_vetoed(scanner *state)
{
    state->vetoed = false;
    if (state->engine->search->vetoes.set != NULL) {
        matcher_scan_line(state->engine, MATCH_VETOING, &state->open, PAN_MODE_ANY, on_veto, state);
    }
    return state->vetoed;
}

static void judge_open_line(scanner *state)
{
    line *open = &state->open;
    bool matched = open->rule_count >= state->rules_needed && !is_vetoed(state);
    if (!matched || !state->keeps_rules) {
        open->rule_count = 0;
    } else if (state->settings->first_only) {
        open->rule_count = 1;
    }
    state->work->rules.count = open->first_rule + open->rule_count;
    if (matched && state->settings->invert) {
        select_lines_up_to(state, open->text);
        state->unjudged = open->text + open->length + 1;
    } else if (matched) {
        select_line(state, *open);
    }
    open->text = NULL;
}

static pan_action on_hit(void *context, const pan_hit *hit)
{
    scanner *state = context;
    if (state->open.text != NULL && state->open.text != hit->record) {
        judge_open_line(state);
    }
    if (state->wanted == 0) {
        return PAN_STOP;
    }
    if (state->open.text == NULL) {
        state->open = line_at(state, hit->record, hit->record_length);
    }
    if (hit->gave_up != NULL) {
        note_failure(state->work, hit, state->open.offset, false);
        return PAN_CONTINUE;
    }
    state->open.rule_count++;
    if (state->keeps_rules) {
        ARRAY_PUSH(state->work->rules, hit->id);
    }
    if (state->mode != PAN_MODE_WHICH) {
        judge_open_line(state);
    }
    return state->wanted == 0 ? PAN_STOP : PAN_CONTINUE;
}

/* The whole of -c with nothing else asked, which is worth a callback of its own. */
static pan_action count_hit(void *context, const pan_hit *hit)
{
    scanner *state = context;
    block *work = state->work;
    if (hit->gave_up != NULL) {
        note_failure(work, hit, work->input.offset + hit->record_offset, false);
    } else {
        work->unlisted++;
    }
    return PAN_CONTINUE;
}

static scanner new_scanner(matcher *engine, block *work)
{
    const options *settings = engine->search->settings;
    bool shows_lines = settings->report == REPORT_LINES;
    scanner state = {.engine = engine,
                     .work = work,
                     .settings = settings,
                     .mode = PAN_MODE_ANY,
                     .wanted = selection_limit(settings),
                     .rules_needed = 1,
                     .unjudged = work->text,
                     .numbered = work->text};
    state.lists_lines = settings->report != REPORT_COUNTS || state.wanted != NO_LIMIT;
    state.numbers_lines = shows_lines && (settings->line_numbers || settings->json);
    state.keeps_rules = !settings->invert && (settings->report == REPORT_RULE_COUNTS ||
                                              (shows_lines && (settings->which || settings->json)));
    if (settings->all_match) {
        size_t patterns = (size_t)pan_set_info(engine->search->wanted.set, PAN_INFO_PATTERNS);
        state.rules_needed = patterns > 0 ? patterns : 1;
        state.mode = PAN_MODE_WHICH;
    } else if (state.keeps_rules) {
        state.mode = settings->first_only ? PAN_MODE_FIRST : PAN_MODE_WHICH;
    }
    return state;
}

static void forget_results(block *work)
{
    while (work->failures.count > 0) {
        free(work->failures.items[--work->failures.count].reason);
    }
    work->lines.count = 0;
    work->rules.count = 0;
    work->unlisted = 0;
}

static void find_lines(matcher *engine, block *work)
{
    forget_results(work);
    scanner state = new_scanner(engine, work);
    size_t length = work->input.length;
    if (!state.lists_lines && state.mode == PAN_MODE_ANY && !state.settings->invert &&
        engine->search->vetoes.set == NULL) {
        matcher_scan(engine, MATCH_SELECTING, work->text, length, state.mode, count_hit, &state);
        return;
    }
    if (state.wanted > 0) {
        matcher_scan(engine, MATCH_SELECTING, work->text, length, state.mode, on_hit, &state);
    }
    if (state.open.text != NULL) {
        judge_open_line(&state);
    }
    if (state.settings->invert) {
        select_lines_up_to(&state, work->text + length);
    }
}

/* In a binary file NUL ends a line, as it does for GNU grep. */
static void split_at_nuls(block *work, char separator)
{
    size_t length = work->input.length;
    work->unzeroed.length = 0;
    buffer_reserve(&work->unzeroed, length);
    char *restrict copy = work->unzeroed.data;
    const char *restrict original = work->input.data;
    for (size_t i = 0; i < length; i++) {
        copy[i] = (char)(original[i] == '\0' ? separator : original[i]);
    }
    work->text = copy;
    work->separators = take_census(copy, length, separator).separators;
}

void scan_block(matcher *engine, block *work)
{
    const options *settings = engine->search->settings;
    const chunk *in = &work->input;
    bool minds_nul = settings->binary != BINARY_AS_TEXT;
    /* The scan goes first, in the hope of text: it hides the wait for memory behind its work, and
     * leaves the block in the cache for the census. */
    size_t probe = in->length < NUL_PROBE_BYTES ? in->length : NUL_PROBE_BYTES;
    work->text = in->data;
    bool looks_binary = minds_nul && memchr(in->data, '\0', probe) != NULL;
    if (!looks_binary) {
        find_lines(engine, work);
    }
    census found = take_census(in->data, in->length, settings->separator);
    const char *nul = found.has_nul ? memchr(in->data, '\0', in->length) : NULL;
    work->separators = found.separators;
    work->first_nul = nul == NULL ? NO_OFFSET : in->offset + (uint64_t)(nul - in->data);
    if (looks_binary || (minds_nul && nul != NULL)) {
        split_at_nuls(work, settings->separator);
        find_lines(engine, work);
    }
}
