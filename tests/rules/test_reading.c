/* Rule files in each form, as people save them. */
#include "harness.h"

#include <errno.h>
#include <ftw.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MARK "\xEF\xBB\xBF"

static void expect_rules(pan_form form, unsigned options, pan_chars contents, const char *listed)
{
    loaded self;
    start_loading(&self);
    assert_int_equal(load_text(&self, form, options, contents), PAN_OK);
    assert_string_equal(self.messages.bytes, "");
    assert_string_equal(list_rules(&self), listed);
    unload(&self);
}

static void expect_list(pan_chars contents, const char *listed)
{
    expect_rules(PAN_FORM_LIST, 0, contents, listed);
}

static void expect_refusal(pan_chars contents, const char *cause)
{
    loaded self;
    start_loading(&self);
    assert_int_equal(load_text(&self, PAN_FORM_LIST, 0, contents), PAN_ERROR_PATTERN);
    assert_non_null(strstr(self.messages.bytes, cause));
    assert_int_equal(pan_rules_count(self.rules), 0);
    unload(&self);
}

static void each_form_finds_names_and_patterns(void **state)
{
    (void)state;
    expect_list(CHARS("a\n\n # b \nc:/d/"), "1 =a;3 = # b ;4 =c:/d/;");
    expect_list(CHARS(""), "");
    expect_rules(PAN_FORM_LIST, PAN_READ_EMPTY_LINES, CHARS("a\n\n"), "1 =a;2 =;");
    expect_rules(PAN_FORM_NAMED, 0, CHARS(" # no\n \n a b : /x/y/i \nk:v://\n"),
                 "3 a b=x/y;4 k:v=;");
    expect_rules(PAN_FORM_COLUMNS, 0, CHARS("# no\n a:/b/ \t x y \nbare \n"), "2 a:/b/=x y ;3 =!;");
}

static void flags_are_those_of_hyperscan(void **state)
{
    (void)state;
    loaded self;
    start_loading(&self);
    load_text(&self, PAN_FORM_NAMED, 0, CHARS("1:/a/is\n2:/a/mx\n3:/a/8W\n4:/a/HVLPO\n"));
    assert_int_equal(finish_loading(&self, 0), PAN_OK);
    assert_int_equal(pan_rule_flags(self.rules, 0), PAN_CASELESS | PAN_DOTALL);
    assert_int_equal(pan_rule_flags(self.rules, 1), PAN_MULTILINE | PAN_EXTENDED);
    assert_int_equal(pan_rule_flags(self.rules, 2), PAN_UTF8 | PAN_UCP);
    assert_int_equal(pan_rule_flags(self.rules, 3), 0);
    assert_string_equal(first_match(&self, "A"), "<A>");
    unload(&self);
}

static void lines_end_in_three_ways(void **state)
{
    (void)state;
    expect_list(CHARS("a\r\n\r\nb\nc\r"), "1 =a;3 =b;4 =c;");
    expect_list(CHARS("a\r\rb\r"), "1 =a;3 =b;");
    expect_rules(PAN_FORM_LIST, PAN_READ_KEEP_CR, CHARS("a\rb\r\n"), "1 =a\rb\r;");

    loaded self;
    start_loading(&self);
    assert_int_equal(load_text(&self, PAN_FORM_LIST, 0, CHARS("a\r\nb\rc\nd\re\n")), PAN_OK);
    assert_string_equal(list_rules(&self), "1 =a;2 =b\rc;3 =d\re;");
    assert_string_equal(self.messages.bytes, "rules:2:2: warning: a lone CR ends no line in a file "
                                             "that also has LF; it is part of this one\n");
    assert_true(self.last.is_warning);
    unload(&self);
}

