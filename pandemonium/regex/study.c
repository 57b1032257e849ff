/* PCRE2 judges every pattern that the parser does not vouch for, and has the last word on its mode.
 * Its code is not kept: a scratch compiles the few patterns that it needs. */
#include "regex/study.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/utf8.h"
#include "grammar_ascii_case.h"
#include "regex/hints.h"

/* PCRE2 checks all spelling, and the length of lookbehinds, before it measures a pattern. Only with
 * one of these, or \K in a lookaround, can it find a further error, such as a reference to no
 * group. */
#define LATE_ERROR_FEATURES                                                                        \
    (GRAMMAR_HAS_VERB | GRAMMAR_HAS_REFERENCE | GRAMMAR_HAS_CALL | GRAMMAR_HAS_CONDITIONAL |       \
     GRAMMAR_HAS_UNKNOWN)
#define LOOKAROUND_FEATURES (GRAMMAR_HAS_LOOKAHEAD | GRAMMAR_HAS_LOOKBEHIND)

static bool add_name(pan_study *study, uint32_t group, const void *name, size_t length)
{
    pan_group named = {group, (uint32_t)study->name_texts.count};
    return pan_append(&study->name_texts, name, length) && pan_append(&study->name_texts, "", 1) &&
           pan_push(&study->names, named);
}

static bool keep_groups(pan_study *study, const pan_regex *regex)
{
    study->groups = pan_regex_groups(regex);
    uint32_t group = 0;
    for (const char *name = NULL; (name = pan_regex_name(regex, study->names.count, &group));) {
        if (!add_name(study, group, name, strlen(name))) {
            return false;
        }
    }
    return true;
}

typedef struct {
    const uint8_t *text;
    uint32_t length, group;
} parsed_name;

typedef PAN_ARRAY(parsed_name) parsed_names;

static bool gather_names(const uint8_t *text, const grammar_node *node, parsed_names *names)
{
    for (; node != NULL; node = node->next) {
        if (node->kind == GRAMMAR_GROUP && node->group.name_length > 0) {
            parsed_name name = {text + node->group.name, node->group.name_length,
                                node->group.capture};
            if (!pan_push(names, name)) {
                return false;
            }
        }
        if (!gather_names(text, node->child, names)) {
            return false;
        }
    }
    return true;
}

/* As in PCRE2's table: by name, and then as they are written. */
static int compare_names(const void *left, const void *right)
{
    const parsed_name *a = left;
    const parsed_name *b = right;
    int order = memcmp(a->text, b->text, pan_min(a->length, b->length));
    if (order != 0 || a->length != b->length) {
        return order != 0 ? order : (a->length > b->length) - (a->length < b->length);
    }
    return (a->text > b->text) - (a->text < b->text);
}

static bool keep_parsed_names(pan_study *study)
{
    parsed_names names = {0};
    bool done = gather_names(study->source.text, study->tree.root, &names);
    if (names.count > 1) {
        qsort(names.items, names.count, sizeof *names.items, compare_names);
    }
    /* The branches of (?| may each name the same group, which then has one entry. */
    bool *seen = done ? calloc((size_t)study->groups + 1, sizeof *seen) : NULL;
    done = seen != NULL;
    for (size_t i = 0; done && i < names.count; i++) {
        const parsed_name *name = &names.items[i];
        done = seen[name->group] || add_name(study, name->group, name->text, name->length);
        seen[name->group] = true;
    }
    free(seen);
    free(names.items);
    return done;
}

/* A setting or an escape that the parser does not know must not hide how the subject is read. The
 * mode goes into the flags, so that whoever parses the source again agrees. */
static void adopt_mode(pan_study *study, pan_regex_mode mode)
{
    grammar_tree *tree = &study->tree;
    uint32_t options =
        (mode.flags & PAN_UTF8 ? GRAMMAR_UTF : 0U) | (mode.flags & PAN_UCP ? GRAMMAR_UCP : 0U);
    if ((options & ~tree->options) != 0 || mode.newline != tree->newline) {
        study->source.flags |= mode.flags;
        tree->options |= options;
        tree->newline = mode.newline;
        tree->root = NULL;
        tree->reason = "a setting that the parser does not know";
    }
    if (tree->root == NULL && mode.names_cr_or_lf && !tree->names_lf) {
        tree->features |= GRAMMAR_HAS_CR;
    }
}

static bool may_have_late_error(const grammar_tree *tree)
{
    return tree->root == NULL || (tree->features & LATE_ERROR_FEATURES) ||
           ((tree->features & GRAMMAR_HAS_KEEP) && (tree->features & LOOKAROUND_FEATURES));
}

static pan_status allow_size(pan_study *study, pan_status status, const pan_error *error)
{
    study->too_large = status == PAN_ERROR_PATTERN && pan_refusal_of(error) == PAN_REFUSED_SIZE &&
                       !may_have_late_error(&study->tree);
    return study->too_large ? PAN_OK : status;
}

