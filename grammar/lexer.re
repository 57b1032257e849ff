/*
 * The tokens of PCRE2 syntax, for re2c.
 *
 * Each rule covers only spellings whose meaning is certain. Everything else is TOKEN_UNKNOWN, so
 * syntax from a later PCRE2 is never taken for something older.
 */
#include "lexer.h"

#include <string.h>

#include "ascii_sets.h"
#include "spelling.h"

/* PCRE2 takes no larger number for a group or a repeat. */
#define MAX_NUMBER 65535U

/*!re2c
    re2c:api = custom;
    re2c:api:style = free-form;
    re2c:define:YYCTYPE = uint8_t;
    re2c:define:YYPEEK = "*lexer->cursor";
    re2c:define:YYSKIP = "++lexer->cursor;";
    re2c:define:YYBACKUP = "marker = lexer->cursor;";
    re2c:define:YYRESTORE = "lexer->cursor = marker;";
    re2c:define:YYLESSTHAN = "lexer->cursor >= lexer->limit";
    re2c:yyfill:enable = 0;
    re2c:eof = 0;

    digit = [0-9];
    octal = [0-7];
    hex = [0-9a-fA-F];
    blanks = [ \t]*;
    name = [0-9A-Za-z_\x80-\xff]+;
    number = [+-]? digit+;
    group = name | number;
    argument = (":" [^)]*)? ")";
    option = [imnsxJUr] | "a" [DPSTW]?;
    option_letters = "^" option* | option* ("-" option*)?;
    callout_text = "`" ([^`] | "``")* "`" | "'" ([^'] | "''")* "'" | ["] ([^"] | ["]["])* ["]
                 | "^" ([^^] | "^^")* "^" | "%" ([^%] | "%%")* "%" | "#" ([^#] | "##")* "#"
                 | "$" ([^$] | "$$")* "$" | "{" ([^}] | "}}")* "}";
    condition = group | "<" name ">" | "'" name "'" | "R&" name
              | "VERSION" ">"? "=" digit+ ("." digit+)?;
*/

static token_type with_value(pattern_lexer *lexer, token_type type, uint32_t value)
{
    lexer->token.value = value;
    return type;
}

static token_type character(pattern_lexer *lexer, uint32_t value)
{
    if (value >= ((lexer->options & GRAMMAR_UTF) ? NUMBER_TOO_LARGE : 0x100)) {
        return TOKEN_UNKNOWN;
    }
    lexer->names_cr |= value == '\r';
    lexer->names_lf |= value == '\n';
    return with_value(lexer, TOKEN_CHARACTER, value);
}

static token_type unusual(pattern_lexer *lexer, token_type type)
{
    lexer->unusual = true;
    return type;
}

static token_type rare_character(pattern_lexer *lexer, uint32_t value)
{
    return unusual(lexer, character(lexer, value));
}

/* The character whose first byte has just been read. */
static token_type reread_character(pattern_lexer *lexer)
{
    lexer->cursor--;
    return character(lexer, grammar_read_character(lexer));
}

static uint32_t number_at(const pattern_lexer *lexer, size_t skipped, uint32_t base)
{
    return grammar_read_number(lexer->start + skipped, lexer->cursor, base);
}

/* The offset, within the token, of what follows the first `byte`. */
static size_t past(const pattern_lexer *lexer, uint8_t byte)
{
    const uint8_t *found = memchr(lexer->start, byte, (size_t)(lexer->cursor - lexer->start));
    return found != NULL ? (size_t)(found + 1 - lexer->start) : 0;
}

static token_type foreign(pattern_lexer *lexer, token_type type, uint32_t value)
{
    lexer->foreign = true;
    return with_value(lexer, type, value);
}

static token_type control_character(pattern_lexer *lexer)
{
    uint32_t letter = lexer->cursor[-1];
    return rare_character(lexer, (letter >= 'a' && letter <= 'z' ? letter - 0x20 : letter) ^ 0x40);
}

