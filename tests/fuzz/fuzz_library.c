/* The library answers as plain PCRE2 does, in every mode. */
#include <string.h>

#include "fuzzer.h"
#include "pandemonium_advice.h"
#include "proof/trial.h"
#include "regex_input.h"

/* With \C in UTF-8, PCRE2 is documented to be undefined. Where a pattern sets its own limit, which
 * engine gives up depends on how it counts. */
static bool has_one_answer(const text *pattern)
{
    return memmem(pattern->bytes, pattern->length, "\\C", 2) == NULL &&
           memmem(pattern->bytes, pattern->length, "(*LIMIT", 7) == NULL;
}

static void check_advice(void *context, const pan_advice *advice)
{
    const text *pattern = context;
    insist(advice->length > 0 && advice->offset + advice->length <= pattern->length);
    insist(strlen(advice->text) > 0);
}

static void ask_for_advice(pattern_case *asked)
{
    text *pattern = &asked->pattern;
    int answer = 0;
    insist(pan_advise(pattern->bytes, pattern->length, asked->flags, check_advice, pattern) ==
           PAN_OK);
    insist(pan_is_one_extended_pattern(pattern->bytes, pattern->length, asked->flags, &answer) ==
           PAN_OK);
    insist(pan_names_character(pattern->bytes, pattern->length, asked->flags, 0xFEFF, &answer) ==
           PAN_OK);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    case_list cases = {0};
    random_source random;
    read_regex_input(data, size, &cases, &random);
    for (size_t i = 0; i < cases.count; i++) {
        ask_for_advice(&cases.items[i]);
        if (!has_one_answer(&cases.items[i].pattern)) {
            text_clear(&cases.items[i].pattern);
        }
    }
    trial tried = {cases.items, cases.count, random_setup(&random)};
    insist(trial_passes_or_shrinks(&tried, &(trial_tally){0}));
    case_list_free(&cases);
    return 0;
}
