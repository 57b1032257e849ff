/* From words to a matcher: arrange them, plan the tiers, and build each. */
#include "compile/arrange.h"
#include "compile/builder.h"
#include "compile/tier.h"

/* Lists the words of these lengths that stand for their twins, and returns their number. */
static size_t list_words(const bouma2_matcher *matcher, size_t shortest, size_t longest,
                         uint32_t *indexes)
{
    const b2_word *list = matcher->words.list;
    size_t count = 0;
    for (uint32_t i = 0; i < matcher->run_words[0]; i += list[i].twins + 1) {
        if (list[i].length >= shortest && list[i].length <= longest) {
            indexes[count++] = i;
        }
    }
    return count;
}

static bool build_tiers(bouma2_matcher *matcher, const bouma2_stats *stats)
{
    b2_model model;
    uint32_t *indexes = b2_array(matcher->words.count, sizeof *indexes);
    b2_shape shapes[B2_MAX_TIERS];
    size_t shape_count = 0;
    bool built = b2_model_init(&model, &matcher->words, stats) && indexes != NULL &&
                 b2_choose_shapes(&model, &matcher->settings, indexes,
                                  list_words(matcher, 1, SIZE_MAX, indexes), shapes, &shape_count);
    for (size_t i = 0; built && i < shape_count; i++) {
        size_t count = list_words(matcher, shapes[i].shortest, shapes[i].longest, indexes);
        b2_tier_words tier = {&model, &matcher->settings, shapes[i], indexes, count};
        built = b2_build_tier(&tier, matcher);
    }
    b2_model_release(&model);
    free(indexes);
    return built;
}

/* If that fails, the array stays as large as it was. */
static void *shrink(void *items, size_t *capacity, size_t count, size_t item_size)
{
    void *smaller = count != 0 ? realloc(items, count * item_size) : NULL;
    if (smaller == NULL) {
        return items;
    }
    *capacity = count;
    return smaller;
}

static bouma2_status build(const b2_words *words, const b2_settings *settings,
                           const bouma2_stats *stats, bouma2_matcher **matcher)
{
    bouma2_matcher *made = calloc(1, sizeof *made);
    if (made == NULL) {
        return BOUMA2_ERROR_MEMORY;
    }
    made->settings = *settings;
    if (!b2_arrange_words(words, made) || !build_tiers(made, stats)) {
        bouma2_matcher_free(made);
        return BOUMA2_ERROR_MEMORY;
    }
    b2_tries *tries = &made->tries;
    tries->states =
        shrink(tries->states, &tries->state_capacity, tries->state_count, sizeof *tries->states);
    tries->edges =
        shrink(tries->edges, &tries->edge_capacity, tries->edge_count, sizeof *tries->edges);
    *matcher = made;
    return BOUMA2_OK;
}

bouma2_status bouma2_build(const bouma2_builder *builder, bouma2_matcher **matcher)
{
    if (matcher == NULL) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    *matcher = NULL;
    return builder != NULL ? build(&builder->words, &builder->settings, builder->stats, matcher)
                           : BOUMA2_ERROR_ARGUMENT;
}

bouma2_status bouma2_retune(const bouma2_matcher *matcher, const bouma2_stats *stats,
                            bouma2_matcher **tuned)
{
    if (tuned == NULL) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    *tuned = NULL;
    return matcher != NULL ? build(&matcher->words, &matcher->settings, stats, tuned)
                           : BOUMA2_ERROR_ARGUMENT;
}

void bouma2_matcher_free(bouma2_matcher *matcher)
{
    if (matcher == NULL) {
        return;
    }
    for (size_t i = 0; i < matcher->tier_count; i++) {
        free(matcher->tiers[i].map.cells);
        free(matcher->tiers[i].slots);
        free(matcher->tiers[i].contours);
    }
    free(matcher->tries.states);
    free(matcher->tries.edges);
    free(matcher->motifs);
    b2_words_release(&matcher->words);
    free(matcher);
}
