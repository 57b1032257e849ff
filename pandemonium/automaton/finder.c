/* One backward reading lays a trail, which tells at each offset from which steps a match can be
 * completed. Threads then follow it forwards, and only through the match.
 *
 * A move of the threads depends only on them and on the footprint, so moves are remembered. For
 * that the threads have a name: a lone one its step, and several a number past all steps. */
#include "automaton/finder.h"

#include <stdlib.h>

#include "automaton/threads.h"
#include "automaton/trail.h"
#include "automaton/translate.h"

enum {
    FEWEST_MEMOS = 64,
    MOST_MEMOS = 16 * 1024,
    MOST_NAME_BYTES = 256 * 1024
};

#define NO_THREADS UINT32_MAX

typedef struct {
    pan_footprint footprint;
    uint32_t threads, next;
    bool keeps_slots; /* one thread goes on, and saves nothing */
} memo;

struct pan_finder {
    pan_machine machine;
    pan_trail trail;
    pan_threads threads;
    uint32_t entry, groups;
    bool has_keep;

    memo *memos; /* each move has one place, and takes it from any other */
    size_t memo_count, misses;
    uint32_t memo_era;
    pan_pool names;
};

static bool build(pan_finder *finder, pan_automata *automata, const pan_source *source)
{
    grammar_tree tree;
    if (!pan_source_parse_simplified(source, automata->arena, &tree)) {
        return false;
    }
    pan_graph_init(&finder->machine.graph, (tree.options & GRAMMAR_UTF) != 0);
    finder->entry = pan_translate_exactly(&finder->machine.graph,
                                          &(pan_charset_origin){&automata->prober, source, &tree});
    finder->groups = tree.captures;
    finder->has_keep = (tree.features & GRAMMAR_HAS_KEEP) != 0;
    finder->threads.longest = (source->flags & PAN_LONGEST) != 0;
    finder->trail.machine = &finder->machine;
    finder->memo_count = FEWEST_MEMOS;
    finder->memos = calloc(FEWEST_MEMOS, sizeof *finder->memos);
    return finder->memos != NULL &&
           pan_machine_start(&finder->machine, automata, &finder->entry, 1, true);
}

pan_finder *pan_finder_new(pan_automata *automata, const pan_source *source)
{
    pan_finder *finder = calloc(1, sizeof *finder);
    if (finder != NULL && !build(finder, automata, source)) {
        pan_finder_free(finder);
        return NULL;
    }
    return finder;
}

void pan_finder_free(pan_finder *finder)
{
    if (finder != NULL) {
        pan_machine_release(&finder->machine);
        pan_trail_release(&finder->trail);
        pan_threads_release(&finder->threads);
        pan_pool_release(&finder->names);
        free(finder->memos);
        free(finder);
    }
}

static void count_bytes(pan_finder *finder)
{
    finder->machine.owner_bytes =
        sizeof *finder - sizeof finder->machine + pan_trail_bytes(&finder->trail) +
        pan_threads_bytes(&finder->threads) + pan_pool_bytes(&finder->names) +
        finder->memo_count * sizeof(memo);
}

pan_find_result pan_finder_next(pan_finder *finder, size_t from, size_t *attempt)
{
    if (!pan_trail_next_start(&finder->trail, from, attempt)) {
        return PAN_FIND_NO_MEMORY;
    }
    return *attempt == SIZE_MAX ? PAN_FIND_NONE : PAN_FIND_FOUND;
}

bool pan_finder_keeps(const pan_finder *finder)
{
    return finder->has_keep;
}

pan_find_result pan_finder_open(pan_finder *finder, const uint8_t *text, size_t length, size_t from)
{
    if (!pan_trail_lay(&finder->trail, text, length, pan_min(from, length))) {
        return PAN_FIND_NO_MEMORY;
    }
    count_bytes(finder);
    for (size_t i = 0; from <= length && i < finder->trail.stretches.count; i++) {
        if (finder->trail.stretches.items[i].has_start) {
            return PAN_FIND_FOUND;
        }
    }
    return PAN_FIND_NONE;
}

