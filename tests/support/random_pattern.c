/*
 * Random patterns in all of PCRE2's syntax. This writes text and shares nothing with the parser.
 *
 * Styles keep most patterns near what rules look like, where the planner takes its shortcuts:
 * literals, classes, repeats and anchors, with the rarer constructs mixed in at a chosen rate.
 */
#include "pattern_case.h"

#include <string.h>

#define MAX_DEPTH 3U
#define PICK(maker, choices) pick(maker, choices, COUNT_OF(choices))

static const char *const two_letters[] = {"a", "b", NULL};
static const char *const few_characters[] = {"a", "b", "c", "A", "1", " ", "-", ".", NULL};
static const char *const line_ends[] = {"a", "b", "ab", "\r", "\n", " ", "\t", NULL};
static const char *const folding[] = {
    "k",      "s",      "K",          "a",      "\u212A", "\u017F", "\u00E9", "\u00C9",
    "\u00DF", "\u1E9E", "\u03C3",     "\u03C2", "\u00B5", "\u00FF", "\u0160", "\u20AC",
    "\u00C5", "\u023A", "\U00010400", "\u4E2D", " ",      NULL};
static const char *const cyrillic[] = {"\u0430",
                                       "\u0440",
                                       "\u042F",
                                       "\u0451",
                                       "\u0434",
                                       "\u043E",
                                       "\u0441\u0442",
                                       "\u043F\u0440\u0438",
                                       " ",
                                       "x",
                                       NULL};
static const char *const log_words[] = {
    "error", "user", "sshd[",   "]: ", "GET /", "from ", "port", "10.0", "=",  " ", "/", ":",
    "@",     "kiss", "Mozilla", "0x",  "_",     "-",     "aaaa", "abab", "\"", "7", NULL};
static const char *const *const alphabets[] = {two_letters, few_characters, line_ends, folding,
                                               cyrillic,    log_words,      log_words};

static const char *const common_sets[] = {".",
                                          ".",
                                          ".",
                                          "\\d",
                                          "\\w",
                                          "\\s",
                                          "\\S",
                                          "\\W",
                                          "\\D",
                                          "[a-z]",
                                          "[0-9a-f]",
                                          "[^ ]",
                                          "[A-Z]",
                                          "[ab]",
                                          "[^a]",
                                          "[0-9]",
                                          "[^\\n]",
                                          "[\\s\\S]",
                                          "[[:alnum:]._-]",
                                          "[A-Za-z0-9+/]",
                                          "[Kk]"};
static const char *const rare_sets[] = {
    "\\h",       "\\H",           "\\v",           "\\V",
    "\\N",       "\\pL",          "\\p{Lu}",       "\\P{Ll}",
    "\\p{^N}",   "\\p{Greek}",    "\\p{Cyrillic}", "\\p{Xwd}",
    "\\p{Po}",   "\\p{Any}",      "[\\x80-\\xff]", "[^\\x00-\\x7f]",
    "[^\\s\\S]", "[\\x00-\\x1f]", "[^\\r\\n]"};
static const char *const class_members[] = {
    "\\d",        "\\w",        "\\s",         "\\D",         "\\W",       "\\S",
    "\\h",        "\\V",        "a-c",         "A-Z",         "j-t",       "0-9",
    " -/",        "Z-a",        "\\xc0-\\xff", "\\x00-\\x20", "\\b",       "\\E",
    "\\Q^]\\E",   "\\pL",       "\\P{Lu}",     " ",           "\\0",       "[:alpha:]",
    "[:^alpha:]", "[:upper:]",  "[:^lower:]",  "[:punct:]",   "[:space:]", "[:word:]",
    "[:xdigit:]", "[:^ascii:]", "[:print:]",   "[:graph:]",   "[:blank:]", "[:cntrl:]",
    "[:digit:]"};
static const char *const anchors[] = {"\\b", "\\b", "\\b", "\\B", "^", "$", "\\A", "\\z", "\\Z"};
/* A (*SKIP:name) without its mark starts the match afresh, and so escapes the match limit. */
static const char *const unrepeatables[] = {
    "\\K",      "\\G",         "(*ACCEPT)", "(*F)",   "(*COMMIT)",
    "(*PRUNE)", "(*SKIP)",     "(*THEN)",   "(*:ab)", "(*:b).?(*SKIP:b)",
    "(?C1)",    "(?C\"a)|\")", "(?i)",      "(?-i)",  "(?s)",
    "(?m)",     "(?x)",        "(?xx)",     "(?^)",   "(?U)",
    "(?n)",     "(?i-sx)",     "[[:<:]]",   "[[:>:]]"};
