/* The backtracker goes first, as it costs next to nothing to start and has a budget for each
 * record. PCRE2 is quicker on intricate patterns, but can take quadratic time or worse. So it gets
 * a regular pattern only where the record or each attempt is short, and with a budget. The automata
 * take the rest, and whatever runs over. */
#include "match/searcher.h"

#include <stdlib.h>

#include "base/hash.h"
#include "match/literal.h"
#include "outline/habits.h"

void pan_searcher_release(pan_searcher *searcher)
{
    pan_backtracker_release(&searcher->backtracker);
    pan_confirmer_release(&searcher->confirmer);
    pan_repair_release(&searcher->valid.repair);
    free(searcher->alphabets);
    free(searcher->spans.items);
}

size_t pan_searcher_bytes(const pan_searcher *searcher)
{
    const pan_repair *repair = &searcher->valid.repair;
    return pan_backtracker_bytes(&searcher->backtracker) +
           pan_confirmer_bytes(&searcher->confirmer) + pan_array_bytes(&searcher->spans) +
           (searcher->alphabets != NULL ? searcher->catalog->patterns.count * sizeof(pan_nibbles)
                                        : 0) +
           repair->text.capacity + pan_array_bytes(&repair->milestones);
}

static bool needs_automata(pan_searcher *searcher, const pan_search *search)
{
    unsigned traits = pan_pattern_sought(searcher, search)->traits;
    return (traits & PAN_TRAIT_REGULAR) &&
           ((traits & (PAN_TRAIT_LONGEST | PAN_TRAIT_BRANCHY)) ||
            (pan_record_length(searcher->record) - search->where.least > PAN_SHORT_RECORD &&
             !(traits & PAN_TRAIT_BRIEF) && search->range == 0) ||
            pan_confirmer_declines(&searcher->confirmer, search->pattern) ||
            (searcher->shuffle != 0 && pan_random(&searcher->shuffle) % 2 == 0));
}

static const pan_nibbles *alphabet_of(pan_searcher *searcher, uint32_t number)
{
    static const pan_nibbles unknown = {0};
    const pan_catalog *catalog = searcher->catalog;
    if (searcher->alphabets == NULL) {
        searcher->alphabets = calloc(catalog->patterns.count, sizeof *searcher->alphabets);
    }
    pan_nibbles *alphabet = searcher->alphabets != NULL ? &searcher->alphabets[number] : NULL;
    if (alphabet != NULL && memcmp(alphabet, &unknown, sizeof unknown) == 0) {
        *alphabet = pan_alphabet_of(&catalog->outlines, catalog->patterns.items[number].first);
    }
    return alphabet;
}

/* A match holds only bytes that its outline names, so none starts before the last other byte. */
static bool narrow(pan_searcher *searcher, const pan_pattern *pattern, pan_search *search)
{
    pan_whereabouts *where = &search->where;
    if ((pattern->traits & (PAN_TRAIT_MOVABLE | PAN_TRAIT_LOOKS_BEHIND)) != PAN_TRAIT_MOVABLE) {
        where->last = SIZE_MAX;
    }
    if (where->inside <= where->least ||
        (pattern->traits & (PAN_TRAIT_REGULAR | PAN_TRAIT_WORD | PAN_TRAIT_ANCHORED)) !=
            PAN_TRAIT_REGULAR) {
        return true;
    }
    const pan_nibbles *alphabet = alphabet_of(searcher, search->pattern);
    if (alphabet != NULL) {
        const pan_record *record = searcher->record;
        where->least = where->inside - searcher->kernel->members_before(
                                           record->begin + where->inside, record->floor,
                                           where->inside - where->least, alphabet);
    }
    return alphabet != NULL;
}

void pan_leave_backtracker(pan_searcher *searcher, pan_search *search)
{
    search->engine = needs_automata(searcher, search) ? PAN_BY_FINDER : PAN_BY_PCRE2;
}

/* Sets the search's `program`, to NULL if none suits. Like the next, false if memory runs out. */
static bool find_program(pan_searcher *searcher, pan_search *search)
{
    const pan_pattern *pattern = pan_pattern_sought(searcher, search);
    search->program = NULL;
    if (search->range != 0 || (pattern->traits & (PAN_TRAIT_LONGEST | PAN_TRAIT_BRANCHY)) ||
        !pan_has_margins(searcher->record) ||
        (searcher->shuffle != 0 && pan_random(&searcher->shuffle) % 3 != 0)) {
        return true;
    }
    bool utf = (pattern->traits & PAN_TRAIT_UTF) != 0;
    pan_subject text;
    if (utf && !pan_make_valid(&searcher->valid, searcher->record, &text)) {
        return false;
    }
    return (utf && searcher->valid.kind == PAN_TEXT_REPAIRED) ||
           pan_program_for(&searcher->backtracker, search->pattern, search->wants_spans,
                           utf && searcher->valid.kind != PAN_TEXT_ASCII, &search->program);
}

static bool choose_engine(pan_searcher *searcher, pan_search *search)
{
    const pan_pattern *pattern = pan_pattern_sought(searcher, search);
    if (!find_program(searcher, search)) {
        return false;
    }
    if (search->program == NULL) {
        pan_leave_backtracker(searcher, search);
        return true;
    }
    search->engine = PAN_BY_BACKTRACKER;
    search->where.last = pattern->traits & PAN_TRAIT_ANCHORED ? 0 : search->where.last;
    search->budget = pan_budget_for(&searcher->backtracker, search->pattern, search->program,
                                    pan_record_length(searcher->record));
    if (searcher->shuffle != 0 && pan_random(&searcher->shuffle) % 4 == 0) {
        search->budget = (int64_t)(pan_random(&searcher->shuffle) % search->program->program.size);
    }
    return pan_reserve(&searcher->spans, pan_span_count(searcher, search));
}

bool pan_begin_search(pan_searcher *searcher, pan_search *search)
{
    const pan_pattern *pattern = pan_pattern_sought(searcher, search);
    pan_source source = pan_source_of(searcher->catalog, pattern);
    bool unusual = (searcher->record->unusual & pattern->traits) != 0;
    bool bytewise = (source.flags & PAN_LITERAL) && !unusual && pan_is_bytewise(&source);
    if (bytewise && pan_has_wide_edges(&source)) {
        pan_subject text;
        if (!pan_make_valid(&searcher->valid, searcher->record, &text)) {
            return false;
        }
        bytewise = searcher->valid.kind == PAN_TEXT_ASCII;
    }
    if (unusual) {
        search->where = PAN_ANYWHERE;
        search->range = 0;
    }
    pan_whereabouts *where = &search->where;
    if (bytewise) {
        where->least = pan_max(where->least, where->inside - pan_min(where->inside, source.length));
    } else if (!narrow(searcher, pattern, search)) {
        return false;
    }
    search->finder = NULL;
    search->wasted = 0;
    search->run = searcher->runs++;
    search->engine = PAN_BY_COMPARING;
    return bytewise || choose_engine(searcher, search);
}
