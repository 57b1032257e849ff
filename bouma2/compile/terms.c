#include "compile/terms.h"

/* Packet rules mostly bound a word within a header. A later bound would cost short input one more
 * tier, and spare it nothing. */
#define EARLY_END 128U

bool b2_is_early(const b2_words *words, const b2_word *first)
{
    bool early = words->terms != NULL;
    for (const b2_word *word = first; early && word <= first + b2_twin_count(first); word++) {
        early = words->terms[word->id].max_end <= EARLY_END;
    }
    return early;
}

/* The least shift, up to the greatest lead, at which the word may overlap itself; 0 for none. */
static uint8_t period_of(const b2_words *words, const b2_word *word)
{
    const uint8_t *text = words->text + word->text;
    for (size_t shift = 1; shift < word->length && shift <= B2_MAX_LEAD; shift++) {
        size_t at = shift;
        while (at < word->length && ((text[at] ^ text[at - shift]) & ~words->fold) == 0) {
            at++;
        }
        if (at == word->length) {
            return (uint8_t)shift;
        }
    }
    return 0;
}

void b2_assign_source(bouma2_matcher *matcher, const b2_word *first, size_t source)
{
    const b2_words *words = &matcher->words;
    b2_extent *extent = &matcher->extents[source];
    for (size_t i = 0; words->terms != NULL && i <= b2_twin_count(first); i++) {
        b2_terms *terms = &words->terms[first[i].id];
        matcher->has_bounds |= terms->min_start != 0 || terms->max_end != UINT64_MAX;
        matcher->has_once |= terms->once;
        terms->source = (uint8_t)source;
        terms->period = terms->once && source != B2_RUN_SOURCE ? period_of(words, first) : 0;
        if (extent->words++ == 0 || terms->min_start < extent->min_start) {
            extent->min_start = terms->min_start;
        }
        extent->max_end = terms->max_end > extent->max_end ? terms->max_end : extent->max_end;
    }
}
