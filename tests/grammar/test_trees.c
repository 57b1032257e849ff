/* The trees of chosen patterns, and what the parser does at its limits. */
#include "support/check.h"

#include <string.h>

#include "respell.h"
#include "support/pattern_case.h"

static grammar_arena *arena;

static grammar_tree parse(const char *pattern, uint32_t options)
{
    grammar_tree tree;
    grammar_arena_reset(arena);
    require(grammar_parse(arena, pattern, strlen(pattern), options, &tree));
    return tree;
}

static void spelling_is_resolved(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"(a(?i)b|c)d", "(a(?i:b)|(?i:c))d"},
        {"(?i)a(?^)b", "(?i:a)b"},
        {"ab(?#c)?d", "a(?:b){0,1}d"},
        {"ab\\Q\\E\\E*?d", "a(?:b){0,}?d"},
        {"\\Qa|c\\E+", "a\\x{7c}(?:c){1,}"},
        {"a\\Qb)", "ab\\x{29}"},
        {"(?x)a b #c\n+ +", "a(?:b){1,}+"},
        {"(?x)\303\205", "\\x{c3}"},
        {"(*CR)(?x)a#\nb\rc", "ac"},
        {"(?U)a*b*?c*+", "(?:a){0,}?(?:b){0,}(?:c){0,}+"},
        {"(?:a(?:b))c(?:)", "abc"},
        {"(?n)(a)(?<x>b)", "a(?<x>b)"},
        {"\\11\\18\\xz\\c|", "\\x{9}\\x{1}8\\x{0}z\\x{3c}"},
        {"\\N{2}", "(?:\\N){2,2}"},
        {"(*UTF)\\N{U+41}\303\251?", "A(?:\\x{e9}){0,1}"},
        {"\303\251?", "\\x{c3}(?:\\x{a9}){0,1}"},
        {"[[:<:]]?a", "\\b(?=\\w){0,1}a"},
        {"^$(?m)^$", "\\A\\Z(?m:^)(?m:$)"},
        {"a(?C{x)|y})b", "ab"},
        {"(*pla:a)(*naplb:b)", "(?=a)(?<*b)"},
        {"(a)(?(1)b)", "(a)(?(1)b|)"},
        {"ab{,2}c", "ab\\x{7b}\\x{2c}2\\x{7d}c"},
        {"b{ 1}{2}", "b\\x{7b}\\x{20}1(?:\\x{7d}){2,2}"},
        {"\\x{ 41 }\\o{ 102}(*F)", "AB(*F)"},
        {"(*UTF)\\N{ U+41 }", "A"},
        {"b{,}", "b\\x{7b}\\x{2c}\\x{7d}"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        grammar_tree tree = parse(cases[i][0], 0);
        require(tree.root != NULL);
        text spelling = {0};
        respell(tree.root, cases[i][0], &spelling);
        assert_string_equal(spelling.bytes, cases[i][1]);
        text_free(&spelling);
    }
}

static void features_are_noted(void **state)
{
    (void)state;
    static const struct {
        const char *pattern;
        uint32_t features;
    } cases[] = {
        {"(a|[b-c])+\\R[\\x00-\\x1f]\\\\r", 0},
        {"(*MARK:a)", GRAMMAR_HAS_VERB},
        {"(a(*ACCEPT))", GRAMMAR_HAS_VERB | GRAMMAR_HAS_ACCEPT},
        {"\\G\\K\\C", GRAMMAR_HAS_START_OFFSET | GRAMMAR_HAS_KEEP | GRAMMAR_HAS_CODE_UNIT},
        {"\\81", GRAMMAR_HAS_REFERENCE},
        {"()()()()()()()()()()()\\11", GRAMMAR_HAS_REFERENCE},
        {"\\11()()()()()()()()()()()", 0},
        {"\\g<0>", GRAMMAR_HAS_CALL},
        {"(?(DEFINE))", GRAMMAR_HAS_CONDITIONAL},
        {"(?=a)(?<!b)", GRAMMAR_HAS_LOOKAHEAD | GRAMMAR_HAS_LOOKBEHIND},
        {"a++(?C)", GRAMMAR_HAS_ATOMIC | GRAMMAR_HAS_CALLOUT},
        {"(*asr:a)", GRAMMAR_HAS_ATOMIC | GRAMMAR_HAS_SCRIPT_RUN},
        {"(?aD)a(*ACCEPT)", GRAMMAR_HAS_UNKNOWN | GRAMMAR_HAS_VERB | GRAMMAR_HAS_ACCEPT},
        {"a\\x{ d }", GRAMMAR_HAS_CR},
        {"(?[ [a] + [\\r] ])", GRAMMAR_HAS_UNKNOWN | GRAMMAR_HAS_CR},
        {"a\\r", GRAMMAR_HAS_CR},
        {"[\\x0a-\\cM]", GRAMMAR_HAS_CR},
        {"(?y)a\\015", GRAMMAR_HAS_CR},
        {"(?x)a\r#\\r", 0},
        {"(*NOTEMPTY)(*NO_JIT)", GRAMMAR_HAS_NOTEMPTY | GRAMMAR_HAS_TUNING},
        {"(*LIMIT_HEAP=1)(*BSR_ANYCRLF)", GRAMMAR_HAS_LIMIT | GRAMMAR_HAS_BSR},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_int_equal(parse(cases[i].pattern, 0).features, cases[i].features);
    }
}

