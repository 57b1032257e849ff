/* References, fields, Logstash's syntax in definitions, and the places of errors. */
#include "harness.h"

#include <string.h>

#include "support/random.h"

static void expect(const char *definitions, const char *rule, const char *subject,
                   const char *match)
{
    loaded self;
    load_grok(&self, definitions, rule);
    assert_string_equal(self.messages.bytes, "");
    if (strcmp(first_match(&self, subject), match) != 0) {
        fail_msg("%s with %s on %s: %s, not %s", rule, definitions, subject,
                 first_match(&self, subject), match);
    }
    unload(&self);
}

static void expect_error(const char *definitions, const char *rule, const char *message,
                         const char *chain)
{
    loaded self;
    assert_int_equal(load_grok(&self, definitions, rule), PAN_ERROR_PATTERN);
    if (strstr(self.messages.bytes, message) == NULL) {
        fail_msg("%s lacks %s", self.messages.bytes, message);
    }
    if (chain != NULL) {
        assert_string_equal(self.chain.bytes, chain);
    }
    assert_int_equal(self.last.rule, 0);
    unload(&self);
}

static void fields_keep_their_names_and_types(void **state)
{
    (void)state;
    expect(
        "", "%{IP:[source][address]}:%{INT:[source][port]:int} %{NUMBER:took-ms:float} %{WORD:w}",
        "10.0.0.1:080 .5 ok",
        "<10.0.0.1:080 .5 ok> [source][address]='10.0.0.1' [source][port]=80 took-ms=0.5 w='ok'");
    expect("A (?<[a][b]>.)\\k<[a][b]>", "%{A:@outer} (?<a.b>.)", "xx y",
           "<xx y> @outer='xx' [a][b]='x' a.b='y'");
    expect("", "%{INT:a_name_of_more_than_thirty_two_bytes:long}(?<_grok0>x)%{DATA:5}", "1x",
           "<1x> a_name_of_more_than_thirty_two_bytes=1 _grok0='x' 5=''");
    expect("", "%{WORD:n:int}", "abc", "<abc> n='abc'");
}

static void a_field_may_stand_in_several_branches(void **state)
{
    (void)state;
    const char *rule = "^(?:%{INT:v:int}|%{WORD:v}|=(?<v>.))(?: %{WORD:more})?";
    expect("", rule, "12", "<12> v=12 more=null");
    expect("", rule, "x y", "<x y> v='x' more='y'");
    expect("", rule, "=7", "<=7> v='7' more=null");
}

static void a_definition_is_one_atom_that_keeps_to_itself(void **state)
{
    (void)state;
    expect("A a|b", "x%{A}{2}y", "xbay", "<xbay>");
    expect("A (?i)a", "%{A}b", "AB Ab", "<Ab>");
    expect("A a b", "(?x) %{A} c # %{NONE}", "a bc", "<a bc>");
    expect("A (?x) a b # (", "%{A} c", "ab c", "<ab c>");
    expect("A (x)(y)", "%{A}(.)\\1", "xyzz", "<xyzz>");
    expect("Q (['\"]).*?\\1", "(a)%{Q}%{Q}", "a'\"'\"'\"", "<a'\"'\"'\">");
    expect("A a\nA b \nINT c", "%{A}%{INT}", "b c", "<b c>");
    expect("UNUSED (%{NONE}", "x", "x", "<x>");
}

static void what_only_looks_like_a_reference_stays(void **state)
{
    (void)state;
    expect("", "%{2}\\%{INT}[%{INT}]\\Q%{INT}\\E(?#%{X})", "%%%{INT}N%{INT}", "<%%%{INT}N%{INT}>");
    expect("", "\\h%{INT}(a)?(?(1)b|c)", " 1ab", "< 1ab>");

    loaded self;
    start_loading(&self);
    load_text(&self, PAN_FORM_LIST, 0, CHARS("%{INT}(?<_grok0>)"));
    assert_int_equal(finish_loading(&self, 0), PAN_OK);
    assert_string_equal(first_match(&self, "1 %{INT}"), "<%{INT}> _grok0=''");
    unload(&self);

    start_loading(&self);
    load_text(&self, PAN_FORM_GROK, 0, CHARS("A a"));
    load_text(&self, PAN_FORM_LIST, PAN_READ_NO_GROK, CHARS("%{A}"));
    assert_int_equal(finish_loading(&self, 0), PAN_OK);
    assert_string_equal(first_match(&self, "a %{A}"), "<%{A}>");
    unload(&self);
}

