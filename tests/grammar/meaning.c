#include "meaning.h"

#include <stdlib.h>
#include <string.h>

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include "respell.h"

/* PCRE2's optimisations depend on spelling, and some of them change its answers. */
#define UNOPTIMISED (PCRE2_NO_START_OPTIMIZE | PCRE2_NO_AUTO_POSSESS | PCRE2_NO_DOTSTAR_ANCHOR)
#define MATCH_LIMIT 20000U
#define MAX_SPANS 64U

static const uint32_t far_characters[] = {0x17F,  0x178,  0x3A3,  0x430,  0x1680,  0x1E9E,
                                          0x2028, 0x212A, 0x212B, 0x3000, 0x10FFFF};

typedef struct {
    const pattern_case *tested;
    grammar_tree tree;
    uint32_t last_character;
    pcre2_match_context *limits;
    pcre2_match_data *found, *found_again;
} inquiry;

static bool complain(const inquiry *state, const char *complaint, const text *detail)
{
    print_quoted(stderr, state->tested->pattern.bytes, state->tested->pattern.length);
    print_flags(stderr, state->tested->flags);
    fprintf(stderr, ": %s ", complaint);
    print_quoted(stderr, detail->bytes, detail->length);
    fputc('\n', stderr);
    return false;
}

static pcre2_code *compile(const text *pattern, uint32_t options)
{
    int error = 0;
    size_t offset = 0;
    return pcre2_compile((PCRE2_SPTR)pattern->bytes, pattern->length, options | UNOPTIMISED, &error,
                         &offset, NULL);
}

static int match(const inquiry *state, const pcre2_code *code, const text *subject,
                 pcre2_match_data *found)
{
    return pcre2_match(code, (PCRE2_SPTR)subject->bytes, subject->length, 0, 0, found,
                       state->limits);
}

static pcre2_code *compile_respelt(const inquiry *state, const grammar_node *node, text *spelling)
{
    const char *source = state->tested->pattern.bytes;
    text_add(spelling, source, state->tree.body);
    respell(node, source, spelling);
    return compile(spelling,
                   pcre2_options_of(state->tested->flags & (PAN_UTF8 | PAN_UCP)) | PCRE2_DUPNAMES);
}

static bool is_listed(const grammar_class *set, uint32_t character)
{
    for (size_t i = 0; i < set->range_count; i++) {
        if (set->ranges[i].first <= character && character <= set->ranges[i].last) {
            return true;
        }
    }
    return false;
}

static bool class_allows(const grammar_node *node, uint32_t character, bool matches)
{
    const grammar_class *set = node->set;
    bool unicode = node->options & (GRAMMAR_UTF | GRAMMAR_UCP);
    if (character < 0x100 && grammar_class_has(set, character) != matches &&
        (matches || (set->exact && (character < 0x80 || !unicode)))) {
        return false;
    }
    if (character < 0x80 || set->high == GRAMMAR_HIGH_SOME) {
        return true;
    }
    if (set->high == GRAMMAR_HIGH_LISTED) {
        return matches == is_listed(set, character) ||
               (matches && unicode && (node->options & GRAMMAR_CASELESS));
    }
    return matches == (set->high == GRAMMAR_HIGH_ALL);
}

static bool check_class(const inquiry *state, const grammar_node *node)
{
    bool utf8 = node->options & GRAMMAR_UTF;
    uint32_t last = utf8 || state->last_character < 0xFF ? state->last_character : 0xFF;
    text spelling = {0};
    text subject = {0};
    pcre2_code *code = compile_respelt(state, node, &spelling);
    bool right = code != NULL || complain(state, "a class does not compile alone:", &spelling);
    for (uint32_t i = 0; right && i <= last + (utf8 ? COUNT_OF(far_characters) : 0); i++) {
        uint32_t character = i <= last ? i : far_characters[i - last - 1];
        text_clear(&subject);
        text_add_character(&subject, character, utf8);
        int result = match(state, code, &subject, state->found);
        unsigned lead = (uint8_t)subject.bytes[0];
        bool lead_missing = result >= 0 && lead >= 0xC0 && !(node->set->leads >> (lead - 0xC0) & 1);
        if (lead_missing ||
            (result >= PCRE2_ERROR_NOMATCH && !class_allows(node, character, result >= 0))) {
            right = complain(state, "a class is wrong about", &subject);
        }
    }
    pcre2_code_free(code);
    text_free(&spelling);
    text_free(&subject);
    return right;
}

static bool has_right_children(const grammar_node *node)
{
    size_t count = 0;
    for (const grammar_node *child = node->child; child != NULL; child = child->next) {
        if (node->kind == GRAMMAR_SEQUENCE && child->kind == GRAMMAR_SEQUENCE) {
            return false;
        }
        count++;
    }
    switch (node->kind) {
    case GRAMMAR_SEQUENCE:
    case GRAMMAR_ALTERNATION:
        return count >= 2;
    case GRAMMAR_CONDITIONAL:
        return count == 3;
    case GRAMMAR_REPEAT:
    case GRAMMAR_GROUP:
    case GRAMMAR_LOOKAROUND:
    case GRAMMAR_DEFINE:
        return count == 1;
    default:
        return count == 0;
    }
}

