/* Logstash's own folders of definitions, where they are at hand. */
#include "harness.h"

#include <string.h>
#include <unistd.h>

#define FOLDERS REFERENCE_DIR "/workloads/grok/"
#define SKIPPED 77

static void start_with(loaded *self, const char *folder)
{
    start_loading(self);
    assert_int_equal(pan_rules_read_path(self->rules, PAN_FORM_GROK, 0, folder), PAN_OK);
}

static void expect_every_name_to_compile(const char *folder)
{
    pan_rules *names = NULL;
    assert_int_equal(pan_rules_new(&names), PAN_OK);
    assert_int_equal(pan_rules_read_path(names, PAN_FORM_COLUMNS, 0, folder), PAN_OK);
    text rules = {0};
    for (size_t i = 0; i < pan_rules_count(names); i++) {
        pan_chars name = pan_rule_name(names, i);
        text_format(&rules, "%%{%.*s}\n", (int)name.length, name.bytes);
    }
    loaded self;
    start_with(&self, folder);
    load_text(&self, PAN_FORM_LIST, 0, (pan_chars){rules.bytes, rules.length});
    finish_loading(&self, PAN_UTF8 | PAN_UCP);
    assert_string_equal(self.messages.bytes, "");
    assert_true(pan_set_info(self.set, PAN_INFO_PATTERNS) > 300);
    unload(&self);
    text_free(&rules);
    pan_rules_free(names);
}

static void every_name_compiles(void **state)
{
    (void)state;
    expect_every_name_to_compile(FOLDERS "ecs-v1");
    expect_every_name_to_compile(FOLDERS "legacy");
}

/* PCRE2 reads each of these otherwise than Logstash does, or gives up on it. */
static void names_match_as_in_logstash(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"%{UNIXPATH}", "in /var/caf\u00E9_1.log now", "</var/caf\u00E9_1.log>"},
        {"%{RUUID}", "id 0123456789abcdef0123456789ABCDEF", "<0123456789abcdef0123456789ABCDEF>"},
        {"%{URI}", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa ftp://b/c", "<ftp://b/c>"},
        {"%{RCONTROLLER}", "A#b",
         "<A#b> [rails][controller][class]='A' [rails][controller][action]='b'"},
        {"%{SYSLOGPROG}", "cron[12]", "<cron[12]> [process][name]='cron' [process][pid]=12"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        loaded self;
        start_with(&self, FOLDERS "ecs-v1");
        load_text(&self, PAN_FORM_LIST, 0, chars_of(cases[i][0]));
        assert_int_equal(finish_loading(&self, PAN_UTF8 | PAN_UCP), PAN_OK);
        assert_string_equal(first_match(&self, cases[i][1]), cases[i][2]);
        unload(&self);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_name_compiles),
                                       cmocka_unit_test(names_match_as_in_logstash)};
    return access(FOLDERS, R_OK) != 0 ? SKIPPED : run_test_group(tests);
}
