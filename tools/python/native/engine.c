#include "engine.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LEAST_ROOM = 16,
    KEPT_ROOM = 1 << 16 /* hits or groups that an idle query may keep memory for */
};

static void query_free(query *asked)
{
    pan_scratch_free(asked->scratch);
    bouma2_scratch_free(asked->word_scratch);
    free(asked->word_seen_in);
    free(asked->subjects);
    free(asked->lengths);
    free(asked->hits);
    free(asked->groups);
    free(asked);
}

static void free_builder(engine *owner)
{
    pan_builder_free(owner->builder);
    bouma2_builder_free(owner->word_builder);
    owner->builder = NULL;
    owner->word_builder = NULL;
}

void engine_build(void *context)
{
    engine *owner = context;
    if (owner->builder != NULL) {
        owner->build_status = pan_build(owner->builder, &owner->set);
    } else {
        bouma2_status status = bouma2_build(owner->word_builder, &owner->words);
        owner->build_status = status == BOUMA2_OK             ? PAN_OK
                              : status == BOUMA2_ERROR_MEMORY ? PAN_ERROR_MEMORY
                                                              : PAN_ERROR_LIMIT;
    }
    free_builder(owner);
}

void engine_free(engine *owner)
{
    while (owner->idle != NULL) {
        query *first = owner->idle;
        owner->idle = first->next_idle;
        query_free(first);
    }
    free_builder(owner);
    pan_set_free(owner->set);
    bouma2_matcher_free(owner->words);
    free(owner);
}

static query *query_new(engine *owner)
{
    query *asked = calloc(1, sizeof *asked);
    if (asked == NULL) {
        return NULL;
    }
    asked->engine = owner;
    bool made = false;
    if (owner->set != NULL) {
        made = pan_scratch_new(owner->set, &asked->scratch) == PAN_OK;
    } else {
        size_t words = (size_t)bouma2_matcher_info(owner->words, BOUMA2_INFO_WORDS);
        asked->word_seen_in = calloc(words + 1, sizeof *asked->word_seen_in);
        made = asked->word_seen_in != NULL &&
               bouma2_scratch_new(owner->words, &asked->word_scratch) == BOUMA2_OK;
    }
    if (!made) {
        query_free(asked);
        return NULL;
    }
    return asked;
}

query *query_open(engine *owner, pan_mode mode, size_t subject_room)
{
    query *asked = owner->idle;
    if (asked != NULL) {
        owner->idle = asked->next_idle;
    } else if ((asked = query_new(owner)) == NULL) {
        return NULL;
    }
    if (subject_room > asked->subject_room) {
        free(asked->subjects);
        free(asked->lengths);
        asked->subjects = calloc(subject_room, sizeof *asked->subjects);
        asked->lengths = calloc(subject_room, sizeof *asked->lengths);
        asked->subject_room = subject_room;
        if (asked->subjects == NULL || asked->lengths == NULL) {
            query_free(asked);
            return NULL;
        }
    }
    asked->mode = mode;
    asked->by_line = false;
    asked->subject_count = asked->hit_count = asked->group_count = 0;
    asked->status = PAN_OK;
    atomic_store_explicit(&asked->cancelled, false, memory_order_relaxed);
    return asked;
}

void query_close(void *context)
{
    query *asked = context;
    if (asked->hit_room > KEPT_ROOM || asked->group_room > KEPT_ROOM) {
        free(asked->hits);
        free(asked->groups);
        asked->hits = NULL;
        asked->groups = NULL;
        asked->hit_room = asked->group_room = 0;
    }
    asked->next_idle = asked->engine->idle;
    asked->engine->idle = asked;
}

static bool goes_on(query *asked)
{
    return asked->status == PAN_OK &&
           !atomic_load_explicit(&asked->cancelled, memory_order_relaxed);
}

/* Returns the items, perhaps moved. If memory is short they stay, and the query fails. */
static void *with_room(query *asked, void *items, size_t *room, size_t needed, size_t size)
{
    if (needed <= *room) {
        return items;
    }
    size_t larger = 2 * needed + LEAST_ROOM;
    void *moved = reallocarray(items, larger, size);
    if (moved == NULL) {
        asked->status = PAN_ERROR_MEMORY;
        return items;
    }
    *room = larger;
    return moved;
}

static void add_hit(query *asked, const hit *found)
{
    asked->hits =
        with_room(asked, asked->hits, &asked->hit_room, asked->hit_count + 1, sizeof *found);
    if (asked->status == PAN_OK) {
        asked->hits[asked->hit_count++] = *found;
    }
}

static int compare(size_t a, size_t b)
{
    return (a > b) - (a < b);
}

static int by_place(const void *left, const void *right)
{
    const hit *a = left;
    const hit *b = right;
    int order = compare(a->whole.start, b->whole.start);
    order = order != 0 ? order : compare(a->rule, b->rule);
    return order != 0 ? order : compare(a->whole.end, b->whole.end);
}

static void sort_hits(query *asked, size_t first)
{
    if (asked->hit_count > first + 1 && goes_on(asked)) {
        qsort(asked->hits + first, asked->hit_count - first, sizeof *asked->hits, by_place);
    }
}

/* ---- Patterns ---- */

