/* PCRE2 has no option for grep's whole words, and refuses UCP for literals, so those flags are
 * spelled out in the pattern. The wrapper adds no group, follows any leading settings, closes an
 * open \Q or comment, stands aside during recursion, and also guards each (*ACCEPT). */
#include "regex/source.h"

#include <stdlib.h>
#include <string.h>

#include "base/byte_set.h"
#include "regex/uses.h"

#define FIRST_LOOSE_BRACES_RELEASE 1043U

typedef struct {
    const pan_source *source;
    pan_bytes out;
    size_t copied; /* of the source */
    bool recursive, failed;
    size_t zeros; /* R, R0, R00 and so on all test for recursion, unless a group has that name */
} wrapper;

uint32_t pan_grammar_options(const pan_source *source)
{
    unsigned flags = source->flags;
    bool loose_braces = source->length > 0 && memchr(source->text, '{', source->length) != NULL &&
                        pan_regex_release() >= FIRST_LOOSE_BRACES_RELEASE;
    return (flags & PAN_CASELESS ? GRAMMAR_CASELESS : 0U) |
           (flags & PAN_LITERAL ? GRAMMAR_PLAIN_TEXT : 0U) |
           (flags & PAN_MULTILINE ? GRAMMAR_MULTILINE : 0U) |
           (flags & PAN_DOTALL ? GRAMMAR_DOTALL : 0U) |
           (flags & PAN_EXTENDED ? GRAMMAR_EXTENDED : 0U) | (flags & PAN_UTF8 ? GRAMMAR_UTF : 0U) |
           (flags & PAN_UCP ? GRAMMAR_UCP : 0U) | (loose_braces ? GRAMMAR_LOOSE_BRACES : 0U);
}

bool pan_source_parse(const pan_source *source, grammar_arena *arena, grammar_tree *tree)
{
    return grammar_parse(arena, source->text, source->length, pan_grammar_options(source), tree);
}

bool pan_source_parse_simplified(const pan_source *source, grammar_arena *arena, grammar_tree *tree)
{
    grammar_arena_reset(arena);
    if (!pan_source_parse(source, arena, tree)) {
        return false;
    }
    pan_simplify(tree, source->flags);
    return true;
}

static void put_bytes(wrapper *wrap, const void *bytes, size_t length)
{
    wrap->failed |= !pan_append(&wrap->out, bytes, length);
}

static void put(wrapper *wrap, const char *text)
{
    put_bytes(wrap, text, strlen(text));
}

static void copy_up_to(wrapper *wrap, size_t offset)
{
    for (; wrap->copied < offset; wrap->copied++) {
        const uint8_t *byte = wrap->source->text + wrap->copied;
        if ((wrap->source->flags & PAN_LITERAL) && *byte < PAN_FIRST_HIGH &&
            !pan_is_word_byte(*byte)) {
            put(wrap, "\\");
        }
        put_bytes(wrap, byte, 1);
    }
}

static void put_edge(wrapper *wrap, bool at_end)
{
    static const char *const edges[2][2] = {{"(?<!\\w)", "(?!\\w)"}, {"\\A", "\\z"}};
    const char *edge = edges[(wrap->source->flags & PAN_WHOLE_LINE) != 0][at_end];
    if (!wrap->recursive) {
        put(wrap, edge);
        return;
    }
    put(wrap, "(?(R");
    for (size_t i = 0; i < wrap->zeros; i++) {
        put(wrap, "0");
    }
    put(wrap, ")|");
    put(wrap, edge);
    put(wrap, ")");
}

/* Inside a lookaround, (*ACCEPT) ends only that. */
static void guard_accepts(wrapper *wrap, const grammar_node *node)
{
    for (; node != NULL; node = node->next) {
        if (node->kind == GRAMMAR_VERB && node->verb == GRAMMAR_ACCEPT) {
            copy_up_to(wrap, node->start);
            put(wrap, "(?:");
            put_edge(wrap, true);
            copy_up_to(wrap, node->end);
            put(wrap, ")");
        } else if (node->kind != GRAMMAR_LOOKAROUND) {
            guard_accepts(wrap, node->child);
        }
    }
}

/* More zeros than follow the R of any name that the pattern may define. */
static size_t zeros_to_avoid_names(const pan_source *source)
{
    size_t most = 0;
    for (size_t at = 1; at < source->length; at++) {
        if (source->text[at] == 'R' &&
            (source->text[at - 1] == '<' || source->text[at - 1] == '\'')) {
            size_t zeros = 1;
            while (at + zeros < source->length && source->text[at + zeros] == '0') {
                zeros++;
            }
            most = pan_max(most, zeros);
        }
    }
    return most;
}

static void put_whole(wrapper *wrap, const grammar_tree *tree)
{
    wrap->recursive = tree->root == NULL || (tree->features & GRAMMAR_HAS_CALL) != 0;
    wrap->zeros = zeros_to_avoid_names(wrap->source);
    copy_up_to(wrap, tree->body);
    put_edge(wrap, false);
    put(wrap, "(?:");
    guard_accepts(wrap, tree->root);
    copy_up_to(wrap, wrap->source->length);
    /* Whether or not a comment was open, one is now, and a newline ends it. */
    put(wrap, "\\E(?x)#");
    if (tree->newline == GRAMMAR_NEWLINE_NUL) {
        put_bytes(wrap, "", 1);
    }
    put(wrap, "\r\n)");
    put_edge(wrap, true);
}

static void spell_out(wrapper *wrap)
{
    if (!(wrap->source->flags & PAN_WHOLE_FLAGS)) {
        copy_up_to(wrap, wrap->source->length);
        return;
    }
    grammar_arena *arena = grammar_arena_new();
    grammar_tree tree;
    if (arena != NULL && pan_source_parse(wrap->source, arena, &tree)) {
        put_whole(wrap, &tree);
    } else {
        wrap->failed = true;
    }
    grammar_arena_free(arena);
}

/* False if memory runs out. */
static bool settle_use(const pan_source *source, pan_regex_use *use, unsigned *flags)
{
    if (*use == PAN_REGEX_CHECK) {
        return true;
    }
    grammar_arena *arena = grammar_arena_new();
    grammar_tree tree;
    bool parsed = arena != NULL && pan_source_parse(source, arena, &tree);
    *use = parsed ? pan_sound_use(&tree, *use, flags) : *use;
    grammar_arena_free(arena);
    return parsed;
}

pan_status pan_source_compile(const pan_source *source, pan_regex_use use, pan_regex **regex,
                              pan_error *error)
{
    *regex = NULL;
    unsigned flags = source->flags;
    if (source->length > 0 && !settle_use(source, &use, &flags)) {
        return PAN_ERROR_MEMORY;
    }
    if (!(source->flags & (PAN_LITERAL | PAN_WHOLE_FLAGS))) {
        return pan_regex_compile(source->text, source->length, flags, use, regex, error);
    }
    wrapper wrap = {.source = source};
    spell_out(&wrap);
    pan_status status =
        wrap.failed ? PAN_ERROR_MEMORY
                    : pan_regex_compile(wrap.out.items, wrap.out.count, flags, use, regex, error);
    free(wrap.out.items);
    return status;
}
