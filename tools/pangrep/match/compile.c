/* Hands the rules to the library. Every bad rule is reported, with its place and a caret, before
 * the run is given up or goes on without them. */
#include "match/rule_set.h"

#include "base/console.h"
#include "base/heap.h"
#include "base/pool.h"
#include "encodings.h"
#include "match/sample.h"
#include "rules/posix.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    EXCERPT_REACH = 60,    /* bytes shown on each side of the caret, as a rule may be very long */
    MIN_SLICE_RULES = 400, /* fewer are added before another thread has started */
    MANY_RULES = 1000      /* their tables take more than a huge page */
};

static size_t count_characters(const char *text, size_t length)
{
    size_t count = 0;
    for (size_t at = 0; at < length; at += pan_utf8_step(text + at, length - at)) {
        count++;
    }
    return count;
}

static size_t next_boundary(const rule *entry, size_t at)
{
    for (int i = 0; i < 3 && at < entry->length && pan_is_continuation((uint8_t)entry->text[at]);
         i++) {
        at++;
    }
    return at < entry->length ? at : entry->length;
}

static void report_bad_rule(const rule *entry, size_t at, const char *reason)
{
    at = at < entry->length ? at : entry->length;
    size_t from = at > EXCERPT_REACH ? next_boundary(entry, at - EXCERPT_REACH) : 0;
    size_t to = next_boundary(entry, at + EXCERPT_REACH);
    buffer excerpt = {0};
    buffer_add_text(&excerpt, from > 0 ? "..." : "");
    size_t indent = excerpt.length + count_characters(entry->text + from, at - from);
    for (size_t i = from; i < to; i++) {
        char byte = entry->text[i];
        buffer_add_byte(&excerpt, (char)((unsigned char)byte < ' ' ? ' ' : byte));
    }
    buffer_add_text(&excerpt, to < entry->length ? "..." : "");
    console_complain("%s:%zu:%zu: %s\n    %s\n    %*s^", entry->origin, entry->line,
                     count_characters(entry->text, at) + 1, reason, buffer_text(&excerpt),
                     (int)indent, "");
    buffer_free(&excerpt);
}

static unsigned common_flags(const options *settings)
{
    return (settings->ignore_case ? PAN_CASELESS : 0) |
           (settings->whole_word ? PAN_WHOLE_WORD : 0) |
           (settings->whole_line ? PAN_WHOLE_LINE : 0) | (settings->bytes ? 0 : PAN_UTF8 | PAN_UCP);
}

/* On PAN_ERROR_PATTERN, `error` has the reason and its offset in the pattern as written. */
static pan_status add_posix(pan_builder *builder, const rule *entry, uint32_t id,
                            const options *settings, pan_error *error)
{
    posix_dialect dialect = {.extended = settings->syntax == SYNTAX_EXTENDED,
                             .utf8 = !settings->bytes,
                             .multiline = settings->separator != '\n',
                             .caseless = settings->ignore_case};
    buffer translated = {0};
    pan_status status = PAN_ERROR_PATTERN;
    const char *problem =
        posix_translate(entry->text, entry->length, dialect, &translated, &error->offset);
    if (problem != NULL) {
        snprintf(error->reason, sizeof(error->reason), "%s", problem);
    } else {
        const char *pattern = buffer_text(&translated);
        status =
            pan_builder_add(builder, pattern, translated.length, id, common_flags(settings), error);
        /* PCRE2's offset holds only as far as the translation changed nothing. */
        size_t same = 0;
        while (status != PAN_OK && same < error->offset && same < entry->length &&
               pattern[same] == entry->text[same]) {
            same++;
        }
        error->offset = same;
    }
    buffer_free(&translated);
    return status;
}

