/*
 * A class is gathered as two bounds on its members below 256, the sure and the possible ones.
 * Negation swaps and complements them, so doubt about a member is never lost.
 */
#include "class.h"

#include "ascii_sets.h"
#include "encodings.h"
#include "lexer.h"

#define MAP_WORDS 4U
#define LEAD_WORD 3U
#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* In the second word of a map. A lower-case letter lies 32 bits above its capital. */
#define CAPITALS 0x07FFFFFEU
#define K_AND_S ((1U << ('K' - 64)) | (1U << ('S' - 64)))

static const grammar_range horizontal_spaces[] = {
    {'\t', '\t'},     {' ', ' '},       {0xA0, 0xA0},     {0x1680, 0x1680}, {0x180E, 0x180E},
    {0x2000, 0x200A}, {0x202F, 0x202F}, {0x205F, 0x205F}, {0x3000, 0x3000}};
static const grammar_range vertical_spaces[] = {{'\n', '\r'}, {0x85, 0x85}, {0x2028, 0x2029}};

typedef struct {
    uint32_t options;
    uint64_t sure[MAP_WORDS], possible[MAP_WORDS];
    grammar_range *ranges;
    uint32_t range_count;
    uint64_t leads[MAP_WORDS]; /* first bytes in UTF-8, which all lie in LEAD_WORD */
    uint64_t letters;  /* listed under the caseless option, as in the second word of a map */
    bool all_high;     /* as \W without UCP */
    bool unknown_high; /* as \p{L} */
    bool folds_high;   /* members above ASCII may come from another case */
} gathering;

static void set_bits(uint64_t map[MAP_WORDS], uint32_t first, uint32_t last)
{
    for (uint32_t word = first / 64; word < MAP_WORDS && word <= last / 64; word++) {
        uint64_t from = word == first / 64 ? UINT64_MAX << (first % 64) : UINT64_MAX;
        uint64_t upto = word == last / 64 ? UINT64_MAX >> (63 - last % 64) : UINT64_MAX;
        map[word] |= from & upto;
    }
}

static uint32_t lead_of(uint32_t character)
{
    uint8_t bytes[PAN_UTF8_MAX];
    pan_utf8_encode(character < 0x80 ? 0x80 : character, bytes);
    return bytes[0];
}

static void add_exact_range(gathering *class, uint32_t first, uint32_t last)
{
    if (!(class->options & GRAMMAR_UTF) && last > 0xFF) {
        last = 0xFF;
    }
    if (first > last) {
        return;
    }
    set_bits(class->sure, first, last);
    set_bits(class->possible, first, last);
    if (last < 0x80) {
        return;
    }
    set_bits(class->leads, lead_of(first), lead_of(last));
    if (class->range_count == MAX_LISTED_RANGES) {
        class->unknown_high = true;
    } else {
        class->ranges[class->range_count++] = (grammar_range){first < 0x80 ? 0x80 : first, last};
    }
}

static void add_other_cases(gathering *class, uint32_t first, uint32_t last)
{
    uint64_t map[MAP_WORDS] = {0};
    set_bits(map, first, last);
    class->letters |= map[1];
    if (first <= PAN_KELVIN_SIGN && PAN_KELVIN_SIGN <= last) {
        set_bits(map, 'K', 'K');
    }
    if (first <= PAN_LONG_S && PAN_LONG_S <= last) {
        set_bits(map, 'S', 'S');
    }
    uint64_t capitals = (map[1] | map[1] >> 32) & CAPITALS;
    class->sure[1] |= capitals | capitals << 32;
    class->possible[1] |= capitals | capitals << 32;
    if ((class->options & GRAMMAR_UTF) && (capitals & K_AND_S)) {
        class->folds_high = true;
        set_bits(class->leads, lead_of(PAN_LONG_S), lead_of(PAN_LONG_S));
        set_bits(class->leads, lead_of(PAN_KELVIN_SIGN), lead_of(PAN_KELVIN_SIGN));
    }
    if ((class->options & (GRAMMAR_UTF | GRAMMAR_UCP)) && last >= 0x80) {
        class->folds_high = true;
        class->leads[LEAD_WORD] = UINT64_MAX;
        set_bits(class->possible, 0x80, 0xFF);
    }
}

