/* The sizes are generous, and their limit is half of PCRE2's, to allow for other releases. */
#include "vouch.h"

#define TOO_LARGE 32768U
#define BYTES_PER_TEXT_BYTE 3U
#define BYTES_PER_OPERATOR 16U /* an anchor, a bar, a quantifier or a pair of parentheses */
#define BYTES_PER_CLASS 48U
#define BYTES_PER_UNICODE_CLASS_BYTE 48U /* [\H] lists ten ranges */

#define EVERYDAY_FEATURES                                                                          \
    (GRAMMAR_HAS_CR | GRAMMAR_HAS_LOOKAHEAD | GRAMMAR_HAS_ATOMIC | GRAMMAR_HAS_START_OFFSET)

static code_bound capped(uint64_t code)
{
    return code < TOO_LARGE ? (code_bound)code : TOO_LARGE;
}

static bool is_one_character(token_type first)
{
    return first == TOKEN_CHARACTER || first == TOKEN_CLASS_OPEN || first == TOKEN_DOT ||
           first == TOKEN_NAMED_SET || first == TOKEN_HORIZONTAL_SPACE ||
           first == TOKEN_VERTICAL_SPACE;
}

static bool is_group(token_type first)
{
    return first == TOKEN_OPEN_PLAIN || first == TOKEN_OPEN_CAPTURE ||
           first == TOKEN_OPEN_SPECIAL || first == TOKEN_OPEN_LOOK;
}

code_bound grammar_bound_atom(code_bound code, token_type first, size_t length, uint32_t options)
{
    if (first == TOKEN_CHARACTER) {
        return capped(code + (uint64_t)length * BYTES_PER_TEXT_BYTE);
    }
    if (first == TOKEN_CLASS_OPEN) {
        uint64_t rate = (options & (GRAMMAR_UTF | GRAMMAR_UCP)) ? BYTES_PER_UNICODE_CLASS_BYTE : 0;
        return capped(code + BYTES_PER_CLASS + length * rate);
    }
    bool everyday = is_one_character(first) || is_group(first) || first == TOKEN_ANCHOR ||
                    first == TOKEN_OPTIONS || first == TOKEN_BAR;
    return everyday ? capped(code + BYTES_PER_OPERATOR) : TOO_LARGE;
}

/* PCRE2 copies a group once for each count, and a single character at most twice. */
code_bound grammar_bound_repeat(code_bound before, code_bound code, token_type first,
                                const pattern_token *quantifier)
{
    if (code == TOO_LARGE || (!is_one_character(first) && !is_group(first))) {
        return TOO_LARGE;
    }
    uint64_t counts = quantifier->max == GRAMMAR_UNBOUNDED ? quantifier->min : quantifier->max;
    uint64_t copies = is_group(first) ? counts + 1 : 2;
    return capped(before + copies * (code - before + BYTES_PER_OPERATOR));
}

bool grammar_can_vouch(const grammar_tree *tree, code_bound code)
{
    return tree->root != NULL && tree->body == 0 && code < TOO_LARGE &&
           !(tree->features & ~(uint32_t)EVERYDAY_FEATURES);
}
