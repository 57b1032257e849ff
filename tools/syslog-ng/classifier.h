/* A compiled set, with the names under which a message gets its results. It never changes, and is
 * shared by the copies that syslog-ng makes of a parser, one for each log path. */
#ifndef PAN_SYSLOG_NG_CLASSIFIER_H
#define PAN_SYSLOG_NG_CLASSIFIER_H

#include "options.h"

#include <logmsg/logmsg.h>

typedef struct {
    gchar *name;      /* or its number from 1 */
    NVHandle *values; /* by field number */
} classifier_rule;

typedef struct {
    pan_set *set;
    pan_fields *fields;
    classifier_rule *rules; /* by pattern number */
    size_t rule_count;
    NVHandle rule_value, gave_up_value;
} classifier;

/* Reads and compiles the rules. NULL if that fails; each reason has then been logged. */
classifier *classifier_new(const parser_options *options);

classifier *classifier_share(classifier *self);
void classifier_drop(classifier *self);

#endif
