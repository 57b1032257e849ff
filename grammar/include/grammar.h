/*
 * The grammar: PCRE2 pattern text to a syntax tree. Internal to libpandemonium.
 *
 * PCRE2 decides whether a pattern is valid. For a pattern that it accepts, the tree means what
 * PCRE2 means, with the built-in C-locale tables, LF as the default newline and no ALT_ or EXTRA_
 * options. For any other text the parser stays safe, and gives some tree or none.
 *
 * Spelling is gone from the tree: escapes, \Q..\E, comments and option settings are resolved into
 * the nodes, and a plain (?:...) leaves only its content.
 */
#ifndef GRAMMAR_H
#define GRAMMAR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* No path from the root has more nodes than this, so walkers may recurse. It allows for a repeat,
 * a group, an alternation and a sequence at each of the 250 levels that PCRE2 accepts. */
#define GRAMMAR_MAX_HEIGHT 1024U
#define GRAMMAR_UNBOUNDED UINT32_MAX

/* Options: given to grammar_parse, and kept in each node as they stand at that place. */
enum {
    GRAMMAR_CASELESS = 1U << 0,
    GRAMMAR_MULTILINE = 1U << 1,
    GRAMMAR_DOTALL = 1U << 2,
    GRAMMAR_EXTENDED = 1U << 3,
    GRAMMAR_EXTENDED_MORE = 1U << 4,
    GRAMMAR_UNGREEDY = 1U << 5,
    GRAMMAR_NO_AUTO_CAPTURE = 1U << 6,
    GRAMMAR_UTF = 1U << 7,
    GRAMMAR_UCP = 1U << 8,
    GRAMMAR_PLAIN_TEXT = 1U << 9, /* as PCRE2_LITERAL: no character is special */
    GRAMMAR_LOOSE_BRACES =
        1U << 10 /* {,2} and {1, 2} are repeats, as from PCRE2 10.43; else text */
};

typedef enum {
    GRAMMAR_EMPTY,       /* matches the empty string; also stands for a callout */
    GRAMMAR_LITERAL,     /* `literal`: one character or more, caseless if the options say so */
    GRAMMAR_CLASS,       /* `set`: one character, from [...], a dot, \d, \N, \h, \p{..} and so on */
    GRAMMAR_SEQUENCE,    /* two children or more, none of them a sequence */
    GRAMMAR_ALTERNATION, /* two children or more, in order of preference */
    GRAMMAR_REPEAT,      /* `repeat`; one child. With max 0 the child can still be called */
    GRAMMAR_GROUP,       /* `group`; one child */
    GRAMMAR_LOOKAROUND,  /* `look`; one child */
    GRAMMAR_ANCHOR,      /* `anchor`; no width */
    GRAMMAR_REFERENCE,   /* a back reference: any text, the empty one too */
    GRAMMAR_CALL,        /* recursion or a subroutine call: any text, the empty one too */
    GRAMMAR_CONDITIONAL, /* three children: condition (a lookaround, else EMPTY), yes and no */
    GRAMMAR_DEFINE,      /* (?(DEFINE)...); one child, which is skipped here; no width */
    GRAMMAR_VERB,        /* `verb`; no width */
    GRAMMAR_KEEP,        /* \K; no width */
    GRAMMAR_LINE_BREAK,  /* \R: CR LF, or one vertical space */
    GRAMMAR_CLUSTER,     /* \X: one character or more */
    GRAMMAR_CODE_UNIT,   /* \C: one byte, even within a UTF-8 character */
    /* Any text, the empty one too. It is the root of a pattern with syntax that only PCRE2 can
     * follow, such as (?r); its child then has the right shape, but need not match. */
    GRAMMAR_UNKNOWN
} grammar_kind;

