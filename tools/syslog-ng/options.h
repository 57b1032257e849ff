/* What stands between the parentheses of pandemonium() in a configuration. */
#ifndef PAN_SYSLOG_NG_OPTIONS_H
#define PAN_SYSLOG_NG_OPTIONS_H

#include <pandemonium_rules.h>

#include <cfg-parser.h>
#include <template/templates.h>

typedef struct {
    GPtrArray *rule_paths, *patterns, *grok_paths; /* of strings */
    pan_form form;
    unsigned flags;
    guint64 match_limit; /* 0 for the library's */
    gchar *prefix;
    LogTemplate *input; /* NULL for the message's text */
    CFG_LTYPE place;    /* of the word pandemonium */
} parser_options;

/* Takes the tokens of one pandemonium(...), and reports a fault as a syntax error. The options are
 * to be released in any case. */
gboolean options_parse(parser_options *options, CfgLexer *lexer);
void options_release(parser_options *options);

/* Reports that the parser as a whole is refused. */
void options_refuse(const parser_options *options, CfgLexer *lexer, const char *reason);

#endif
