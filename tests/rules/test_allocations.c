/* The reader survives the failure of each allocation. */
#include "harness.h"

#include <string.h>
#include <unistd.h>

#include "proof/failing_allocator.h"

/* A rule or file that is refused is part of the scenario. */
#define STEP(call)                                                                                 \
    (void)(status == PAN_OK && (status = (call)) == PAN_ERROR_PATTERN && (status = PAN_OK))

static char folder[] = "/tmp/pan-rules-XXXXXX";

static const char definitions[] = "A (?i)[a[^b]&&\\w]{2}+(.)\\1%{INT:[n]:int}\nOPEN (\nbad\n";
static const char rule_text[] = "a:/%{A:x}|(?<x>y)/\nb:/%{OPEN}/\nc:/%{INT}*{2,1}/\nd\re\n";

static void add_to_digest(uint64_t *digest, pan_chars bytes)
{
    for (size_t i = 0; i < bytes.length; i++) {
        *digest = *digest * 31 + (uint8_t)bytes.bytes[i];
    }
}

static void digest_problem(void *context, const pan_problem *problem)
{
    add_to_digest(context, (pan_chars){problem->message, strlen(problem->message)});
}

static pan_status load(uint64_t *digest)
{
    pan_status status = PAN_OK;
    pan_rules *rules = NULL;
    pan_builder *builder = NULL;
    pan_set *set = NULL;
    pan_fields *fields = NULL;
    *digest = 0;
    STEP(pan_rules_new(&rules));
    pan_rules_on_problem(rules, digest_problem, digest);
    STEP(pan_rules_read_path(rules, PAN_FORM_GROK, 0, folder));
    STEP(pan_rules_read_path(rules, PAN_FORM_GROK, 0, PAN_GROK_BUILTIN));
    STEP(pan_rules_read_text(rules, PAN_FORM_NAMED, 0, "rules", rule_text, strlen(rule_text)));
    STEP(pan_rules_read_text(rules, PAN_FORM_LIST, 0, "wide", "\xFF\xFEx\0", 4));
    STEP(pan_rules_append(rules, 0, "-e", 1, CHARS("name"), CHARS("%{NONE}"), 0));
    STEP(pan_rules_expand(rules));
    STEP(pan_builder_new(&builder));
    STEP(pan_rules_add_all(rules, builder, 0));
    STEP(pan_build(builder, &set));
    STEP(pan_fields_new(rules, set, &fields));
    for (size_t i = 0; status == PAN_OK && i < pan_rules_count(rules); i++) {
        add_to_digest(digest, pan_rule_pattern(rules, i));
        *digest += pan_field_count(fields, i);
    }
    pan_fields_free(fields);
    pan_set_free(set);
    pan_builder_free(builder);
    pan_rules_free(rules);
    return status;
}

/* After a failure the rules are fit only to be freed, so it is all of it that is repeated. */
static scenario_end load_with_retry(uint64_t *digest)
{
    pan_status status = PAN_OK;
    WITH_RETRY(status, PAN_ERROR_MEMORY, load(digest));
    return status == PAN_OK             ? SCENARIO_FINISHED
           : status == PAN_ERROR_MEMORY ? SCENARIO_OUT_OF_MEMORY
                                        : SCENARIO_WRONG_ERROR;
}

static void any_allocation_may_fail(void **state)
{
    (void)state;
    require(mkdtemp(folder) != NULL && chdir(folder) == 0);
    FILE *file = fopen("definitions", "w");
    require(file != NULL && fputs(definitions, file) >= 0 && fclose(file) == 0);
    fail_each_allocation(load_with_retry);
    require(remove("definitions") == 0 && remove(folder) == 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(any_allocation_may_fail)};
    return run_test_group(tests);
}
