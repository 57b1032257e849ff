/* A pattern's plan in words. Fragments are not stored, but chosen again just as they were. */
#include <stdarg.h>
#include <stdio.h>

#include "match/literal.h"
#include "set.h"

enum {
    MOST_FRAGMENTS_SHOWN = 12
};

typedef struct {
    const pan_set *set;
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
    const pan_byte_set *set = &out->set->outlines.classes.items[run->value].set;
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
    const pan_outlines *outlines = &out->set->outlines;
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

static void say_fragments(explanation *out, const pan_chooser *chooser)
{
    size_t count = chooser->fragments.count;
    if (count == 0) {
        say(out, "harvest: nothing, as no text can match\n");
        return;
    }
    for (size_t i = 0; i < pan_min(count, MOST_FRAGMENTS_SHOWN); i++) {
        const pan_fragment *fragment = &chooser->fragments.items[i];
        say(out, "%s", i == 0 ? "harvest: " : " or ");
        say_word(out, chooser->bytes.items + fragment->offset, fragment->length, true);
    }
    if (count > MOST_FRAGMENTS_SHOWN) {
        say(out, " or %zu more", count - MOST_FRAGMENTS_SHOWN);
    }
    say(out, "\nwalk: from each hit, checks order, distance, classes and anchors on both sides\n");
}

static void say_route(explanation *out, size_t number)
{
    const pan_set *set = out->set;
    pan_chooser chooser = pan_routing_chooser(set, &set->routing);
    bool harvested = pan_is_harvested(set, &set->routing, number, &chooser);
    if (chooser.failed) {
        out->status = PAN_ERROR_MEMORY;
    } else if (harvested) {
        say_fragments(out, &chooser);
    } else {
        say(out, "sweep: checks order, distance, classes and anchors on bitmaps of each block\n");
    }
    pan_chooser_release(&chooser);
    say_queries(out, &set->patterns.items[number]);
}

static void say_why_unfiltered(explanation *out, const pan_pattern *pattern)
{
    pan_source source = pan_source_of(out->set, pattern);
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

static const char *confirmation(const pan_set *set, const pan_pattern *pattern)
{
    if (!(pattern->traits & PAN_TRAIT_EXACT)) {
        return "by PCRE2";
    }
    pan_source source = pan_source_of(set, pattern);
    return pan_has_wide_edges(&source) || (pattern->traits & (PAN_TRAIT_WIDE | PAN_TRAITS_FRAGILE))
               ? "not needed for ASCII text, else by PCRE2"
               : "not needed";
}

pan_status pan_explain(const pan_set *set, size_t pattern, pan_write_fn write, void *context)
{
    if (set == NULL || pattern >= set->patterns.count || write == NULL) {
        return PAN_ERROR_ARGUMENT;
    }
    explanation out = {set, write, context, PAN_OK};
    const pan_pattern *found = &set->patterns.items[pattern];
    if (found->traits & PAN_TRAIT_WORD) {
        say(&out, "harvest: ");
        say_word(&out, set->sources.items + found->source, found->source_length, false);
        say(&out, "%s\n", found->flags & PAN_CASELESS ? " in any case" : "");
    } else if (pan_is_unfiltered(set, found)) {
        say_why_unfiltered(&out, found);
    } else {
        say_route(&out, pattern);
    }
    say(&out, "confirmation: %s\n", confirmation(set, found));
    return out.status;
}
