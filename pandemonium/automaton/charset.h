/* Sets of characters. What the grammar does not know about a set, such as which letters lie in
 * \p{Lu}, is asked of the linked PCRE2, a character at a time. So no Unicode table is kept here,
 * and every release of PCRE2 is followed exactly. */
#ifndef PAN_AUTOMATON_CHARSET_H
#define PAN_AUTOMATON_CHARSET_H

#include "base/byte_set.h"
#include "base/intern.h"
#include "regex/folds.h"
#include "regex/source.h"

typedef enum {
    PAN_WIDE_NONE,
    PAN_WIDE_ALL,
    PAN_WIDE_LISTED,
    PAN_WIDE_PROBED
} pan_wide_members;

/* Equal sets have equal bytes. */
typedef struct {
    pan_byte_set narrow;            /* the members that are one byte: with UTF, those of ASCII */
    uint32_t listed[PAN_MAX_CASES]; /* 0 where unused */
    uint32_t probe;
    uint16_t wide;      /* a pan_wide_members */
    bool edge;          /* what lies before and after the record */
    bool final_newline; /* only anchors tell it from other newlines */
} pan_charset;

typedef struct {
    pan_regex *regex; /* NULL until it is first asked */
} pan_probe;

/* The questions put to PCRE2. Zeroed, it is ready. */
typedef struct {
    pan_pool probes; /* each is flags, then a pattern that matches one character */
    PAN_ARRAY(pan_probe) compiled;
    pan_bytes spelling;
    pan_runner *runner;
    pan_folds folds;
} pan_prober;

void pan_prober_release(pan_prober *prober);
size_t pan_prober_bytes(const pan_prober *prober);

/* The pattern that a set is taken from. */
typedef struct {
    pan_prober *prober;
    const pan_source *source;
    const grammar_tree *tree;
} pan_charset_origin;

/* These return false if memory runs out. `options` are the grammar's. */
bool pan_charset_of_class(const pan_charset_origin *origin, const grammar_node *node,
                          pan_charset *set);
bool pan_charset_of_literal(const pan_charset_origin *origin, uint32_t character, uint32_t options,
                            pan_charset *set);
/* The same for a literal that is seldom looked at: its cases are not listed, but asked about. */
bool pan_charset_of_rare_literal(const pan_charset_origin *origin, uint32_t character,
                                 uint32_t options, pan_charset *set);
bool pan_charset_of_words(const pan_charset_origin *origin, pan_charset *set);
bool pan_charset_has_wide(pan_prober *prober, const pan_charset *set, uint32_t character,
                          bool *has);

pan_charset pan_charset_of_everything(bool utf);
pan_charset pan_charset_of_vertical_spaces(bool utf);

#endif
