/* A pattern's plan in words. */
#include <stdarg.h>
#include <stdio.h>

#include "api/scratch.h"
#include "match/literal.h"
#include "outline/lower.h"

typedef struct {
    const pan_catalog *catalog;
    pan_write_fn write;
    void *context;
    pan_status status;
} explanation;

__attribute__((format(printf, 2, 3))) static void say(explanation *out, const char *format, ...)
{
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): wrong when it checks several files */
    int length = vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (out->status == PAN_OK && length > 0 &&
        out->write(out->context, text, pan_min((size_t)length, sizeof text - 1)) != 0) {
        out->status = PAN_STOPPED;
    }
}

static void say_byte(explanation *out, unsigned byte)
{
    if (byte < ' ' || byte > '~' || byte == '"' || byte == '\\') {
        say(out, "\\x%02X", byte);
    } else {
        say(out, "%c", (int)byte);
    }
}

static void say_word(explanation *out, const uint8_t *bytes, size_t length, bool masked)
{
    bool caseless = false;
    say(out, "\"");
    for (size_t i = 0; i < length; i++) {
        say_byte(out, bytes[i]);
        caseless |= masked && bytes[length + i] != 0;
    }
    say(out, "\"%s", caseless ? " in any case" : "");
}

static void say_run(explanation *out, const pan_node *run)
{
    const pan_byte_set *set = &out->catalog->outlines.classes.items[run->value].set;
    say(out, "a run of %u from [", (unsigned)run->min);
    for (unsigned first = pan_set_next(set, 0), last = 0; first < 256;
         first = pan_set_next(set, last + 1)) {
        for (last = first; last < UINT8_MAX && pan_set_has(set, last + 1);) {
            last++;
        }
        say_byte(out, first);
        if (last > first) {
            say(out, "%s", last > first + 1 ? "-" : "");
            say_byte(out, last);
        }
    }
    say(out, "]%s", run->wide ? " or beyond ASCII" : "");
}

static void say_queries(explanation *out, const pan_pattern *pattern)
{
    const pan_outlines *outlines = &out->catalog->outlines;
    say(out, "queries: length %u or more", (unsigned)pattern->min_length);
    for (size_t i = 0; i < PAN_MAX_QUERIES && pattern->queries[i] != PAN_NO_NODE; i++) {
        const pan_node *query = &outlines->nodes.items[pattern->queries[i]];
        say(out, "; ");
        if (query->kind == PAN_NODE_TEXT) {
            say_word(out, pan_text_of(outlines, query), query->min, true);
        } else {
            say_run(out, query);
        }
    }
    say(out, "\n");
}

static void say_fragments(explanation *out, pan_note note)
{
    if (note.fragment_count == 0) {
        say(out, "fragments: none, as no text can match\n");
        return;
    }
    const uint8_t *at = note.fragments;
    for (size_t i = 0; i < pan_min(note.fragment_count, PAN_NOTED_FRAGMENTS); i++) {
        say(out, "%s", i == 0 ? "fragments: " : " or ");
        say_word(out, at + 1, *at, true);
        at += 1 + 2 * *at;
    }
    if (note.fragment_count > PAN_NOTED_FRAGMENTS) {
        say(out, " or %u more", note.fragment_count - PAN_NOTED_FRAGMENTS);
    }
    say(out,
        "\nwalk: from each sighting, checks order, distance, classes and anchors on both sides\n");
}

static void say_route(explanation *out, pan_note note)
{
    if (note.route == PAN_ROUTE_WALK) {
        say_fragments(out, note);
    } else if (note.route == PAN_ROUTE_SWEEP) {
        say(out, "sweep: checks order, distance, classes and anchors on bitmaps of each block\n");
    } else {
        say(out, "screen: an automaton that it shares with others reads each record\n");
    }
}

static void say_why_unfiltered(explanation *out, const pan_pattern *pattern)
{
    pan_source source = pan_source_of(out->catalog, pattern);
    grammar_arena *arena = grammar_arena_new();
    grammar_tree tree;
    if (arena == NULL || !pan_source_parse(&source, arena, &tree)) {
        out->status = PAN_ERROR_MEMORY;
    } else {
        const char *reason = pan_why_opaque(&tree) != NULL ? pan_why_opaque(&tree) : tree.reason;
        say(out, "no filter: %s\n", reason != NULL ? reason : "it needs no particular text");
    }
    grammar_arena_free(arena);
}

static const char *confirmation(const pan_catalog *catalog, const pan_pattern *pattern,
                                bool screened)
{
    if (screened && (pattern->traits & PAN_TRAIT_SCREENABLE)) {
        return "not needed";
    }
    if (screened || !(pattern->traits & PAN_TRAIT_EXACT)) {
        return "by a search";
    }
    pan_source source = pan_source_of(catalog, pattern);
    return pan_has_wide_edges(&source) || (pattern->traits & (PAN_TRAIT_WIDE | PAN_TRAITS_FRAGILE))
               ? "not needed for ASCII text, else by a search"
               : "not needed";
}

static pan_status explain(const pan_catalog *catalog, const pan_plan *plan, size_t number,
                          pan_write_fn write, void *context)
{
    if (number >= catalog->patterns.count || write == NULL) {
        return PAN_ERROR_ARGUMENT;
    }
    explanation out = {catalog, write, context, PAN_OK};
    const pan_pattern *pattern = &catalog->patterns.items[number];
    bool is_word = (pattern->traits & PAN_TRAIT_WORD) != 0;
    bool screened = !is_word && pan_note_of(plan, number).route == PAN_ROUTE_SCREEN;
    if (is_word) {
        say(&out, "fragments: ");
        say_word(&out, catalog->sources.items + pattern->source, pattern->source_length, false);
        say(&out, "%s\n", pattern->flags & PAN_CASELESS ? " in any case" : "");
    } else if (pan_is_unfiltered(catalog, pattern) && !screened) {
        say_why_unfiltered(&out, pattern);
    } else {
        say_route(&out, pan_note_of(plan, number));
        say_queries(&out, pattern);
    }
    say(&out, "confirmation: %s\n", confirmation(catalog, pattern, screened));
    return out.status;
}

pan_status pan_explain(const pan_set *set, size_t pattern, pan_write_fn write, void *context)
{
    return set == NULL ? PAN_ERROR_ARGUMENT
                       : explain(&set->catalog, &set->plan, pattern, write, context);
}

pan_status pan_scratch_explain(const pan_scratch *scratch, size_t pattern, pan_write_fn write,
                               void *context)
{
    return scratch == NULL ? PAN_ERROR_ARGUMENT
                           : explain(&scratch->set->catalog, scratch->scanner.tuning.holder->plan,
                                     pattern, write, context);
}