static void leading_settings_are_applied(void **state)
{
    (void)state;
    grammar_tree tree = parse("(*UTF)(*ANYCRLF)(*UCP)a", GRAMMAR_CASELESS);
    assert_int_equal(tree.options, GRAMMAR_CASELESS | GRAMMAR_UTF | GRAMMAR_UCP);
    assert_int_equal(tree.newline, GRAMMAR_NEWLINE_ANYCRLF);
    assert_int_equal(tree.body, 22);
}

static void classes_narrow_their_first_bytes(void **state)
{
    (void)state;
    static const struct {
        const char *pattern;
        bool cyrillic;
    } cases[] = {{"\\d", false},       {"[\\s\\d.\\xe9]", false}, {"(?i)[a-z]", false},
                 {"[\\x{430}]", true}, {"(?i)[\\x{1c81}]", true}, {"[^\\d]", true},
                 {"\\w", true}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        grammar_tree tree = parse(cases[i].pattern, GRAMMAR_UTF | GRAMMAR_UCP);
        require(tree.root != NULL);
        assert_int_equal(tree.root->set->leads >> (0xD0 - 0xC0) & 1, cases[i].cyrillic);
    }
}

static void plain_text_is_one_literal(void **state)
{
    (void)state;
    grammar_tree tree = parse("(*UTF)\\Q\\E [", GRAMMAR_PLAIN_TEXT | GRAMMAR_EXTENDED);
    require(tree.root != NULL);
    assert_int_equal(tree.root->kind, GRAMMAR_LITERAL);
    assert_int_equal(tree.root->literal.length, 12);
}

static void loose_braces_are_repeats_when_asked(void **state)
{
    (void)state;
    static const char pattern[] = "(?^)a{,2}b{ 1 , 2 }c{ 3 }d{4, }?e{,}";
    grammar_tree tree = parse(pattern, GRAMMAR_LOOSE_BRACES);
    require(tree.root != NULL && !tree.vouched);
    text spelling = {0};
    respell(tree.root, pattern, &spelling);
    assert_string_equal(spelling.bytes,
                        "(?:a){0,2}(?:b){1,2}(?:c){3,3}(?:d){4,}?e\\x{7b}\\x{2c}\\x{7d}");
    text_free(&spelling);
}

static void later_syntax_keeps_its_shape_under_an_unknown_root(void **state)
{
    (void)state;
    static const char *const patterns[] = {
        "(a)(*scs:(1)a)", "(?[([]a] & [^]b]) - \\]])(a)", "(?r:(k))",
        "(?aW)(\\w)",     "(*TURKISH_CASING)(*UTF)(i)",   "(*NOT_YET_INVENTED=1)(a)"};
    for (size_t i = 0; i < COUNT_OF(patterns); i++) {
        grammar_tree tree = parse(patterns[i], 0);
        require(tree.root != NULL && !tree.vouched);
        assert_int_equal(tree.root->kind, GRAMMAR_UNKNOWN);
        assert_int_equal(tree.captures, 1);
    }
    assert_int_equal(parse("(*CASELESS_RESTRICT)(*UTF)a.", 0).options, GRAMMAR_UTF);
    assert_int_equal(parse("(*CASELESS_RESTRICT)(*F)", 0).body, 20);
}

static void newer_or_broken_syntax_gives_a_reason_and_no_tree(void **state)
{
    (void)state;
    static const char *const patterns[] = {
        "(*new:a)", "(?[[a]]", "(?y)k",     "(a",  "a)",     "[a",         "a\\",        "*a",
        "a**",      "\\y",     "[[:new:]]", "(?#", "a{2,1}", "(*UTF)\303", "(?(1)a|b|c)"};
    for (size_t i = 0; i < COUNT_OF(patterns); i++) {
        grammar_tree tree = parse(patterns[i], 0);
        assert_null(tree.root);
        assert_non_null(tree.reason);
        assert_true(tree.reason_offset <= strlen(patterns[i]));
    }
}