static void add_groups(query *asked, hit *found, const pan_span *groups, size_t count)
{
    found->first_group = asked->group_count;
    found->group_count = count;
    asked->groups = with_room(asked, asked->groups, &asked->group_room, asked->group_count + count,
                              sizeof *groups);
    for (size_t i = 0; i < count && asked->status == PAN_OK; i++) {
        asked->groups[asked->group_count++] = groups[i];
    }
}

static pan_action on_hit(void *context, const pan_hit *reported)
{
    query *asked = context;
    hit found = {.subject = reported->subject, .rule = reported->pattern};
    if (asked->by_line) {
        found.subject = (size_t)reported->record_number - 1;
        found.line.start = (size_t)reported->record_offset;
        found.line.end = found.line.start + reported->record_length;
    }
    if (reported->gave_up != NULL) {
        asked->status = PAN_ERROR_GAVE_UP;
        asked->gave_up = found;
        (void)snprintf(asked->reason, sizeof asked->reason, "%s", reported->gave_up);
        return PAN_STOP;
    }
    if (reported->span_count > 0) {
        found.whole = reported->spans[0];
        add_groups(asked, &found, reported->spans + 1, reported->span_count - 1);
    }
    add_hit(asked, &found);
    return goes_on(asked) ? PAN_CONTINUE : PAN_STOP;
}

static void run_patterns(query *asked)
{
    pan_scratch *scratch = asked->scratch;
    pan_status status = PAN_OK;
    if (asked->by_line) {
        (void)pan_scratch_set(scratch, PAN_SCRATCH_NUMBER_RECORDS, 1);
        status = pan_scan(scratch, *asked->subjects, *asked->lengths, asked->mode, on_hit, asked);
        (void)pan_scratch_set(scratch, PAN_SCRATCH_NUMBER_RECORDS, 0);
    } else if (asked->subject_count == 1) {
        status = pan_match(scratch, *asked->subjects, *asked->lengths, asked->mode, on_hit, asked);
    } else {
        status = pan_match_many(scratch, asked->subjects, asked->lengths, asked->subject_count,
                                asked->mode, on_hit, asked);
    }
    if (status < PAN_OK && asked->status == PAN_OK) {
        asked->status = status;
    }
    if (asked->mode == PAN_MODE_ALL) {
        sort_hits(asked, 0);
    }
}

/* ---- Words ---- */

typedef struct {
    query *asked;
    hit found; /* its subject and line are the current ones */
} word_search;

static size_t line_end(const query *asked, size_t from)
{
    const char *text = *asked->subjects;
    const char *end = memchr(text + from, '\n', *asked->lengths - from);
    return end != NULL ? (size_t)(end - text) : *asked->lengths;
}

/* Moves on to the line of a word, and counts its span from there. False if no line holds it all. */
static bool place_in_line(word_search *search)
{
    hit *found = &search->found;
    const char *text = *search->asked->subjects;
    if (memchr(text + found->whole.start, '\n', found->whole.end - found->whole.start) != NULL) {
        return false;
    }
    while (found->line.end < found->whole.start) {
        found->subject++;
        found->line.start = found->line.end + 1;
        found->line.end = line_end(search->asked, found->line.start);
    }
    found->whole.start -= found->line.start;
    found->whole.end -= found->line.start;
    return true;
}

static void keep_first_rule(query *asked, const hit *found)
{
    hit *last = asked->hit_count > 0 ? &asked->hits[asked->hit_count - 1] : NULL;
    if (last == NULL || last->subject != found->subject) {
        add_hit(asked, found);
    } else if (found->rule < last->rule ||
               (found->rule == last->rule && found->whole.start < last->whole.start)) {
        *last = *found;
    }
}

static int on_word(void *context, uint32_t id, uint64_t start, uint64_t end)
{
    word_search *search = context;
    query *asked = search->asked;
    search->found.rule = id;
    if (asked->mode == PAN_MODE_WHICH) {
        if (asked->word_seen_in[id] != asked->serial) {
            asked->word_seen_in[id] = asked->serial;
            add_hit(asked, &search->found);
        }
        return !goes_on(asked);
    }
    search->found.whole = (pan_span){(size_t)start, (size_t)end};
    if (asked->mode == PAN_MODE_ALL || asked->mode == PAN_MODE_LEFTMOST_LONGEST) {
        add_hit(asked, &search->found);
    } else if (!asked->by_line || place_in_line(search)) {
        keep_first_rule(asked, &search->found);
    }
    return !goes_on(asked);
}

static void run_words(query *asked)
{
    for (size_t i = 0; i < asked->subject_count && goes_on(asked); i++) {
        word_search search = {asked, {.subject = i}};
        if (asked->by_line) {
            search.found.line.end = line_end(asked, 0);
        }
        size_t first = asked->hit_count;
        asked->serial++;
        if (bouma2_scan(asked->word_scratch, asked->subjects[i], asked->lengths[i], on_word,
                        &search) < BOUMA2_OK) {
            asked->status = PAN_ERROR_MISUSE;
        }
        if (asked->mode == PAN_MODE_WHICH || asked->mode == PAN_MODE_ALL) {
            sort_hits(asked, first);
        }
    }
}

void query_run(void *context)
{
    query *asked = context;
    if (asked->scratch != NULL) {
        run_patterns(asked);
    } else {
        run_words(asked);
    }
}
