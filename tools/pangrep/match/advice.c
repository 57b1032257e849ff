/* The library finds the spellings, and words the advice; the options that help are ours to name. */
#include "match/advice.h"

#include "base/console.h"

#include <pandemonium_advice.h>
#include <stdio.h>
#include <unistd.h>

/* More would bury the results of a large set that was written for another tool. */
enum {
    MAX_WARNINGS = 10
};

typedef struct {
    pan_rules *rules;
    size_t index;
    bool wants_hint;
    size_t found;
} adviser;

static void tell(void *context, const pan_advice *advice)
{
    adviser *state = context;
    bool is_hint = advice->kind == PAN_ADVICE_BASIC_SYNTAX;
    if (is_hint != state->wants_hint || ++state->found > (is_hint ? 1 : MAX_WARNINGS)) {
        return;
    }
    const char *remedy = is_hint ? "; -G reads GNU grep's basic syntax"
                         : advice->kind == PAN_ADVICE_BYTE_ESCAPES ? "; --bytes matches bytes"
                                                                   : "";
    pan_error warning = {.offset = advice->offset};
    snprintf(warning.reason, sizeof(warning.reason), "%s: %s%s", is_hint ? "note" : "warning",
             advice->text, remedy);
    if (pan_rules_report(state->rules, state->index, &warning) != PAN_OK) {
        die_of_memory();
    }
}

/* Returns the number of spellings found. */
static size_t advise(const rule_set *compiled, const options *settings, bool wants_hint)
{
    adviser state = {.rules = compiled->rules, .wants_hint = wants_hint};
    for (; !settings->no_messages && state.index < compiled->count; state.index++) {
        if (compiled->facts[state.index].is_refused ||
            syntax_of_rule(compiled, state.index, settings) != SYNTAX_PERL) {
            continue;
        }
        pan_chars pattern = pan_rule_pattern(state.rules, state.index);
        unsigned flags =
            flags_of_role(compiled->role, settings) | pan_rule_flags(state.rules, state.index);
        if (pan_advise(pattern.bytes, pattern.length, flags, tell, &state) == PAN_ERROR_MEMORY) {
            die_of_memory();
        }
    }
    return state.found;
}

void warn_of_dialects(const rule_set *compiled, const options *settings)
{
    size_t found = advise(compiled, settings, false);
    if (found > MAX_WARNINGS) {
        console_complain("warning: %zu more of these kinds are not shown", found - MAX_WARNINGS);
    }
}

void hint_at_basic_syntax(const rule_set *compiled, const options *settings)
{
    if (settings->report != REPORT_NOTHING && isatty(STDERR_FILENO)) {
        advise(compiled, settings, true);
    }
}
