#include "respell.h"

#include <ctype.h>
#include <string.h>

static void copy_source(const grammar_node *node, const char *source, text *out)
{
    text_add(out, source + node->start, node->end - node->start);
}

static void respell_literal(const grammar_node *node, text *out)
{
    for (size_t i = 0; i < node->literal.length; i++) {
        uint32_t character = node->literal.characters[i];
        text_format(out, character < 0x80 && isalnum((int)character) ? "%c" : "\\x{%x}", character);
    }
}

static void respell_leaf(const grammar_node *node, const char *source, text *out)
{
    bool is_class = node->kind == GRAMMAR_CLASS;
    bool caseless = node->options & GRAMMAR_CASELESS;
    bool dotall = is_class && (node->options & GRAMMAR_DOTALL);
    bool spaced = is_class && (node->options & GRAMMAR_EXTENDED_MORE);
    bool wrapped = caseless || dotall || spaced || node->kind == GRAMMAR_REFERENCE;
    if (wrapped) {
        text_format(out, "(?%s%s%s:", caseless ? "i" : "", dotall ? "s" : "", spaced ? "xx" : "");
    }
    if (node->kind == GRAMMAR_LITERAL) {
        respell_literal(node, out);
    } else if (strncmp(source + node->start, "[[:<:]]", 7) == 0 ||
               strncmp(source + node->start, "[[:>:]]", 7) == 0) {
        text_add_string(out, "\\w");
    } else {
        copy_source(node, source, out);
    }
    text_add_string(out, wrapped ? ")" : "");
}

static void respell_within(const char *opening, const grammar_node *content, const char *source,
                           text *out)
{
    text_add_string(out, opening);
    respell(content, source, out);
    text_add_string(out, ")");
}

static void respell_repeat(const grammar_node *node, const char *source, text *out)
{
    static const char *const suffixes[] = {"", "?", "+"};
    const grammar_node *child = node->child;
    if (child->kind == GRAMMAR_GROUP || child->kind == GRAMMAR_LOOKAROUND) {
        respell(child, source, out);
    } else {
        respell_within("(?:", child, source, out);
    }
    text_format(out, "{%u,", node->repeat.min);
    if (node->repeat.max != GRAMMAR_UNBOUNDED) {
        text_format(out, "%u", node->repeat.max);
    }
    text_format(out, "}%s", suffixes[node->repeat.greed]);
}

static void respell_group(const grammar_node *node, const char *source, text *out)
{
    const char *opening = source + node->start;
    if (node->group.capture == 0) {
        opening = !node->group.script_run ? "(?>" : node->group.atomic ? "(*asr:" : "(*sr:";
    } else if (opening[1] == '?' && strchr("<'P", opening[2]) != NULL) {
        text_add(out, opening, 3 + strcspn(opening + 3, ">'") + 1);
        opening = "";
    } else {
        opening = "(";
    }
    respell_within(opening, node->child, source, out);
}

static void respell_lookaround(const grammar_node *node, const char *source, text *out)
{
    text_add_string(out, node->look.behind ? "(?<" : "(?");
    respell_within(node->look.negated      ? "!"
                   : node->look.non_atomic ? "*"
                                           : "=",
                   node->child, source, out);
}

static void respell_item(const grammar_node *node, const char *source, text *out)
{
    if (node->kind == GRAMMAR_ALTERNATION) {
        respell_within("(?:", node, source, out);
    } else {
        respell(node, source, out);
    }
}

static void respell_conditional(const grammar_node *node, const char *source, text *out)
{
    const grammar_node *condition = node->child;
    if (condition->kind == GRAMMAR_EMPTY) {
        text_add(out, source + node->start, strcspn(source + node->start, ")") + 1);
    } else {
        text_add_string(out, "(?");
        respell(condition, source, out);
    }
    respell_item(condition->next, source, out);
    text_add_string(out, "|");
    respell_item(condition->next->next, source, out);
    text_add_string(out, ")");
}

void respell(const grammar_node *node, const char *source, text *out)
{
    static const char *const anchors[] = {"\\A",    "(?m:^)", "\\z", "\\Z",
                                          "(?m:$)", "\\b",    "\\B", "\\G"};
    switch (node->kind) {
    case GRAMMAR_EMPTY:
        text_add_string(out, "");
        break;
    case GRAMMAR_LITERAL:
    case GRAMMAR_CLASS:
    case GRAMMAR_REFERENCE:
        respell_leaf(node, source, out);
        break;
    case GRAMMAR_SEQUENCE:
    case GRAMMAR_ALTERNATION:
        for (const grammar_node *item = node->child; item != NULL; item = item->next) {
            respell_item(item, source, out);
            text_add_string(out, node->kind == GRAMMAR_ALTERNATION && item->next ? "|" : "");
        }
        break;
    case GRAMMAR_REPEAT:
        respell_repeat(node, source, out);
        break;
    case GRAMMAR_GROUP:
        respell_group(node, source, out);
        break;
    case GRAMMAR_LOOKAROUND:
        respell_lookaround(node, source, out);
        break;
    case GRAMMAR_ANCHOR:
        text_add_string(out, anchors[node->anchor]);
        break;
    case GRAMMAR_CONDITIONAL:
        respell_conditional(node, source, out);
        break;
    case GRAMMAR_DEFINE:
        text_add_string(out, "(?(DEFINE)");
        respell_item(node->child, source, out);
        text_add_string(out, ")");
        break;
    default:
        copy_source(node, source, out);
        break;
    }
}
