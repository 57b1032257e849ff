/* Every option is a name and some words in parentheses, so syslog-ng's lexer and a table do what
 * its own modules need a generated grammar for. */
#include "options.h"

#include <cfg-grammar.h>
#include <cfg.h>
#include <stdlib.h>

typedef struct {
    CfgLexer *lexer;
    int kind;
    gchar *word; /* of a name, a string or a number; else NULL */
    CFG_LTYPE place;
} token_reader;

static void advance(token_reader *in)
{
    CFG_STYPE value = {0};
    g_clear_pointer(&in->word, g_free);
    in->kind = cfg_lexer_lex(in->lexer, &value, &in->place);
    if (in->kind == LL_IDENTIFIER || in->kind == LL_STRING || in->kind == LL_PLUGIN) {
        in->word = g_strdup(value.cptr);
        free(value.cptr);
    } else if (in->kind == LL_NUMBER) {
        in->word = g_strdup_printf("%" G_GINT64_FORMAT, value.num);
    }
}

/* syslog-ng takes - and _ in a keyword as the same. */
static gboolean is_keyword(const char *word, const char *keyword)
{
    for (; *word != '\0' && (*word == '_' ? '-' : *word) == *keyword; word++) {
        keyword++;
    }
    return *word == '\0' && *keyword == '\0';
}

/* Each of these takes one word of an option, and returns NULL or what is wrong with it. */

static const char *add_rules(parser_options *options, const char *word)
{
    g_ptr_array_add(options->rule_paths, g_strdup(word));
    return NULL;
}

static const char *add_pattern(parser_options *options, const char *word)
{
    g_ptr_array_add(options->patterns, g_strdup(word));
    return NULL;
}

static const char *add_grok(parser_options *options, const char *word)
{
    g_ptr_array_add(options->grok_paths, g_strdup(word));
    return NULL;
}

static const char *add_flag(parser_options *options, const char *word)
{
    if (is_keyword(word, "ignore-case")) {
        options->flags |= PAN_CASELESS;
    } else if (is_keyword(word, "bytes")) {
        options->flags &= ~(PAN_UTF8 | PAN_UCP);
    } else {
        return "the flags are ignore-case and bytes";
    }
    return NULL;
}

static const char *set_form(parser_options *options, const char *word)
{
    static const char *const names[] = {
        [PAN_FORM_LIST] = "list", [PAN_FORM_NAMED] = "named", [PAN_FORM_COLUMNS] = "columns"};
    for (size_t form = 0; form < G_N_ELEMENTS(names); form++) {
        if (is_keyword(word, names[form])) {
            options->form = (pan_form)form;
            return NULL;
        }
    }
    return "the forms are named, columns and list";
}

static const char *set_prefix(parser_options *options, const char *word)
{
    g_free(options->prefix);
    options->prefix = g_strdup(word);
    return NULL;
}

static const char *set_template(parser_options *options, const char *word)
{
    GError *error = NULL;
    log_template_unref(options->input);
    options->input = cfg_tree_check_inline_template(&configuration->tree, word, &error);
    if (error != NULL) {
        msg_error("pandemonium: bad template", evt_tag_str("error", error->message));
        g_error_free(error);
    }
    return options->input != NULL ? NULL : "the template cannot be compiled";
}

static const char *set_match_limit(parser_options *options, const char *word)
{
    return g_ascii_string_to_unsigned(word, 10, 1, UINT32_MAX, &options->match_limit, NULL)
               ? NULL
               : "expected a number from 1 to 4294967295";
}

typedef struct {
    const char *name;
    const char *(*take)(parser_options *options, const char *word);
    gboolean takes_several;
} known_option;

static const known_option *find_option(const char *name)
{
    static const known_option known[] = {
        {"rules", add_rules, TRUE},        {"patterns", add_pattern, TRUE},
        {"grok", add_grok, TRUE},          {"flags", add_flag, TRUE},
        {"form", set_form, FALSE},         {"prefix", set_prefix, FALSE},
        {"template", set_template, FALSE}, {"match-limit", set_match_limit, FALSE}};
    for (size_t i = 0; name != NULL && i < G_N_ELEMENTS(known); i++) {
        if (is_keyword(name, known[i].name)) {
            return &known[i];
        }
    }
    return NULL;
}

/* From the option's name to its closing parenthesis. */
static const char *read_option(parser_options *options, token_reader *in)
{
    const known_option *option = find_option(in->word);
    if (option == NULL) {
        return "expected rules, patterns, form, grok, prefix, template, flags, match-limit or ')'";
    }
    advance(in);
    if (in->kind != '(') {
        return "expected '('";
    }
    advance(in);
    do {
        const char *reason =
            in->word != NULL ? option->take(options, in->word) : "expected a value";
        if (reason != NULL) {
            return reason;
        }
        advance(in);
    } while (option->takes_several && in->word != NULL);
    return in->kind == ')' ? NULL : "expected ')'";
}

static const char *read_options(parser_options *options, token_reader *in)
{
    advance(in); /* LL_CONTEXT_PARSER, which syslog-ng puts before a plugin's name */
    advance(in);
    options->place = in->place;
    advance(in);
    if (in->kind != '(') {
        return "expected '('";
    }
    for (advance(in); in->kind != ')'; advance(in)) {
        const char *reason = read_option(options, in);
        if (reason != NULL) {
            return reason;
        }
    }
    return options->rule_paths->len + options->patterns->len > 0
               ? NULL
               : "rules() or patterns() is needed";
}

void options_refuse(const parser_options *options, CfgLexer *lexer, const char *reason)
{
    report_syntax_error(lexer, &options->place, cfg_lexer_get_context_description(lexer), reason,
                        FALSE);
}

gboolean options_parse(parser_options *options, CfgLexer *lexer)
{
    *options = (parser_options){.rule_paths = g_ptr_array_new_with_free_func(g_free),
                                .patterns = g_ptr_array_new_with_free_func(g_free),
                                .grok_paths = g_ptr_array_new_with_free_func(g_free),
                                .form = PAN_FORM_NAMED,
                                .flags = PAN_UTF8 | PAN_UCP | PAN_DUPLICATE_NAMES,
                                .prefix = g_strdup(".pan.")};
    token_reader in = {.lexer = lexer, .place = lexer->include_stack[lexer->include_depth].lloc};
    const char *reason = read_options(options, &in);
    if (reason != NULL) {
        options->place = in.place;
        options_refuse(options, lexer, reason);
    }
    g_free(in.word);
    return reason == NULL;
}

void options_release(parser_options *options)
{
    g_ptr_array_unref(options->rule_paths);
    g_ptr_array_unref(options->patterns);
    g_ptr_array_unref(options->grok_paths);
    g_free(options->prefix);
    log_template_unref(options->input);
}
