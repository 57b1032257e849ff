/* libpandemonium survives the failure of each allocation, PCRE2's too. */
#include "support/check.h"

#include <string.h>

#include "failing_allocator.h"
#include "pandemonium_advice.h"
#include "support/pattern_case.h"

#define STEP(call) (void)(status == PAN_OK && WITH_RETRY(status, PAN_ERROR_MEMORY, call) == PAN_OK)

/* One of each kind of plan. */
static const struct {
    const char *flags, *pattern;
} chosen_rules[] = {
    {"F", "plain word"},
    {"wi", "error|failed"},
    {"", "^(?<host>\\w+) sshd\\[(\\d+)\\]: .* port \\d+$"},
    {"iup", "\u043E\u0448\u0438\u0431\u043A\u0430 [\u0430-\u044F]+|kelvin"},
    {"u", "caf\351.\\r"},
    {"", "\\b[0-9a-f]{32}\\b"},
    {"", "(\\w)\\1(?<!ll)"},
    {"l", "(a|b)*c"},
    {"", "\"[^\"]*\"(*SKIP)(*F)|x"},
};

static const char lines[] = "a plain word, and an ERROR\n"
                            "host sshd[12]: Failed password port 22\r\n"
                            "\u041E\u0428\u0418\u0411\u041A\u0410 \u0434\u0430 \u212Aelvin\n"
                            "caf\351s\r\n"
                            "0123456789abcdef0123456789abcdef \"x\" x\n";

/* What the scenario works on. */
static case_list rules;
static text input;
static bool use_jit;
static pan_mode first_mode;

/* Which pattern PAN_MODE_ANY names is free to change. */
static pan_action digest_hit(void *context, const pan_hit *hit)
{
    uint64_t value = hit->record_offset + (hit->span_count > 0 ? hit->pattern << 32 : 0);
    for (size_t i = 0; i < hit->span_count; i++) {
        value = value * 31 + hit->spans[i].start + (hit->spans[i].end << 16);
    }
    *(uint64_t *)context += random_next(&(random_source){value});
    return PAN_CONTINUE;
}

static int ignore_text(void *context, const void *bytes, size_t length)
{
    (void)context;
    (void)bytes;
    (void)length;
    return 0;
}

/* PCRE2 may give up for want of memory. The hits of a call that failed do not count. */
static pan_status keep_if_complete(pan_status status, uint64_t part, uint64_t *digest)
{
    *digest += status == PAN_OK ? part : 0;
    return status == PAN_ERROR_GAVE_UP ? PAN_ERROR_MEMORY : status;
}

static pan_status ask(pan_scratch *scratch, bool whole, pan_mode mode, uint64_t *digest)
{
    uint64_t part = 0;
    pan_status status =
        whole ? pan_match(scratch, input.bytes, input.length < 200 ? input.length : 200, mode,
                          digest_hit, &part)
              : pan_scan(scratch, input.bytes, input.length, mode, digest_hit, &part);
    return keep_if_complete(status, part, digest);
}

static pan_status ask_of_many(pan_scratch *scratch, pan_mode mode, uint64_t *digest)
{
    uint64_t part = 0;
    const void *const subjects[] = {input.bytes, lines, ""};
    const size_t lengths[] = {input.length < 50 ? input.length : 50, strlen(lines), 0};
    pan_status status =
        pan_match_many(scratch, subjects, lengths, COUNT_OF(subjects), mode, digest_hit, &part);
    return keep_if_complete(status, part, digest);
}

static pan_status tune(const pan_set *set, pan_scratch *scratch)
{
    pan_set *tuned = NULL;
    pan_status status = use_jit ? pan_scratch_tune(scratch, 0, &tuned)
                                : pan_set_tune(set, lines, strlen(lines), 0, &tuned);
    pan_set_free(tuned);
    return status;
}

static scenario_end end_of(pan_status status)
{
    return status == PAN_OK             ? SCENARIO_FINISHED
           : status == PAN_ERROR_MEMORY ? SCENARIO_OUT_OF_MEMORY
                                        : SCENARIO_WRONG_ERROR;
}

static void digest_advice(void *context, const pan_advice *advice)
{
    *(uint64_t *)context += advice->offset;
}

static scenario_end advise(uint64_t *digest)
{
    static const char pattern[] = "(?x)\351\\x89\n";
    pan_status status = PAN_OK;
    int one = 0;
    int named = 0;
    STEP(pan_advise(pattern, strlen(pattern), PAN_UTF8, digest_advice, digest));
    STEP(pan_is_one_extended_pattern(pattern, strlen(pattern), 0, &one));
    STEP(pan_names_character(pattern, strlen(pattern), 0, 0x89, &named));
    *digest += (uint64_t)(one + named);
    return end_of(status);
}

static pan_status push(pan_stream *stream, pan_scratch *scratch, uint64_t *digest)
{
    uint64_t part = 0;
    pan_status status = PAN_OK;
    for (size_t offset = 0; offset + 50 < input.length && status == PAN_OK; offset += 50) {
        status = pan_stream_push(stream, scratch, input.bytes + offset, 50, PAN_MODE_WHICH,
                                 digest_hit, &part);
    }
    pan_status last = pan_stream_finish(stream, scratch, PAN_MODE_WHICH, digest_hit, &part);
    return keep_if_complete(status == PAN_OK ? last : status, part, digest);
}

