#include "trial_kinds.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Enough patterns in a set to share queries, and few enough for each to show in ANY and FIRST. */
#define SMALL_WORLD_BATCH 48U
/* Every pattern meets every subject, so in a large set only some patterns bring any. */
#define MOST_SOURCES_OF_SUBJECTS 50U
#define MOST_LONG_SUBJECTS 3U

size_t try_cases_alone(case_list *cases, trial_runner run, trial_tally *tally)
{
    size_t failures = 0;
    for (size_t i = 0; i < cases->count && failures < ENOUGH_FAILURES; i++) {
        random_source random = {i};
        trial alone = {&cases->items[i], 1, default_setup()};
        bool passed = run(&alone, tally);
        add_random_subjects(&cases->items[i], &random, 6);
        alone.setup = random_setup(&random);
        failures += !passed || !run(&alone, tally);
    }
    return failures;
}

static void add_wrapped(text_list *out, const char *wrapper, const text *inner)
{
    const char *hole = strstr(wrapper, "%s");
    text_format(text_list_add(out), "%.*s%s%s", (int)(hole - wrapper), wrapper, inner->bytes,
                hole + 2);
}

static void add_pairs(text_list *out, const text_list *lefts, const text_list *rights)
{
    for (size_t i = 0; i < lefts->count; i++) {
        for (size_t j = 0; j < rights->count; j++) {
            const char *left = lefts->items[i].bytes;
            const char *right = rights->items[j].bytes;
            text_format(text_list_add(out), "%s%s", left, right);
            text_format(text_list_add(out), "(?:%s|%s)", left, right);
        }
    }
}

/* Fills by_size[size] from the smaller ones. Joining two regexes adds nothing to their size. */
static void add_regexes(const small_world *world, text_list *by_size, size_t size)
{
    for (size_t i = 0; size == 1 && world->atoms[i] != NULL; i++) {
        text_add_string(text_list_add(&by_size[size]), world->atoms[i]);
    }
    for (size_t i = 0; world->wrappers[i] != NULL; i++) {
        for (size_t j = 0; j < by_size[size - 1].count; j++) {
            add_wrapped(&by_size[size], world->wrappers[i], &by_size[size - 1].items[j]);
        }
    }
    for (size_t left = 1; left < size; left++) {
        add_pairs(&by_size[size], &by_size[left], &by_size[size - left]);
    }
}

static text_list all_strings(const small_world *world)
{
    text_list strings = {0};
    text_list_add(&strings);
    size_t start = 0;
    for (size_t length = 1; length <= world->length; length++) {
        for (size_t end = strings.count; start < end; start++) {
            for (size_t i = 0; world->characters[i] != NULL; i++) {
                text *longer = text_list_add(&strings);
                text_format(longer, "%s%s", strings.items[start].bytes, world->characters[i]);
            }
        }
    }
    return strings;
}

static size_t try_in_batches(const small_world *world, const text_list *regexes, trial_runner run,
                             trial_tally *tally)
{
    size_t failures = 0;
    size_t batches = (regexes->count + SMALL_WORLD_BATCH - 1) / SMALL_WORLD_BATCH;
    for (size_t batch = 0; batch < batches && failures < ENOUGH_FAILURES; batch++) {
        case_list cases = {0};
        for (size_t i = batch; i < regexes->count; i += batches) {
            const text *regex = &regexes->items[i];
            pattern_case *added = case_list_add(&cases, regex->bytes, regex->length, world->flags);
            added->subjects = i == batch ? all_strings(world) : added->subjects;
        }
        random_source random = {batch};
        failures += !run(&(trial){cases.items, cases.count, random_setup(&random)}, tally);
        case_list_free(&cases);
    }
    return failures;
}

size_t try_small_world(const small_world *world, trial_runner run, trial_tally *tally)
{
    text_list *by_size = zeroed_array(world->size + 1, sizeof(text_list));
    size_t failures = 0;
    for (size_t size = 1; size <= world->size && failures == 0; size++) {
        add_regexes(world, by_size, size);
        failures += try_in_batches(world, &by_size[size], run, tally);
    }
    for (size_t size = 1; size <= world->size; size++) {
        text_list_free(&by_size[size]);
    }
    free(by_size);
    return failures;
}

