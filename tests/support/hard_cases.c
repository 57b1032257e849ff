/* The cases give no answers: the right answer is PCRE2's. */
#include "pattern_case.h"

#include <string.h>

#define KELVIN "\342\204\252"
#define LONG_S "\305\277"

typedef struct {
    const char *flags, *pattern, *subjects[5];
} written_case;

static const written_case hard_cases[] = {
    /* Verbs cancel what follows, or let earlier failures matter. */
    {"", "(a(*ACCEPT)b)cd", {"a", "abcd", "bcd"}},
    {"", "(?=a(*ACCEPT)b)acd", {"acd", "a"}},
    {"", "first(*ACCEPT)?second", {"first", "firstsecond"}},
    {"", "(?1)tail(?(DEFINE)(head(*ACCEPT)never))", {"headtail", "head"}},
    {"", "a+(*COMMIT)bc", {"ax abc", "abc", "x abc"}},
    {"", "\"[^\"]*\"(*SKIP)(*F)|foo", {"\"foo\"", "\"foo\" foo", "\"foo"}},
    {"", "a(*PRUNE)b|ac", {"ac", "ab"}},
    {"", "(?:a(*THEN)b|ac)d", {"acd", "abd"}},
    {"", "(*COMMIT)abc", {"xyzabc", "abc", "axabc"}},
    {"", "(*NO_START_OPT)(*COMMIT)abc", {"xyzabc", "abc"}},
    {"", "(*MARK:hello)a(*:there)b", {"ab", "hello"}},
    {"", "a(*MARK:m)a+(*SKIP:m)b|ac", {"aaac", "ac"}},
    {"", "a+(*SKIP:none)b|ac", {"aaac", "aab"}},
    /* The start offset, and where a match is said to start. */
    {"", "foo\\Kbar", {"foobar", "xfoobarfoobar", "bar"}},
    {"", "a\\K", {"aaa", "ba"}},
    {"", "\\Gabc", {"abcabc abc", "xabc"}},
    {"", "(?:\\G|-)word", {"wordword -word word"}},
    {"", "(?!\\G)word", {"wordword", "word", " word"}},
    {"", "^foo", {"xfoo", "foofoo", "x\nfoo"}},
    {"m", "^foo$", {"x\nfoo\ny", "foo\n", "xfoo"}},
    {"m", "^$", {"a\n", "\n", "a\n\nb", ""}},
    {"", "(*NOTEMPTY)a?", {"ba", "b", ""}},
    {"", "(*NOTEMPTY_ATSTART)a?", {"ba", "b", ""}},
    {"", "(*NOTEMPTY_ATSTART)(?=word)", {"word", " word"}},
    {"", "", {"", "ab"}},
    {"u", "|\303\251", {"\303\251\303\251", "\351"}},
    /* Lookarounds. */
    {"", "(?=foo)?bar", {"bar", "foobar"}},
    {"", "(?=foo){0}bar", {"bar"}},
    {"", "(?!foo)...bar", {"foobar", "fobbar"}},
    {"", "(?<=foo)bar(?=baz)", {"foobarbaz", "barbaz", "foobar"}},
    {"", "(?<!foo)bar", {"foobar", "bar"}},
    {"", "(?<=(?<=first)second)third", {"firstsecondthird", "secondthird"}},
    {"u", "(?<=\\Bab)(|c)", {"0abc"}},
    {"", "(?<=^head|xy)tail", {"headtail", " headtail", "xytail"}},
    {"", "(?=.*last)first", {"first last", "last first"}},
    {"", "(?=(?<=before))after", {"beforeafter", "after"}},
    {"", "(?!(?!word))w", {"word", "w"}},
    {"", "(*pla:foo)f(*nla:x)(*plb:f)(*nlb:x)", {"foo", "fo"}},
    {"", "(*napla:a|ab)(?*.)(?<*^)(*atomic:ab|a)b", {"abb", "ab"}},
    /* Ways that a backtracker may rule out too early, and captures that it must put back. */
    {"", "(?=(a+?))(\\w+)b|(a)", {"aab", "aaa"}},
    {"", "(?!(a)b)(\\w)(?>(c)|cd)e", {"acde ace", "abce"}},
    {"", "(?:(a)|(b))*?c$", {"abac", "abcbc"}},
    {"", "\"((?:[^\"\\\\]|\\\\.)*)\"x", {"\"a\\\"b\"x", "\"a\"\"b\"x", "\"a\\"}},
    {"", "(a*)\\B(\\w*)\\b-", {"aaa-", "baa- a-"}},
    {"m", "(\\s*)$", {"a \n \n", " a"}},
    {"i", "(.*)AB(.*?)ab", {"abABabAb", "aab ab"}},
    /* Conditionals, calls and references. */
    {"", "(a)?(?(1)needed)end", {"end", "aneededend", "aend"}},
    {"", "(?(?=x)xyes|no)", {"xyes", "no", "xno"}},
    {"", "(?(?C1)(?!x)no|xyes)", {"xyes", "no"}},
    {"", "(?(VERSION>=10.4)new|old)", {"new", "old"}},
    {"", "(?(DEFINE)(?<word>foo))bar(?&word)?", {"bar", "barfoo"}},
    {"", "(foo){0}bar(?1)", {"barfoo", "bar"}},
    {"", "x(?R)?y", {"xxyy", "xy", "xxy"}},
    {"", "(?|(aa)|(bb))(?1)", {"bbaa", "bbbb"}},
    {"", "(?|(aa)|(bb))\\1", {"bbaa", "bbbb"}},
    {"", "(abc)(?i)\\1(?1)", {"abcABCabc", "abcABCABC"}},
    {"J", "(?<n>a)x|(?<n>b)\\k<n>", {"ax", "bb"}},
    {"", "(?>a|ab)c", {"abc", "ac"}},
    {"", "a++a|b?+b", {"aaa", "b", "bb"}},
    /* The reach of options and of quantifiers. */
    {"", "(a(?i)b|c)d", {"Cd", "CD", "aBd"}},
    {"i", "a(?^)b", {"Ab", "AB"}},
    {"", "(?U)a+b+?", {"aabb"}},
    {"", "(?n)(a)(?<named>b)", {"ab"}},
    {"", "ab(?#c)?d", {"ad", "abd"}},
    {"", "ab\\E?d", {"ad", "abd"}},
    {"", "ab\\Q\\E?d", {"ad", "abd"}},
    {"x", "ab ?d", {"ad", "ab d"}},
    {"x", "a+ +a|b+ #c\n ?", {"aa", "bb"}},
    {"", "\\Qabc\\E?d", {"abd", "d"}},
    {"", "a\\Qb|c)", {"ab|c)", "ab"}},
    {"", "\\Qa\\\\Eb", {"a\\b"}},
    {"x", "\303\205b", {"\303b", "\303\205b"}},
    {"xu", "a\342\200\250b\302\205c\342\200\216d", {"abcd"}},
    {"x", "a#b\rc\nd", {"ad", "acd"}},
    {"x", "(*CR)a#b\nc\rd", {"ad", "acd"}},
    {"x", "(*CRLF)a#b\nc\r\nd", {"ad", "acd"}},
    {"x", "(*ANYCRLF)a#b\rc#d\ne", {"ace", "ae"}},
    {"xu", "(*ANY)a#b\fc#\303\205d\342\200\251e", {"ace", "acde"}},
    {"", "(?xx)a[b c]d", {"a d", "abd"}},
    {"", "(?xx)(?x)a[b c]d", {"a d", "abd"}},
    {"wx", "word # comment", {"a word", "words"}},
    {"l", "\\Qa|b", {"a|b", "a|bc"}},
    {"l", "a|ab", {"ab", "abc", "ab\n"}},
    {"w", "a|ab|-", {"ab", "abc", "x - y", "x-y"}},
    {"w", "(*UCP)(*UTF)caf", {"caf\303\251", "caf e"}},
    {"Fi", "a.b\\E(*UTF)", {"A.B\\E(*UTF)", "axb"}},
    /* Classes and escapes. */
    {"", "x[]a]y", {"x]y", "xay", "xa]y"}},
    {"", "x[\\E]a]y", {"x]y", "xay"}},
    {"", "x[\\Q]\\E]y", {"x]y"}},
    {"", "x[\\E^a]y", {"x^y", "xay", "xby"}},
    {"", "x[^]a]y", {"x]y", "xby"}},
    {"", "x[a\\E-\\Ec][a\\Q-\\Ec][+--]", {"xb-,", "xbb,"}},
    {"", "[[:<:]]word[[:>:]]", {"a word.", "sword"}},
    {"", "a[[:<:]]?-", {"a-"}},
    {"", "x[\\b][\\8]", {"x\b8", "xb8"}},
    {"i", "x[[:upper:]][[:^lower:]]", {"xa-", "xaA"}},
    {"u", "x[^\\W[:digit:]][^\\W\\p{Lu}]", {"x" LONG_S LONG_S, "xab"}},
    {"", "a\\vb", {"a\nb", "a\vb", "a\205b", "avb"}},
    {"", "a\\c|b", {"a<b", "b"}},
    {"", "a\\N{2}b", {"axxb", "ax{2}b"}},
    {"u", "a\\N{U+41}b", {"aAb"}},
    {"", "a\\11b", {"a\tb"}},
    {"", "(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)(k)\\11", {"abcdefghijkk", "abcdefghijk\t"}},
    {"", "\\11(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)(k)", {"\tabcdefghijk"}},
    {"", "a\\18b", {"a\0018b"}},
    {"", "a\\xz|\\x4g", {"\004g", "axz"}},
    {"", "ab{,2}c", {"ab{,2}c", "ac", "abbc"}},
    {"", "ab{1, 2}c", {"ab{1, 2}c", "abc"}},
    {"", "ab{,2}{0}c", {"ab{,2c", "ac"}},
    {"", "{,2}a|b(?i){ 1}", {"{,2}a", "b{ 1}", "a"}},
    {"", "ab{,}c{", {"ab{,}c{"}},
    {"", "a(?C{x)|y})b(?C'p''q')", {"ab", "y"}},
    {"", "a\\Rb\\Xc", {"a\r\nbxc", "a\205b\r\nc"}},
    {"u", "a\\C\\Cb", {"a\303\251b", "axyb"}},
    {"up", "(*sr:\\w+)!", {"a\321\217!", "ab!"}},
    /* Leading settings and newlines. */
    {"", "(*UTF)x\303\251?y", {"xy", "x\303\251y", "x\351y"}},
    {"", "(*UTF)x\\xe9", {"x\303\251", "x\351"}},
    {"", "x\303\251?y", {"xy", "x\303y"}},
    {"", "(*CRLF)a.b", {"a\nb", "a\rb", "a\r\nb"}},
    {"", "(*NUL)a.b", {"a\nb"}},
    {"", "(*CRLF).A", {"\r\nA", "\nA"}},
    {"m", "(*ANY)^b$", {"a\205b\fc", "ab"}},
    {"", "(*CR)end$", {"end\r", "end\n"}},
    {"", "(*BSR_ANYCRLF)a\\Rb", {"a\fb", "a\rb"}},
    {"", "(*NO_JIT)(*LIMIT_MATCH=1000)a+b", {"aab"}},
    {"", "done$", {"done\n", "done\r", "done\r\r", "done\n\n"}},
    {"", "done\\r$", {"done\r", "done"}},
    {"", "done\\s", {"done\r", "done\rx"}},
    {"", "done.", {"done\r", "done\r\r"}},
    {"", "a\\nb|c\\s+d|e[^x]f", {"a\nb", "c\nd", "e\nf"}},
    /* Case, and characters whose other case has another length. */
    {"iu", "kelvin", {KELVIN "ELVIN", "Kelvin"}},
    {"iu", "^x[a-z]{3}y$", {"x" KELVIN LONG_S "ay", "x" KELVIN "y"}},
    {"iu", "mass", {"MA" LONG_S LONG_S, "ma\303\237"}},
    {"iu", KELVIN "i" LONG_S, {"kis", "KIS"}},
    {"iu", "x[^k]y", {"x" KELVIN "y", "x\303\251y"}},
    {"iu", "stra\303\237e", {"STRA\341\272\236E", "strasse", "stra\337e"}},
    {"iu", "\344\270\255a", {"\344\270\255A", "a"}},
    {"u", "x[\\H\\H\\H\\H\\H\\H\\H\\H\\H\\H\\h]", {"x\343\200\200"}},
    {"iu", "this", {"TH\304\260S", "th\304\261s"}},
    {"iu", "\317\203\320\264\302\265", {"\317\202\320\224\316\234", "\316\243\341\262\201\265"}},
    {"ip", "k\351", {KELVIN "\351", "K\311"}},
    {"i", "k\351", {"K\311", "K\351"}},
    {"iup", "x\\p{Lu}[[:lower:]]", {"xaA", "xAa"}},
    /* Bytes that are not UTF-8. */
    {"u", "a\\Sb", {"a\303\251b", "a\351b", "a\303b", "a\342\204b"}},
    {"u", "foo\\z", {"foo\377", "\377foo"}},
    {"u", "(?<=(.))", {"x\200"}},
    {"up", "\\bcaf\303\251\\b", {"caf\351", "caf\351s", "\351caf\303\251"}},
    {"iu", "caf\351 \200", {"CAF\303\211 \342\202\254", "caf\311 \200"}},
    {"u", "\303\203\302\251|\302\251x", {"\303\251", "\303\302\251", "\303\251x", "\251x"}},
    {"u", "^.{3}$", {"\355\240\200", "\300\200a", "\364\220\200\200", "\360\237\230"}},
};

