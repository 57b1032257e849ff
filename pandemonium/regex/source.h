/* A pattern's text and flags, as the parser and PCRE2 must be given them. */
#ifndef PAN_REGEX_SOURCE_H
#define PAN_REGEX_SOURCE_H

#include "grammar.h"
#include "regex/regex.h"

#define PAN_WHOLE_FLAGS (PAN_WHOLE_WORD | PAN_WHOLE_LINE)

typedef struct {
    const uint8_t *text; /* repaired, under PAN_UTF8 */
    size_t length;
    unsigned flags;
} pan_source;

/* With these the parser reads the source as the running PCRE2 does. */
uint32_t pan_grammar_options(const pan_source *source);

/* False if memory runs out. */
bool pan_source_parse(const pan_source *source, grammar_arena *arena, grammar_tree *tree);

/* Drops the tree's needless guards, as all our matchers must alike. Under PAN_LONGEST they stay,
 * since they decide whether that flag applies. */
static inline void pan_simplify(grammar_tree *tree, unsigned flags)
{
    if (!(flags & PAN_LONGEST)) {
        grammar_drop_needless_guards(tree);
    }
}

/* The simplified tree, in an arena that is emptied first. False if memory runs out. */
bool pan_source_parse_simplified(const pan_source *source, grammar_arena *arena,
                                 grammar_tree *tree);

/* Compiles with all flags in force. Offsets in `error` count the text with its wrapper. */
pan_status pan_source_compile(const pan_source *source, pan_regex_use use, pan_regex **regex,
                              pan_error *error);

#endif