/* Older releases refuse these, so they are rare. */
static const char *const later_syntax[] = {"(?a)",      "(?r)",           "(?aW)",
                                           "\\x{ 61 }", "(?[[a-c]-[b]])", "(?<=a|bc?)"};
static const char *const rare_atoms[] = {"\\R", "\\X", "\\11",  "\\18",    "\\0", "\\cJ",
                                         "{",   "]",   "a{,2}", "b{1, 2}", "{,}", "(?:)"};
static const char *const references[] = {"\\1", "\\g1", "\\g{-1}", "(?1)", "(?-1)", "\\g<1>"};
static const char *const named_references[] = {"\\k<n>", "(?P=n)", "\\k{n}", "(?&n)", "(?P>n)"};
static const char *const fillers[] = {"(?#a)", "\\E", "\\Q\\E", " ", "#b\n"};
static const char *const common_groups[] = {"(?:", "(?:", "(?:", "(", "(", "(", "(?i:", "(?-i:"};
static const char *const rare_groups[] = {
    "(?=",  "(?=",  "(?=",  "(?!", "(?!",    "(?>",    "(?>",      "(?|",       "(?s:",
    "(?m:", "(?x:", "(?^:", "(?*", "(*pla:", "(*nla:", "(*napla:", "(*atomic:", "(*sr:"};
static const char *const lookbehinds[] = {"(?<=", "(?<=", "(?<!", "(?<!", "(*plb:", "(?<*"};
static const char *const conditions[] = {"(?(?=a)", "(?(?!\\w)", "(?(?<=b)", "(?(R)",
                                         "(?(VERSION>=10)"};
static const char *const settings[] = {"(*UTF)",
                                       "(*UCP)",
                                       "(*CR)",
                                       "(*CRLF)",
                                       "(*ANY)",
                                       "(*ANYCRLF)",
                                       "(*NUL)",
                                       "(*LF)",
                                       "(*NOTEMPTY)",
                                       "(*NOTEMPTY_ATSTART)",
                                       "(*NO_JIT)",
                                       "(*NO_START_OPT)",
                                       "(*NO_AUTO_POSSESS)",
                                       "(*BSR_ANYCRLF)"};

typedef struct {
    random_source *random;
    const pattern_style *style;
    text *out;
    unsigned captures;
    bool has_name;
} pattern_maker;

static void add_alternation(pattern_maker *maker, unsigned depth);
static void add_sequence(pattern_maker *maker, unsigned depth);

static bool chance(const pattern_maker *maker, unsigned percent)
{
    return random_below(maker->random, 100) < percent;
}

static bool exotic(const pattern_maker *maker)
{
    return chance(maker, maker->style->exotic);
}

static void add(pattern_maker *maker, const char *addition)
{
    text_add_string(maker->out, addition);
}

static void pick(pattern_maker *maker, const char *const *choices, size_t count)
{
    add(maker, choices[random_below(maker->random, count)]);
}

static const char *random_piece(const pattern_maker *maker)
{
    size_t count = 0;
    while (maker->style->pieces[count] != NULL) {
        count++;
    }
    return maker->style->pieces[random_below(maker->random, count)];
}

static void add_escaped_piece(pattern_maker *maker)
{
    for (const char *next = random_piece(maker); *next != '\0'; next++) {
        unsigned byte = (unsigned char)*next;
        if (byte < 0x80 && exotic(maker) && chance(maker, 30)) {
            text_format(maker->out, chance(maker, 50) ? "\\x%02x" : "\\o{%o}", byte);
        } else {
            add(maker, strchr(".[]-", *next) != NULL ? "\\" : "");
            text_add(maker->out, next, 1);
        }
    }
}

static void add_literal(pattern_maker *maker)
{
    bool quoted = exotic(maker) && chance(maker, 30);
    add(maker, quoted ? "\\Q" : "");
    for (size_t i = random_between(maker->random, 1, maker->style->longest_run); i > 0; i--) {
        if (quoted) {
            add(maker, random_piece(maker));
        } else {
            add_escaped_piece(maker);
        }
    }
    add(maker, quoted ? "\\E" : "");
}

static void add_class(pattern_maker *maker)
{
    if (chance(maker, 60)) {
        PICK(maker, common_sets);
        return;
    }
    if (chance(maker, 20)) {
        PICK(maker, rare_sets);
        return;
    }
    add(maker, chance(maker, 30) ? "[^" : "[");
    add(maker, chance(maker, 5) ? "]" : "");
    for (size_t i = random_between(maker->random, 1, 3); i > 0; i--) {
        if (chance(maker, 35)) {
            PICK(maker, class_members);
        } else {
            add_escaped_piece(maker);
        }
    }
    add(maker, chance(maker, 10) ? "-]" : "]");
}