static const written_case ascii_case_cases[] = {
    {"iua",
     "kiss caf\303\251",
     {KELVIN "iss caf\303\251", "KI" LONG_S "S caf\351", "KISS CAF\303\211", "KISS CAF\351"}},
    {"iuaF", "k.s", {KELVIN ".s", "K.S", "kxs", "\351K." LONG_S}},
    {"iuaFw", "\303\251(k)", {"\303\211(k)", "\303\251(K)", "\303\251(" KELVIN ")"}},
    {"iua",
     "x[a-z]+[^k][" KELVIN "]",
     {"x" LONG_S "a" KELVIN, "XK" KELVIN KELVIN, "xaak", "xaK" KELVIN}},
    {"ua",
     "a(?i)[]s-][\303\240-\303\276]\\Qk+\\E?(?^)k",
     {"aS\303\251Kk", "a-\303\211kk", "a]\351K+k", "as\351kK"}},
    {"iua", "(?xx)[k- ][+--][\\0k\\E-\\E]", {"K,K", "-+-", KELVIN ",k", "L,k"}},
    {"iua", "[[:upper:]k]", {"a", KELVIN, "\303\211"}},
    {"iua", "x[[:^lower:]]", {"xA", "x" KELVIN, "x-"}},
};

/* Releases refuse these, or differ on them. */
static const written_case release_cases[] = {
    {"", "(*CASELESS_RESTRICT)(*UTF)a.", {"a\360\nsecret", "a\303\251"}},
    {"w", "(*CASELESS_RESTRICT)(*UTF)(?i)k", {"a K", KELVIN, "ok"}},
    {"l", "(*TURKISH_CASING)(*UTF)(*ANYCRLF)(?i)i", {"\304\260", "I", "i\r"}},
    {"up", "(?a)\\w(?-a)\\w(?aD)\\d", {"a\303\2511", "\303\251a1", "aa\331\241"}},
    {"iu", "x(?r:k)s", {"x" KELVIN "s", "xK" LONG_S}},
    {"", "a\\x{ d }", {"a\r", "a"}},
    {"u", "a(?:\\o{ 15 }|\\N{ U+d })", {"a\r", "a"}},
    {"", "(?<n>a)\\g{ 1 }\\k{ n }", {"aaa", "aa"}},
    {"", "a(?[ [a-z] - [b] + \\r ])$", {"ac", "ab", "a\r"}},
    {"", "(\\w+) (*scs:(1)b)", {"ab ", "ba "}},
    {"", "(?1(2))\\2(?(DEFINE)((a)b))", {"aba", "ab"}},
    {"", "(?<=a{1,3}|bc?)x", {"aax", "bx", "cx"}},
    {"up", "x[[:xdigit:]]\\w\\b", {"x\357\274\241a", "xa\314\201", "xaa\342\200\277"}},
    {"iu", "\\p{Lu}\\P{Ll}", {"aa", "A-", "a-"}},
    /* The JIT of 10.45 to 10.47 skips matches of these. */
    {"", "(WARN|INFO)[12]{0,2}", {"INFO", "an INFO1 line", "WARN"}},
    {"", "(?:WARN|INFO)[12]{,2}(?!x)", {"INFO", "an INFO1 line", "INFO{,2}"}},
    {"", "(?:WARN|INFO)[12]{00,2}(*PRUNE)", {"INFO", "an INFO1 line"}},
    /* And that of later releases matches this too soon. */
    {"", "(?<=(?:a)?+)", {"a", "ba"}},
    /* Through a call, \K acts within a lookaround. */
    {"", "(?<=(?1))(?(DEFINE)(\\Ka))", {"ab", "aaa", "ba"}},
    {"u", "(?=(?1))(?(DEFINE)(\303\251b\\K))", {"\303\251b\303\251b", "x\351b"}},
};

static void add_cases(case_list *list, const written_case *cases, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        pattern_case *added = case_list_add(list, cases[i].pattern, strlen(cases[i].pattern),
                                            flags_from_letters(cases[i].flags));
        for (const char *const *subject = cases[i].subjects; *subject != NULL; subject++) {
            text_add_string(text_list_add(&added->subjects), *subject);
        }
    }
}

void add_hard_cases(case_list *list)
{
    add_cases(list, hard_cases, COUNT_OF(hard_cases));
}

void add_release_cases(case_list *list)
{
    add_cases(list, release_cases, COUNT_OF(release_cases));
}

void add_ascii_case_cases(case_list *list)
{
    add_cases(list, ascii_case_cases, COUNT_OF(ascii_case_cases));
}