static pan_status add_rule(pan_builder *builder, const rule *entry, uint32_t id,
                           const options *settings, pan_error *error)
{
    if (entry->problem != NULL) {
        error->offset = 0;
        snprintf(error->reason, sizeof(error->reason), "%s", entry->problem);
        return PAN_ERROR_PATTERN;
    }
    pattern_syntax syntax = entry->name_length > 0 ? SYNTAX_PERL : settings->syntax;
    if (syntax == SYNTAX_BASIC || syntax == SYNTAX_EXTENDED) {
        return add_posix(builder, entry, id, settings, error);
    }
    unsigned flags =
        common_flags(settings) | entry->flags | (syntax == SYNTAX_FIXED ? PAN_LITERAL : 0);
    return pan_builder_add(builder, entry->text + entry->pattern_start, entry->pattern_length, id,
                           flags, error);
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
    const rule_array *rules;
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
    size_t end = work->rules->count * (index + 1) / work->count;
    refusal next = {.rule = work->rules->count * index / work->count};
    for (; next.rule < end; next.rule++) {
        pan_status status = add_rule(part->builder, &work->rules->items[next.rule],
                                     (uint32_t)next.rule, work->settings, &next.error);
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

static size_t report_refusals(const slice *part, rule_array *rules)
{
    for (size_t i = 0; i < part->refused.count; i++) {
        const refusal *bad = &part->refused.items[i];
        rule *entry = &rules->items[bad->rule];
        report_bad_rule(entry, entry->pattern_start + bad->error.offset, bad->error.reason);
        entry->problem = "refused";
    }
    return part->refused.count;
}

/* Reports the bad rules, and counts them in `bad`. */
static pan_status add_rules(pan_builder *builder, rule_array *rules, const options *settings,
                            size_t *bad)
{
    division work = {.rules = rules, .settings = settings, .count = rules->count / MIN_SLICE_RULES};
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
        *bad += report_refusals(part, rules);
        free(part->refused.items);
        if (i > 0) {
            status = status == PAN_OK ? pan_builder_merge(builder, part->builder) : status;
            pan_builder_free(part->builder);
        }
    }
    free(work.slices);
    return status;
}

static bool are_all_words(const rule_array *rules, pattern_syntax syntax)
{
    for (size_t i = 0; i < rules->count; i++) {
        const rule *entry = &rules->items[i];
        bool is_fixed = syntax == SYNTAX_FIXED && entry->name_length == 0;
        for (size_t at = 0; !is_fixed && at < entry->pattern_length; at++) {
            if (strchr("\\^$.[|()?*+{", entry->text[entry->pattern_start + at]) != NULL) {
                return false;
            }
        }
    }
    return true;
}

static pan_builder *new_builder(const options *settings, bool only_words)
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
    if (!only_words) {
        buffer sample = {0};
        sample_input(settings, &sample);
        pan_builder_sample(builder, sample.data, sample.length);
        buffer_free(&sample);
    }
    return builder;
}

bool rule_set_compile(rule_set *loaded, const options *settings)
{
    if (loaded->rules.count > PAN_MAX_PATTERNS) {
        console_complain("%zu rules are more than the limit of %u", loaded->rules.count,
                         PAN_MAX_PATTERNS);
        return false;
    }
    if (loaded->rules.count >= MANY_RULES) {
        heap_prefer_huge_pages();
    }
    pan_builder *builder = new_builder(settings, are_all_words(&loaded->rules, settings->syntax));
    size_t bad = 0;
    pan_status status = add_rules(builder, &loaded->rules, settings, &bad);
    if (bad > 0 && loaded->rules.count > 1) {
        console_complain("%zu of %zu rules %s invalid; %s", bad, loaded->rules.count,
                         bad == 1 ? "is" : "are",
                         settings->skip_invalid ? "going on with the rest"
                                                : "--skip-invalid goes on with the rest");
    }
    if (bad == 0 || settings->skip_invalid) {
        status = status == PAN_OK ? pan_build(builder, &loaded->set) : status;
        if (status != PAN_OK) {
            console_complain("cannot compile the rules: %s", pan_status_text(status));
        }
    }
    pan_builder_free(builder);
    return loaded->set != NULL;
}
