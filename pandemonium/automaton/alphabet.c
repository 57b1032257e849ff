/* The empty string takes number 0 in the pool, so that no signature is PAN_NO_SYMBOL. */
#include "automaton/alphabet.h"

#include <stdlib.h>

enum {
    EDGE_ROW = 256,
    FINAL_NEWLINE_ROW,
    NARROW_ROWS
};

static void add_bit(uint64_t *words, size_t bit, bool set)
{
    words[bit / 64] |= (uint64_t)set << (bit % 64);
}

static void add_likeness(const pan_alphabet *alphabet, pan_view *view, const uint64_t *signature)
{
    uint32_t like = 1;
    for (size_t word = 0; word < alphabet->words;) {
        bool differs =
            (pan_signature(alphabet, like)[word] ^ signature[word]) & view->charsets[word];
        like += differs;
        word = differs ? 0 : word + 1;
    }
    view->likeness.items[view->likeness.count++] = like;
}

static void add_member(pan_alphabet *alphabet, uint32_t symbol, const uint64_t *signature)
{
    if (symbol >= 8 * sizeof(pan_symbol_set)) {
        return;
    }
    add_bit(alphabet->known.bits, symbol, true);
    for (size_t word = 0; word < alphabet->words; word++) {
        for (uint64_t bits = signature[word]; bits != 0; bits &= bits - 1) {
            add_bit(alphabet->members[64 * word + (size_t)__builtin_ctzll(bits)].bits, symbol,
                    true);
        }
    }
}

static uint32_t symbol_for(pan_alphabet *alphabet, const uint64_t *signature)
{
    uint32_t symbol = PAN_NO_SYMBOL;
    if (!pan_reserve(&alphabet->from_behind.likeness, 1) ||
        !pan_reserve(&alphabet->from_ahead.likeness, 1) ||
        !pan_intern(&alphabet->signatures, signature, alphabet->words * sizeof *signature,
                    &symbol)) {
        return PAN_NO_SYMBOL;
    }
    if (symbol == alphabet->count) {
        add_likeness(alphabet, &alphabet->from_behind, signature);
        add_likeness(alphabet, &alphabet->from_ahead, signature);
        add_member(alphabet, symbol, signature);
        alphabet->count++;
    }
    return symbol;
}

static bool name_narrow_characters(pan_alphabet *alphabet, const pan_graph *graph, uint64_t *rows)
{
    size_t words = alphabet->words;
    for (size_t i = 0; i < graph->charsets.strings.count; i++) {
        const pan_charset *set = &pan_graph_charsets(graph)[i];
        for (unsigned byte = pan_set_next(&set->narrow, 0); byte < 256;
             byte = pan_set_next(&set->narrow, byte + 1)) {
            add_bit(rows + byte * words, i, true);
        }
        add_bit(rows + EDGE_ROW * words, i, set->edge);
        add_bit(rows + FINAL_NEWLINE_ROW * words, i, set->final_newline);
    }
    for (unsigned byte = 0; byte < (graph->utf ? PAN_FIRST_HIGH : 256); byte++) {
        const uint64_t *row = rows + byte * words;
        bool as_before = byte > 0 && memcmp(row, row - words, words * sizeof *row) == 0;
        alphabet->of_byte[byte] =
            as_before ? alphabet->of_byte[byte - 1] : (uint16_t)symbol_for(alphabet, row);
        if (alphabet->of_byte[byte] == PAN_NO_SYMBOL) {
            return false;
        }
    }
    alphabet->edge = symbol_for(alphabet, rows + EDGE_ROW * words);
    alphabet->final_newline = symbol_for(alphabet, rows + FINAL_NEWLINE_ROW * words);
    return alphabet->edge != PAN_NO_SYMBOL && alphabet->final_newline != PAN_NO_SYMBOL;
}