static void add_range(gathering *class, uint32_t first, uint32_t last)
{
    if (first == last && last < 0x80 && !(class->options & GRAMMAR_CASELESS)) {
        class->sure[last / 64] |= (uint64_t)1 << last % 64;
        class->possible[last / 64] |= (uint64_t)1 << last % 64;
        return;
    }
    add_exact_range(class, first, last);
    if (class->options & GRAMMAR_CASELESS) {
        add_other_cases(class, first, last);
    }
}

/* `list` is in order. */
static void add_list(gathering *class, const grammar_range *list, size_t count, bool negated)
{
    uint32_t gap = 0;
    for (size_t i = 0; i < count; i++) {
        if (!negated) {
            add_exact_range(class, list[i].first, list[i].last);
        } else if (list[i].first > gap) {
            add_exact_range(class, gap, list[i].first - 1);
        }
        gap = list[i].last + 1;
    }
    if (negated) {
        add_exact_range(class, gap, PAN_LAST_CHARACTER);
    }
}

static void add_set(gathering *class, ascii_bounds bounds, bool negated, bool unicode)
{
    for (size_t i = 0; i < 2; i++) {
        class->sure[i] |= negated ? ~bounds.possible.bits[i] : bounds.sure.bits[i];
        class->possible[i] |= negated ? ~bounds.sure.bits[i] : bounds.possible.bits[i];
    }
    if (unicode) {
        class->unknown_high = true;
        set_bits(class->possible, 0x80, 0xFF);
    } else if (negated) {
        class->all_high = true;
        set_bits(class->sure, 0x80, 0xFF);
        set_bits(class->possible, 0x80, 0xFF);
    }
}

/* False if the token is not a set. */
static bool add_set_token(gathering *class, const pattern_lexer *lexer)
{
    const pattern_token *token = &lexer->token;
    switch (token->type) {
    case TOKEN_NAMED_SET:
        /* In [\W[:digit:]], PCRE2 10.42 forgets that \W takes in the characters above 255. */
        class->unknown_high |= class->all_high && *lexer->start == '[' && !token->negated;
        add_set(class, grammar_named_members((named_set)token->value, class->options),
                token->negated, class->options & GRAMMAR_UCP);
        if (token->negated || (class->options & GRAMMAR_UCP)) {
            class->leads[LEAD_WORD] |=
                token->negated ? UINT64_MAX : grammar_named_leads((named_set)token->value);
        }
        return true;
    case TOKEN_PROPERTY:
        add_set(class,
                grammar_property_members(lexer->text + token->min, token->max - token->min,
                                         class->options),
                token->negated, true);
        class->leads[LEAD_WORD] = UINT64_MAX;
        return true;
    case TOKEN_HORIZONTAL_SPACE:
        add_list(class, horizontal_spaces, COUNT(horizontal_spaces), token->negated);
        return true;
    case TOKEN_VERTICAL_SPACE:
        add_list(class, vertical_spaces, COUNT(vertical_spaces), token->negated);
        return true;
    default:
        return false;
    }
}

/* The characters at which a dot fails. */
static void add_newlines(gathering *class, grammar_newline newline)
{
    if (newline == GRAMMAR_NEWLINE_LF || newline == GRAMMAR_NEWLINE_ANYCRLF) {
        add_exact_range(class, '\n', '\n');
    }
    if (newline == GRAMMAR_NEWLINE_CR || newline == GRAMMAR_NEWLINE_ANYCRLF) {
        add_exact_range(class, '\r', '\r');
    }
    if (newline == GRAMMAR_NEWLINE_CRLF) {
        set_bits(class->possible, '\r', '\r');
    }
    if (newline == GRAMMAR_NEWLINE_ANY) {
        add_list(class, vertical_spaces, COUNT(vertical_spaces), false);
    }
    if (newline == GRAMMAR_NEWLINE_NUL) {
        add_exact_range(class, 0, 0);
    }
}

static void show(pattern_lexer *lexer, pattern_token summary)
{
    lexer->token = summary;
    grammar_show_token(lexer);
}

