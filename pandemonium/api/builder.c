/* A builder fills a catalog. Each pattern is outlined as it is added, and pan_build then
 * plans for them all. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/set.h"
#include "base/utf8.h"
#include "kernels/kernel.h"
#include "outline/merge.h"

#define KNOWN_FLAGS (2 * PAN_LONGEST - 1)

enum {
    DEFAULT_MATCH_LIMIT = 10000000,
    DEFAULT_MEMORY_LIMIT = 256 << 20
};

struct pan_builder {
    pan_options options;
    pan_bytes sample;
    pan_catalog catalog;
    pan_cataloguer cataloguer;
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
        pan_catalog_release(&builder->catalog);
        pan_cataloguer_release(&builder->cataloguer);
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
                                       [PAN_OPTION_SHUFFLE] = UINT64_MAX,
                                       [PAN_OPTION_CALL_LENGTH] = SIZE_MAX,
                                       [PAN_OPTION_SOLVER_EFFORT] = PAN_MAX_SOLVER_EFFORT};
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
    case PAN_OPTION_CALL_LENGTH:
        options->call_length = (size_t)value;
        break;
    case PAN_OPTION_SOLVER_EFFORT:
        options->solver_effort = (uint32_t)value;
        break;
    }
    return PAN_OK;
}

pan_status pan_builder_sample(pan_builder *builder, const void *sample, size_t length)
{
    if (builder == NULL || (sample == NULL && length > 0)) {
        return PAN_ERROR_ARGUMENT;
    }
    pan_bytes kept = {0};
    if (!pan_cut_sample(&kept, sample, length)) {
        free(kept.items);
        return PAN_ERROR_MEMORY;
    }
    free(builder->sample.items);
    builder->sample = kept;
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
    if (!pan_catalog_open(&builder->catalog)) {
        return PAN_ERROR_MEMORY;
    }
    if (builder->catalog.patterns.count == PAN_MAX_PATTERNS) {
        return refuse(error, "patterns", PAN_MAX_PATTERNS);
    }
    if (builder->catalog.sources.count + source.length > PAN_MAX_TOTAL_LENGTH) {
        return refuse(error, "bytes in all patterns", PAN_MAX_TOTAL_LENGTH);
    }
    if (!(source.flags & PAN_UTF8) ||
        pan_utf8_valid_prefix(source.text, source.length) == source.length) {
        return pan_catalog_add(&builder->catalog, &builder->cataloguer, source, id, error);
    }
    pan_repair *repair = &builder->repair;
    if (!pan_repair_text(repair, source.text, source.length)) {
        return PAN_ERROR_MEMORY;
    }
    pan_source repaired = {repair->text.items, repair->text.count, source.flags};
    pan_status status =
        pan_catalog_add(&builder->catalog, &builder->cataloguer, repaired, id, error);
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
    if (!pan_catalog_open(&builder->catalog) || !pan_catalog_open(&other->catalog)) {
        return PAN_ERROR_MEMORY;
    }
    pan_status status = pan_merge_catalogs(&builder->catalog, &other->catalog);
    if (status == PAN_OK) {
        pan_catalog_release(&other->catalog);
    }
    return status;
}

pan_status pan_build(pan_builder *builder, pan_set **set)
{
    if (set != NULL) {
        *set = NULL;
    }
    if (builder == NULL || set == NULL) {
        return PAN_ERROR_ARGUMENT;
    }
    pan_evidence evidence = {{builder->sample.items, builder->sample.count}, NULL};
    return pan_catalog_open(&builder->catalog)
               ? pan_make_set(&builder->catalog, &builder->options, evidence, set)
               : PAN_ERROR_MEMORY;
}