static void marks_are_decoded_and_dropped(void **state)
{
    (void)state;
    expect_list(CHARS(MARK "x\n" MARK MARK "y\n" MARK), "1 =x;2 =y;");
    expect_rules(PAN_FORM_NAMED, 0, CHARS("n:/x/\n" MARK "# no\n"), "1 n=x;");
    expect_rules(PAN_FORM_LIST, PAN_READ_RAW, CHARS(MARK "x"), "1 =" MARK "x;");
    expect_list(CHARS("\xFF\xFEx\0\r\0\n\0\xFF\xFE\xE9\0\x3D\xD8\x00\xDE"),
                "1 =x;2 =\u00E9\U0001F600;");
    expect_list(CHARS("\xFE\xFF\0x\0\n\x04\x36\0\n"), "1 =x;2 =\u0436;");
    expect_list(CHARS("\xFF\xFE\0\0x\0\0\0"), "1 =x;");
    expect_list(CHARS("\0\0\xFE\xFF\0\x01\xF6\0"), "1 =\U0001F600;");
    expect_list(CHARS("x\0\nyz\n"), "1 =x0;2 =yz;");
    expect_list(CHARS("caf\xE9\n"), "1 =caf\xE9;");
    expect_list(CHARS("\x01\0\n\0\x02\n\0y\n"), "1 =\x01"
                                                "0;2 =0\x02;3 =0y;");
}

static void text_that_would_never_match_is_refused(void **state)
{
    (void)state;
    expect_refusal(CHARS("x\0y\0"), "rules: this looks like UTF-16 without a byte-order mark");
    expect_refusal(CHARS("\0x\0\n"), "UTF-16 without");
    expect_refusal(CHARS("\0\x4E\r\0\n\0x\0"), "UTF-16 without");
    expect_refusal(CHARS("utf8\nx\0y\0\n\0"), "UTF-16 without");
    expect_refusal(CHARS("utf8\n\xFF\xFEx\0"), "UTF-16");
    expect_refusal(CHARS("\xFF\xFEx\0\n\0plain\n"), "ends as ASCII");
    expect_refusal(CHARS("\xFF\xFEx\0y"), "invalid UTF-16");
    expect_refusal(CHARS("\xFF\xFE\x3D\xD8x\0"), "invalid UTF-16");
    expect_refusal(CHARS("\xFF\xFEx\0\xFE\xFF\0y"), "invalid UTF-16");
    expect_refusal(CHARS("\x1F\x8B\x08\0"), "compressed");
}

static void all_bad_rules_are_reported_in_place(void **state)
{
    (void)state;
    loaded self;
    start_loading(&self);
    load_text(&self, PAN_FORM_NAMED, 0,
              CHARS("no slashes\nx:/a/q\nx:/a/{min=1}\nz:/open\nok:/y/\n\u00E9:/\t(b/\n"));
    assert_int_equal(finish_loading(&self, 0), PAN_ERROR_PATTERN);
    assert_string_equal(self.messages.bytes,
                        "rules:1:1: expected NAME:/pattern/flags\n"
                        "rules:2:6: unknown flag; a rule may end in any of i s m x 8 W H V L P O\n"
                        "rules:3:6: extended parameters in braces are not supported\n"
                        "rules:4:8: missing / after the pattern\n"
                        "rules:6:7: missing closing parenthesis\n");
    assert_string_equal(self.excerpt.bytes, "    \u00E9:/ (b/\n          ^");
    assert_int_equal(self.last.rule, 5);
    assert_string_equal(first_match(&self, "y"), "<y>");
    unload(&self);
}

static void a_long_line_is_refused_and_shown_in_part(void **state)
{
    (void)state;
    text lines = {0};
    text_add_copies(&lines, "a", 3 * PAN_MAX_PATTERN_LENGTH);
    text_add_string(&lines, "\n");
    text_add_copies(&lines, "a", PAN_MAX_PATTERN_LENGTH + 1);
    loaded self;
    start_loading(&self);
    load_text(&self, PAN_FORM_LIST, PAN_READ_BORROW, (pan_chars){lines.bytes, lines.length});
    assert_ptr_equal(pan_rule_written(self.rules, 0).bytes, lines.bytes);
    assert_int_equal(finish_loading(&self, 0), PAN_ERROR_PATTERN);
    assert_non_null(strstr(self.messages.bytes, "rules:1:1: the pattern is longer than the limit"));
    assert_int_equal(self.last.line, 2);
    assert_in_range(self.excerpt.length, 60, 300);
    unload(&self);
    text_free(&lines);
}