static void only_everyday_patterns_are_vouched_for(void **state)
{
    (void)state;
    static const char *const everyday[] = {
        "", "^\\w{3} [ :0-9]{11} [._[:alnum:]-]+ sshd\\[\\d+\\]: (a|b)?$",
        "(?i)\\bkey(?:=|\\x3a).*?", "(?!x)[\\w-]{1,65535}", "(ab){100}"};
    static const char *const doubtful[] = {
        "[b-a]",   "[\\w-.]",  "[:alpha:]",  "[[.a.]]",        "[=a\\]=]",  "[[:Alpha:]]", "^*",
        "(?i)+",   "a{65536}", "(ab){9000}", "((ab){99}){99}", "\\p{Nope}", "\\N{U+41}",   "\\N{x}",
        "\\x",     "(?<a>)",   "\\1",        "(?<=a+)",        "(*UTF)a",   "(?x)a#",      "a{,2}",
        "(*pla:a)"};
    for (size_t i = 0; i < COUNT_OF(everyday); i++) {
        assert_true(parse(everyday[i], GRAMMAR_UTF | GRAMMAR_UCP).vouched);
    }
    for (size_t i = 0; i < COUNT_OF(doubtful); i++) {
        assert_false(parse(doubtful[i], 0).vouched);
    }
    assert_false(parse("\355\240\200", GRAMMAR_UTF).vouched);
    assert_false(parse("\340\200\200", GRAMMAR_UTF).vouched);
}

static size_t height_of(const grammar_node *node)
{
    size_t most = 0;
    for (; node != NULL; node = node->next) {
        size_t height = 1 + height_of(node->child);
        most = height > most ? height : most;
    }
    return most;
}

static grammar_tree parse_nested(size_t depth)
{
    text pattern = {0};
    text_add_copies(&pattern, "a|b(", depth);
    text_add_string(&pattern, "a|b[[:<:]]?");
    text_add_copies(&pattern, ")+", depth);
    grammar_tree tree = parse(pattern.bytes, 0);
    text_free(&pattern);
    return tree;
}

static void only_needless_guards_are_dropped(void **state)
{
    (void)state;
    static const struct {
        const char *pattern;
        bool dropped;
    } cases[] = {{"(?>\\d\\d){1,2}", true},
                 {"\\d++x", true},
                 {"(?:\\w++,)+$", true},
                 {"(?>[+-]?(?:\\d+(?:\\.\\d+)?|\\.\\d+))(?: x)?\"", true},
                 {"(?!<\\d)(?:2[0-3]|[01]?\\d)", true},
                 {"\\d++", false},
                 {"\\d++x?1", false},
                 {"(?:\\d++x?)+y", false},
                 {"(?>a|ab)c", false},
                 {"(?>|a)b", false},
                 {"(?>a+?)b", false},
                 {"(?=\\d++)x", false},
                 {"\\s++$", false},
                 {"(?i)k++K", false},
                 {"(*UTF)k++(?i)\\x{212A}", false},
                 {"(?!ab)\\w", false},
                 {"(?!a?)b", false},
                 {"(?!$)\\z", false},
                 {"(a)a++\\1", false}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        grammar_tree tree = parse(cases[i].pattern, 0);
        uint32_t guards =
            tree.features & GRAMMAR_HAS_ATOMIC ? GRAMMAR_HAS_ATOMIC : GRAMMAR_HAS_LOOKAHEAD;
        assert_true(tree.features & guards);
        grammar_drop_needless_guards(&tree);
        if (((tree.features & guards) == 0) != cases[i].dropped) {
            fail_msg("%s", cases[i].pattern);
        }
    }
}

static void nesting_is_bounded(void **state)
{
    (void)state;
    assert_in_range(height_of(parse_nested(250).root), 1000, GRAMMAR_MAX_HEIGHT);
    assert_null(parse_nested(251).root);
    assert_string_equal(parse_nested(100000).reason, "groups are nested too deeply");
}

static void trees_outlive_later_parses(void **state)
{
    (void)state;
    grammar_tree first = parse("first", 0);
    for (size_t i = 0; i < 100000; i++) {
        grammar_tree other;
        require(grammar_parse(arena, "a\0[b]", 5, 0, &other) && other.root != NULL);
    }
    require(first.root != NULL);
    assert_int_equal(first.root->literal.characters[4], 't');
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spelling_is_resolved),
        cmocka_unit_test(features_are_noted),
        cmocka_unit_test(leading_settings_are_applied),
        cmocka_unit_test(classes_narrow_their_first_bytes),
        cmocka_unit_test(plain_text_is_one_literal),
        cmocka_unit_test(loose_braces_are_repeats_when_asked),
        cmocka_unit_test(later_syntax_keeps_its_shape_under_an_unknown_root),
        cmocka_unit_test(newer_or_broken_syntax_gives_a_reason_and_no_tree),
        cmocka_unit_test(only_everyday_patterns_are_vouched_for),
        cmocka_unit_test(only_needless_guards_are_dropped),
        cmocka_unit_test(nesting_is_bounded),
        cmocka_unit_test(trees_outlive_later_parses),
    };
    arena = grammar_arena_new();
    int failed = arena == NULL || run_test_group(tests);
    grammar_arena_free(arena);
    return failed;
}
