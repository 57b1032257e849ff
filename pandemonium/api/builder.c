/* A builder fills a draft of the set. Each pattern is outlined as it is added, and pan_build then
 * routes them all. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/utf8.h"
#include "set.h"

#define KNOWN_FLAGS (2 * PAN_LONGEST - 1)

enum {
    DEFAULT_MATCH_LIMIT = 10000000,
    DEFAULT_MEMORY_LIMIT = 256 << 20,
    /* Words get outlines, and so a choice of route, while the set is small or they are short. */
    OUTLINED_WORDS = 32,
    SHORTEST_BARE_WORD = 4,
    SAMPLE_PIECE = 1024
};

struct pan_builder {
    pan_options options;
    pan_bytes sample;
    pan_set *draft; /* NULL until it is needed */
    pan_study study;
    pan_folds folds;
    pan_repair repair;
};

pan_status pan_builder_new(pan_builder **builder)
{
    if (builder == NULL) {
        return PAN_ERROR_ARGUMENT;
    }
    *builder = calloc(1, sizeof **builder);
    if (*builder == NULL) {
        return PAN_ERROR_MEMORY;
    }
    (*builder)->options = (pan_options){.separator = '\n',
                                        .crlf = true,
                                        .jit = true,
                                        .match_limit = DEFAULT_MATCH_LIMIT,
                                        .memory_limit = DEFAULT_MEMORY_LIMIT};
    return PAN_OK;
}

void pan_builder_free(pan_builder *builder)
{
    if (builder != NULL) {
        free(builder->sample.items);
        pan_set_free(builder->draft);
        pan_study_release(&builder->study);
        pan_folds_release(&builder->folds);
        pan_repair_release(&builder->repair);
        free(builder);
    }
}

pan_status pan_builder_set(pan_builder *builder, pan_option option, uint64_t value)
{
    static const uint64_t highest[] = {[PAN_OPTION_SEPARATOR] = UINT8_MAX,
                                       [PAN_OPTION_CRLF] = 1,
                                       [PAN_OPTION_MATCH_LIMIT] = UINT32_MAX,
                                       [PAN_OPTION_MEMORY_LIMIT] = SIZE_MAX,
                                       [PAN_OPTION_JIT] = 1,
                                       [PAN_OPTION_KERNEL] = PAN_KERNEL_NEON,
                                       [PAN_OPTION_SHUFFLE] = UINT64_MAX};
    if (builder == NULL || (size_t)option >= sizeof highest / sizeof *highest ||
        value > highest[option]) {
        return PAN_ERROR_ARGUMENT;
    }
    pan_options *options = &builder->options;
    switch (option) {
    case PAN_OPTION_SEPARATOR:
        options->separator = (uint8_t)value;
        break;
    case PAN_OPTION_CRLF:
        options->crlf = value != 0;
        break;
    case PAN_OPTION_MATCH_LIMIT:
        options->match_limit = (uint32_t)value;
        break;
    case PAN_OPTION_MEMORY_LIMIT:
        options->memory_limit = (size_t)value;
        break;
    case PAN_OPTION_JIT:
        options->jit = value != 0;
        break;
    case PAN_OPTION_KERNEL:
        if (pan_find_kernel((pan_kernel)value) == NULL) {
            return PAN_ERROR_KERNEL;
        }
        options->kernel = (pan_kernel)value;
        break;
    case PAN_OPTION_SHUFFLE:
        options->shuffle = value;
        break;
    }
    return PAN_OK;
}

pan_status pan_builder_sample(pan_builder *builder, const void *sample, size_t length)
{
    if (builder == NULL || (sample == NULL && length > 0)) {
        return PAN_ERROR_ARGUMENT;
    }
    /* Of a long sample, evenly spread pieces are kept. */
    size_t stride = pan_max(SAMPLE_PIECE, length / (PAN_MAX_SAMPLE / SAMPLE_PIECE));
    pan_bytes kept = {0};
    for (size_t at = 0; at < length; at += stride) {
        if (!pan_append(&kept, (const uint8_t *)sample + at, pan_min(SAMPLE_PIECE, length - at))) {
            free(kept.items);
            return PAN_ERROR_MEMORY;
        }
    }
    free(builder->sample.items);
    builder->sample = kept;
    return PAN_OK;
}

static bool open_draft(pan_builder *builder)
{
    if (builder->draft == NULL) {
        builder->draft = calloc(1, sizeof *builder->draft);
    }
    return builder->draft != NULL && pan_outlines_open(&builder->draft->outlines) &&
           pan_reserve(&builder->draft->sources, 1);
}