/* \D, \H, \P, \S, \V and \W negate their lower-case forms. */
static token_type escaped_set(pattern_lexer *lexer, token_type type, uint32_t value)
{
    lexer->token.negated = lexer->start[1] < 'a';
    return with_value(lexer, type, value);
}

static token_type property(pattern_lexer *lexer, uint32_t before, uint32_t after, bool caret)
{
    lexer->token.min = (uint32_t)(lexer->start - lexer->text) + before;
    lexer->token.max = (uint32_t)(lexer->cursor - lexer->text) - after;
    lexer->token.negated = (lexer->start[1] == 'P') != caret;
    return unusual(lexer, TOKEN_PROPERTY);
}

static token_type posix_set(pattern_lexer *lexer, named_set name)
{
    lexer->token.negated = lexer->start[2] == '^';
    return with_value(lexer, TOKEN_NAMED_SET, name);
}

static token_type quantifier(pattern_lexer *lexer, uint32_t min, uint32_t max)
{
    lexer->token.min = min;
    lexer->token.max = max;
    lexer->unusual |= min > MAX_NUMBER || (max > MAX_NUMBER && max != GRAMMAR_UNBOUNDED);
    return with_value(lexer, TOKEN_QUANTIFIER, *lexer->start);
}

static token_type braces(pattern_lexer *lexer)
{
    uint32_t min = number_at(lexer, 1, 10);
    size_t second = past(lexer, ',');
    uint32_t max = second == 0 ? min : number_at(lexer, second, 10);
    if (second != 0 && *grammar_skip_blanks(lexer->start + second) == '}') {
        max = GRAMMAR_UNBOUNDED;
    }
    return min <= max ? quantifier(lexer, min, max) : TOKEN_UNKNOWN;
}

/* (?a) and (?r) narrow the meaning of classes and of case. */
static token_type options(pattern_lexer *lexer, token_type type)
{
    lexer->foreign |= past(lexer, 'a') != 0 || past(lexer, 'r') != 0;
    return with_value(lexer, type,
                      grammar_apply_option_letters(lexer->options, lexer->start + 2, lexer->cursor));
}

static token_type capture(pattern_lexer *lexer, size_t before_name, size_t after_name)
{
    lexer->token.min = (uint32_t)(lexer->start + before_name - lexer->text);
    lexer->token.max = (uint32_t)(lexer->cursor - after_name - lexer->text);
    return TOKEN_OPEN_CAPTURE;
}

static token_type quoted(pattern_lexer *lexer)
{
    if (lexer->cursor == lexer->limit) {
        return TOKEN_END;
    }
    if (lexer->quoting && lexer->cursor[0] == '\\' && lexer->cursor[1] == 'E') {
        lexer->cursor += 2;
        lexer->quoting = false;
        return TOKEN_NOTHING;
    }
    return character(lexer, grammar_read_character(lexer));
}

/* The escapes that mean the same inside and outside a class. */
static token_type common_escape(pattern_lexer *lexer)
{
    const uint8_t *marker = NULL;
    lexer->cursor = lexer->start + 1;
    /*!re2c
        "Q"                  { lexer->quoting = true; return unusual(lexer, TOKEN_NOTHING); }
        "E"                  { return unusual(lexer, TOKEN_NOTHING); }
        "a"                  { return character(lexer, '\a'); }
        "e"                  { return character(lexer, 0x1B); }
        "f"                  { return character(lexer, '\f'); }
        "n"                  { return character(lexer, '\n'); }
        "r"                  { return character(lexer, '\r'); }
        "t"                  { return character(lexer, '\t'); }
        "c" [ -~]            { return control_character(lexer); }
        octal{1,3}           { return character(lexer, number_at(lexer, 1, 8)); }
        "o{" blanks octal+ blanks "}"
                             { return rare_character(lexer, number_at(lexer, 3, 8)); }
        "x" hex{2}           { return character(lexer, number_at(lexer, 2, 16)); }
        "x" hex?             { return rare_character(lexer, number_at(lexer, 2, 16)); }
        "x{" blanks hex+ blanks "}"
                             { return rare_character(lexer, number_at(lexer, 3, 16)); }
        "N{" blanks "U+" blanks hex+ blanks "}"
            { return rare_character(lexer, number_at(lexer, past(lexer, '+'), 16)); }
        'd'                  { return escaped_set(lexer, TOKEN_NAMED_SET, NAMED_DIGIT); }
        's'                  { return escaped_set(lexer, TOKEN_NAMED_SET, NAMED_SPACE); }
        'w'                  { return escaped_set(lexer, TOKEN_NAMED_SET, NAMED_WORD); }
        'h'                  { return escaped_set(lexer, TOKEN_HORIZONTAL_SPACE, 0); }
        'v'                  { return escaped_set(lexer, TOKEN_VERTICAL_SPACE, 0); }
        'p' [A-Za-z]         { return property(lexer, 2, 0, false); }
        'p{' [^}^]+ "}"      { return property(lexer, 3, 1, false); }
        'p{^' [^}^]+ "}"     { return property(lexer, 4, 1, true); }
        "x{" | [A-Za-z]      { return TOKEN_UNKNOWN; }
        *                    { return reread_character(lexer); }
        $                    { return TOKEN_UNKNOWN; }
    */
}