typedef enum {
    GRAMMAR_SUBJECT_START,     /* \A, and ^ without multiline */
    GRAMMAR_LINE_START,        /* ^ with multiline: not after a newline that ends the subject */
    GRAMMAR_SUBJECT_END,       /* \z */
    GRAMMAR_FINAL_NEWLINE,     /* \Z, and $ without multiline: the end, or before a last newline */
    GRAMMAR_LINE_END,          /* $ with multiline */
    GRAMMAR_WORD_BOUNDARY,     /* \b. [[:<:]] becomes \b(?=\w), and [[:>:]] becomes \b(?<=\w) */
    GRAMMAR_NOT_WORD_BOUNDARY, /* \B */
    GRAMMAR_START_OFFSET       /* \G */
} grammar_anchor;

typedef enum {
    GRAMMAR_ACCEPT,
    GRAMMAR_FAIL,
    GRAMMAR_COMMIT,
    GRAMMAR_PRUNE,
    GRAMMAR_SKIP,
    GRAMMAR_THEN,
    GRAMMAR_MARK
} grammar_verb;

typedef enum {
    GRAMMAR_GREEDY, /* after the ungreedy option has been applied */
    GRAMMAR_LAZY,
    GRAMMAR_POSSESSIVE
} grammar_greed;

/* What a class holds above ASCII. */
typedef enum {
    GRAMMAR_HIGH_NONE,
    GRAMMAR_HIGH_ALL,
    /* Just `ranges` and, if the node is caseless, the other cases of those and of the ASCII
     * members (U+212A for k, U+017F for s): at most that, if it is caseless. */
    GRAMMAR_HIGH_LISTED,
    GRAMMAR_HIGH_SOME /* negated ranges, or Unicode properties: only PCRE2 knows */
} grammar_high;

typedef struct {
    uint32_t first, last;
} grammar_range;

typedef struct {
    /* Bit c is clear only if the character c, below 256, cannot match. Negation and case are
     * already applied. Without UTF a character is a byte. */
    uint64_t members[4];
    /* Set bits do match: those below 128, and with neither UTF nor UCP all of them. False only for
     * rare properties, properties without UTF and UCP, and a dot under (*CRLF). */
    bool exact;
    grammar_high high;
    uint32_t range_count;        /* 0 unless GRAMMAR_HIGH_LISTED */
    const grammar_range *ranges; /* from 128 up; in source order, and they may overlap */
    /* With UTF, bit b - 0xC0 is clear only if no member starts with the byte b. Without, all set.
     */
    uint64_t leads;
} grammar_class;

typedef struct grammar_node grammar_node;
struct grammar_node {
    grammar_kind kind;
    uint32_t options;
    /* The source text, [start, end). That of a class compiles alone, under `options` and the
     * leading settings, unless it is the \w within [[:<:]] or [[:>:]]. */
    uint32_t start, end;
    const grammar_node *child; /* the first */
    const grammar_node *next;  /* sibling */
    union {
        struct {
            const uint32_t *characters; /* code points with UTF, else bytes */
            uint32_t length;
        } literal;
        const grammar_class *set;
        struct {
            uint32_t min, max; /* max may be GRAMMAR_UNBOUNDED */
            grammar_greed greed;
        } repeat;
        struct {
            uint32_t capture; /* its number, or 0 */
            bool atomic;
            bool script_run;            /* matches only some of what its child matches */
            uint32_t name, name_length; /* in the source text; the length is 0 if it has none */
        } group;
        struct {
            bool behind, negated, non_atomic;
        } look;
        grammar_anchor anchor;
        grammar_verb verb;
    };
};

