/*
 * Vectorscan (or Hyperscan), in two ways for each kind of workload.
 *
 * Words go through its literal interface, or as regexes of \xHH. Regexes scan line by line, or
 * the whole buffer at once; there a match may cross a line end, which the count check shows. A
 * regex that it refuses is tried as a prefilter, and otherwise left out. Only the final
 * compilation is timed.
 */
#include "engine.h"

#include <hs.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const way_names[] = {
    [VECTORSCAN_LITERALS] = "literal interface",
    [VECTORSCAN_ESCAPED_LITERALS] = "words as regexes",
    [VECTORSCAN_LINES] = "line by line",
    [VECTORSCAN_BUFFER] = "whole buffer",
};

/* The parallel arrays that the compiler takes. */
typedef struct {
    const char **texts;
    size_t *lengths;
    unsigned *flags;
    unsigned *ids;
    unsigned count;
} expressions;

typedef struct {
    vectorscan_way way;
    hs_database_t *database;
    hs_scratch_t *scratch;
    uint64_t *counts;
    /* For the whole buffer: where the line that each pattern last matched ends. */
    size_t *counted_to;
    size_t patterns;
    byte_span input;
} vectorscan_state;

static unsigned flags_for(const workload *job, vectorscan_way way)
{
    unsigned flags = job->row.caseless ? HS_FLAG_CASELESS : 0;
    if (job->row.utf8) {
        flags |= HS_FLAG_UTF8 | HS_FLAG_UCP;
    }
    if (way == VECTORSCAN_LINES) {
        flags |= HS_FLAG_ALLOWEMPTY | HS_FLAG_SINGLEMATCH;
    } else if (way == VECTORSCAN_BUFFER) {
        flags |= HS_FLAG_ALLOWEMPTY | HS_FLAG_MULTILINE;
    }
    return flags;
}

static bool parses(const char *text, unsigned flags)
{
    hs_expr_info_t *info = NULL;
    hs_compile_error_t *error = NULL;
    bool accepted = hs_expression_info(text, flags, &info, &error) == HS_SUCCESS;
    free(info);
    hs_free_compile_error(error);
    return accepted;
}

/* Finds most refusals one pattern at a time, since each costs a whole compilation later. */
static void screen(const text_file *patterns, unsigned flags, pattern_fate *fates)
{
    for (size_t i = 0; i < patterns->count; i++) {
        const char *text = patterns->lines[i].data;
        if (!parses(text, flags)) {
            /* UCP does not change what a prefilter accepts, and makes this trial slow. */
            bool approximable = parses(text, (flags & ~(unsigned)HS_FLAG_UCP) | HS_FLAG_PREFILTER);
            fates[i] = approximable ? PATTERN_APPROXIMATED : PATTERN_REFUSED;
        }
    }
}

static text_file escape_words(const text_file *words)
{
    static const size_t escape_length = sizeof "\\xHH" - 1;
    size_t size = 0;
    for (size_t i = 0; i < words->count; i++) {
        size += words->lines[i].length * escape_length + 1;
    }
    text_file escaped = {allocate(size, 1), allocate(words->count, sizeof(byte_span)),
                         words->count};
    char *end = escaped.storage;
    for (size_t i = 0; i < words->count; i++) {
        byte_span word = words->lines[i];
        escaped.lines[i] = (byte_span){end, word.length * escape_length};
        for (size_t at = 0; at < word.length; at++) {
            end += snprintf(end, escape_length + 1, "\\x%02x", (unsigned char)word.data[at]);
        }
        end++;
    }
    return escaped;
}

static void list_expressions(const text_file *patterns, unsigned flags, const pattern_fate *fates,
                             expressions *list)
{
    list->count = 0;
    for (size_t i = 0; i < patterns->count; i++) {
        if (fates[i] != PATTERN_REFUSED) {
            list->texts[list->count] = patterns->lines[i].data;
            list->lengths[list->count] = patterns->lines[i].length;
            list->flags[list->count] = flags | (fates[i] == PATTERN_EXACT ? 0 : HS_FLAG_PREFILTER);
            list->ids[list->count++] = (unsigned)i;
        }
    }
}

static hs_compile_error_t *compile_once(const expressions *list, vectorscan_state *state)
{
    hs_compile_error_t *error = NULL;
    if (state->way == VECTORSCAN_LITERALS) {
        hs_compile_lit_multi(list->texts, list->flags, list->ids, list->lengths, list->count,
                             HS_MODE_BLOCK, NULL, &state->database, &error);
    } else {
        hs_compile_multi(list->texts, list->flags, list->ids, list->count, HS_MODE_BLOCK, NULL,
                         &state->database, &error);
    }
    return error;
}

