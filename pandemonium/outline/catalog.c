/* A pattern is studied and outlined as it is added. Most plain words of a large set skip both. */
#include "outline/catalog.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "automaton/regularity.h"
#include "outline/habits.h"
#include "outline/lower.h"
#include "outline/queries.h"

/* Words get outlines, and so a choice of route, while the set is small or they are short. */
enum {
    OUTLINED_WORDS = 32,
    SHORTEST_BARE_WORD = 4
};

bool pan_catalog_open(pan_catalog *catalog)
{
    return pan_outlines_open(&catalog->outlines) && pan_reserve(&catalog->sources, 1);
}

void pan_catalog_release(pan_catalog *catalog)
{
    free(catalog->patterns.items);
    free(catalog->names.items);
    free(catalog->sources.items);
    pan_outlines_release(&catalog->outlines);
    *catalog = (pan_catalog){0};
}

void pan_cataloguer_release(pan_cataloguer *cataloguer)
{
    pan_study_release(&cataloguer->study);
    pan_folds_release(&cataloguer->folds);
    free(cataloguer->text.items);
}

size_t pan_catalog_bytes(const pan_catalog *catalog)
{
    return pan_array_bytes(&catalog->patterns) + pan_array_bytes(&catalog->names) +
           catalog->sources.capacity + pan_outlines_bytes(&catalog->outlines);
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

static bool is_bare_word(const pan_catalog *catalog, const pan_source *source)
{
    return (source->flags & (PAN_LITERAL | PAN_ASCII_CASE)) == PAN_LITERAL &&
           catalog->patterns.count >= OUTLINED_WORDS && source->length >= SHORTEST_BARE_WORD &&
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

static pan_status describe_word(pan_catalog *catalog, const pan_source *source,
                                pan_pattern *pattern)
{
    bool utf = (source->flags & PAN_UTF8) != 0;
    bool fragile = utf && (source->flags & PAN_CASELESS) && has_k_or_s(source);
    bool sees_cr = memchr(source->text, '\r', source->length) != NULL;
    pattern->traits =
        (uint16_t)(PAN_TRAIT_WORD | PAN_TRAIT_EXACT | PAN_TRAIT_MOVABLE | PAN_TRAIT_EVERYDAY |
                   PAN_TRAIT_REGULAR | PAN_TRAIT_SCREENABLE |
                   (source->length <= PAN_BRIEF_ATTEMPT ? PAN_TRAIT_BRIEF : 0U) |
                   (utf ? PAN_TRAIT_UTF : 0U) | (fragile ? PAN_TRAIT_RARE_CASES : 0U) |
                   (sees_cr ? PAN_TRAIT_SEES_CR : 0U));
    pattern->min_length = pattern->source_length;
    bool noted =
        !fragile || (pan_add_rare_case(&catalog->outlines, (pan_rare_case){PAN_KELVIN_SIGN, 'K'}) &&
                     pan_add_rare_case(&catalog->outlines, (pan_rare_case){PAN_LONG_S, 'S'}));
    return noted ? PAN_OK : PAN_ERROR_MEMORY;
}

static bool keep_groups(pan_catalog *catalog, const pan_study *study, pan_pattern *pattern)
{
    uint32_t texts = (uint32_t)catalog->sources.count;
    pattern->groups = (uint16_t)study->groups;
    pattern->names = (uint32_t)catalog->names.count;
    pattern->name_count = (uint16_t)study->names.count;
    bool done = pan_append(&catalog->sources, study->name_texts.items, study->name_texts.count);
    for (size_t i = 0; done && i < study->names.count; i++) {
        pan_group named = {study->names.items[i].group, texts + study->names.items[i].text};
        done = pan_push(&catalog->names, named);
    }
    return done;
}

/* What PCRE2 has no room for, the automata may. Its refusal is in `error`. */
static pan_status judge_too_large(const grammar_tree *tree, pan_error *error)
{
    pan_regularity regularity = pan_regularity_of(tree);
    if (regularity == PAN_REGULAR) {
        *error = (pan_error){0};
        return PAN_OK;
    }
    size_t used = strlen(error->reason);
    if (regularity == PAN_TOO_LARGE) {
        (void)snprintf(error->reason + used, sizeof error->reason - used,
                       ": past the limit of %u steps, with its counted repeats written out",
                       PAN_MAX_STEPS);
    }
    return PAN_ERROR_PATTERN;
}

/* `source` becomes the one to keep. */
static pan_status study(pan_cataloguer *with, pan_source *source, pan_error *error)
{
    pan_status status = pan_study_source(&with->study, source, error);
    if (status == PAN_OK && with->study.too_large) {
        status = judge_too_large(&with->study.tree, error);
    }
    *source = with->study.source;
    return status;
}

/* A pattern such as `(?i)a\.b` is just text, which needs less of everything. */
static bool respell_as_text(pan_cataloguer *with, pan_source *source)
{
    const grammar_tree *tree = &with->study.tree;
    const grammar_node *root = tree->root;
    if ((source->flags & PAN_LITERAL) || root == NULL || root->kind != GRAMMAR_LITERAL ||
        tree->body != 0 || (tree->features & ~(unsigned)GRAMMAR_HAS_CR) != 0) {
        return true;
    }
    pan_bytes *text = &with->text;
    text->count = 0;
    if (!pan_reserve(text, (size_t)root->literal.length * PAN_UTF8_MAX)) {
        return false;
    }
    for (uint32_t i = 0; i < root->literal.length; i++) {
        if (source->flags & PAN_UTF8) {
            text->count += pan_utf8_encode(root->literal.characters[i], text->items + text->count);
        } else {
            text->items[text->count++] = (uint8_t)root->literal.characters[i];
        }
    }
    unsigned flags = (source->flags & ~(PAN_CASELESS | PAN_EXTENDED)) | PAN_LITERAL;
    *source = (pan_source){text->items, text->count,
                           flags | (root->options & GRAMMAR_CASELESS ? PAN_CASELESS : 0U)};
    return true;
}

static pan_status outline(pan_catalog *catalog, pan_cataloguer *with, pan_pattern *pattern)
{
    if (!keep_groups(catalog, &with->study, pattern) ||
        !pan_lower(&catalog->outlines, &with->folds, &with->study.tree, pattern)) {
        return PAN_ERROR_MEMORY;
    }
    pan_choose_queries(&catalog->outlines, pattern);
    return PAN_OK;
}

static unsigned simplest_flags(const pan_source *source)
{
    unsigned flags = source->flags;
    if ((flags & PAN_LITERAL) || !has_syntax(source)) {
        flags = (flags | PAN_LITERAL) & ~PAN_EXTENDED;
    }
    bool as_bytes =
        (flags & (PAN_LITERAL | PAN_ASCII_CASE | PAN_UCP)) == (PAN_LITERAL | PAN_ASCII_CASE) &&
        source->length > 0 && pan_ascii_prefix(source->text, source->length) == source->length;
    return as_bytes ? flags & ~(PAN_ASCII_CASE | PAN_UTF8) : flags;
}

pan_status pan_catalog_add(pan_catalog *catalog, pan_cataloguer *with, pan_source source,
                           uint32_t id, pan_error *error)
{
    source.flags = simplest_flags(&source);
    pan_status status = PAN_OK;
    if (!is_bare_word(catalog, &source) && (status = study(with, &source, error)) == PAN_OK &&
        !respell_as_text(with, &source)) {
        status = PAN_ERROR_MEMORY;
    }
    pan_pattern pattern = {
        .id = id, .flags = (uint16_t)source.flags, .source_length = (uint32_t)source.length};
    if (status == PAN_OK) {
        status = is_bare_word(catalog, &source) ? describe_word(catalog, &source, &pattern)
                                                : outline(catalog, with, &pattern);
    }
    if (status != PAN_OK) {
        return status;
    }
    pattern.source = (uint32_t)catalog->sources.count;
    if (!pan_append(&catalog->sources, source.text, source.length) ||
        !pan_push(&catalog->patterns, pattern)) {
        return PAN_ERROR_MEMORY;
    }
    catalog->bare_words += (pattern.traits & PAN_TRAIT_WORD) != 0;
    return PAN_OK;
}

bool pan_is_unfiltered(const pan_catalog *catalog, const pan_pattern *pattern)
{
    const pan_node *nodes = catalog->outlines.nodes.items;
    if ((pattern->traits & PAN_TRAIT_EXACT) || pattern->queries[0] != PAN_NO_NODE) {
        return false;
    }
    uint32_t at = pattern->first;
    while (at != PAN_NO_NODE && nodes[at].optional) {
        at = nodes[at].sibling;
    }
    return at == PAN_NO_NODE;
}
