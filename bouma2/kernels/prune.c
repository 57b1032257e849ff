#include "kernels/prune.h"

/* Words that were found in this block and are wanted once. One may push out another. */
#define REMEMBERED_WORDS 64U

typedef struct {
    uint64_t used;
    struct {
        const b2_word *word;
        size_t start;
    } entries[REMEMBERED_WORDS];
} found_words;

static bool is_first_so_far(found_words *found, const b2_words *words, const b2_word *word,
                            const b2_block *block, size_t start)
{
    size_t entry = word->id % REMEMBERED_WORDS;
    if ((found->used >> entry & 1) != 0 && found->entries[entry].word == word &&
        found->entries[entry].start < start) {
        return false;
    }
    if (b2_word_matches(words, word, false, block->data + start)) {
        found->used |= (uint64_t)1 << entry;
        found->entries[entry].word = word;
        found->entries[entry].start = start;
    }
    return true;
}

size_t b2_prune_terminals(const b2_block *block, const b2_queues *queues, size_t count)
{
    const b2_gate *gate = queues->gate;
    const b2_words *words = &gate->matcher->words;
    found_words found;
    found.used = 0;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        b2_visit visit = queues->terminals[i];
        const b2_word *first = &words->list[b2_terminal_word(b2_visit_node(visit))];
        size_t start =
            block->base + b2_visit_position(visit) - b2_terminal_lead(b2_visit_node(visit));
        bool fits = start <= block->length && first->length <= block->length - start;
        uint64_t offset = gate->origin + start;
        bool wanted = false;
        for (size_t twin = 0; fits && !wanted && twin <= b2_twin_count(first); twin++) {
            const b2_word *word = first + twin;
            /* A long word is left to the confirmation, which counts the work that it takes. */
            wanted = b2_gate_next_start(gate, word, offset) == offset &&
                     (word->length > B2_TEXT_PADDING || !b2_gate_wants_one(gate, word) ||
                      is_first_so_far(&found, words, word, block, start));
        }
        queues->terminals[kept] = visit;
        kept += wanted;
    }
    return kept;
}