/* The matches are those of Ruby 3.1. */
static void definitions_are_read_as_ruby_reads_them(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"\\h+\\H", "- 1fG", "<1fG>"},
        {"\\w+\\d\\s", "\u00E9a1\u00A0b2 ", "<b2 >"},
        {"[\\W]+[^\\S]", "a\u00E9- ", "<\u00E9- >"},
        {"[^\\W_]+", "_\u00E9a1_", "<a1>"},
        {"[\\w-.]+", " a-b.c/", "<a-b.c>"},
        {"[[[:alnum:]]_%-]+", "]\u00E9_%-a]", "<\u00E9_%-a>"},
        {"[a[^b-y]]+", "bazc", "<az>"},
        {"[a-z&&[^aeiou]]+", "estro", "<str>"},
        {"[^a-z&&b-d]+", "bae!c", "<ae!>"},
        {"[]a]+", "x]a", "<]a>"},
        {"(?m)a.b", "a\nb", "<a\nb>"},
        {"^b$", "a\nb\nc", "<b>"},
        {"a(?i)b|c", "C aC", "<aC>"},
        {"ab{,2}", "abbb", "<abb>"},
        {"a{2}+", "aaaaa", "<aaaa>"},
        {"x(?:ab){2}?y", "xy", "<xy>"},
        {"a{1,2}?", "aa", "<a>"},
        {"a++a", "aa", "-"},
        {"\\u00E9\\u{1F600}\\v", "\u00E9\U0001F600\n\u00E9\U0001F600\v", "<\u00E9\U0001F600\v>"},
        {"\\p{Alnum}\\p{^Digit}\\p{Greek}", "1x\u03B1", "<1x\u03B1>"},
        {"{\\x41{2}}", "{AA}", "<{AA}>"},
    };
    text definition = {0};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        text_clear(&definition);
        text_format(&definition, "A %s", cases[i][0]);
        expect(definition.bytes, "%{A}", cases[i][1], cases[i][2]);
    }
    text_free(&definition);
}

static void a_loop_of_a_loop_does_not_backtrack(void **state)
{
    (void)state;
    const char *subject = "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa! b:b";
    expect("A ([a-z]+)+", "(?<x>%{A}):\\k<x>", subject, "<b:b> x='b'");
    expect("A \\w+", "(?<x>(?:%{A})*):\\k<x>", subject, "<b:b> x='b'");
    expect("A a+", "^%{A}*b", "b", "<b>");
    expect("A ab+", "%{A}+", "abbab", "<abbab>");
    expect("A a+|b", "%{A}+", "abba", "<abba>");
    expect("A a+?", "%{A}+", "aa", "<aa>");
    expect("", "%{SPACE}(?:\\Qab\\E+)+", "abab", "<abab>");
}

static void errors_point_into_the_definition(void **state)
{
    (void)state;
    expect_error("", "a %{NOPE:x}", "rules:1:5: unknown grok name: NOPE\n", "NOPE");
    expect_error("A x%{B}\n\nB  %{C}", "\n%{A}",
                 "defs:3:6: unknown grok name: C; reached from rules:2 through A -> B -> C\n",
                 NULL);
    expect_error("A %{B}\nB a|%{A}", "%{A}", "defs:2:7: a loop of grok definitions: A;",
                 "A -> B -> A");
    expect_error("A %{IP}%{B}x\nB \\w(?i)b{2,1}c", "%{INT:[a]:int}%{A}",
                 "defs:2:14: numbers out of order", "A -> B");
    expect_error("A (a", "%{A})", "defs:1:5: missing closing parenthesis;", "A");
    expect_error("A (?#", "%{A}", "defs:1:6: missing closing parenthesis;", "A");
    expect_error("A a)", "(%{A}", "defs:1:4: unmatched closing parenthesis;", "A");
    expect_error("A [a", "%{A}]", "defs:1:5: missing terminating ]", "A");
    expect_error("A a\\", "%{A}", "defs:1:4: \\ at end of pattern;", "A");
    expect_error("A *a", "%{A}", "defs:1:3: quantifier does not follow", "A");
    expect_error("", "%{IP:x}(a", "rules:1:10: missing closing parenthesis\n", "");
    expect_error("", "%{IP}a{2,1}b", "rules:1:11: numbers out of order", "");
    expect_error("", "%{INT:x:bool}", "rules:1:9: unknown type", "");
    expect_error("", "%{INT:x %{INT}", "rules:1:10: expected %{NAME},", "");
    expect_error("", "%{INT", "rules:1:6: expected %{NAME},", "");

    loaded self;
    start_loading(&self);
    assert_int_equal(load_text(&self, PAN_FORM_GROK, 0, CHARS("A\nB b\nC-D x")), PAN_ERROR_PATTERN);
    assert_non_null(strstr(self.messages.bytes, "defs:1:2: a grok definition is"));
    assert_non_null(strstr(self.messages.bytes, "defs:3:2: a grok definition is"));
    unload(&self);
}

static void expansion_is_bounded(void **state)
{
    (void)state;
    text doubling = {0};
    text deep = {0};
    text_add_string(&doubling, "D0 x\n");
    text_add_string(&deep, "D0 x\n");
    for (unsigned i = 1; i <= PAN_MAX_GROK_DEPTH; i++) {
        text_format(&doubling, "D%u %%{D%u}%%{D%u}\n", i, i - 1, i - 1);
        text_format(&deep, "D%u %%{D%u}\n", i, i - 1);
    }
    expect_error(doubling.bytes, "%{D64}",
                 "limit of 1048576 bytes; reached from rules:1 through D64 -> D63 -> ", NULL);
    expect_error(deep.bytes, "%{D100}", "defs:2:6: grok definitions are nested deeper", NULL);
    expect(deep.bytes, "%{D99}", "x", "<x>");
    text_free(&doubling);
    text_free(&deep);
}