static void compile(const workload *job, const text_file *patterns, vectorscan_state *state,
                    engine_facts *facts)
{
    size_t count = patterns->count;
    expressions list = {allocate(count, sizeof(char *)), allocate(count, sizeof(size_t)),
                        allocate(count, sizeof(unsigned)), allocate(count, sizeof(unsigned)), 0};
    for (bool again = true; again;) {
        list_expressions(patterns, flags_for(job, state->way), facts->fates, &list);
        facts->build_started = seconds_now();
        hs_compile_error_t *error = compile_once(&list, state);
        again = error && error->expression >= 0 && job->row.kind == KIND_REGEX;
        if (again) {
            pattern_fate *fate = &facts->fates[list.ids[error->expression]];
            *fate = *fate == PATTERN_EXACT ? PATTERN_APPROXIMATED : PATTERN_REFUSED;
        }
        snprintf(facts->note, NOTE_SIZE, "%s", error ? error->message : way_names[state->way]);
        hs_free_compile_error(error);
    }
    free(list.texts);
    free(list.lengths);
    free(list.flags);
    free(list.ids);
}

static void finish(void *opaque, engine_facts *facts)
{
    vectorscan_state *state = opaque;
    hs_database_size(state->database, &facts->bytes);
    hs_free_scratch(state->scratch);
    hs_free_database(state->database);
    free(state->counted_to);
    free(state);
}

static void *build(const workload *job, const void *settings, engine_facts *facts)
{
    if (job->input.length > UINT_MAX) {
        snprintf(facts->note, NOTE_SIZE, "cannot scan 4 GiB at once");
        return NULL;
    }
    vectorscan_state *state = allocate(1, sizeof *state);
    state->way = *(const vectorscan_way *)settings;
    state->patterns = job->patterns.count;
    state->counted_to = allocate(state->patterns, sizeof *state->counted_to);
    if (job->row.kind == KIND_REGEX) {
        screen(&job->patterns, flags_for(job, state->way), facts->fates);
    }
    if (state->way == VECTORSCAN_ESCAPED_LITERALS) {
        text_file escaped = escape_words(&job->patterns);
        compile(job, &escaped, state, facts);
        text_file_free(&escaped);
    } else {
        compile(job, &job->patterns, state, facts);
    }
    if (hs_alloc_scratch(state->database, &state->scratch) != HS_SUCCESS) {
        finish(state, facts);
        return NULL;
    }
    return state;
}

static int count_match(unsigned id, unsigned long long start, unsigned long long end,
                       unsigned flags, void *counts)
{
    (void)start;
    (void)end;
    (void)flags;
    ((uint64_t *)counts)[id]++;
    return 0;
}

/* A match belongs to the line of its last byte, and counts once for that line. */
static int count_line(unsigned id, unsigned long long start, unsigned long long end, unsigned flags,
                      void *context)
{
    (void)start;
    (void)flags;
    vectorscan_state *state = context;
    size_t last = end > 0 ? (size_t)end - 1 : 0;
    byte_span rest;
    if (last >= state->counted_to[id] && next_line(state->input, &last, &rest)) {
        state->counted_to[id] = last;
        state->counts[id]++;
    }
    return 0;
}

static bool scan_block(vectorscan_state *state, byte_span block, match_event_handler on_match,
                       void *context)
{
    return hs_scan(state->database, block.data, (unsigned)block.length, 0, state->scratch, on_match,
                   context) == HS_SUCCESS;
}

static bool scan(void *opaque, byte_span input, uint64_t *counts)
{
    vectorscan_state *state = opaque;
    if (state->way == VECTORSCAN_BUFFER) {
        state->input = input;
        state->counts = counts;
        memset(state->counted_to, 0, state->patterns * sizeof *state->counted_to);
        return scan_block(state, input, count_line, state);
    }
    if (state->way != VECTORSCAN_LINES) {
        return scan_block(state, input, count_match, counts);
    }
    bool complete = true;
    byte_span line;
    for (size_t offset = 0; next_line(input, &offset, &line);) {
        complete &= scan_block(state, line, count_match, counts);
    }
    return complete;
}

const engine_calls vectorscan_calls = {build, scan, finish};