/* A hyphen makes a range only between two single characters; a first "]" is a member. */
static bool add_members(gathering *class, pattern_lexer *lexer)
{
    enum {
        NO_START,
        AFTER_SET,
        AFTER_START,
        AFTER_HYPHEN
    } state = NO_START;
    uint32_t start = 0;
    for (bool first = true;; first = false) {
        grammar_lex_in_class(lexer);
        token_type type = lexer->token.type;
        if (type == TOKEN_CLASS_CLOSE && !first) {
            if (state == AFTER_HYPHEN) {
                add_exact_range(class, '-', '-');
            }
            uint64_t letters = (class->letters | class->letters >> 32) & CAPITALS;
            show(lexer,
                 (pattern_token){.type = TOKEN_CLASS_END, .value = (uint32_t)(letters >> 1)});
            return true;
        }
        if (type == TOKEN_HYPHEN && state == AFTER_START) {
            state = AFTER_HYPHEN;
        } else if (type == TOKEN_CHARACTER || type == TOKEN_HYPHEN || type == TOKEN_CLASS_CLOSE) {
            uint32_t character = type == TOKEN_CHARACTER ? lexer->token.value : *lexer->start;
            start = state == AFTER_HYPHEN ? start : character;
            lexer->unusual |= start > character ||
                              (type == TOKEN_HYPHEN && state == AFTER_SET && *lexer->cursor != ']');
            add_range(class, start, character);
            if (state == AFTER_HYPHEN) {
                show(lexer,
                     (pattern_token){.type = TOKEN_CLASS_RANGE, .min = start, .max = character});
            }
            state = state == AFTER_HYPHEN ? NO_START : AFTER_START;
        } else if (state != AFTER_HYPHEN && add_set_token(class, lexer)) {
            state = AFTER_SET;
        } else {
            return false;
        }
    }
}

static grammar_high high_members(const gathering *class, bool negated)
{
    /* Doubt comes first: next to a property, PCRE2 10.42 may drop the high members of \W. */
    if (class->unknown_high) {
        return GRAMMAR_HIGH_SOME;
    }
    if (class->all_high) {
        return negated ? GRAMMAR_HIGH_NONE : GRAMMAR_HIGH_ALL;
    }
    if (class->range_count == 0 && !class->folds_high) {
        return negated ? GRAMMAR_HIGH_ALL : GRAMMAR_HIGH_NONE;
    }
    return negated ? GRAMMAR_HIGH_SOME : GRAMMAR_HIGH_LISTED;
}

static void describe(const gathering *class, bool negated, grammar_class *set)
{
    size_t exact_words = (class->options & (GRAMMAR_UTF | GRAMMAR_UCP)) ? 2 : MAP_WORDS;
    set->exact = true;
    for (size_t i = 0; i < MAP_WORDS; i++) {
        set->members[i] = negated ? ~class->sure[i] : class->possible[i];
        set->exact &= i >= exact_words || class->sure[i] == class->possible[i];
    }
    set->high = high_members(class, negated);
    if (!(class->options & GRAMMAR_UTF) && (set->members[2] | set->members[3]) == 0) {
        set->high = GRAMMAR_HIGH_NONE;
    }
    set->range_count = set->high == GRAMMAR_HIGH_LISTED ? class->range_count : 0;
    set->ranges = class->ranges;
    set->leads = UINT64_MAX;
    if ((class->options & GRAMMAR_UTF) && (!negated || set->high == GRAMMAR_HIGH_NONE)) {
        set->leads = negated ? 0 : class->leads[LEAD_WORD];
    }
}

bool grammar_read_class(pattern_lexer *lexer, grammar_class *set,
                        grammar_range ranges[MAX_LISTED_RANGES])
{
    gathering class = {.options = lexer->options, .ranges = ranges};
    token_type type = lexer->token.type;
    bool negated = false;
    bool understood = true;
    if (type == TOKEN_CLASS_OPEN) {
        negated = lexer->token.negated;
        understood = add_members(&class, lexer);
    } else if (type == TOKEN_DOT || type == TOKEN_NOT_NEWLINE) {
        negated = true;
        if (type == TOKEN_NOT_NEWLINE || !(lexer->options & GRAMMAR_DOTALL)) {
            add_newlines(&class, lexer->newline);
        }
    } else {
        understood = add_set_token(&class, lexer);
    }
    /* PCRE2 lists the other cases of a range one by one, which can make a class too large. */
    lexer->unusual |= class.folds_high && class.range_count > 0;
    describe(&class, negated, set);
    return understood;
}