static pan_status build_set(pan_set **set)
{
    pan_status status = PAN_OK;
    pan_builder *builder = NULL;
    pan_builder *part = NULL;
    STEP(pan_builder_new(&builder));
    STEP(pan_builder_new(&part));
    STEP(pan_builder_set(builder, PAN_OPTION_JIT, use_jit));
    if (!use_jit) {
        STEP(pan_builder_set(builder, PAN_OPTION_SHUFFLE, 1));
        STEP(pan_builder_sample(builder, lines, strlen(lines)));
    }
    for (uint32_t i = 0; i < rules.count; i++) {
        const pattern_case *rule = &rules.items[i];
        STEP(pan_builder_add(i < 2 ? builder : part, rule->pattern.bytes, rule->pattern.length, i,
                             rule->flags, &(pan_error){0}));
    }
    STEP(pan_builder_merge(builder, part));
    STEP(pan_build(builder, set));
    pan_builder_free(part);
    pan_builder_free(builder);
    return status;
}

static scenario_end build_and_scan(uint64_t *digest)
{
    pan_set *set = NULL;
    pan_scratch *scratch = NULL;
    pan_stream *stream = NULL;
    pan_status status = build_set(&set);
    STEP(pan_scratch_new(set, &scratch));
    STEP(pan_stream_new(set, &stream));
    STEP(pan_scratch_set(scratch, PAN_SCRATCH_TIME_PATTERNS, 1));
    for (unsigned i = 0; i <= PAN_MODE_CLASSIFY; i++) {
        pan_mode mode = (first_mode + i) % (PAN_MODE_CLASSIFY + 1);
        STEP(ask(scratch, false, mode, digest));
        STEP(ask(scratch, true, mode, digest));
    }
    STEP(ask_of_many(scratch, first_mode, digest));
    STEP(tune(set, scratch));
    STEP(pan_scratch_enable(scratch, 0, 0));
    STEP(push(stream, scratch, digest));
    for (size_t i = 0; i < rules.count; i++) {
        STEP(pan_explain(set, i, ignore_text, NULL));
        STEP(pan_scratch_explain(scratch, i, ignore_text, NULL));
    }
    pan_stream_free(stream);
    pan_scratch_free(scratch);
    pan_set_free(set);
    return end_of(status);
}

static void add_rule(const char *letters, const char *pattern)
{
    case_list_add(&rules, pattern, strlen(pattern), flags_from_letters(letters));
}

static void check_and_clear(void)
{
    fail_each_allocation(build_and_scan);
    case_list_free(&rules);
    text_free(&input);
}

/* The lines repeat so that work put off until a pattern is busy gets done; the long one overflows
 * the first JIT stack. */
static void check_with(bool jit, size_t first_rule, size_t rule_step)
{
    use_jit = jit;
    for (size_t i = first_rule; i < COUNT_OF(chosen_rules); i += rule_step) {
        add_rule(chosen_rules[i].flags, chosen_rules[i].pattern);
    }
    text_add_copies(&input, lines, jit ? 40 : 2);
    text_add_copies(&input, "ab", jit ? 3000 : 200);
    text_add_string(&input, "c\n");
    text_add_copies(&input, "plain word ", 60);
    check_and_clear();
}

static void with_the_jit(void **state)
{
    (void)state;
    check_with(true, 0, 1);
}

static void with_the_interpreter_a_sample_and_retuning(void **state)
{
    (void)state;
    /* Shuffled automata allocate often, and the work grows with the square of that. */
    const size_t parts = 3;
    for (size_t part = 0; part < parts; part++) {
        check_with(false, part, parts);
    }
}

static void with_patterns_that_only_automata_run(void **state)
{
    (void)state;
    use_jit = true;
    add_rule("iuaL", "(?<all>k|k\u00E9)+");
    text_add_string(&input, "K\u00E9k\n");
    check_and_clear();

    /* Too large for PCRE2. */
    add_rule("", "(?<big>[0-9a-f]){1,1500}");
    text_add_string(&input, "c0 x\n");
    check_and_clear();
}

static void with_advice(void **state)
{
    (void)state;
    fail_each_allocation(advise);
}

/* In a small set each buffer is first needed at a different place, so other paths fail. */
static void with_small_sets(void **state)
{
    (void)state;
    use_jit = true;
    add_rule("u", "[0-9]");
    add_rule("u", "\u00E9");
    text_add_string(&input, "1 \377\n");
    check_and_clear();

    seed_range seeds = test_seeds(10);
    for (uint64_t seed = seeds.first; seed < seeds.end; seed++) {
        random_source random = {seed};
        use_jit = seed % 2;
        first_mode = (pan_mode)random_below(&random, PAN_MODE_CLASSIFY + 1);
        case_list hard = {0};
        add_hard_cases(&hard);
        for (size_t i = 0; i < 3; i++) {
            const pattern_case *chosen = &hard.items[random_below(&random, hard.count)];
            if (!pcre2_accepts(chosen->pattern.bytes)) {
                continue;
            }
            /* Without memory for the JIT the interpreter runs, and under (*CRLF) the two differ. */
            use_jit &= strstr(chosen->pattern.bytes, "(*CRLF)") == NULL;
            case_list_add(&rules, chosen->pattern.bytes, chosen->pattern.length, chosen->flags);
            for (size_t j = 0; j < chosen->subjects.count; j++) {
                text_format(&input, "%s\n", chosen->subjects.items[j].bytes);
            }
        }
        case_list_free(&hard);
        check_and_clear();
    }
}

/* An argument picks tests by name, with wildcards. */
int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(with_the_jit),
        cmocka_unit_test(with_the_interpreter_a_sample_and_retuning),
        cmocka_unit_test(with_patterns_that_only_automata_run),
        cmocka_unit_test(with_advice),
        cmocka_unit_test(with_small_sets),
    };
    if (argc > 1) {
        cmocka_set_test_filter(argv[1]);
    }
    return run_test_group(tests);
}
