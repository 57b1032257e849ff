/* The element of a log path that gives each message its class and captures. */
#ifndef PAN_SYSLOG_NG_PARSER_H
#define PAN_SYSLOG_NG_PARSER_H

#include "classifier.h"

#include <parser/parser-expr.h>

/* Takes shares of its own in `rules` and `input`; the latter may be NULL. */
LogParser *pandemonium_parser_new(GlobalConfig *config, classifier *rules, LogTemplate *input);

#endif