static bool has_syntax(const pan_source *source)
{
    static const bool special[UINT8_MAX + 1] = {
        ['\\'] = true, ['^'] = true, ['$'] = true, ['.'] = true, ['['] = true, ['|'] = true,
        ['('] = true,  [')'] = true, ['?'] = true, ['*'] = true, ['+'] = true, ['{'] = true};
    bool found = (source->flags & PAN_EXTENDED) != 0;
    for (size_t i = 0; !found && i < source->length; i++) {
        found = special[source->text[i]];
    }
    return found;
}

static bool is_bare_word(const pan_set *set, const pan_source *source)
{
    return (source->flags & (PAN_LITERAL | PAN_ASCII_CASE)) == PAN_LITERAL && set->patterns.count >= OUTLINED_WORDS &&
           source->length >= SHORTEST_BARE_WORD &&
           (!(source->flags & (PAN_UTF8 | PAN_UCP)) ||
            pan_ascii_prefix(source->text, source->length) == source->length);
}

static bool has_k_or_s(const pan_source *source)
{
    bool found = false;
    for (size_t i = 0; i < source->length; i++) {
        found |= (source->text[i] | PAN_CASE_BIT) == 'k' || (source->text[i] | PAN_CASE_BIT) == 's';
    }
    return found;
}

static pan_status describe_word(pan_set *set, const pan_source *source, pan_pattern *pattern)
{
    bool utf = (source->flags & PAN_UTF8) != 0;
    bool fragile = utf && (source->flags & PAN_CASELESS) && has_k_or_s(source);
    bool sees_cr = memchr(source->text, '\r', source->length) != NULL;
    pattern->traits =
        (uint16_t)(PAN_TRAIT_WORD | PAN_TRAIT_EXACT | PAN_TRAIT_MOVABLE | PAN_TRAIT_REGULAR |
                   (utf ? PAN_TRAIT_UTF : 0U) | (fragile ? PAN_TRAIT_RARE_CASES : 0U) |
                   (sees_cr ? PAN_TRAIT_SEES_CR : 0U));
    pattern->min_length = pattern->source_length;
    bool noted =
        !fragile || (pan_add_rare_case(&set->outlines, (pan_rare_case){PAN_KELVIN_SIGN, 'K'}) &&
                     pan_add_rare_case(&set->outlines, (pan_rare_case){PAN_LONG_S, 'S'}));
    return noted ? PAN_OK : PAN_ERROR_MEMORY;
}

static bool keep_groups(pan_set *set, const pan_study *study, pan_pattern *pattern)
{
    uint32_t texts = (uint32_t)set->sources.count;
    pattern->groups = (uint16_t)study->groups;
    pattern->names = (uint32_t)set->names.count;
    pattern->name_count = (uint16_t)study->names.count;
    bool done = pan_append(&set->sources, study->name_texts.items, study->name_texts.count);
    for (size_t i = 0; done && i < study->names.count; i++) {
        pan_group named = {study->names.items[i].group, texts + study->names.items[i].text};
        done = pan_push(&set->names, named);
    }
    return done;
}

/* `source` becomes the one to keep. */
static pan_status outline(pan_builder *builder, pan_source *source, pan_pattern *pattern,
                          pan_error *error)
{
    pan_set *set = builder->draft;
    pan_status status = pan_study_source(&builder->study, source, error);
    if (status != PAN_OK) {
        return status;
    }
    *source = builder->study.source;
    pattern->flags = (uint16_t)source->flags;
    pattern->source_length = (uint32_t)source->length;
    if (!keep_groups(set, &builder->study, pattern) ||
        !pan_lower(&set->outlines, &builder->folds, &builder->study.tree, pattern)) {
        return PAN_ERROR_MEMORY;
    }
    pan_choose_queries(&set->outlines, pattern);
    return PAN_OK;
}

static pan_status add_source(pan_builder *builder, pan_source source, uint32_t id, pan_error *error)
{
    pan_set *set = builder->draft;
    if ((source.flags & PAN_LITERAL) || !has_syntax(&source)) {
        source.flags = (source.flags | PAN_LITERAL) & ~PAN_EXTENDED;
    }
    pan_pattern pattern = {
        .id = id, .flags = (uint16_t)source.flags, .source_length = (uint32_t)source.length};
    pan_status status = is_bare_word(set, &source) ? describe_word(set, &source, &pattern)
                                                   : outline(builder, &source, &pattern, error);
    if (status != PAN_OK) {
        return status;
    }
    pattern.source = (uint32_t)set->sources.count;
    if (!pan_append(&set->sources, source.text, source.length) ||
        !pan_push(&set->patterns, pattern)) {
        return PAN_ERROR_MEMORY;
    }
    set->bare_words += (pattern.traits & PAN_TRAIT_WORD) != 0;
    return PAN_OK;
}

