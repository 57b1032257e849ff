/* From words to a matcher: arrange them, plan the tiers, and build each. */
#include "compile/arrange.h"
#include "compile/builder.h"
#include "compile/terms.h"
#include "compile/tier.h"

static bool fill_tiers(bouma2_matcher *matcher, const b2_model *model, bool early, uint8_t *lengths,
                       uint32_t *indexes)
{
    /* The first of each group of twins stands for them all. */
    const b2_word *list = matcher->words.list;
    for (size_t i = 0; i < matcher->run_words[0]; i += b2_twin_count(&list[i]) + 1) {
        lengths[i] = b2_is_early(&matcher->words, &list[i]) == early
                         ? (uint8_t)b2_usable_length(model, &matcher->settings, &list[i])
                         : 0;
    }
    b2_shape shapes[B2_MAX_FULL_TIERS];
    size_t shape_count = 0;
    bool built =
        b2_choose_shapes(model, &matcher->settings, lengths,
                         early ? B2_MAX_EARLY_TIERS : B2_MAX_FULL_TIERS, shapes, &shape_count);
    for (const b2_shape *shape = shapes; built && shape != shapes + shape_count; shape++) {
        b2_tier_words tier = {model, &matcher->settings, *shape, indexes, 0};
        for (uint32_t i = 0; i < matcher->words.count; i++) {
            if (lengths[i] >= shape->shortest && lengths[i] <= shape->longest) {
                indexes[tier.count++] = i;
                b2_assign_source(matcher, &list[i], matcher->tier_count);
            }
        }
        built = b2_build_tier(&tier, matcher);
    }
    return built;
}

static bool build_tiers(bouma2_matcher *matcher, const bouma2_stats *stats)
{
    b2_model model;
    uint8_t *lengths = b2_array(matcher->words.count, sizeof *lengths);
    uint32_t *indexes = b2_array(matcher->words.count, sizeof *indexes);
    bool built =
        b2_model_init(&model, &matcher->words, stats) && lengths != NULL && indexes != NULL &&
        fill_tiers(matcher, &model, false, lengths, indexes) &&
        (matcher->words.terms == NULL || fill_tiers(matcher, &model, true, lengths, indexes));
    for (size_t i = matcher->run_words[0]; i < matcher->words.count; i++) {
        b2_assign_source(matcher, &matcher->words.list[i], B2_RUN_SOURCE);
    }
    b2_model_release(&model);
    free(lengths);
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
        free(matcher->tiers[i].map.sieve);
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
