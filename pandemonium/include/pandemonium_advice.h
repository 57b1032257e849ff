/*
 * Advice on patterns that were written for another dialect. PCRE2 accepts some of their spellings
 * and silently means something else; these calls find them, so that a program can tell its user.
 * (Where PCRE2 refuses such a spelling, the reason in pan_error gives the one that works.)
 *
 * The calls keep no state, may run in any thread, and cost about as much as parsing the text.
 */
#ifndef PANDEMONIUM_ADVICE_H
#define PANDEMONIUM_ADVICE_H

#include "pandemonium.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum pan_advice_kind {
    /* As in a{,3}: a repeat in Python and from PCRE2 10.43, but text to the linked release. */
    PAN_ADVICE_BRACES_ARE_TEXT = 0,
    /* As in \x89PNG or \xC3\xA9 under PAN_UTF8: escapes that name characters, but seem meant as
     * bytes. Escapes of Latin-1 letters, as in caf\xE9, are taken as meant. */
    PAN_ADVICE_BYTE_ESCAPES = 1,
    /* As in a\|b or \<word\>: operators of grep's basic syntax, but text here. They are often meant
     * as text, so this is worth telling only as a hint, as when nothing matched. */
    PAN_ADVICE_BASIC_SYNTAX = 2
} pan_advice_kind;

/* Valid until the callback returns. Later releases may add kinds, and members at the end. */
typedef struct pan_advice {
    pan_advice_kind kind;
    size_t offset, length; /* of the spelling, in the bytes of the pattern as given */
    const char *text;      /* for people: what it means here, and what to write; ends with NUL */
} pan_advice;

typedef void (*pan_advice_fn)(void *context, const pan_advice *advice);

/* Tells of the first spelling of each kind in a pattern with these flags of pan_builder_add. */
PAN_API pan_status pan_advise(const char *pattern, size_t length, unsigned flags,
                              pan_advice_fn on_advice, void *context);

/* Whether a text of several lines is one pattern in extended mode, rather than a pattern on each
 * line: *answer is 1 if its first line end falls where PAN_EXTENDED or (?x) ignores it, else 0. */
PAN_API pan_status pan_is_one_extended_pattern(const char *text, size_t length, unsigned flags,
                                               int *answer);

/* Whether a pattern writes out the code point `character`, as itself or as any escape, other than
 * as the end of a range: *answer is 1 or 0. In byte mode, one above 0xFF counts as its UTF-8 bytes
 * in a row. So a program can leave in its input a mark or a control that a rule looks for. */
PAN_API pan_status pan_names_character(const char *pattern, size_t length, unsigned flags,
                                       uint32_t character, int *answer);

#ifdef __cplusplus
}
#endif

#endif