static bool check_nodes(const inquiry *state, const grammar_node *node, size_t height)
{
    for (; node != NULL; node = node->next) {
        if (height > GRAMMAR_MAX_HEIGHT || !has_right_children(node) || node->start > node->end ||
            node->end > state->tested->pattern.length) {
            return complain(state, "the tree is malformed", &(text){0});
        }
        if ((node->kind == GRAMMAR_CLASS && !check_class(state, node)) ||
            !check_nodes(state, node->child, height + 1)) {
            return false;
        }
    }
    return true;
}

static bool finds_the_same(const inquiry *state, const pcre2_code *original,
                           const pcre2_code *respelt, const text *subject, bool compare_groups)
{
    int first = match(state, original, subject, state->found);
    int second = match(state, respelt, subject, state->found_again);
    if (first < PCRE2_ERROR_NOMATCH || second < PCRE2_ERROR_NOMATCH) {
        return true;
    }
    if (first < 0 || second < 0 || (compare_groups && first != second)) {
        return first == second;
    }
    size_t spans = compare_groups ? (size_t)first : 1;
    return memcmp(pcre2_get_ovector_pointer(state->found),
                  pcre2_get_ovector_pointer(state->found_again), spans * 2 * sizeof(size_t)) == 0;
}

/* The tree keeps no branch resets and no plain groups, which references and verbs can notice. */
static bool can_be_respelt(const inquiry *state, bool resets_branches)
{
    uint32_t features = state->tree.features;
    uint32_t numbered = GRAMMAR_HAS_REFERENCE | GRAMMAR_HAS_CALL | GRAMMAR_HAS_CONDITIONAL;
    return !(features & GRAMMAR_HAS_CODE_UNIT) && !(resets_branches && (features & numbered));
}

static bool check_respelt(const inquiry *state, const pcre2_code *original)
{
    const pattern_case *tested = state->tested;
    bool resets_branches = memmem(tested->pattern.bytes, tested->pattern.length, "(?|", 3) != NULL;
    if (!can_be_respelt(state, resets_branches)) {
        return true;
    }
    text spelling = {0};
    pcre2_code *respelt = compile_respelt(state, state->tree.root, &spelling);
    bool right = true;
    /* Spelling can take a pattern past PCRE2's limits, or move an alternation in a lookbehind. */
    for (size_t i = 0; respelt != NULL && right && i < tested->subjects.count; i++) {
        const text *subject = &tested->subjects.items[i];
        if (!finds_the_same(state, original, respelt, subject, !resets_branches)) {
            complain(state, "is respelt as", &spelling);
            right = complain(state, "which differs on", subject);
        }
    }
    pcre2_code_free(respelt);
    text_free(&spelling);
    return right;
}

/* The parser means to leave half of PCRE2's room for code unused. */
static bool deserves_vouching(const pcre2_code *code)
{
    size_t size = 0;
    uint32_t names = 0;
    return pcre2_pattern_info(code, PCRE2_INFO_SIZE, &size) == 0 && size < 33000 &&
           pcre2_pattern_info(code, PCRE2_INFO_NAMECOUNT, &names) == 0 && names == 0;
}

static meaning judge(const inquiry *state, const pcre2_code *original)
{
    if (state->tree.vouched && !deserves_vouching(original)) {
        complain(state, "should not be vouched for", &(text){0});
        return MEANING_CHANGED;
    }
    if (original == NULL) {
        return MEANING_INVALID;
    }
    if (state->tree.root == NULL) {
        return MEANING_NO_TREE;
    }
    uint32_t captures = 0;
    pcre2_pattern_info(original, PCRE2_INFO_CAPTURECOUNT, &captures);
    if (captures != state->tree.captures) {
        complain(state, "the groups are miscounted", &(text){0});
        return MEANING_CHANGED;
    }
    if (state->tree.root->kind == GRAMMAR_UNKNOWN) {
        return MEANING_KEPT;
    }
    return check_nodes(state, state->tree.root, 1) && check_respelt(state, original)
               ? MEANING_KEPT
               : MEANING_CHANGED;
}

meaning check_meaning(const pattern_case *tested, uint32_t last_character)
{
    inquiry state = {.tested = tested,
                     .last_character = last_character,
                     .limits = pcre2_match_context_create(NULL),
                     .found = pcre2_match_data_create(MAX_SPANS, NULL),
                     .found_again = pcre2_match_data_create(MAX_SPANS, NULL)};
    grammar_arena *arena = grammar_arena_new();
    if (arena == NULL ||
        !grammar_parse(arena, tested->pattern.bytes, tested->pattern.length,
                       grammar_options_of(tested->flags & ~PAN_LITERAL), &state.tree)) {
        abort();
    }
    pcre2_set_match_limit(state.limits, MATCH_LIMIT);
    pcre2_code *original = compile(&tested->pattern, pcre2_options_of(tested->flags));
    meaning verdict = judge(&state, original);
    pcre2_code_free(original);
    pcre2_match_data_free(state.found);
    pcre2_match_data_free(state.found_again);
    pcre2_match_context_free(state.limits);
    grammar_arena_free(arena);
    return verdict;
}
