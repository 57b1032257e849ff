#include "harness.h"

#include "support/check.h"

pan_source source_of(const char *pattern, unsigned flags)
{
    return (pan_source){
        .text = (const uint8_t *)pattern, .length = strlen(pattern), .flags = flags};
}

pan_source source_of_case(pattern_case *given)
{
    given->flags &= ~PAN_ASCII_CASE; /* the study spells it out before any automaton is made */
    if (given->flags & PAN_UTF8) {
        reading repaired = reading_of(&given->pattern, false);
        text_clear(&given->pattern);
        text_add(&given->pattern, repaired.utf8.bytes, repaired.utf8.length);
        reading_free(&repaired);
    }
    return (pan_source){.text = (const uint8_t *)given->pattern.bytes,
                        .length = given->pattern.length,
                        .flags = given->flags & ~(given->flags & PAN_LITERAL ? PAN_EXTENDED : 0)};
}

pattern_facts facts_about(const pan_source *source)
{
    grammar_arena *arena = grammar_arena_new();
    grammar_tree tree;
    require(arena != NULL && pan_source_parse(source, arena, &tree));
    pattern_facts facts = {pan_regularity_of(&tree),           tree.captures + 1,
                           tree.features & GRAMMAR_HAS_ATOMIC, tree.features & GRAMMAR_HAS_KEEP,
                           tree.options & GRAMMAR_UTF,         tree.body > 0};
    grammar_arena_free(arena);
    return facts;
}

match_loop open_loop(pan_finder *finder, size_t spans, const char *subject, size_t length)
{
    pan_find_result opened = pan_finder_open(finder, (const uint8_t *)subject, length, 0);
    size_t first = 0;
    assert_int_equal(pan_finder_next(finder, 0, &first), opened);
    return (match_loop){.finder = finder, .spans = spans, .ended = opened != PAN_FIND_FOUND};
}

bool next_match(match_loop *loop)
{
    pan_span *spans = zeroed_array(loop->spans, sizeof *spans);
    size_t attempt = loop->from;
    bool found =
        !loop->ended && loop->after_empty &&
        pan_finder_match(loop->finder, attempt, true, spans, loop->spans) == PAN_FIND_FOUND;
    if (!found && !loop->ended &&
        pan_finder_next(loop->finder, attempt + loop->after_empty, &attempt) == PAN_FIND_FOUND) {
        bool empty = pan_finder_is_empty(loop->finder, attempt) == PAN_FIND_FOUND;
        assert_int_equal(pan_finder_match(loop->finder, attempt, false, spans, loop->spans),
                         PAN_FIND_FOUND);
        assert_int_equal(empty, spans[0].end == attempt);
        found = true;
    }
    if (found) {
        hit_list_add(&loop->hits, 0, spans, loop->spans);
        loop->from = spans[0].end;
        loop->after_empty = spans[0].start == spans[0].end;
    }
    free(spans);
    loop->ended = !found;
    return found;
}

void print_case(const pan_source *source, const text *subject)
{
    print_quoted(stderr, source->text, source->length);
    fputs(" with ", stderr);
    print_flags(stderr, source->flags);
    fputs(" on ", stderr);
    print_quoted(stderr, subject->bytes, subject->length);
    fputs("\n", stderr);
}

static void add_tangle(text *pattern, random_source *random, unsigned depth)
{
    static const char *const atoms[] = {"a",   "b",   "[ab]", ".",      "",       "\\b", "^",
                                        "$",   "\\K", "\\R",  "(?!a)",  "(?<=b)", "\\n", "\\B",
                                        "\\z", "a",   "b",    "(?=ab)", "(?<=ab)"};
    static const char *const openings[] = {"(", "(", "(?:", "(?>", "(?m:", "(?|"};
    static const char *const counts[] = {"*", "+", "?", "{2}", "{0,2}", "{2,}", "{1,4}", "{0}"};
    static const char *const greeds[] = {"", "", "?", "+"};
    for (size_t items = random_between(random, 1, 3); items > 0; items--) {
        text_add_string(pattern, openings[random_below(random, COUNT_OF(openings))]);
        if (depth > 0 && random_below(random, 2)) {
            add_tangle(pattern, random, depth - 1);
        } else {
            text_add_string(pattern, atoms[random_below(random, COUNT_OF(atoms))]);
        }
        text_add_string(pattern, ")");
        if (random_below(random, 3)) {
            text_add_string(pattern, counts[random_below(random, COUNT_OF(counts))]);
            text_add_string(pattern, greeds[random_below(random, COUNT_OF(greeds))]);
        }
        text_add_string(pattern, items > 1 && random_below(random, 3) == 0 ? "|" : "");
    }
}

pattern_case *add_tangled_case(case_list *list, random_source *random)
{
    pattern_case *tangle = case_list_add(list, "", 0, 0);
    add_tangle(&tangle->pattern, random, (unsigned)random_between(random, 1, 2));
    for (size_t length = 0; length < 7; length++) {
        text *subject = text_list_add(&tangle->subjects);
        text_clear(subject);
        while (subject->length < length) {
            text_add(subject, &"aaabbb \r\n"[random_below(random, 9)], 1);
        }
    }
    return tangle;
}