/* A backslash and a decimal number: a reference if it could name a group, else octal. */
static token_type numeric_escape(pattern_lexer *lexer)
{
    uint32_t number = number_at(lexer, 1, 10);
    if (lexer->start[1] >= '8' && number > MAX_NUMBER) {
        return TOKEN_UNKNOWN;
    }
    if (number < 10 || lexer->start[1] >= '8' || number <= lexer->captures) {
        return with_value(lexer, TOKEN_LEAF, GRAMMAR_REFERENCE);
    }
    return common_escape(lexer);
}

static token_type escape(pattern_lexer *lexer)
{
    const uint8_t *marker = NULL;
    /*!re2c
        "A"           { return with_value(lexer, TOKEN_ANCHOR, GRAMMAR_SUBJECT_START); }
        "z"           { return with_value(lexer, TOKEN_ANCHOR, GRAMMAR_SUBJECT_END); }
        "Z"           { return with_value(lexer, TOKEN_ANCHOR, GRAMMAR_FINAL_NEWLINE); }
        "b"           { return with_value(lexer, TOKEN_ANCHOR, GRAMMAR_WORD_BOUNDARY); }
        "B"           { return with_value(lexer, TOKEN_ANCHOR, GRAMMAR_NOT_WORD_BOUNDARY); }
        "G"           { return with_value(lexer, TOKEN_ANCHOR, GRAMMAR_START_OFFSET); }
        "K"           { return with_value(lexer, TOKEN_LEAF, GRAMMAR_KEEP); }
        "R"           { return with_value(lexer, TOKEN_LEAF, GRAMMAR_LINE_BREAK); }
        "X"           { return with_value(lexer, TOKEN_LEAF, GRAMMAR_CLUSTER); }
        "C"           { return with_value(lexer, TOKEN_LEAF, GRAMMAR_CODE_UNIT); }
        "N"           { return unusual(lexer, TOKEN_NOT_NEWLINE); }
        "N{" blanks "U" { return common_escape(lexer); }
        [1-9] digit*  { return numeric_escape(lexer); }
        "g" (number | "{" blanks group blanks "}")
            | "k" ("<" name ">" | "'" name "'" | "{" blanks name blanks "}")
                      { return with_value(lexer, TOKEN_LEAF, GRAMMAR_REFERENCE); }
        "g" ("<" group ">" | "'" group "'")
                      { return with_value(lexer, TOKEN_LEAF, GRAMMAR_CALL); }
        *             { return common_escape(lexer); }
        $             { return TOKEN_UNKNOWN; }
    */
}

