/* Every bad rule is reported, with its place and a caret, before the run is given up or goes on
 * without them. */
#include "match/compile.h"

#include "base/console.h"
#include "base/heap.h"
#include "base/pool.h"
#include "match/sample.h"
#include "rules/mentions.h"
#include "rules/posix.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    MIN_SLICE_RULES = 400, /* fewer are added before another thread has started */
    MAX_WORD_BYTES = 1000, /* PCRE2 never gives up on one so short */
    MANY_RULES = 1000      /* their tables take more than a huge page */
};

/* On PAN_ERROR_PATTERN, `error` has the reason and its offset in the pattern as written. */
static pan_status add_posix(pan_builder *builder, rule_set *loaded, size_t index,
                            const options *settings, pan_error *error)
{
    posix_dialect dialect = {.extended = settings->syntax == SYNTAX_EXTENDED,
                             .utf8 = !settings->bytes,
                             .multiline = settings->separator != '\n',
                             .caseless = settings->ignore_case};
    pan_chars written = pan_rule_pattern(loaded->rules, index);
    buffer translated = {0};
    pan_status status = PAN_ERROR_PATTERN;
    const char *problem =
        posix_translate(written.bytes, written.length, dialect, &translated, &error->offset);
    if (problem != NULL) {
        snprintf(error->reason, sizeof(error->reason), "%s", problem);
    } else {
        const char *pattern = buffer_text(&translated);
        unsigned flags = flags_of_role(loaded->role, settings) | PAN_LONGEST;
        status =
            pan_builder_add(builder, pattern, translated.length, (uint32_t)index, flags, error);
        loaded->facts[index].mentions =
            (uint8_t)pattern_mentions(pattern, translated.length, flags);
        /* PCRE2's offset holds only as far as the translation changed nothing. */
        size_t same = 0;
        while (status != PAN_OK && same < error->offset && same < written.length &&
               pattern[same] == written.bytes[same]) {
            same++;
        }
        error->offset = same;
    }
    buffer_free(&translated);
    return status;
}

static pan_status add_rule(pan_builder *builder, rule_set *loaded, size_t index,
                           const options *settings, pan_error *error)
{
    pattern_syntax syntax = syntax_of_rule(loaded, index, settings);
    if ((syntax == SYNTAX_BASIC || syntax == SYNTAX_EXTENDED) &&
        pan_rule_is_sound(loaded->rules, index)) {
        return add_posix(builder, loaded, index, settings, error);
    }
    unsigned flags =
        flags_of_role(loaded->role, settings) | (syntax == SYNTAX_FIXED ? PAN_LITERAL : 0);
    pan_chars pattern = pan_rule_pattern(loaded->rules, index);
    loaded->facts[index].mentions = (uint8_t)pattern_mentions(
        pattern.bytes, pattern.length, flags | pan_rule_flags(loaded->rules, index));
    return pan_rules_add(loaded->rules, index, builder, flags, error);
}

typedef struct {
    size_t rule;
    pan_error error;
} refusal;

/* Consecutive rules, which one thread adds to a builder of their own. */
typedef struct {
    pan_builder *builder;
    ARRAY(refusal) refused;
} slice;

typedef struct {
    rule_set *loaded;
    const options *settings;
    pool *threads;
    slice *slices;
    size_t count;
    atomic_size_t next;
} division;

static void add_slice(const division *work, size_t index)
{
    slice *part = &work->slices[index];
    if (part->builder == NULL && pan_builder_new(&part->builder) != PAN_OK) {
        die_of_memory();
    }
    size_t end = work->loaded->count * (index + 1) / work->count;
    refusal next = {.rule = work->loaded->count * index / work->count};
    for (; next.rule < end; next.rule++) {
        pan_status status =
            add_rule(part->builder, work->loaded, next.rule, work->settings, &next.error);
        if (status == PAN_ERROR_MEMORY) {
            die_of_memory();
        }
        if (status != PAN_OK) {
            ARRAY_PUSH(part->refused, next);
        }
    }
}

static void add_slices(void *context, size_t thread)
{
    division *work = context;
    (void)thread;
    for (size_t index; (index = atomic_fetch_add(&work->next, 1)) < work->count;) {
        pool_grow(work->threads);
        add_slice(work, index);
    }
}

static size_t report_refusals(const slice *part, rule_set *loaded)
{
    for (size_t i = 0; i < part->refused.count; i++) {
        const refusal *bad = &part->refused.items[i];
        loaded->facts[bad->rule] = (rule_facts){.is_refused = true};
        if (pan_rules_report(loaded->rules, bad->rule, &bad->error) != PAN_OK) {
            die_of_memory();
        }
    }
    return part->refused.count;
}