static void add_filler(pattern_maker *maker)
{
    if (exotic(maker) && chance(maker, 20)) {
        PICK(maker, fillers);
    }
}

static void add_quantifier(pattern_maker *maker, size_t largest_count)
{
    static const char *const simple[] = {"?", "*", "+", "+"};
    size_t min = random_below(maker->random, largest_count + 1);
    add_filler(maker);
    if (chance(maker, 60)) {
        PICK(maker, simple);
    } else if (chance(maker, 50)) {
        text_format(maker->out, chance(maker, 60) ? "{%zu}" : "{%zu,}", min);
    } else {
        min = chance(maker, 40) ? min % 2 : min;
        text_format(maker->out, "{%zu,%zu}", min,
                    min + random_between(maker->random, 1, largest_count));
    }
    add(maker, chance(maker, 15) ? "?" : exotic(maker) ? "+" : "");
}

/* Each branch has a fixed length. */
static void add_lookbehind(pattern_maker *maker)
{
    PICK(maker, lookbehinds);
    for (bool more = true; more;) {
        if (chance(maker, 15)) {
            PICK(maker, anchors);
        }
        for (size_t i = random_between(maker->random, 1, 2); i > 0; i--) {
            (chance(maker, 60) ? add_literal : add_class)(maker);
        }
        more = chance(maker, 25);
        add(maker, more ? "|" : ")");
    }
}

static void add_conditional(pattern_maker *maker, unsigned depth)
{
    bool define = chance(maker, 15);
    if (define) {
        add(maker, "(?(DEFINE)");
    } else if (maker->captures > 0 && chance(maker, 60)) {
        add(maker, "(?(1)");
    } else {
        PICK(maker, conditions);
    }
    add_sequence(maker, depth + 1);
    if (!define && chance(maker, 60)) {
        add(maker, "|");
        add_sequence(maker, depth + 1);
    }
    add(maker, ")");
}

static void add_group(pattern_maker *maker, unsigned depth)
{
    static const char *const named_groups[] = {"(?<n>", "(?'n'", "(?P<n>"};
    if (chance(maker, 2 * maker->style->exotic)) {
        PICK(maker, rare_groups);
    } else if (!maker->has_name && chance(maker, 10)) {
        PICK(maker, named_groups);
        maker->has_name = true;
        maker->captures++;
    } else {
        PICK(maker, common_groups);
        maker->captures += maker->out->bytes[maker->out->length - 1] == '(';
    }
    add_alternation(maker, depth + 1);
    add(maker, ")");
}

/* Returns whether a quantifier may follow. */
static bool add_exotic_atom(pattern_maker *maker, unsigned depth)
{
    if (maker->captures > 0 && chance(maker, 30)) {
        PICK(maker, references);
    } else if (maker->has_name && chance(maker, 20)) {
        PICK(maker, named_references);
    } else if (chance(maker, 35)) {
        add_lookbehind(maker);
    } else if (depth < MAX_DEPTH && chance(maker, 20)) {
        add_conditional(maker, depth);
    } else if (chance(maker, 25)) {
        PICK(maker, rare_atoms);
    } else if (chance(maker, 5)) {
        PICK(maker, later_syntax);
        return false;
    } else {
        PICK(maker, unrepeatables);
        return false;
    }
    return true;
}

/* Something larger than a planner would spell out: deep, long, or repeated many times. */
static void add_oversized(pattern_maker *maker)
{
    static const char *const closings[] = {")", ")?", "|a)", "|)", ")+", "){2}"};
    size_t size = random_between(maker->random, 6, 30);
    switch (random_below(maker->random, 4)) {
    case 0:
        for (size_t i = 0; i < size; i++) {
            add(maker, "(?:");
            add_escaped_piece(maker);
        }
        for (size_t i = 0; i < size; i++) {
            pick(maker, closings, chance(maker, 85) ? 4 : COUNT_OF(closings));
        }
        break;
    case 1:
        for (size_t i = 0; i < 3 * size; i++) {
            add_literal(maker);
        }
        break;
    case 2:
        add_group(maker, MAX_DEPTH - 1);
        add_quantifier(maker, size);
        break;
    default:
        (chance(maker, 50) ? add_escaped_piece : add_class)(maker);
        text_format(maker->out, chance(maker, 50) ? "{%zu}" : "{%zu,}", 6 * size);
    }
}