/* After "(*". Some of these look like verbs and are groups. */
static token_type starred(pattern_lexer *lexer)
{
    const uint8_t *marker = NULL;
    lexer->unusual = true;
    /*!re2c
        "ACCEPT" argument       { return with_value(lexer, TOKEN_VERB, GRAMMAR_ACCEPT); }
        ("F" | "FAIL") argument { return with_value(lexer, TOKEN_VERB, GRAMMAR_FAIL); }
        "COMMIT" argument       { return with_value(lexer, TOKEN_VERB, GRAMMAR_COMMIT); }
        "PRUNE" argument        { return with_value(lexer, TOKEN_VERB, GRAMMAR_PRUNE); }
        "SKIP" argument         { return with_value(lexer, TOKEN_VERB, GRAMMAR_SKIP); }
        "THEN" argument         { return with_value(lexer, TOKEN_VERB, GRAMMAR_THEN); }
        "MARK"? ":" [^)]* ")"   { return with_value(lexer, TOKEN_VERB, GRAMMAR_MARK); }
        "pla:" | "positive_lookahead:"
            { return with_value(lexer, TOKEN_OPEN_LOOK, 0); }
        "nla:" | "negative_lookahead:"
            { return with_value(lexer, TOKEN_OPEN_LOOK, LOOK_NEGATED); }
        "plb:" | "positive_lookbehind:"
            { return with_value(lexer, TOKEN_OPEN_LOOK, LOOK_BEHIND); }
        "nlb:" | "negative_lookbehind:"
            { return with_value(lexer, TOKEN_OPEN_LOOK, LOOK_BEHIND | LOOK_NEGATED); }
        "napla:" | "non_atomic_positive_lookahead:"
            { return with_value(lexer, TOKEN_OPEN_LOOK, LOOK_NON_ATOMIC); }
        "naplb:" | "non_atomic_positive_lookbehind:"
            { return with_value(lexer, TOKEN_OPEN_LOOK, LOOK_BEHIND | LOOK_NON_ATOMIC); }
        "atomic:"
            { return with_value(lexer, TOKEN_OPEN_SPECIAL, SPECIAL_ATOMIC); }
        "sr:" | "script_run:"
            { return with_value(lexer, TOKEN_OPEN_SPECIAL, SPECIAL_SCRIPT_RUN); }
        "asr:" | "atomic_script_run:"
            { return with_value(lexer, TOKEN_OPEN_SPECIAL, SPECIAL_ATOMIC | SPECIAL_SCRIPT_RUN); }
        ("scs" | "scan_substring") ":(" [^)]* ")"
            { return foreign(lexer, TOKEN_OPEN_LOOK, 0); }
        *   { return TOKEN_UNKNOWN; }
        $   { return TOKEN_UNKNOWN; }
    */
}

static token_type set_expression(pattern_lexer *lexer);

/* After "(?". */
static token_type questioned(pattern_lexer *lexer)
{
    const uint8_t *marker = NULL;
    /*!re2c
        "#" [^)]* ")"       { return unusual(lexer, TOKEN_NOTHING); }
        option_letters ")"  { return options(lexer, TOKEN_OPTIONS); }
        option_letters ":"  { return options(lexer, TOKEN_OPEN_PLAIN); }
        "|"                 { return TOKEN_OPEN_BRANCH_RESET; }
        ">"                 { return with_value(lexer, TOKEN_OPEN_SPECIAL, SPECIAL_ATOMIC); }
        "="                 { return with_value(lexer, TOKEN_OPEN_LOOK, 0); }
        "!"                 { return with_value(lexer, TOKEN_OPEN_LOOK, LOOK_NEGATED); }
        "*"                 { return with_value(lexer, TOKEN_OPEN_LOOK, LOOK_NON_ATOMIC); }
        "<="                { return with_value(lexer, TOKEN_OPEN_LOOK, LOOK_BEHIND); }
        "<!"    { return with_value(lexer, TOKEN_OPEN_LOOK, LOOK_BEHIND | LOOK_NEGATED); }
        "<*"    { return with_value(lexer, TOKEN_OPEN_LOOK, LOOK_BEHIND | LOOK_NON_ATOMIC); }
        "<" name ">" | "'" name "'"             { return unusual(lexer, capture(lexer, 3, 1)); }
        "P<" name ">"       { return unusual(lexer, capture(lexer, 4, 1)); }
        "["                 { return set_expression(lexer); }
        "P=" name ")"       { return with_value(lexer, TOKEN_LEAF, GRAMMAR_REFERENCE); }
        ("R" | number | ("&" | "P>") name) ("(" [^)]* ")")? ")"
                            { return with_value(lexer, TOKEN_LEAF, GRAMMAR_CALL); }
        "C" (digit* | callout_text) ")"         { return TOKEN_CALLOUT; }
        "(DEFINE)"          { return TOKEN_OPEN_DEFINE; }
        "(" condition ")"   { return with_value(lexer, TOKEN_OPEN_CONDITIONAL, 0); }
        "(" [?*]    { lexer->cursor -= 2; return with_value(lexer, TOKEN_OPEN_CONDITIONAL, 1); }
        *                   { return TOKEN_UNKNOWN; }
        $                   { return TOKEN_UNKNOWN; }
    */
}