static pan_status refuse(pan_error *error, const char *what, unsigned limit)
{
    (void)snprintf(error->reason, sizeof error->reason, "past the limit of %u %s", limit, what);
    return PAN_ERROR_LIMIT;
}

static pan_status add(pan_builder *builder, pan_source source, uint32_t id, pan_error *error)
{
    if (source.length > PAN_MAX_PATTERN_LENGTH) {
        error->offset = PAN_MAX_PATTERN_LENGTH;
        return refuse(error, "bytes in a pattern", PAN_MAX_PATTERN_LENGTH);
    }
    if (!open_draft(builder)) {
        return PAN_ERROR_MEMORY;
    }
    if (builder->draft->patterns.count == PAN_MAX_PATTERNS) {
        return refuse(error, "patterns", PAN_MAX_PATTERNS);
    }
    if (builder->draft->sources.count + source.length > PAN_MAX_TOTAL_LENGTH) {
        return refuse(error, "bytes in all patterns", PAN_MAX_TOTAL_LENGTH);
    }
    if (!(source.flags & PAN_UTF8) ||
        pan_utf8_valid_prefix(source.text, source.length) == source.length) {
        return add_source(builder, source, id, error);
    }
    pan_repair *repair = &builder->repair;
    if (!pan_repair_text(repair, source.text, source.length)) {
        return PAN_ERROR_MEMORY;
    }
    pan_source repaired = {repair->text.items, repair->text.count, source.flags};
    pan_status status = add_source(builder, repaired, id, error);
    error->offset = pan_original_offset(repair, error->offset);
    return status;
}

pan_status pan_builder_add(pan_builder *builder, const char *pattern, size_t length, uint32_t id,
                           unsigned flags, pan_error *error)
{
    pan_error unwanted;
    error = error != NULL ? error : &unwanted;
    error->offset = 0;
    error->code = 0;
    error->reason[0] = '\0';
    pan_status status = PAN_ERROR_ARGUMENT;
    if (builder != NULL && (pattern != NULL || length == 0) && (flags & ~KNOWN_FLAGS) == 0) {
        pan_source source = {(const uint8_t *)(pattern != NULL ? pattern : ""), length, flags};
        status = add(builder, source, id, error);
    }
    if (status != PAN_OK && error->reason[0] == '\0') {
        (void)snprintf(error->reason, sizeof error->reason, "%s", pan_status_text(status));
    }
    return status;
}

pan_status pan_builder_merge(pan_builder *builder, pan_builder *other)
{
    if (builder == NULL || other == NULL || builder == other) {
        return PAN_ERROR_ARGUMENT;
    }
    if (!open_draft(builder) || !open_draft(other)) {
        return PAN_ERROR_MEMORY;
    }
    pan_status status = pan_merge_drafts(builder->draft, other->draft);
    if (status == PAN_OK) {
        pan_set_free(other->draft);
        other->draft = NULL;
    }
    return status;
}

static bool classify_rare_cases(pan_set *set)
{
    pan_members bytes[2] = {0};
    for (size_t i = 0; i < set->outlines.rare_cases.count; i++) {
        uint8_t encoded[PAN_UTF8_MAX] = {0};
        pan_utf8_encode(set->outlines.rare_cases.items[i].rare, encoded);
        pan_set_add(&bytes[0].set, encoded[0]);
        pan_set_add(&bytes[1].set, encoded[1]);
    }
    return pan_add_class(&set->outlines, &bytes[0], &set->rare_bytes[0]) &&
           pan_add_class(&set->outlines, &bytes[1], &set->rare_bytes[1]);
}

pan_status pan_build(pan_builder *builder, pan_set **set)
{
    if (set != NULL) {
        *set = NULL;
    }
    if (builder == NULL || set == NULL) {
        return PAN_ERROR_ARGUMENT;
    }
    if (!open_draft(builder) || !classify_rare_cases(builder->draft)) {
        return PAN_ERROR_MEMORY;
    }
    pan_set *draft = builder->draft;
    draft->options = builder->options;
    draft->kernel = pan_find_kernel(builder->options.kernel);
    pan_routing routing = {0};
    pan_status status = pan_route(draft, builder->sample.items, builder->sample.count,
                                  builder->options.shuffle, &routing);
    if (status != PAN_OK) {
        pan_routing_release(&routing);
        return status;
    }
    draft->routing = routing;
    builder->draft = NULL;
    *set = draft;
    return PAN_OK;
}
