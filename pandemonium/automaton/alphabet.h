/* Characters that no charset of a graph tells apart are one symbol. Those of one byte get theirs at
 * once, and wider ones when a text first has them. */
#ifndef PAN_AUTOMATON_ALPHABET_H
#define PAN_AUTOMATON_ALPHABET_H

#include "automaton/graph.h"

#define PAN_NO_SYMBOL 0U
#define PAN_SYMBOL_PAGE 64U

/* Of the first 128 symbols, which is nearly always all. */
typedef struct {
    uint64_t bits[2];
} pan_symbol_set;

/* How symbols look to the peeks on one side of them. */
typedef struct {
    uint64_t *charsets;           /* that those tell apart */
    PAN_ARRAY(uint32_t) likeness; /* for each symbol, the first that looks the same */
} pan_view;

typedef struct {
    uint16_t of_byte[256]; /* with UTF, PAN_NO_SYMBOL above ASCII */
    uint32_t edge, final_newline;
    uint32_t count; /* PAN_NO_SYMBOL included */

    /* A symbol is the number of its signature, which has a bit for each charset. */
    pan_pool signatures;
    size_t words;
    uint64_t *draft; /* a signature */
    pan_view from_behind, from_ahead;
    pan_symbol_set *members; /* of each charset */
    pan_symbol_set known;

    /* For each page of characters, its offset in `wide`, whose first page stays empty. */
    PAN_ARRAY(uint32_t) pages;
    PAN_ARRAY(uint32_t) wide;
} pan_alphabet;

/* False if memory runs out; it must be released all the same. */
bool pan_alphabet_init(pan_alphabet *alphabet, const pan_graph *graph);

/* For a wide character that has no symbol yet. PAN_NO_SYMBOL if memory runs out. */
uint32_t pan_alphabet_learn(pan_alphabet *alphabet, const pan_graph *graph, pan_prober *prober,
                            uint32_t character);

size_t pan_alphabet_bytes(const pan_alphabet *alphabet);
void pan_alphabet_release(pan_alphabet *alphabet);

static inline uint32_t pan_wide_symbol(const pan_alphabet *alphabet, uint32_t character)
{
    uint32_t page = character / PAN_SYMBOL_PAGE;
    return page < alphabet->pages.count
               ? alphabet->wide.items[alphabet->pages.items[page] + character % PAN_SYMBOL_PAGE]
               : PAN_NO_SYMBOL;
}

/* All that a state must remember of the last symbol read, which lies ahead of its steps. */
static inline uint32_t pan_context_of(const pan_alphabet *alphabet, uint32_t symbol)
{
    return alphabet->from_behind.likeness.items[symbol];
}

static inline const uint64_t *pan_signature(const pan_alphabet *alphabet, uint32_t symbol)
{
    return (const uint64_t *)(const void *)alphabet->signatures.bytes.items +
           (symbol - 1) * alphabet->words;
}

static inline bool pan_signature_has(const uint64_t *signature, uint32_t charset)
{
    return (signature[charset / 64] >> (charset % 64)) & 1;
}

static inline bool pan_peek_passes(const pan_step *peek, const uint64_t *behind,
                                   const uint64_t *ahead)
{
    unsigned which = (unsigned)pan_signature_has(behind, peek->value) +
                     2U * pan_signature_has(ahead, peek->value);
    return (peek->other >> which) & 1;
}

#endif
