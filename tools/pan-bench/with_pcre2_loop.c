/* Every pattern on every line, through PCRE2's fastest call, which also skips UTF-8 checks. */
#include "engine.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    JIT_STACK_START = 32 * 1024,
    JIT_STACK_LIMIT = 64 * 1024 * 1024
};

typedef struct {
    pcre2_code *code; /* NULL if refused */
    bool jitted;
} compiled_pattern;

typedef struct {
    compiled_pattern *patterns;
    size_t count;
    pcre2_match_data *match;
    pcre2_match_context *context;
    pcre2_jit_stack *stack;
} loop_state;

static compiled_pattern compile(byte_span text, bool utf8, size_t *bytes)
{
    int error = 0;
    PCRE2_SIZE offset = 0;
    pcre2_code *code = pcre2_compile((PCRE2_SPTR)text.data, text.length,
                                     utf8 ? PCRE2_UTF | PCRE2_UCP : 0, &error, &offset, NULL);
    size_t size = 0;
    size_t jit_size = 0;
    if (code) {
        pcre2_jit_compile(code, PCRE2_JIT_COMPLETE);
        pcre2_pattern_info(code, PCRE2_INFO_SIZE, &size);
        pcre2_pattern_info(code, PCRE2_INFO_JITSIZE, &jit_size);
    }
    *bytes += size + jit_size;
    return (compiled_pattern){code, jit_size > 0};
}

/* The fast call is undefined on invalid UTF-8; the ordinary one checks it. */
static bool is_valid_utf8(byte_span input, pcre2_match_data *match)
{
    size_t bytes = 0;
    pcre2_code *empty = compile((byte_span){input.data, 0}, true, &bytes).code;
    int result = pcre2_match(empty, (PCRE2_SPTR)input.data, input.length, 0, 0, match, NULL);
    pcre2_code_free(empty);
    return result >= 0;
}

static void *build(const workload *job, const void *settings, engine_facts *facts)
{
    (void)settings;
    pcre2_match_data *match = pcre2_match_data_create(1, NULL);
    if (job->row.utf8 && !is_valid_utf8(job->input, match)) {
        snprintf(facts->note, NOTE_SIZE, "the input is not valid UTF-8");
        pcre2_match_data_free(match);
        return NULL;
    }
    facts->build_started = seconds_now();
    loop_state *state = allocate(1, sizeof *state);
    state->count = job->patterns.count;
    state->patterns = allocate(state->count, sizeof *state->patterns);
    for (size_t i = 0; i < state->count; i++) {
        state->patterns[i] = compile(job->patterns.lines[i], job->row.utf8, &facts->bytes);
        if (!state->patterns[i].code) {
            facts->fates[i] = PATTERN_REFUSED;
        }
    }
    state->match = match;
    state->context = pcre2_match_context_create(NULL);
    state->stack = pcre2_jit_stack_create(JIT_STACK_START, JIT_STACK_LIMIT, NULL);
    pcre2_jit_stack_assign(state->context, NULL, state->stack);
    return state;
}

static int match_line(const loop_state *state, compiled_pattern pattern, byte_span line)
{
    if (!pattern.code) {
        return PCRE2_ERROR_NOMATCH;
    }
    return (pattern.jitted ? pcre2_jit_match : pcre2_match)(
        pattern.code, (PCRE2_SPTR)line.data, line.length, 0, 0, state->match, state->context);
}

static bool scan(void *opaque, byte_span input, uint64_t *counts)
{
    const loop_state *state = opaque;
    bool complete = true;
    byte_span line;
    for (size_t offset = 0; next_line(input, &offset, &line);) {
        for (size_t i = 0; i < state->count; i++) {
            int result = match_line(state, state->patterns[i], line);
            if (result >= 0) {
                counts[i]++;
            } else if (result != PCRE2_ERROR_NOMATCH) {
                complete = false;
            }
        }
    }
    return complete;
}

static void finish(void *opaque, engine_facts *facts)
{
    (void)facts;
    loop_state *state = opaque;
    for (size_t i = 0; i < state->count; i++) {
        pcre2_code_free(state->patterns[i].code);
    }
    pcre2_match_data_free(state->match);
    pcre2_match_context_free(state->context);
    pcre2_jit_stack_free(state->stack);
    free(state->patterns);
    free(state);
}

const engine_calls pcre2_loop_calls = {build, scan, finish};