bool pan_alphabet_init(pan_alphabet *alphabet, const pan_graph *graph)
{
    size_t words = graph->charsets.strings.count / 64 + 1;
    uint32_t unused = 0;
    *alphabet = (pan_alphabet){.words = words, .count = 1};
    alphabet->draft = calloc(3 * words, sizeof *alphabet->draft);
    alphabet->members = calloc(64 * words, sizeof *alphabet->members);
    if (alphabet->draft == NULL || alphabet->members == NULL ||
        !pan_intern(&alphabet->signatures, "", 0, &unused) ||
        !pan_push(&alphabet->from_behind.likeness, PAN_NO_SYMBOL) ||
        !pan_push(&alphabet->from_ahead.likeness, PAN_NO_SYMBOL)) {
        return false;
    }
    alphabet->from_behind.charsets = alphabet->draft + words;
    alphabet->from_ahead.charsets = alphabet->draft + 2 * words;
    for (size_t s = 0; s < graph->steps.count; s++) {
        const pan_step *step = &graph->steps.items[s];
        if (step->kind == PAN_STEP_PEEK) {
            uint32_t cases = step->other;
            add_bit(alphabet->from_behind.charsets, step->value,
                    cases != PAN_PEEK_BEHIND && cases != (PAN_PEEK_ALWAYS ^ PAN_PEEK_BEHIND));
            add_bit(alphabet->from_ahead.charsets, step->value,
                    cases != PAN_PEEK_AHEAD && cases != (PAN_PEEK_ALWAYS ^ PAN_PEEK_AHEAD));
        }
    }
    uint64_t *rows = calloc(NARROW_ROWS * words, sizeof *rows);
    bool done = rows != NULL && name_narrow_characters(alphabet, graph, rows);
    free(rows);
    return done;
}

static bool add_page(pan_alphabet *alphabet, size_t page)
{
    size_t more_wide = alphabet->wide.count == 0 ? 2 * PAN_SYMBOL_PAGE : PAN_SYMBOL_PAGE;
    size_t more_pages = pan_max(page + 1, alphabet->pages.count) - alphabet->pages.count;
    if (!pan_reserve(&alphabet->wide, more_wide) || !pan_reserve(&alphabet->pages, more_pages)) {
        return false;
    }
    memset(alphabet->wide.items + alphabet->wide.count, 0, more_wide * sizeof(uint32_t));
    memset(alphabet->pages.items + alphabet->pages.count, 0, more_pages * sizeof(uint32_t));
    alphabet->wide.count += more_wide;
    alphabet->pages.count += more_pages;
    alphabet->pages.items[page] = (uint32_t)alphabet->wide.count - PAN_SYMBOL_PAGE;
    return true;
}

uint32_t pan_alphabet_learn(pan_alphabet *alphabet, const pan_graph *graph, pan_prober *prober,
                            uint32_t character)
{
    size_t page = character / PAN_SYMBOL_PAGE;
    if ((page >= alphabet->pages.count || alphabet->pages.items[page] == 0) &&
        !add_page(alphabet, page)) {
        return PAN_NO_SYMBOL;
    }
    memset(alphabet->draft, 0, alphabet->words * sizeof *alphabet->draft);
    for (size_t i = 0; i < graph->charsets.strings.count; i++) {
        bool has = false;
        if (!pan_charset_has_wide(prober, &pan_graph_charsets(graph)[i], character, &has)) {
            return PAN_NO_SYMBOL;
        }
        add_bit(alphabet->draft, i, has);
    }
    uint32_t symbol = symbol_for(alphabet, alphabet->draft);
    alphabet->wide.items[alphabet->pages.items[page] + character % PAN_SYMBOL_PAGE] = symbol;
    return symbol;
}

size_t pan_alphabet_bytes(const pan_alphabet *alphabet)
{
    return pan_pool_bytes(&alphabet->signatures) +
           alphabet->words * (3 * sizeof *alphabet->draft + 64 * sizeof *alphabet->members) +
           2 * pan_array_bytes(&alphabet->from_behind.likeness) +
           pan_array_bytes(&alphabet->pages) + pan_array_bytes(&alphabet->wide);
}

void pan_alphabet_release(pan_alphabet *alphabet)
{
    pan_pool_release(&alphabet->signatures);
    free(alphabet->draft);
    free(alphabet->members);
    free(alphabet->from_behind.likeness.items);
    free(alphabet->from_ahead.likeness.items);
    free(alphabet->pages.items);
    free(alphabet->wide.items);
}