static void add_item(pattern_maker *maker, unsigned depth)
{
    unsigned repeated = 20;
    size_t largest_count = 3;
    if (depth <= 1 && chance(maker, maker->style->oversized)) {
        add_oversized(maker);
        repeated = 0;
    } else if (exotic(maker)) {
        repeated = add_exotic_atom(maker, depth) ? repeated : 0;
    } else if (chance(maker, 6)) {
        PICK(maker, anchors);
        repeated = 0;
    } else if (depth < MAX_DEPTH && chance(maker, 22 - 5 * depth)) {
        add_group(maker, depth);
        repeated = 40;
    } else if (chance(maker, 42)) {
        add_class(maker);
        repeated = 65;
        largest_count = maker->style->largest_count;
    } else {
        add_literal(maker);
    }
    if (chance(maker, repeated)) {
        add_quantifier(maker, largest_count);
    }
    add_filler(maker);
}

static void add_sequence(pattern_maker *maker, unsigned depth)
{
    size_t count = random_between(maker->random, 1, depth == 0 ? maker->style->most_items : 2);
    for (size_t i = chance(maker, 3) ? count : 0; i < count; i++) {
        add_item(maker, depth);
    }
}

static void add_alternation(pattern_maker *maker, unsigned depth)
{
    size_t branches = chance(maker, depth == 0 ? 85 : 45) ? 1 : random_between(maker->random, 2, 3);
    bool word_list = branches > 1 && chance(maker, 15);
    branches = word_list ? random_between(maker->random, 3, 24) : branches;
    for (size_t i = 0; i < branches; i++) {
        add(maker, i > 0 ? "|" : "");
        if (word_list) {
            add_literal(maker);
        } else {
            add_sequence(maker, depth);
        }
    }
}

static unsigned random_flags(const pattern_maker *maker)
{
    static const struct {
        unsigned flag, percent;
    } rates[] = {{PAN_CASELESS, 20},  {PAN_MULTILINE, 12}, {PAN_DOTALL, 12}, {PAN_EXTENDED, 4},
                 {PAN_UTF8, 4},       {PAN_UCP, 6},        {PAN_LITERAL, 4}, {PAN_WHOLE_WORD, 8},
                 {PAN_WHOLE_LINE, 4}, {PAN_ASCII_CASE, 3}};
    unsigned flags = maker->style->usual_flags;
    for (size_t i = 0; i < COUNT_OF(rates) && !maker->style->steady_flags; i++) {
        flags ^= chance(maker, rates[i].percent) ? rates[i].flag : 0;
    }
    return flags;
}

static void add_pattern(pattern_maker *maker)
{
    static const char *const openings[] = {"^", "^", "^", "\\b", ".*", "^.*"};
    static const char *const endings[] = {"$", "$", "$", "\\b", ".*", ".*$", "\\z"};
    if (exotic(maker)) {
        PICK(maker, settings);
    }
    if (chance(maker, 25)) {
        PICK(maker, openings);
    }
    add_alternation(maker, 0);
    if (exotic(maker) && chance(maker, 15)) {
        add(maker, "a(?R)?b");
    }
    if (chance(maker, 25)) {
        PICK(maker, endings);
    }
}

pattern_style random_style(random_source *random)
{
    static const unsigned exotic_rates[] = {0, 0, 4, 10, 25};
    static const unsigned counts[] = {2, 3, 5, 12, 40, 80};
    static const unsigned flags[] = {0, 0, PAN_UTF8, PAN_UTF8 | PAN_UCP, PAN_UTF8 | PAN_UCP};
    pattern_style style;
    style.pieces = alphabets[random_below(random, COUNT_OF(alphabets))];
    style.exotic = exotic_rates[random_below(random, COUNT_OF(exotic_rates))];
    style.oversized = random_below(random, 4) == 0 ? 12 : 0;
    style.longest_run = 1U << random_below(random, style.pieces == log_words ? 3 : 4);
    style.most_items = (unsigned)random_between(random, 1, 7);
    style.largest_count = counts[random_below(random, COUNT_OF(counts))];
    style.usual_flags = flags[random_below(random, COUNT_OF(flags))];
    style.usual_flags |= random_below(random, 4) == 0 ? PAN_CASELESS : 0;
    style.usual_flags |= random_below(random, 10) == 0 ? PAN_WHOLE_WORD : 0;
    style.usual_flags |= random_below(random, 30) == 0 ? PAN_WHOLE_LINE : 0;
    style.steady_flags = random_below(random, 3) == 0;
    return style;
}

pattern_case *add_random_pattern(case_list *list, random_source *random, const pattern_style *style)
{
    pattern_case *added = case_list_add(list, "", 0, 0);
    pattern_maker maker = {.random = random, .style = style, .out = &added->pattern};
    added->flags = random_flags(&maker);
    if (added->flags & PAN_LITERAL) {
        for (size_t i = random_between(random, 1, style->longest_run); i > 0; i--) {
            add(&maker, random_piece(&maker));
        }
    } else {
        add_pattern(&maker);
    }
    return added;
}