/* After "[": whatever is ignored, and one "^", come before the first member. */
static token_type class_opening(pattern_lexer *lexer)
{
    lexer->token.negated = false;
    lexer->unusual |= grammar_may_be_posix_name(lexer);
    for (;;) {
        const uint8_t *next = lexer->cursor;
        if (next[0] == '\\' && next[1] == 'E') {
            lexer->cursor += 2;
        } else if (next[0] == '\\' && next[1] == 'Q' && next[2] == '\\' && next[3] == 'E') {
            lexer->cursor += 4;
        } else if ((lexer->options & GRAMMAR_EXTENDED_MORE) && (*next == ' ' || *next == '\t')) {
            lexer->cursor++;
        } else if (*next == '^' && !lexer->token.negated) {
            lexer->token.negated = true;
            lexer->cursor++;
        } else {
            return TOKEN_CLASS_OPEN;
        }
    }
}

static token_type line_anchor(pattern_lexer *lexer, grammar_anchor single, grammar_anchor multi)
{
    return with_value(lexer, TOKEN_ANCHOR, (lexer->options & GRAMMAR_MULTILINE) ? multi : single);
}

static token_type ordinary(pattern_lexer *lexer)
{
    lexer->cursor = lexer->start;
    uint32_t value = grammar_read_character(lexer);
    if (lexer->options & GRAMMAR_EXTENDED) {
        lexer->unusual = true;
        if (value == '#') {
            grammar_skip_comment(lexer);
            return TOKEN_NOTHING;
        }
        if (grammar_is_pattern_space(value)) {
            return TOKEN_NOTHING;
        }
    }
    return character(lexer, value);
}

static token_type bare_parenthesis(pattern_lexer *lexer)
{
    return (lexer->options & GRAMMAR_NO_AUTO_CAPTURE)
               ? with_value(lexer, TOKEN_OPEN_PLAIN, lexer->options)
               : capture(lexer, 1, 0);
}

static token_type loose_braces(pattern_lexer *lexer)
{
    if (!(lexer->options & GRAMMAR_LOOSE_BRACES)) {
        return unusual(lexer, ordinary(lexer));
    }
    return unusual(lexer, with_value(lexer, braces(lexer), LOOSELY_SPELT));
}

static token_type outside_class(pattern_lexer *lexer)
{
    const uint8_t *marker = NULL;
    /*!re2c
        "\\"      { return escape(lexer); }
        "(?"      { return questioned(lexer); }
        "(*"      { return starred(lexer); }
        "("       { return bare_parenthesis(lexer); }
        ")"       { return TOKEN_CLOSE; }
        "|"       { return TOKEN_BAR; }
        "."       { return TOKEN_DOT; }
        "^"       { return line_anchor(lexer, GRAMMAR_SUBJECT_START, GRAMMAR_LINE_START); }
        "$"       { return line_anchor(lexer, GRAMMAR_FINAL_NEWLINE, GRAMMAR_LINE_END); }
        "["       { return class_opening(lexer); }
        "[[:<:]]" { return with_value(lexer, TOKEN_WORD_EDGE, 0); }
        "[[:>:]]" { return with_value(lexer, TOKEN_WORD_EDGE, LOOK_BEHIND); }
        "*"       { return quantifier(lexer, 0, GRAMMAR_UNBOUNDED); }
        "+"       { return quantifier(lexer, 1, GRAMMAR_UNBOUNDED); }
        "?"       { return quantifier(lexer, 0, 1); }
        "{" digit+ ("," digit*)? "}" { return braces(lexer); }
        "{" blanks (digit+ blanks ("," blanks digit*)? | "," blanks digit+) blanks "}"
                  { return loose_braces(lexer); }
        "{" digit { return unusual(lexer, ordinary(lexer)); }
        *         { return ordinary(lexer); }
        $         { return TOKEN_END; }
    */
}