/* PCRE2 judges the text as given, so that offsets are the caller's, and then with its wrapper. */
static pan_status check(pan_study *study, pan_error *error)
{
    const pan_source *source = &study->source;
    pan_source bare = {source->text, source->length, source->flags & ~PAN_WHOLE_FLAGS};
    pan_regex *regex = NULL;
    pan_status status = pan_source_compile(&bare, PAN_REGEX_CHECK, &regex, error);
    if (status != PAN_OK) {
        pan_add_hint(source, error);
        status = allow_size(study, status, error);
        return status != PAN_OK || keep_parsed_names(study) ? status : PAN_ERROR_MEMORY;
    }
    adopt_mode(study, pan_regex_mode_of(regex));
    status = keep_groups(study, regex) ? PAN_OK : PAN_ERROR_MEMORY;
    pan_regex_free(regex);
    if (status == PAN_OK && (source->flags & PAN_WHOLE_FLAGS)) {
        status =
            allow_size(study, pan_source_compile(source, PAN_REGEX_CHECK, &regex, error), error);
        error->offset = 0;
        pan_regex_free(regex);
    }
    return status;
}

static pan_status judge(pan_study *study, pan_source source, pan_error *error)
{
    grammar_arena_reset(study->arena);
    study->source = source;
    study->too_large = false;
    study->names.count = study->name_texts.count = 0;
    if (!pan_source_parse(&source, study->arena, &study->tree)) {
        return PAN_ERROR_MEMORY;
    }
    study->groups = study->tree.captures;
    return study->tree.vouched || (source.flags & PAN_LITERAL) ? PAN_OK : check(study, error);
}

static pan_status refuse_without_tree(const pan_study *study, const char *need, pan_error *error)
{
    error->code = 0;
    error->offset = study->tree.reason_offset;
    (void)snprintf(error->reason, sizeof error->reason, "%s cannot be combined with %s", need,
                   study->tree.reason);
    return PAN_ERROR_PATTERN;
}

/* Plain ASCII text finds the same bytes in any mode, and without Unicode only ASCII has case. */
static bool needs_no_unicode(const pan_source *source)
{
    return (source->flags & PAN_LITERAL) && source->length > 0 &&
           pan_ascii_prefix(source->text, source->length) == source->length &&
           !((source->flags & PAN_UCP) && (source->flags & PAN_WHOLE_WORD));
}

typedef struct {
    pan_bytes *text;
    bool failed;
} rewriting;

static void write_rewritten(void *context, const void *bytes, size_t length)
{
    rewriting *out = context;
    out->failed |= !pan_append(out->text, bytes, length);
}

static pan_status confine_case(pan_study *study, pan_error *error)
{
    pan_source source = study->source;
    if (study->tree.root == NULL) {
        return refuse_without_tree(study, "ASCII-only case", error);
    }
    if (!grammar_has_caseless_part(study->tree.root)) {
        return PAN_OK;
    }
    if (needs_no_unicode(&source)) {
        source.flags &= ~(PAN_UTF8 | PAN_UCP);
        return judge(study, source, error);
    }
    study->rewritten.count = 0;
    rewriting out = {&study->rewritten, !pan_reserve(&study->rewritten, 1)};
    if (!grammar_spell_ascii_case(study->arena, source.text, source.length,
                                  pan_grammar_options(&source), write_rewritten, &out) ||
        out.failed) {
        return PAN_ERROR_MEMORY;
    }
    unsigned spent = PAN_CASELESS | (source.flags & PAN_LITERAL ? PAN_LITERAL | PAN_EXTENDED : 0);
    pan_status status = judge(
        study, (pan_source){study->rewritten.items, study->rewritten.count, source.flags & ~spent},
        error);
    error->offset = 0;
    return status;
}

pan_status pan_study_source(pan_study *study, const pan_source *source, pan_error *error)
{
    if (study->arena == NULL && (study->arena = grammar_arena_new()) == NULL) {
        return PAN_ERROR_MEMORY;
    }
    unsigned flags = source->flags;
    pan_status status =
        judge(study, (pan_source){source->text, source->length, flags & ~PAN_ASCII_CASE}, error);
    if (status != PAN_OK) {
        return status;
    }
    if (study->tree.root == NULL && (flags & PAN_WHOLE_FLAGS) &&
        memmem(source->text, source->length, "(*ACCEPT", strlen("(*ACCEPT")) != NULL) {
        return refuse_without_tree(study, "(*ACCEPT) in a whole word or line", error);
    }
    bool unicode = (study->tree.options & (GRAMMAR_UTF | GRAMMAR_UCP)) != 0;
    return (flags & PAN_ASCII_CASE) && unicode ? confine_case(study, error) : PAN_OK;
}

void pan_study_release(pan_study *study)
{
    grammar_arena_free(study->arena);
    free(study->names.items);
    free(study->name_texts.items);
    free(study->rewritten.items);
}