/* The lookbehind keeps it from the automata, which take larger patterns than PCRE2 does. */
static void a_rule_too_large_for_pcre2_shares_its_definitions(void **state)
{
    (void)state;
    text definitions = {0};
    text_add_string(&definitions, "BIG (?<!x)(?:");
    text_add_copies(&definitions, "\\d\\h|", 100);
    text_add_string(&definitions, "a|ab)\nTEN ");
    text_add_copies(&definitions, "%{BIG}-", 10);
    expect(definitions.bytes, "%{BIG:a}-%{TEN}%{BIG:b}-(?i)%{BIG:c}",
           "1f-a-a-a-a-a-a-a-a-ab-a-ab-A", "<1f-a-a-a-a-a-a-a-a-ab-a-ab-A> a='1f' b='ab' c='A'");
    expect_error(definitions.bytes, "%{TEN}%{TEN}(.)\\1", "too large", NULL);
    expect_error(definitions.bytes, "%{TEN}%{TEN}a{2,1}b", "rules:1:18: numbers out of", "");
    text_free(&definitions);
}

static void numbers_are_respelled_for_json(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"+007", "7", "7.0"},
        {"-0", "0", "-0.0"},
        {"-12.50", "-12", "-12.50"},
        {".5", "0", "0.5"},
        {" 5. ", "5", "5.0"},
        {"1E-3", "", "1.0E-3"},
        {"", "", ""},
        {"-.", "", ""},
        {"0x1F", "", ""},
        {"1,000", "", ""},
        {"1e", "", ""},
        {"nan", "", ""},
        {"18446744073709551616", "18446744073709551616", "18446744073709551616.0"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        for (pan_field_type type = PAN_FIELD_INT; type <= PAN_FIELD_FLOAT; type++) {
            char *number = zeroed_array(strlen(cases[i][0]) + PAN_NUMBER_EXTRA, 1);
            size_t length = pan_field_number(type, chars_of(cases[i][0]), number);
            assert_string_equal(number, cases[i][type]);
            assert_int_equal(length, strlen(number));
            free(number);
        }
    }
}

static void add_syntax(text *out, random_source *chance, const char *reference)
{
    static const char *const pieces[] = {
        "(",    ")",    "(?:", "(?i)", "(?x)", "(?<n>", "(?<[n]>",  "(?(", "(?#", "(*",
        "[",    "[^",   "]",   "&&",   "-",    "\\",    "\\w",      "\\Q", "\\1", "\\u",
        "\\p{", "\\k<", "{2}", "{,",   "}",    "*",     "?",        "|",   "#",   " ",
        "%{",   ":",    "a",   "a",    "\xE9", "^",     "[:word:]", "\\c"};
    for (size_t count = random_between(chance, 1, 6); count > 0; count--) {
        size_t choice = random_below(chance, COUNT_OF(pieces) + 8);
        text_add_string(out, choice < COUNT_OF(pieces) ? pieces[choice] : reference);
    }
}

static void any_rule_is_added_or_reported_once(void **state)
{
    (void)state;
    random_source chance = {1};
    size_t refused = 0;
    const size_t rounds = 3000;
    for (size_t round = 0; round < rounds; round++) {
        text definitions = {0};
        text rule = {0};
        text_add_string(&definitions, "A a");
        add_syntax(&definitions, &chance, "%{INT:[i]:int}");
        add_syntax(&rule, &chance, "%{A:a}");
        loaded self;
        if (load_grok(&self, definitions.bytes, rule.bytes) == PAN_OK) {
            assert_int_equal(pan_set_info(self.set, PAN_INFO_PATTERNS), 1);
            assert_string_equal(self.messages.bytes, "");
        } else {
            refused++;
            assert_ptr_equal(strchr(self.messages.bytes, '\n') + 1,
                             self.messages.bytes + self.messages.length);
            assert_true(self.last.column > 0 && self.last.rule == 0);
        }
        unload(&self);
        text_free(&definitions);
        text_free(&rule);
    }
    assert_in_range(refused, rounds / 10, rounds - rounds / 10);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fields_keep_their_names_and_types),
        cmocka_unit_test(a_field_may_stand_in_several_branches),
        cmocka_unit_test(a_definition_is_one_atom_that_keeps_to_itself),
        cmocka_unit_test(what_only_looks_like_a_reference_stays),
        cmocka_unit_test(definitions_are_read_as_ruby_reads_them),
        cmocka_unit_test(a_loop_of_a_loop_does_not_backtrack),
        cmocka_unit_test(errors_point_into_the_definition),
        cmocka_unit_test(expansion_is_bounded),
        cmocka_unit_test(a_rule_too_large_for_pcre2_shares_its_definitions),
        cmocka_unit_test(numbers_are_respelled_for_json),
        cmocka_unit_test(any_rule_is_added_or_reported_once)};
    return run_test_group(tests);
}