static token_type class_blank(pattern_lexer *lexer)
{
    return (lexer->options & GRAMMAR_EXTENDED_MORE) ? unusual(lexer, TOKEN_NOTHING)
                                                    : reread_character(lexer);
}

static token_type inner_bracket(pattern_lexer *lexer)
{
    lexer->cursor--;
    lexer->unusual |= grammar_may_be_posix_name(lexer);
    return character(lexer, '[');
}

static token_type inside_class(pattern_lexer *lexer)
{
    const uint8_t *marker = NULL;
    /*!re2c
        posix = "[:" "^"?;

        "]"              { return TOKEN_CLASS_CLOSE; }
        "-"              { return TOKEN_HYPHEN; }
        [ \t]            { return class_blank(lexer); }
        "\\b"            { return character(lexer, '\b'); }
        "\\g"            { return rare_character(lexer, 'g'); }
        "\\"             { return common_escape(lexer); }
        posix "alnum:]"  { return posix_set(lexer, NAMED_ALNUM); }
        posix "alpha:]"  { return posix_set(lexer, NAMED_ALPHA); }
        posix "ascii:]"  { return posix_set(lexer, NAMED_ASCII); }
        posix "blank:]"  { return posix_set(lexer, NAMED_BLANK); }
        posix "cntrl:]"  { return posix_set(lexer, NAMED_CNTRL); }
        posix "digit:]"  { return posix_set(lexer, NAMED_DIGIT); }
        posix "graph:]"  { return posix_set(lexer, NAMED_GRAPH); }
        posix "lower:]"  { return posix_set(lexer, NAMED_LOWER); }
        posix "print:]"  { return posix_set(lexer, NAMED_PRINT); }
        posix "punct:]"  { return posix_set(lexer, NAMED_PUNCT); }
        posix "space:]"  { return posix_set(lexer, NAMED_SPACE); }
        posix "upper:]"  { return posix_set(lexer, NAMED_UPPER); }
        posix "word:]"   { return posix_set(lexer, NAMED_WORD); }
        posix "xdigit:]" { return posix_set(lexer, NAMED_XDIGIT); }
        "[" [:.=]        { return inner_bracket(lexer); }
        posix [a-z]+ ":]" { return TOKEN_UNKNOWN; }
        *                { return reread_character(lexer); }
        $                { return TOKEN_END; }
    */
}

/* After "(?[": classes and operators up to "])", which make one token. */
static token_type set_expression(pattern_lexer *lexer)
{
    const uint8_t *start = lexer->start;
    enum { BETWEEN, AT_FIRST_MEMBER, AMONG_MEMBERS } place = BETWEEN;
    for (;;) {
        lexer->start = lexer->cursor;
        token_type type = lexer->quoting ? quoted(lexer) : inside_class(lexer);
        bool ends = place == BETWEEN && type == TOKEN_CLASS_CLOSE;
        if (ends || type == TOKEN_END || type == TOKEN_UNKNOWN) {
            lexer->start = start;
            if (!ends || *lexer->cursor != ')') {
                return TOKEN_UNKNOWN;
            }
            lexer->cursor++;
            return foreign(lexer, TOKEN_LEAF, GRAMMAR_UNKNOWN);
        }
        if (place != BETWEEN) {
            place = place == AMONG_MEMBERS && type == TOKEN_CLASS_CLOSE ? BETWEEN : AMONG_MEMBERS;
        } else if (type == TOKEN_CHARACTER && *lexer->start == '[' && !lexer->quoting) {
            class_opening(lexer);
            place = AT_FIRST_MEMBER;
        }
    }
}

