/* Collects words and options. */
#include "compile/builder.h"

#include "compile/shapes.h"
#include "kernels/dispatch.h"

#define MAX_SOLVER_EFFORT 1000U

bouma2_status bouma2_builder_new(bouma2_builder **builder)
{
    if (builder == NULL) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    *builder = calloc(1, sizeof **builder);
    if (*builder == NULL) {
        return BOUMA2_ERROR_MEMORY;
    }
    (*builder)->settings = (b2_settings){.kernel = b2_kernel_choose(BOUMA2_KERNEL_AUTO),
                                         .solver_effort = 1,
                                         .state_width = B2_MAX_STATE_WIDTH};
    return BOUMA2_OK;
}

void bouma2_builder_free(bouma2_builder *builder)
{
    if (builder != NULL) {
        b2_words_release(&builder->words);
        free(builder);
    }
}

bouma2_status bouma2_builder_add(bouma2_builder *builder, const void *word, size_t length,
                                 uint32_t id, unsigned flags)
{
    if (builder == NULL || word == NULL || length == 0 || (flags & ~BOUMA2_CASELESS) != 0) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    return b2_words_add(&builder->words, word, NULL, length, id, flags != 0);
}

bouma2_status bouma2_builder_add_masked(bouma2_builder *builder, const void *word,
                                        const void *ignored, size_t length, uint32_t id)
{
    if (builder == NULL || word == NULL || ignored == NULL || length == 0) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    return b2_words_add(&builder->words, word, ignored, length, id, false);
}

static bool apply_word_option(b2_terms *terms, bouma2_word_option option, uint64_t value)
{
    switch (option) {
    case BOUMA2_WORD_MIN_START:
        terms->min_start = value;
        return true;
    case BOUMA2_WORD_MAX_END:
        terms->max_end = value;
        return true;
    case BOUMA2_WORD_ONCE:
        terms->once = value != 0;
        return value <= 1;
    }
    return false;
}

bouma2_status bouma2_builder_set_word(bouma2_builder *builder, bouma2_word_option option,
                                      uint64_t value)
{
    if (builder == NULL || builder->words.count == 0) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    b2_terms *terms = b2_words_last_terms(&builder->words);
    if (terms == NULL) {
        return BOUMA2_ERROR_MEMORY;
    }
    b2_terms changed = *terms;
    if (!apply_word_option(&changed, option, value) || changed.min_start > changed.max_end ||
        changed.max_end - changed.min_start <
            builder->words.list[builder->words.count - 1].length) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    *terms = changed;
    return BOUMA2_OK;
}

static bouma2_status set_kernel(b2_settings *settings, uint64_t name)
{
    if (name > BOUMA2_KERNEL_NEON) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    const b2_kernel *kernel = b2_kernel_choose((bouma2_kernel)name);
    if (kernel == NULL) {
        return BOUMA2_ERROR_KERNEL;
    }
    settings->kernel = kernel;
    return BOUMA2_OK;
}

static bouma2_status set_if(bool valid, uint32_t *setting, uint64_t value)
{
    if (!valid) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    *setting = (uint32_t)value;
    return BOUMA2_OK;
}

bouma2_status bouma2_builder_set(bouma2_builder *builder, bouma2_option option, uint64_t value)
{
    if (builder == NULL) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    b2_settings *settings = &builder->settings;
    switch (option) {
    case BOUMA2_OPTION_KERNEL:
        return set_kernel(settings, value);
    case BOUMA2_OPTION_COST:
        if (value > BOUMA2_COST_CONDITIONAL) {
            break;
        }
        settings->cost = (bouma2_cost)value;
        return BOUMA2_OK;
    case BOUMA2_OPTION_LEFTMOST_LONGEST:
        if (value > 1) {
            break;
        }
        settings->leftmost_longest = value != 0;
        return BOUMA2_OK;
    case BOUMA2_OPTION_MOTIF_WIDTH:
        return set_if(value <= BOUMA2_MAX_MOTIF_WIDTH, &settings->motif_width, value);
    case BOUMA2_OPTION_STRIDE:
        return set_if(value == 0 || b2_is_stride(value), &settings->stride, value);
    case BOUMA2_OPTION_SOLVER_EFFORT:
        return set_if(value <= MAX_SOLVER_EFFORT, &settings->solver_effort, value);
    case BOUMA2_OPTION_STATE_WIDTH:
        return set_if(value >= 1 && value <= B2_MAX_STATE_WIDTH, &settings->state_width, value);
    }
    return BOUMA2_ERROR_ARGUMENT;
}

bouma2_status bouma2_builder_set_stats(bouma2_builder *builder, const bouma2_stats *stats)
{
    if (builder == NULL) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    builder->stats = stats;
    return BOUMA2_OK;
}
