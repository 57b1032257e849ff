#include "expected.h"

#include <stdlib.h>
#include <string.h>

enum {
    PATTERN,
    SPAN_COUNT,
    START,
    END
};

/* Keeps the enabled patterns' hits: all, or the first of each, with or without spans. */
static void select_hits(const panel *judges, const hit_list *hits, bool first_only, bool spans,
                        hit_list *out)
{
    size_t previous = SIZE_MAX;
    for (size_t i = 0; i < hits->count; i += hit_size(hits->words + i)) {
        const size_t *hit = hits->words + i;
        if (!judges->enabled[hit[PATTERN]] || (first_only && hit[PATTERN] == previous)) {
            continue;
        }
        previous = hit[PATTERN];
        hit_list_add_hit(out, spans ? hit : (size_t[]){hit[PATTERN], 0});
    }
}

static bool is_better(const hit_list *hit, const hit_list *best)
{
    if (hit->count == 0 || best->count == 0) {
        return hit->count > 0;
    }
    return hit->words[START] != best->words[START] ? hit->words[START] < best->words[START]
                                                   : hit->words[END] > best->words[END];
}

/* A pattern searches again only once a reported match has passed the start of its own. False if
 * PCRE2 gave up. */
static bool leftmost_longest(const panel *judges, oracle_engine engine, const expectation *known,
                             hit_list *out)
{
    hit_list matching = {0};
    select_hits(judges, &known->matches, true, false, &matching);
    size_t count = matching.count / 2;
    pending_match *pending = zeroed_array(count, sizeof *pending);
    bool answered = true;
    for (size_t from = 0;;) {
        const hit_list *best = &(hit_list){0};
        for (size_t i = 0; i < count; i++) {
            if (from == 0 || (pending[i].hit.count > 0 &&
                              (pending[i].attempt < from || pending[i].hit.words[END] <= from))) {
                answered &= oracle_next_nonempty(judges->oracles[matching.words[2 * i]], engine,
                                                 &known->record, from, &pending[i]);
            }
            best = is_better(&pending[i].hit, best) ? &pending[i].hit : best;
        }
        if (best->count == 0) {
            break;
        }
        hit_list_add_hit(out, best->words);
        from = best->words[END];
    }
    for (size_t i = 0; i < count; i++) {
        hit_list_free(&pending[i].hit);
    }
    free(pending);
    hit_list_free(&matching);
    return answered;
}

static bool is_one_of(const hit_list *reported, const hit_list *choices)
{
    for (size_t i = 0; i < choices->count; i += hit_size(choices->words + i)) {
        hit_list choice = {choices->words + i, hit_size(choices->words + i), 0};
        if (hit_list_equal(reported, &choice)) {
            return true;
        }
    }
    return false;
}

static bool wants_only_the_first(question asked)
{
    return asked.mode == PAN_MODE_FIRST || asked.mode == PAN_MODE_CLASSIFY ||
           asked.action == PAN_NEXT_RECORD;
}

static bool is_right(const panel *judges, const expectation *known, question asked,
                     const hit_list *reported, hit_list *wanted)
{
    bool any_one = asked.mode == PAN_MODE_ANY;
    wanted->count = 0;
    if (asked.mode == PAN_MODE_LEFTMOST_LONGEST) {
        leftmost_longest(judges, ORACLE_INTERPRETER, known, wanted);
        any_one = wanted->count == 0;
    }
    if (wanted->count == 0) {
        bool spans = asked.mode >= PAN_MODE_ALL;
        select_hits(judges, &known->matches, !spans || asked.action == PAN_NEXT_PATTERN, spans,
                    wanted);
    }
    if (any_one && wanted->count > 0) {
        return is_one_of(reported, wanted);
    }
    if (wanted->count > 0 && wants_only_the_first(asked)) {
        wanted->count = hit_size(wanted->words);
    }
    return hit_list_equal(reported, wanted);
}

static bool engines_differ(oracle *judge, const reading *record)
{
    hit_list first = {0};
    hit_list other = {0};
    bool differ = !oracle_all_matches(judge, ORACLE_INTERPRETER, record, &first);
    for (oracle_engine engine = ORACLE_JIT; engine < ORACLE_ENGINES; engine++) {
        other.count = 0;
        differ |= !oracle_all_matches(judge, engine, record, &other);
        differ |= !hit_list_equal(&first, &other);
    }
    hit_list_free(&first);
    hit_list_free(&other);
    return differ;
}

static bool engines_differ_on_longest(const panel *judges, const expectation *known)
{
    hit_list first = {0};
    hit_list other = {0};
    bool differ = !leftmost_longest(judges, ORACLE_INTERPRETER, known, &first);
    for (oracle_engine engine = ORACLE_JIT; engine < ORACLE_ENGINES; engine++) {
        other.count = 0;
        differ |= !leftmost_longest(judges, engine, known, &other);
        differ |= !hit_list_equal(&first, &other);
    }
    hit_list_free(&first);
    hit_list_free(&other);
    return differ;
}

/* Where patterns are reported independently, the undisputed ones must still be right. */
static bool is_disputed(const panel *judges, const expectation *known, question asked,
                        const hit_list *reported)
{
    panel agreed = *judges;
    agreed.enabled = zeroed_array(judges->count, sizeof(bool));
    bool disputed = false;
    for (size_t i = 0; i < judges->count; i++) {
        bool differ = judges->enabled[i] && engines_differ(judges->oracles[i], &known->record);
        agreed.enabled[i] = judges->enabled[i] && !differ;
        disputed |= differ;
    }
    if (asked.mode == PAN_MODE_LEFTMOST_LONGEST) {
        disputed |= engines_differ_on_longest(judges, known);
    } else if (disputed && asked.mode != PAN_MODE_ANY && !wants_only_the_first(asked)) {
        hit_list rest = {0};
        hit_list wanted = {0};
        select_hits(&agreed, reported, false, true, &rest);
        disputed = is_right(&agreed, known, asked, &rest, &wanted);
        hit_list_free(&rest);
        hit_list_free(&wanted);
    }
    free(agreed.enabled);
    return disputed;
}

verdict judge_hits(const panel *judges, const expectation *known, question asked,
                   const hit_list *reported, hit_list *wanted)
{
    if (is_right(judges, known, asked, reported, wanted)) {
        return VERDICT_RIGHT;
    }
    return is_disputed(judges, known, asked, reported) ? VERDICT_DISPUTED : VERDICT_WRONG;
}

verdict judge_the_rest(const panel *judges, const expectation *known, question asked,
                       const hit_list *reported, const hit_list *abandoned)
{
    /* There, what a pattern matched before it was abandoned has displaced other matches. */
    if (asked.mode == PAN_MODE_LEFTMOST_LONGEST) {
        return VERDICT_RIGHT;
    }
    panel others = *judges;
    others.enabled = zeroed_array(judges->count, sizeof(bool));
    memcpy(others.enabled, judges->enabled, judges->count * sizeof(bool));
    for (size_t i = 0; i < abandoned->count; i += hit_size(abandoned->words + i)) {
        others.enabled[abandoned->words[i]] = false;
    }
    hit_list rest = {0};
    hit_list wanted = {0};
    select_hits(&others, reported, false, true, &rest);
    verdict outcome = judge_hits(&others, known, asked, &rest, &wanted);
    hit_list_free(&rest);
    hit_list_free(&wanted);
    free(others.enabled);
    return outcome;
}
