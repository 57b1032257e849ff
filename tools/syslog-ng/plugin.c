/* What syslog-ng looks for in a module: its description, and a function that registers it. */
#include "parser.h"

#include <cfg.h>
#include <plugin-types.h>
#include <plugin.h>

#define EXPORTED __attribute__((visibility("default")))

/* Returns 0 for success, as a generated grammar does. */
static gint parse(CfgLexer *lexer, gpointer *instance, gpointer argument)
{
    (void)argument;
    parser_options options;
    classifier *rules = NULL;
    if (options_parse(&options, lexer) && (rules = classifier_new(&options)) == NULL) {
        options_refuse(&options, lexer, "its rules cannot be loaded");
    }
    if (rules != NULL) {
        *instance = pandemonium_parser_new(configuration, rules, options.input);
        classifier_drop(rules);
    }
    options_release(&options);
    return rules == NULL;
}

static void clean_up(gpointer instance)
{
    log_pipe_unref(instance);
}

/* The stop hides syslog-ng's own keywords, so that template and flags arrive as plain words. */
static CfgLexerKeyword keywords[] = {{.kw_name = CFG_KEYWORD_STOP}, {0}};

static CfgParser grammar = {
    .name = "pandemonium", .keywords = keywords, .parse = parse, .cleanup = clean_up};

static Plugin plugins[] = {{.type = LL_CONTEXT_PARSER, .name = "pandemonium", .parser = &grammar}};

EXPORTED gboolean pandemonium_parser_module_init(PluginContext *context, CfgArgs *arguments);

gboolean pandemonium_parser_module_init(PluginContext *context, CfgArgs *arguments)
{
    (void)arguments;
    plugin_register(context, plugins, G_N_ELEMENTS(plugins));
    return TRUE;
}

EXPORTED const ModuleInfo module_info = {
    .canonical_name = "pandemonium-parser",
    .version = SYSLOG_NG_VERSION,
    .description = "Classifies messages by thousands of PCRE2 or grok rules in one pass.",
    .core_revision = SYSLOG_NG_SOURCE_REVISION,
    .plugins = plugins,
    .plugins_len = G_N_ELEMENTS(plugins)};