static void add_related_pattern(case_list *cases, const case_list *shared, random_source *random,
                                const pattern_style *style)
{
    pattern_case *added = add_random_pattern(cases, random, style);
    const pattern_case *head = &shared->items[random_below(random, 2)];
    text_splice(&added->pattern, 0, 0, &head->pattern);
    added->flags = random_below(random, 8) == 0 ? added->flags : head->flags;
    if (random_below(random, 3) == 0) {
        text_add(&added->pattern, shared->items[2].pattern.bytes, shared->items[2].pattern.length);
    }
}

static void add_long_subject(pattern_case *target, random_source *random)
{
    size_t first = target->subjects.count;
    add_random_subjects(target, random, 6);
    const text *parts = &target->subjects.items[first];
    text joined = {0};
    size_t length = (size_t)64 << random_below(random, 11);
    bool dense = random_below(random, 3) == 0; /* thousands of hits in one record */
    text_clear(&joined);
    while (joined.length < length) {
        const text *part = &parts[random_below(random, 6)];
        size_t size = random_below(random, 2) ? part->length : random_below(random, part->length);
        for (size_t i = 1 + random_below(random, dense ? 20000 : 20);
             i > 0 && joined.length < length; i--) {
            text_add(&joined, part->bytes, size);
        }
        const char *filler = random_below(random, 2) ? " " : "a";
        text_add_copies(&joined, filler, 1 + random_below(random, 70));
    }
    bool one_line = random_below(random, 2);
    for (size_t i = 0; one_line && i < joined.length; i++) {
        joined.bytes[i] = (char)(joined.bytes[i] == '\n' ? ' ' : joined.bytes[i]);
    }
    text_add(&joined, parts->bytes, parts->length);
    text_add(text_list_add(&target->subjects), joined.bytes, joined.length);
    text_free(&joined);
}

static case_list random_cases(const random_family *family, random_source *random)
{
    pattern_style style = random_style(random);
    style.usual_flags |= family->plain_words ? PAN_LITERAL : 0;
    /* Otherwise the oracle could judge few of the patterns. */
    style.usual_flags &= family->flags & PAN_ASCII_CASE ? ~PAN_UCP : ~0U;
    style.exotic = family->flags & PAN_LONGEST ? 0 : style.exotic;
    style.steady_flags = family->plain_words ? random_below(random, 4) != 0 : style.steady_flags;
    style.most_items = family->related ? 1 + style.most_items / 2 : style.most_items;
    case_list shared = {0};
    case_list cases = {0};
    for (size_t i = 0; i < 3; i++) {
        add_random_pattern(&shared, random, &style);
    }
    size_t count = random_between(random, 1, family->most_patterns);
    size_t sparseness = 1 + count / MOST_SOURCES_OF_SUBJECTS;
    for (size_t i = count; i > 0; i--) {
        if (family->related) {
            add_related_pattern(&cases, &shared, random, &style);
        } else {
            add_random_pattern(&cases, random, &style);
        }
        cases.items[cases.count - 1].flags |= family->flags;
        add_random_subjects(&cases.items[cases.count - 1], random,
                            i % sparseness == 0 ? family->subjects : 0);
        if (family->long_subjects && i <= MOST_LONG_SUBJECTS) {
            add_long_subject(&cases.items[cases.count - 1], random);
        }
    }
    case_list_free(&shared);
    return cases;
}

size_t try_random_sets(const random_family *family, seed_range seeds, trial_runner run,
                       trial_tally *tally)
{
    size_t failures = 0;
    for (uint64_t seed = seeds.first; seed < seeds.end && failures < ENOUGH_FAILURES; seed++) {
        random_source random = {seed * 1000 + family->most_patterns};
        case_list cases = random_cases(family, &random);
        trial tried = {cases.items, cases.count, random_setup(&random)};
        tried.setup.scan_length = family->scan_length;
        if (!run(&tried, tally)) {
            fprintf(stderr, "  that was seed %" PRIu64 "\n", seed);
            failures++;
        }
        case_list_free(&cases);
    }
    return failures;
}

bool tally_is_convincing(const trial_tally *tally)
{
    fprintf(stderr, "%zu patterns, %zu answers, %zu with hits, %zu disputed within PCRE2\n",
            tally->patterns, tally->answers, tally->matching, tally->disputed);
    return tally->matching > tally->answers / 100 && tally->disputed <= tally->answers / 200;
}