static void forget_memos(pan_finder *finder)
{
    memset(finder->memos, 0, finder->memo_count * sizeof *finder->memos);
    finder->memo_era = finder->machine.era;
}

static inline bool reach(pan_finder *finder, size_t offset)
{
    if (!pan_trail_reach(&finder->trail, offset)) {
        return false;
    }
    if (finder->memo_era != finder->machine.era) {
        forget_memos(finder);
    }
    return true;
}

static pan_footprint footprint_at(const pan_finder *finder, size_t offset)
{
    return finder->trail.footprints.items[finder->trail.top - offset];
}

static pan_place place_of(pan_finder *finder, pan_footprint footprint)
{
    uint32_t row = pan_row_around(&finder->machine.states, footprint / 2);
    return pan_machine_place(&finder->machine, row, footprint / 2 - row);
}

/* Only the addition lies between one move and the next. */
static inline memo *memo_for(memo *memos, size_t count, pan_footprint footprint, uint32_t threads)
{
    return &memos[((footprint * 0x9E3779B1U >> 16) + threads) & (count - 1)];
}

static bool take_name(pan_finder *finder, uint32_t name)
{
    pan_thread_list *now = &finder->threads.now;
    size_t steps = finder->machine.graph.steps.count;
    const pan_interned *list = name < steps ? NULL : &finder->names.strings.items[name - steps];
    size_t count = list == NULL ? 1 : list->length / sizeof name;
    now->steps.count = 0;
    if (!pan_reserve(&now->steps, count)) {
        return false;
    }
    memcpy(now->steps.items,
           list == NULL ? (void *)&name : finder->names.bytes.items + list->offset,
           count * sizeof name);
    now->steps.count = count;
    return true;
}

static bool give_name(pan_finder *finder, uint32_t *name)
{
    const pan_thread_list *now = &finder->threads.now;
    if (now->steps.count <= 1) {
        *name = now->steps.count == 0 ? NO_THREADS : now->steps.items[0];
        return true;
    }
    if (!pan_intern(&finder->names, now->steps.items, now->steps.count * sizeof *name, name)) {
        return false;
    }
    *name += (uint32_t)finder->machine.graph.steps.count;
    return true;
}

/* More memos are a gain, not a need. */
static void note_miss(pan_finder *finder)
{
    if (++finder->misses > finder->memo_count / 2 && finder->memo_count < MOST_MEMOS) {
        memo *more = calloc(finder->memo_count * 4, sizeof *more);
        if (more != NULL) {
            free(finder->memos);
            finder->memos = more;
            finder->memo_count *= 4;
        }
        finder->misses = 0;
        count_bytes(finder);
    }
}

static bool move_threads(pan_finder *finder, size_t offset, bool may_end, uint32_t *name)
{
    pan_footprint footprint = footprint_at(finder, offset);
    pan_place place = place_of(finder, footprint);
    place.may_end = may_end;
    memo move = {.footprint = footprint, .threads = *name};
    if (!take_name(finder, *name)) {
        return false;
    }
    bool was_alone = finder->threads.now.steps.count == 1;
    bool renamed = finder->names.bytes.count > MOST_NAME_BYTES;
    if (renamed) {
        pan_pool_release(&finder->names);
        finder->names = (pan_pool){0};
        forget_memos(finder);
    }
    if (!pan_threads_move(&finder->threads, &place, offset) || !give_name(finder, name)) {
        return false;
    }
    move.next = *name;
    move.keeps_slots = was_alone && finder->threads.now.steps.count == 1 && !finder->threads.saved;
    memo *known = memo_for(finder->memos, finder->memo_count, footprint, move.threads);
    if (may_end && !renamed && (known->footprint != footprint || known->threads != move.threads)) {
        *known = move;
        note_miss(finder);
    }
    return true;
}