/* Reports the bad rules, and counts them in `bad`. */
static pan_status add_rules(pan_builder *builder, rule_set *loaded, const options *settings,
                            size_t *bad)
{
    division work = {
        .loaded = loaded, .settings = settings, .count = loaded->count / MIN_SLICE_RULES};
    work.count = work.count < 1                   ? 1
                 : work.count < settings->threads ? work.count
                                                  : settings->threads;
    work.slices = allocate_zeroed(work.count, sizeof(slice));
    work.slices[0].builder = builder;
    work.threads = pool_new(work.count, add_slices, &work);
    pool_run(work.threads);
    pool_free(work.threads);
    pan_status status = PAN_OK;
    for (size_t i = 0; i < work.count; i++) {
        slice *part = &work.slices[i];
        *bad += report_refusals(part, loaded);
        free(part->refused.items);
        if (i > 0) {
            status = status == PAN_OK ? pan_builder_merge(builder, part->builder) : status;
            pan_builder_free(part->builder);
        }
    }
    free(work.slices);
    return status;
}

static bool are_only_words(const rule_set *loaded, const options *settings)
{
    for (size_t i = 0; i < loaded->count; i++) {
        pan_chars pattern = pan_rule_pattern(loaded->rules, i);
        bool is_fixed = syntax_of_rule(loaded, i, settings) == SYNTAX_FIXED;
        for (size_t at = 0; !is_fixed && at < pattern.length; at++) {
            if (strchr("\\^$.[|()?*+{", pattern.bytes[at]) != NULL) {
                return false;
            }
        }
        if (pattern.length > MAX_WORD_BYTES) {
            return false;
        }
    }
    return true;
}

static pan_builder *new_builder(const rule_set *loaded, const options *settings)
{
    pan_builder *builder = NULL;
    if (pan_builder_new(&builder) != PAN_OK) {
        die_of_memory();
    }
    pan_builder_set(builder, PAN_OPTION_SEPARATOR, (unsigned char)settings->separator);
    pan_builder_set(builder, PAN_OPTION_CRLF, !settings->keep_cr);
    if (settings->match_limit != 0) {
        pan_builder_set(builder, PAN_OPTION_MATCH_LIMIT, settings->match_limit);
    }
    /* Plain words have no plans to choose between, and run no faster for a sample. */
    if (!loaded->only_words) {
        buffer sample = {0};
        sample_input(settings, &sample);
        pan_builder_sample(builder, sample.data, sample.length);
        buffer_free(&sample);
    }
    return builder;
}

static pan_status build(pan_builder *builder, rule_set *loaded, const options *settings)
{
    for (size_t i = 0; i < loaded->count; i++) {
        loaded->mentions |= loaded->facts[i].mentions;
    }
    pan_status status = pan_build(builder, &loaded->set);
    return status == PAN_OK && settings->json
               ? pan_fields_new(loaded->rules, loaded->set, &loaded->fields)
               : status;
}

bool rule_set_compile(rule_set *loaded, const options *settings)
{
    if (loaded->count > PAN_MAX_PATTERNS) {
        console_complain("%zu rules are more than the limit of %u", loaded->count,
                         PAN_MAX_PATTERNS);
        return false;
    }
    if (loaded->count >= MANY_RULES) {
        heap_prefer_huge_pages();
    }
    loaded->facts = allocate_zeroed(loaded->count, sizeof(rule_facts));
    loaded->only_words = are_only_words(loaded, settings);
    pan_builder *builder = new_builder(loaded, settings);
    size_t bad = 0;
    pan_status status = add_rules(builder, loaded, settings, &bad);
    bool may_skip = loaded->role != ROLE_RECORD_START;
    if (bad > 0 && loaded->count > 1 && may_skip) {
        console_complain("%zu of %zu rules %s invalid; %s", bad, loaded->count,
                         bad == 1 ? "is" : "are",
                         settings->skip_invalid ? "going on with the rest"
                                                : "--skip-invalid goes on with the rest");
    }
    bool goes_on = bad == 0 || (settings->skip_invalid && may_skip);
    status = goes_on && status == PAN_OK ? build(builder, loaded, settings) : status;
    if (goes_on && status != PAN_OK) {
        console_complain("cannot compile the rules: %s", pan_status_text(status));
    }
    pan_builder_free(builder);
    return goes_on && status == PAN_OK;
}
