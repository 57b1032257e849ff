/* Matches through PCRE2's fast call, which also skips the checks of UTF-8. */
#include "confirmer.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include <stdlib.h>

enum {
    JIT_STACK_START = 32 * 1024,
    JIT_STACK_LIMIT = 64 * 1024 * 1024,
    MOST_GROUPS = 65535
};

typedef struct {
    pcre2_code *code; /* NULL if refused */
    size_t bytes;
    bool prepared;
    bool fast;
} compiled_pattern;

struct confirmer {
    const workload *work;
    bool valid_input; /* the fast call is undefined on invalid UTF-8 */
    compiled_pattern *patterns;
    pcre2_match_data *bounds; /* for a yes or no, so that no captures are copied */
    pcre2_match_data *captures;
    pcre2_match_context *context;
    pcre2_jit_stack *stack;
};

static pcre2_code *compile(const char *text, size_t length, bool utf8)
{
    int error = 0;
    PCRE2_SIZE offset = 0;
    return pcre2_compile((PCRE2_SPTR)text, length, utf8 ? PCRE2_UTF | PCRE2_UCP : 0, &error,
                         &offset, NULL);
}

static bool is_valid_utf8(byte_span input, pcre2_match_data *match)
{
    pcre2_code *empty = compile("", 0, true);
    int result = pcre2_match(empty, (PCRE2_SPTR)input.data, input.length, 0, 0, match, NULL);
    pcre2_code_free(empty);
    return result >= 0;
}

confirmer *confirmer_new(const workload *work)
{
    confirmer *judge = allocate(1, sizeof *judge);
    judge->work = work;
    judge->patterns = allocate(work->patterns.count, sizeof *judge->patterns);
    judge->bounds = pcre2_match_data_create(1, NULL);
    judge->captures = pcre2_match_data_create(MOST_GROUPS, NULL);
    judge->context = pcre2_match_context_create(NULL);
    judge->stack = pcre2_jit_stack_create(JIT_STACK_START, JIT_STACK_LIMIT, NULL);
    pcre2_jit_stack_assign(judge->context, NULL, judge->stack);
    judge->valid_input = !work->row.utf8 || is_valid_utf8(work->input, judge->bounds);
    return judge;
}

void confirmer_free(confirmer *judge)
{
    for (size_t i = 0; i < judge->work->patterns.count; i++) {
        pcre2_code_free(judge->patterns[i].code);
    }
    pcre2_match_data_free(judge->bounds);
    pcre2_match_data_free(judge->captures);
    pcre2_match_context_free(judge->context);
    pcre2_jit_stack_free(judge->stack);
    free(judge->patterns);
    free(judge);
}

size_t confirmer_prepare(confirmer *judge, size_t pattern)
{
    compiled_pattern *entry = &judge->patterns[pattern];
    if (entry->prepared) {
        return entry->bytes;
    }
    byte_span text = judge->work->patterns.lines[pattern];
    entry->prepared = true;
    entry->code = compile(text.data, text.length, judge->work->row.utf8);
    if (entry->code) {
        size_t jit_bytes = 0;
        pcre2_jit_compile(entry->code, PCRE2_JIT_COMPLETE);
        pcre2_pattern_info(entry->code, PCRE2_INFO_SIZE, &entry->bytes);
        pcre2_pattern_info(entry->code, PCRE2_INFO_JITSIZE, &jit_bytes);
        entry->bytes += jit_bytes;
        entry->fast = jit_bytes > 0 && judge->valid_input;
    }
    return entry->bytes;
}

bool confirmer_input_is_valid(const confirmer *judge)
{
    return judge->valid_input;
}

verdict confirm(confirmer *judge, size_t pattern, const void *line, size_t length,
                confirm_depth depth, tally *sums)
{
    const compiled_pattern *entry = &judge->patterns[pattern];
    if (!entry->code && confirmer_prepare(judge, pattern) == 0) {
        return VERDICT_UNKNOWN;
    }
    pcre2_match_data *match = depth == CONFIRM_MATCH ? judge->bounds : judge->captures;
    verdict answer = VERDICT_NO;
    size_t from = 0;
    uint32_t options = 0;
    do {
        int groups = (entry->fast ? pcre2_jit_match : pcre2_match)(entry->code, line, length, from,
                                                                   options, match, judge->context);
        if (groups < 0) {
            return groups == PCRE2_ERROR_NOMATCH ? answer : VERDICT_UNKNOWN;
        }
        answer = VERDICT_YES;
        sums->counts[pattern]++;
        if (depth == CONFIRM_MATCH) {
            break;
        }
        const PCRE2_SIZE *offsets = pcre2_get_ovector_pointer(match);
        uint64_t sum = 0;
        for (size_t group = 0; group < (size_t)groups; group++) {
            sum += span_sum(offsets[2 * group], offsets[2 * group + 1]);
        }
        sums->span_sums[pattern] += sum;
        if (offsets[1] <= from && options != 0) {
            return VERDICT_UNKNOWN; /* \K in a called lookaround can keep a loop in one place */
        }
        options = offsets[1] <= offsets[0] || offsets[1] == from ? PCRE2_NOTEMPTY_ATSTART : 0;
        from = offsets[1];
    } while (depth == CONFIRM_EVERY_MATCH);
    return answer;
}
