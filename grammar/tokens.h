/* The tokens of a pattern, and the state in which they are read. */
#ifndef GRAMMAR_TOKENS_H
#define GRAMMAR_TOKENS_H

#include "grammar.h"

typedef enum {
    TOKEN_END,
    TOKEN_UNKNOWN,
    TOKEN_NOTHING,   /* a comment, \Q, \E or ignored space; only a watcher sees it */
    TOKEN_CHARACTER, /* value: the character */
    TOKEN_DOT,
    TOKEN_NOT_NEWLINE,
    TOKEN_NAMED_SET,        /* value: a named_set; negated */
    TOKEN_HORIZONTAL_SPACE, /* negated */
    TOKEN_VERTICAL_SPACE,   /* negated */
    TOKEN_PROPERTY,         /* the name is at offsets [min, max); negated */
    TOKEN_CLASS_OPEN,       /* negated */
    TOKEN_CLASS_CLOSE,
    TOKEN_CLASS_END,   /* only for a watcher, after the last CLASS_CLOSE; value: the letters that it
                          lists without case, from bit 0 for A */
    TOKEN_CLASS_RANGE, /* only for a watcher, after the end of a range; min, max */
    TOKEN_HYPHEN,
    TOKEN_QUANTIFIER, /* min, max; value: its first byte, or LOOSELY_SPELT */
    TOKEN_BAR,
    TOKEN_CLOSE,
    TOKEN_ANCHOR, /* value: a grammar_anchor */
    TOKEN_VERB,   /* value: a grammar_verb */
    TOKEN_LEAF,   /* value: the grammar_kind of a node that has no details */
    TOKEN_CALLOUT,
    TOKEN_WORD_EDGE,    /* [[:<:]] or [[:>:]]; value: 0 or LOOK_BEHIND */
    TOKEN_OPTIONS,      /* value: the new options */
    TOKEN_OPEN_PLAIN,   /* value: the options within */
    TOKEN_OPEN_CAPTURE, /* any name is at offsets [min, max) */
    TOKEN_OPEN_BRANCH_RESET,
    TOKEN_OPEN_SPECIAL, /* value: SPECIAL_ bits */
    TOKEN_OPEN_LOOK,    /* value: LOOK_ bits */
    TOKEN_OPEN_DEFINE,
    TOKEN_OPEN_CONDITIONAL /* value: 1 if an assertion follows, 0 if the condition has been read */
} token_type;

enum {
    LOOK_BEHIND = 1,
    LOOK_NEGATED = 2,
    LOOK_NON_ATOMIC = 4,
    SPECIAL_ATOMIC = 1,
    SPECIAL_SCRIPT_RUN = 2,
    LOOSELY_SPELT = 1 /* under GRAMMAR_LOOSE_BRACES */
};

typedef struct {
    token_type type;
    uint32_t value, min, max;
    bool negated;
} pattern_token;

typedef struct pattern_lexer pattern_lexer;

/* Sees every token in order, each while it is the lexer's latest. */
typedef struct token_watcher token_watcher;
struct token_watcher {
    void (*see)(token_watcher *watcher, const pattern_lexer *lexer);
};

struct pattern_lexer {
    const uint8_t *text;
    const uint8_t *start; /* of the latest token */
    const uint8_t *cursor;
    const uint8_t *limit; /* a zero byte must lie here */
    uint32_t options;
    uint32_t captures; /* decides whether \11 is a reference or a tab */
    grammar_newline newline;
    bool quoting;
    bool names_cr, names_lf;
    bool foreign;           /* syntax was met whose shape is known, but not its meaning */
    bool unusual;           /* a spelling was met that PCRE2 might refuse */
    pattern_token token;    /* the latest */
    token_watcher *watcher; /* or NULL */
};

static inline void grammar_show_token(const pattern_lexer *lexer)
{
    if (lexer->watcher != NULL) {
        lexer->watcher->see(lexer->watcher, lexer);
    }
}

#endif
