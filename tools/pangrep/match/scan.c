/* Hits come line by line. A line is judged when its last hit is in: by --all-match, then --not,
 * then -v, under which the lines between the judged ones are the selected ones. */
#include "match/scan.h"

#include "match/census.h"
#include "match/edges.h"
#include "match/records.h"

/* Binary data nearly always has a NUL this early. */
enum {
    NUL_PROBE_BYTES = 1024
};

/* The matches of a larger block are found again as they are printed, and take no memory. */
#define MAX_BYTES_WITH_PIECES ((size_t)2 << 20)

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
                  .offset = block_offset_of(state->work, text),
                  .first_rule = state->work->rules.count,
                  .first_piece = (uint32_t)state->work->pieces.count};
}

static inline void select_line(scanner *state, line chosen)
{
    state->wanted--;
    if (!state->lists_lines) {
        state->work->unlisted++;
        return;
    }
    if (state->numbers_lines) {
        size_t between = (size_t)(chosen.text - state->numbered);
        state->number +=
            take_census(state->numbered, between, state->settings->separator).separators;
        chosen.number = state->number;
        bool is_one_line = state->work->records.count == 0;
        state->number += is_one_line;
        state->numbered = is_one_line ? chosen.text + chosen.length + 1 : chosen.text;
    }
    ARRAY_PUSH(state->work->lines, chosen);
}

static void select_lines_up_to(scanner *state, const char *limit)
{
    while (state->unjudged < limit && state->wanted > 0) {
        const char *start = state->unjudged;
        size_t length = block_line_length(state->work, start, limit, state->settings->separator);
        select_line(state, line_at(state, start, length));
        state->unjudged = start + length + 1;
    }
}

static pan_action on_veto(void *context, const pan_hit *hit)
{
    scanner *state = context;
    if (hit->gave_up != NULL) {
        block_note_failure(state->work, hit, state->open.offset, ROLE_VETO);
    } else {
        state->vetoed = true;
    }
    return PAN_CONTINUE;
}

