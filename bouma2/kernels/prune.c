#include "kernels/prune.h"

/* Fewer matches seldom hold enough repeats to pay for a search. */
#define FEWEST_FOR_REPEATS 48U

/* Words that share an entry push each other out, which only leaves their repeats to the gate. */
#define REMEMBERED_WORDS 1024U

size_t b2_prune_terminals(const b2_block *block, const b2_queues *queues, size_t count)
{
    const b2_gate *gate = queues->gate;
    if (!gate->matcher->has_bounds && gate->dirty_count == 0) {
        return count;
    }
    const b2_word *list = gate->matcher->words.list;
    uint64_t origin = gate->origin + block->base;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        b2_visit visit = queues->terminals[i];
        const b2_word *word = &list[b2_terminal_word(b2_visit_node(visit))];
        uint64_t start = origin + b2_visit_position(visit) - b2_terminal_lead(b2_visit_node(visit));
        bool wanted = false;
        for (const b2_word *last = word + b2_twin_count(word); word <= last; word++) {
            wanted |= b2_gate_next_start(gate, word, start) == start;
        }
        queues->terminals[kept] = visit;
        kept += wanted;
    }
    return kept;
}

/* The word above its start, so that a word's keys differ by less than 2^31 and ascend with it. */
static uint64_t key_of(b2_visit match)
{
    b2_node terminal = b2_visit_node(match);
    return (uint64_t)b2_terminal_word(terminal) << 32 |
           (b2_visit_position(match) + B2_MAX_LEAD - b2_terminal_lead(terminal));
}

size_t b2_prune_repeats(const b2_queues *queues, size_t count)
{
    const b2_gate *gate = queues->gate;
    if (count < FEWEST_FOR_REPEATS || !gate->matcher->has_once || !b2_gate_spares_repeats(gate)) {
        return count;
    }
    const b2_words *words = &gate->matcher->words;
    b2_visit *matches = queues->terminals;
    uint64_t earlier[REMEMBERED_WORDS]; /* only entries that were written are read */
    for (size_t i = count; i-- > 0;) {
        uint64_t key = key_of(matches[i]);
        earlier[(key >> 32) % REMEMBERED_WORDS] = key;
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t key = key_of(matches[i]);
        const b2_word *word = &words->list[key >> 32];
        size_t is_repeat = key - earlier[(key >> 32) % REMEMBERED_WORDS] - 1 < INT32_MAX;
        matches[kept] = matches[i];
        kept += 1 - (is_repeat & (word->twins == 0) & words->terms[word->id].once);
    }
    return kept;
}