/* Makes remembered moves from `offset` on, but not the last; returns where they end. */
static size_t take_remembered_moves(const pan_finder *finder, size_t offset, uint32_t *name)
{
    const pan_footprint *footprints = finder->trail.footprints.items;
    bool any_will_do = finder->threads.slot_count == 0;
    uint32_t threads = *name;
    size_t left = finder->trail.top - offset + 1;
    for (; left > 0; left--) {
        pan_footprint footprint = footprints[left - 1];
        if (footprint == 0) {
            continue;
        }
        const memo *move = memo_for(finder->memos, finder->memo_count, footprint, threads);
        if (move->footprint != footprint || move->threads != threads ||
            !(any_will_do || move->keeps_slots)) {
            break;
        }
        if (move->next != threads) {
            /* A branch, so that within a loop of the pattern no move waits for the one before. */
            __asm__ volatile("");
            threads = move->next;
            if (threads == NO_THREADS) {
                break;
            }
        }
    }
    *name = threads;
    return finder->trail.top + 1 - left;
}

/* Makes at least the move at `*offset`, unless it is inside a character. Leaves `*offset` at the
 * next move to make, or when no threads are left, at the end of the match. */
static bool go_on(pan_finder *finder, size_t *offset, uint32_t *name)
{
    if (!reach(finder, *offset)) {
        return false;
    }
    *offset = take_remembered_moves(finder, *offset, name);
    if (*name == NO_THREADS || *offset > finder->trail.top) {
        return true;
    }
    bool moved = move_threads(finder, *offset, true, name);
    *offset += *name != NO_THREADS;
    return moved;
}

static pan_find_result try_attempt(pan_finder *finder, size_t attempt, size_t slot_count)
{
    if (attempt > finder->trail.length || attempt < finder->trail.floor) {
        return PAN_FIND_NONE;
    }
    if (!reach(finder, attempt) ||
        !pan_threads_start(&finder->threads, finder->entry, slot_count, attempt)) {
        return PAN_FIND_NO_MEMORY;
    }
    return footprint_at(finder, attempt) & 1 ? PAN_FIND_FOUND : PAN_FIND_NONE;
}

pan_find_result pan_finder_is_empty(pan_finder *finder, size_t attempt)
{
    pan_find_result result = try_attempt(finder, attempt, 0);
    if (result != PAN_FIND_FOUND) {
        return result;
    }
    pan_footprint footprint = footprint_at(finder, attempt);
    uint32_t name = finder->entry;
    const memo *move = memo_for(finder->memos, finder->memo_count, footprint, name);
    if (move->footprint == footprint && move->threads == name) {
        name = move->next;
    } else if (!move_threads(finder, attempt, true, &name)) {
        return PAN_FIND_NO_MEMORY;
    }
    return name == NO_THREADS ? PAN_FIND_FOUND : PAN_FIND_NONE;
}

static pan_find_result leave_start(pan_finder *finder, size_t attempt, uint32_t *name)
{
    pan_place place = place_of(finder, footprint_at(finder, attempt));
    place.may_end = false;
    if (pan_value_at(&place, finder->entry) == 0) {
        return PAN_FIND_NONE;
    }
    return move_threads(finder, attempt, false, name) ? PAN_FIND_FOUND : PAN_FIND_NO_MEMORY;
}

pan_find_result pan_finder_match(pan_finder *finder, size_t attempt, bool not_empty,
                                 pan_span *spans, size_t count)
{
    size_t saved_spans = pan_min(count, (size_t)finder->groups + 1);
    saved_spans = saved_spans == 1 && !finder->has_keep ? 0 : saved_spans;
    uint32_t name = finder->entry;
    pan_find_result result = try_attempt(finder, attempt, 2 * saved_spans);
    if (result == PAN_FIND_FOUND && not_empty) {
        result = leave_start(finder, attempt, &name);
    }
    if (result != PAN_FIND_FOUND) {
        return result;
    }
    size_t offset = attempt + not_empty;
    while (name != NO_THREADS) {
        if (!go_on(finder, &offset, &name)) {
            return PAN_FIND_NO_MEMORY;
        }
    }
    const size_t *slots = finder->threads.matched.items;
    spans[0] = (pan_span){saved_spans > 0 ? slots[0] : attempt, offset};
    for (size_t i = 1; i < count; i++) {
        spans[i] = i < saved_spans ? (pan_span){slots[2 * i], slots[2 * i + 1]}
                                   : (pan_span){PAN_UNSET, PAN_UNSET};
    }
    return PAN_FIND_FOUND;
}