static bool is_vetoed(scanner *state)
{
    state->vetoed = false;
    if (state->engine->search->lists[ROLE_VETO].set != NULL) {
        match_one(&(match_call){state->engine, MATCH_VETOING, PAN_MODE_ANY, on_veto, state},
                  state->open.text, state->open.length);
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
    open->piece_count = (uint32_t)state->work->pieces.count - open->first_piece;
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
        block_note_failure(state->work, hit, state->open.offset, ROLE_WANTED);
        return PAN_CONTINUE;
    }
    state->open.rule_count++;
    if (state->keeps_rules) {
        ARRAY_PUSH(state->work->rules, hit->id);
    }
    if (state->work->has_pieces) {
        ARRAY_PUSH(state->work->pieces, piece_of(hit));
    } else if (state->mode != PAN_MODE_WHICH) {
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
        block_note_failure(work, hit, block_offset_of(work, hit->record), ROLE_WANTED);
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
    bool lists_rules = settings->json || (settings->which && !settings->only_matching);
    state.keeps_rules = !settings->invert &&
                        (settings->report == REPORT_RULE_COUNTS || (shows_lines && lists_rules));
    if (settings->all_match) {
        size_t patterns =
            (size_t)pan_set_info(engine->search->lists[ROLE_WANTED].set, PAN_INFO_PATTERNS);
        state.rules_needed = patterns > 0 ? patterns : 1;
        state.mode = PAN_MODE_WHICH;
    } else if (state.keeps_rules) {
        state.mode = settings->first_only ? PAN_MODE_FIRST : PAN_MODE_WHICH;
    } else if (shows_lines && !settings->invert && !settings->first_only &&
               work->input.length <= MAX_BYTES_WITH_PIECES &&
               (settings->only_matching || palette_has(&settings->colors, COLOR_SELECTED_MATCH))) {
        state.mode = PAN_MODE_LEFTMOST_LONGEST;
    }
    work->has_pieces = state.mode == PAN_MODE_LEFTMOST_LONGEST;
    return state;
}

static void find_lines(matcher *engine, block *work)
{
    block_clear(work);
    if (has_records(engine->search->settings)) {
        find_records(engine, work);
    }
    scanner state = new_scanner(engine, work);
    size_t length = work->input.length;
    if (!state.lists_lines && state.mode == PAN_MODE_ANY && !state.settings->invert &&
        engine->search->lists[ROLE_VETO].set == NULL) {
        match_block(&(match_call){engine, MATCH_SELECTING, state.mode, count_hit, &state}, work);
        return;
    }
    if (state.wanted > 0) {
        match_block(&(match_call){engine, MATCH_SELECTING, state.mode, on_hit, &state}, work);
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
    replace_nuls(work->unzeroed.data, work->input.data, length, separator);
    work->text = work->unzeroed.data;
}

static void note_first_nul(block *work, const char *nul)
{
    work->first_nul =
        nul == NULL ? NO_OFFSET : work->input.offset + (uint64_t)(nul - work->input.data);
}

/* Neither a mark nor a cut at NUL lets a word match that did not. */
static bool seeks_words(const query *search)
{
    const options *settings = search->settings;
    return search->lists[ROLE_WANTED].only_words && search->lists[ROLE_VETO].set == NULL &&
           search->mentions == 0 && !settings->invert && !settings->whole_line &&
           !settings->all_match && !has_records(settings) && !settings->stats &&
           settings->match_limit == 0;
}

static void scan_for_words(matcher *engine, block *work)
{
    const options *settings = engine->search->settings;
    const chunk *in = &work->input;
    find_lines(engine, work);
    census found = {.is_unusual = true};
    if (settings->report == REPORT_LINES && (settings->line_numbers || settings->json)) {
        found = take_census(in->data, in->length, settings->separator);
    }
    const char *nul = found.is_unusual ? memchr(in->data, '\0', in->length) : NULL;
    work->separators = found.separators;
    note_first_nul(work, nul);
    if (nul != NULL && nul_ends_lines(settings) && work->lines.count + work->unlisted > 0) {
        split_at_nuls(work, settings->separator);
        find_lines(engine, work);
    }
}

/* `nul` is NULL, or the first NUL if that is known already. */
static void scan_for_patterns(matcher *engine, block *work, const char *nul)
{
    const options *settings = engine->search->settings;
    const chunk *in = &work->input;
    bool splits = nul != NULL && nul_ends_lines(settings);
    bool looks_plain = !splits && mark_length(in->data, in->length, settings) == 0;
    census found = {.is_unusual = true};
    if (looks_plain) {
        find_lines(engine, work);
    }
    if (!splits) {
        found = take_census(in->data, in->length, settings->separator);
        nul = found.is_unusual ? memchr(in->data, '\0', in->length) : NULL;
        splits = nul != NULL && nul_ends_lines(settings);
    }
    if (splits) {
        split_at_nuls(work, settings->separator);
        found.separators = take_census(work->text, in->length, settings->separator).separators;
    }
    work->separators = found.separators;
    note_first_nul(work, nul);
    work->has_marks =
        found.is_unusual && find_mark(work->text, work->text + in->length, settings) != NULL;
    if (!looks_plain || splits || work->has_marks) {
        find_lines(engine, work);
    }
}

/* The rules go first, in the hope of plain text: they hide the wait for memory behind their work,
 * and leave the block in the cache for the look at every byte. */
void scan_block(matcher *engine, block *work)
{
    const chunk *in = &work->input;
    const char *nul =
        memchr(in->data, '\0', in->length < NUL_PROBE_BYTES ? in->length : NUL_PROBE_BYTES);
    work->text = in->data;
    work->has_marks = false;
    if (nul != NULL && in->offset == 0 && engine->search->settings->binary == BINARY_SKIP) {
        block_clear(work); /* -I wants no line of this input */
        work->separators = 0;
        note_first_nul(work, nul);
    } else if (seeks_words(engine->search)) {
        scan_for_words(engine, work);
    } else {
        scan_for_patterns(engine, work, nul);
    }
}

bool selects_empty_lines(matcher *engine)
{
    block work = {.input = {.data = &engine->search->settings->separator, .length = 1}};
    scan_block(engine, &work);
    bool selected = work.lines.count + work.unlisted > 0;
    block_free(&work);
    return selected;
}