/* What occurs anywhere in a pattern. */
enum {
    GRAMMAR_HAS_VERB = 1U << 0,   /* any, (*ACCEPT) and (*FAIL) included */
    GRAMMAR_HAS_ACCEPT = 1U << 1, /* what follows it, even outside its group, is not required */
    GRAMMAR_HAS_KEEP = 1U << 2,
    GRAMMAR_HAS_START_OFFSET = 1U << 3,
    GRAMMAR_HAS_REFERENCE = 1U << 4,
    GRAMMAR_HAS_CALL = 1U << 5,
    GRAMMAR_HAS_CONDITIONAL = 1U << 6, /* DEFINE too */
    GRAMMAR_HAS_LOOKAHEAD = 1U << 7,
    GRAMMAR_HAS_LOOKBEHIND = 1U << 8,
    GRAMMAR_HAS_ATOMIC = 1U << 9, /* an atomic group or a possessive repeat */
    GRAMMAR_HAS_SCRIPT_RUN = 1U << 10,
    GRAMMAR_HAS_CODE_UNIT = 1U << 11,
    GRAMMAR_HAS_CALLOUT = 1U << 12,
    GRAMMAR_HAS_UNKNOWN = 1U << 13,
    GRAMMAR_HAS_CR = 1U << 14, /* names CR: as a literal, a class member or the end of a range */
    /* Leading settings. (*UTF) and (*UCP) go to the options, the newline to `newline`. */
    GRAMMAR_HAS_NOTEMPTY = 1U << 15, /* (*NOTEMPTY) or (*NOTEMPTY_ATSTART) */
    GRAMMAR_HAS_LIMIT = 1U << 16,    /* (*LIMIT_MATCH=n) and its like */
    GRAMMAR_HAS_TUNING = 1U << 17,   /* (*NO_JIT), (*NO_START_OPT) and their like */
    GRAMMAR_HAS_BSR = 1U << 18       /* (*BSR_ANYCRLF) or (*BSR_UNICODE) */
};

typedef enum {
    GRAMMAR_NEWLINE_LF,
    GRAMMAR_NEWLINE_CR,
    GRAMMAR_NEWLINE_CRLF,
    GRAMMAR_NEWLINE_ANYCRLF,
    GRAMMAR_NEWLINE_ANY,
    GRAMMAR_NEWLINE_NUL
} grammar_newline;

typedef struct {
    const grammar_node *root; /* NULL if the pattern is not understood: it then has no filter */
    /* Static text that says why there is no root, or why there is a GRAMMAR_UNKNOWN; else NULL. */
    const char *reason;
    uint32_t reason_offset;
    uint32_t options;  /* those given, and what leading settings add */
    uint32_t features; /* GRAMMAR_HAS_; without a root, only CR and the settings can be trusted */
    uint32_t captures; /* the highest group number */
    uint32_t body;     /* offset of what follows the leading settings */
    grammar_newline newline;
    bool names_lf; /* as GRAMMAR_HAS_CR */
    /* PCRE2 is certain to accept the pattern, and no group has a name. Only everyday syntax, well
     * within PCRE2's limits, is vouched for; false says nothing. */
    bool vouched;
} grammar_tree;

/* Holds the nodes of any number of trees. It belongs to one thread at a time. */
typedef struct grammar_arena grammar_arena;

/* NULL if memory runs out. */
grammar_arena *grammar_arena_new(void);

/* Ends the life of all its trees, and keeps memory for the next. */
void grammar_arena_reset(grammar_arena *arena);

/* Accepts NULL. */
void grammar_arena_free(grammar_arena *arena);

/* Fills `tree`, which does not point into `pattern`. False only if memory ran out. */
bool grammar_parse(grammar_arena *arena, const void *pattern, size_t length, uint32_t options,
                   grammar_tree *tree);

/* Whether a character is written out, as itself or as any escape, other than as the end of a range.
 * Without UTF, one above 255 counts as its UTF-8 bytes in a row. False if memory ran out. */
bool grammar_mentions(grammar_arena *arena, const void *pattern, size_t length, uint32_t options,
                      uint32_t character, bool *mentioned);

/* In characters. The bounds are 0 and GRAMMAR_UNBOUNDED where nothing is known. */
typedef struct {
    uint32_t min, max;
} grammar_extent;

grammar_extent grammar_extent_of(const grammar_node *node);

/* Of the node, its later siblings and all within them. */
bool grammar_has_caseless_part(const grammar_node *node);

/* Makes ordinary each atomic part that gives up no useful way, as in \d++x, and takes out each
 * negative lookahead that cannot refuse, as in (?!ab)c. Matches and captures stay the same. */
void grammar_drop_needless_guards(grammar_tree *tree);

/* `character` must be below 256. */
static inline bool grammar_class_has(const grammar_class *set, uint32_t character)
{
    return (set->members[character >> 6] >> (character & 63)) & 1;
}

#endif