static void an_appended_rule_may_span_lines(void **state)
{
    (void)state;
    loaded self;
    start_loading(&self);
    pan_rules_append(self.rules, 0, "-e", 1, CHARS("two"), CHARS("a # [\nb"), PAN_EXTENDED);
    pan_rules_append(self.rules, 0, "-e", 3, (pan_chars){0}, CHARS("("), 0);
    assert_int_equal(finish_loading(&self, 0), PAN_ERROR_PATTERN);
    assert_string_equal(list_rules(&self), "1 two=a # [\nb;3 =(;");
    assert_string_equal(self.messages.bytes, "-e:3:2: missing closing parenthesis\n");
    assert_string_equal(first_match(&self, "ab"), "<ab>");
    unload(&self);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)status;
    (void)type;
    (void)place;
    return remove(path);
}

static void folders_are_read_in_order_of_name(void **state)
{
    (void)state;
    static const char *const names[] = {"b", "a", "Z", "sub/c", ".hidden", "a~"};
    char folder[] = "/tmp/pan-rules-XXXXXX";
    require(mkdtemp(folder) != NULL && chdir(folder) == 0 && mkdir("sub", 0700) == 0);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        FILE *file = fopen(names[i], "w");
        require(file != NULL && fputs(names[i], file) >= 0 && fclose(file) == 0);
    }
    require(symlink("..", "sub/loop") == 0 && symlink("none", "dead") == 0);
    require(mkfifo("pipe", 0600) == 0);
    loaded self;
    start_loading(&self);
    assert_int_equal(pan_rules_read_path(self.rules, PAN_FORM_LIST, 0, "./"), PAN_ERROR_PATTERN);
    assert_string_equal(list_rules(&self), "1 =Z;1 =a;1 =b;1 =sub/c;");
    assert_string_equal(pan_rule_origin(self.rules, 3), "./sub/c");
    assert_string_equal(self.messages.bytes, "./dead: No such file or directory\n"
                                             "./sub/loop: warning: recursive directory loop\n");
    assert_int_equal(pan_rules_read_path(self.rules, PAN_FORM_LIST, 0, "builtin"),
                     PAN_ERROR_PATTERN);
    assert_int_equal(self.last.system_error, ENOENT);

    require(truncate("a", (off_t)PAN_MAX_RULE_FILE + 1) == 0);
    assert_int_equal(pan_rules_read_path(self.rules, PAN_FORM_LIST, 0, "a"), PAN_ERROR_PATTERN);
    assert_non_null(strstr(self.messages.bytes, "\na: the file is larger than the limit"));
    unload(&self);
    require(chdir("/") == 0 && nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS) == 0);
}

static void misuse_is_refused(void **state)
{
    (void)state;
    loaded self;
    start_loading(&self);
    assert_int_equal(load_text(&self, (pan_form)4, 0, CHARS("a")), PAN_ERROR_ARGUMENT);
    assert_int_equal(load_text(&self, PAN_FORM_LIST, 0x20, CHARS("a")), PAN_ERROR_ARGUMENT);
    assert_int_equal(pan_rules_read_path(NULL, PAN_FORM_LIST, 0, "a"), PAN_ERROR_ARGUMENT);
    assert_int_equal(load_text(&self, PAN_FORM_LIST, 0, CHARS("a")), PAN_OK);
    assert_int_equal(pan_rules_add(self.rules, 0, NULL, 0, NULL), PAN_ERROR_MISUSE);
    assert_int_equal(finish_loading(&self, 0), PAN_OK);
    assert_int_equal(load_text(&self, PAN_FORM_LIST, 0, CHARS("a")), PAN_ERROR_MISUSE);
    assert_int_equal(pan_rules_report(self.rules, 1, NULL), PAN_ERROR_ARGUMENT);
    assert_null(pan_rule_origin(self.rules, 1));
    assert_null(pan_field_at(self.fields, 1, 0));
    assert_null(pan_field_of_group(self.fields, 0, 1));
    unload(&self);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_form_finds_names_and_patterns),
                                       cmocka_unit_test(flags_are_those_of_hyperscan),
                                       cmocka_unit_test(lines_end_in_three_ways),
                                       cmocka_unit_test(marks_are_decoded_and_dropped),
                                       cmocka_unit_test(text_that_would_never_match_is_refused),
                                       cmocka_unit_test(all_bad_rules_are_reported_in_place),
                                       cmocka_unit_test(a_long_line_is_refused_and_shown_in_part),
                                       cmocka_unit_test(an_appended_rule_may_span_lines),
                                       cmocka_unit_test(folders_are_read_in_order_of_name),
                                       cmocka_unit_test(misuse_is_refused)};
    return run_test_group(tests);
}
