/*
 * Vectorscan (or Hyperscan), in two ways for each kind of workload.
 *
 * Words go through its literal interface, or as regexes of \xHH. Regexes scan line by line, or
 * the whole buffer at once; there a match may cross a line end, which the count check shows.
 */
#include "vectorscan_database.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "peer_patterns.h"

typedef __typeof__(hs_scan) scan_function;

/* A build for many processors, as Debian's is, exports each copy that hs_scan chooses among. */
extern scan_function avx2_hs_scan __attribute__((weak));

static const char *const way_names[] = {
    [VECTORSCAN_LITERALS] = "literal interface",
    [VECTORSCAN_ESCAPED_LITERALS] = "words as regexes",
    [VECTORSCAN_LINES] = "line by line",
    [VECTORSCAN_BUFFER] = "whole buffer",
};

typedef struct {
    vectorscan_way way;
    scan_function *scan;
    hs_database_t *database;
    hs_scratch_t *scratch;
    const pattern_fate *fates;
    size_t patterns;
    /* Line by line: the patterns found in this one. */
    uint32_t *found;
    size_t found_count;
    /* For the whole buffer. */
    const batch *todo;
    size_t line;        /* of the last match */
    size_t *counted_to; /* for each pattern, the line after the one that it last matched */
    bool complete;
} vectorscan_state;

static hs_database_t *database_for(const workload *work, const vectorscan_settings *settings,
                                   engine_facts *facts)
{
    database_recipe recipe = {&work->patterns, SYNTAX_LITERALS,
                              (work->row.caseless ? HS_FLAG_CASELESS : 0U) |
                                  (work->row.utf8 ? HS_FLAG_UTF8 | HS_FLAG_UCP : 0U),
                              settings->avx2};
    if (settings->way == VECTORSCAN_LITERALS) {
        return vectorscan_database(&recipe, work->cache_folder, facts);
    }
    text_file respelt;
    if (settings->way == VECTORSCAN_ESCAPED_LITERALS) {
        respelt = words_as_regexes(&work->patterns);
        recipe.syntax = SYNTAX_ESCAPED_WORDS;
    } else {
        respelt = regexes_for_peers(&work->patterns);
        recipe.syntax = SYNTAX_REGEXES;
        recipe.flags |= HS_FLAG_ALLOWEMPTY;
        recipe.flags |= settings->way == VECTORSCAN_LINES ? HS_FLAG_SINGLEMATCH : HS_FLAG_MULTILINE;
    }
    recipe.patterns = &respelt;
    hs_database_t *database = vectorscan_database(&recipe, work->cache_folder, facts);
    text_file_free(&respelt);
    return database;
}

static void *build(const workload *work, const void *opaque_settings, engine_facts *facts)
{
    const vectorscan_settings *settings = opaque_settings;
    scan_function *scan = settings->avx2 ? avx2_hs_scan : hs_scan;
    if (!scan || work->input.length > UINT_MAX) {
        snprintf(facts->note, NOTE_SIZE, "%s",
                 scan ? "cannot scan 4 GiB at once" : "this build cannot be held to AVX2");
        return NULL;
    }
    hs_database_t *database = database_for(work, settings, facts);
    if (!database) {
        return NULL;
    }
    snprintf(facts->note, NOTE_SIZE, "%s", way_names[settings->way]);
    size_t patterns = work->patterns.count;
    vectorscan_state *state = allocate(1, sizeof *state);
    *state = (vectorscan_state){.way = settings->way,
                                .scan = scan,
                                .database = database,
                                .fates = facts->fates,
                                .patterns = patterns,
                                .found = allocate(patterns, sizeof(uint32_t)),
                                .counted_to = allocate(patterns, sizeof(size_t))};
    return state;
}

static bool begin(void *opaque)
{
    vectorscan_state *state = opaque;
    state->scratch = NULL;
    return hs_alloc_scratch(state->database, &state->scratch) == HS_SUCCESS;
}

static int count_word(unsigned id, unsigned long long start, unsigned long long end, unsigned flags,
                      void *counts)
{
    (void)start;
    (void)end;
    (void)flags;
    ((uint64_t *)counts)[id]++;
    return 0;
}

static int note_pattern(unsigned id, unsigned long long start, unsigned long long end,
                        unsigned flags, void *context)
{
    (void)start;
    (void)end;
    (void)flags;
    vectorscan_state *state = context;
    state->found[state->found_count++] = id;
    return 0;
}

/* A match belongs to the line of its last byte, and counts once for that line. Matches come
 * nearly in the order of their ends. */
static int count_line(unsigned id, unsigned long long start, unsigned long long end, unsigned flags,
                      void *context)
{
    (void)start;
    (void)flags;
    vectorscan_state *state = context;
    const void *const *starts = state->todo->half->starts;
    const char *last = (const char *)starts[state->todo->from] + (end > 0 ? end - 1 : 0);
    while (last < (const char *)starts[state->line]) {
        state->line--;
    }
    while (last >= (const char *)starts[state->line + 1]) {
        state->line++;
    }
    if (state->line >= state->counted_to[id]) {
        state->counted_to[id] = state->line + 1;
        state->complete &= settle_candidates(state->todo, state->line, &id, 1, state->fates);
    }
    return 0;
}

static bool scan_block(vectorscan_state *state, const void *block, size_t length,
                       match_event_handler on_match, void *context)
{
    return state->scan(state->database, block, (unsigned)length, 0, state->scratch, on_match,
                       context) == HS_SUCCESS;
}

static bool scan_buffer(vectorscan_state *state, const batch *todo)
{
    byte_span text = input_half_text(todo->half, todo->from, todo->to);
    state->todo = todo;
    state->line = todo->from;
    state->complete = true;
    memset(state->counted_to, 0, state->patterns * sizeof *state->counted_to);
    return text.length == 0 ||
           (scan_block(state, text.data, text.length, count_line, state) && state->complete);
}

static bool scan_lines(vectorscan_state *state, const batch *todo)
{
    const input_half *half = todo->half;
    bool complete = true;
    for (size_t i = todo->from; i < todo->to; i++) {
        state->found_count = 0;
        complete &= scan_block(state, half->starts[i], half->lengths[i], note_pattern, state);
        if (state->found_count > 0) {
            complete &= settle_candidates(todo, i, state->found, state->found_count, state->fates);
        }
    }
    return complete;
}

static bool scan(void *opaque, const batch *todo)
{
    vectorscan_state *state = opaque;
    if (state->way == VECTORSCAN_BUFFER) {
        return scan_buffer(state, todo);
    }
    if (state->way == VECTORSCAN_LINES) {
        return scan_lines(state, todo);
    }
    const input_half *half = todo->half;
    bool complete = true;
    for (size_t i = todo->from; i < todo->to; i++) {
        complete &=
            scan_block(state, half->starts[i], half->lengths[i], count_word, todo->sums->counts);
    }
    return complete;
}

static void end(void *opaque, engine_facts *facts)
{
    (void)facts;
    hs_free_scratch(((vectorscan_state *)opaque)->scratch);
}

static void destroy(void *opaque)
{
    vectorscan_state *state = opaque;
    hs_free_database(state->database);
    free(state->found);
    free(state->counted_to);
    free(state);
}

const engine_calls vectorscan_calls = {build, begin, scan, end, destroy};