void grammar_lex(pattern_lexer *lexer)
{
    do {
        lexer->start = lexer->cursor;
        bool plain = lexer->quoting || (lexer->options & GRAMMAR_PLAIN_TEXT);
        lexer->token.type = plain ? quoted(lexer) : outside_class(lexer);
        grammar_show_token(lexer);
    } while (lexer->token.type == TOKEN_NOTHING);
}

void grammar_lex_in_class(pattern_lexer *lexer)
{
    do {
        lexer->start = lexer->cursor;
        lexer->token.type = lexer->quoting ? quoted(lexer) : inside_class(lexer);
        grammar_show_token(lexer);
    } while (lexer->token.type == TOKEN_NOTHING);
}

size_t grammar_lex_plain_run(pattern_lexer *lexer, uint32_t *characters)
{
    static const bool stops[0x80] = {
        ['#'] = true, ['$'] = true, ['('] = true, [')'] = true, ['*'] = true,
        ['+'] = true, ['.'] = true, ['?'] = true, ['['] = true, ['\\'] = true,
        ['^'] = true, ['{'] = true, ['|'] = true};
    const uint8_t *run = lexer->cursor;
    unsigned lowest = (lexer->options & GRAMMAR_EXTENDED) ? '!' : ' ';
    size_t count = 0;
    if (lexer->watcher != NULL) {
        return 0;
    }
    for (; run[count] - lowest < 0x80 - lowest && !stops[run[count]]; count++) {
        characters[count] = run[count];
    }
    lexer->cursor += count;
    return count;
}

uint32_t grammar_lex_settings(pattern_lexer *lexer)
{
    uint32_t features = 0;
    const uint8_t *marker = NULL;
    while (!(lexer->options & GRAMMAR_PLAIN_TEXT)) {
        lexer->start = lexer->cursor;
        /*!re2c
            "(*UTF" "8"? ")" { lexer->options |= GRAMMAR_UTF; continue; }
            "(*UCP)"         { lexer->options |= GRAMMAR_UCP; continue; }
            "(*LF)"          { lexer->newline = GRAMMAR_NEWLINE_LF; continue; }
            "(*CR)"          { lexer->newline = GRAMMAR_NEWLINE_CR; continue; }
            "(*CRLF)"        { lexer->newline = GRAMMAR_NEWLINE_CRLF; continue; }
            "(*ANYCRLF)"     { lexer->newline = GRAMMAR_NEWLINE_ANYCRLF; continue; }
            "(*ANY)"         { lexer->newline = GRAMMAR_NEWLINE_ANY; continue; }
            "(*NUL)"         { lexer->newline = GRAMMAR_NEWLINE_NUL; continue; }
            "(*NOTEMPTY" "_ATSTART"? ")"          { features |= GRAMMAR_HAS_NOTEMPTY; continue; }
            "(*BSR_" ("ANYCRLF" | "UNICODE") ")"  { features |= GRAMMAR_HAS_BSR; continue; }
            "(*LIMIT_" ("DEPTH" | "HEAP" | "MATCH" | "RECURSION") "=" digit+ ")"
                             { features |= GRAMMAR_HAS_LIMIT; continue; }
            "(*NO_" ("AUTO_POSSESS" | "DOTSTAR_ANCHOR" | "JIT" | "START_OPT") ")"
                             { features |= GRAMMAR_HAS_TUNING; continue; }
            "(*" ("ACCEPT" | "COMMIT" | "F" | "FAIL" | "PRUNE" | "SKIP" | "THEN") ")"
                             { lexer->cursor = lexer->start; return features; }
            "(*" [A-Z] [0-9A-Z_]* ("=" [^)]*)? ")"  { lexer->foreign = true; continue; }
            *                { lexer->cursor = lexer->start; return features; }
            $                { return features; }
        */
    }
    return features;
}
