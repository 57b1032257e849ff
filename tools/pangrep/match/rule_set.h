/* The rules of a run, from the command line to compiled sets. */
#ifndef PANGREP_RULE_SET_H
#define PANGREP_RULE_SET_H

#include "cli/options.h"
#include "rules/rule_list.h"

#include <pandemonium.h>

/* The id of each pattern in `set` is its index in `rules`. Skipped rules have a problem. */
typedef struct {
    rule_array rules;
    pan_set *set;
    ARRAY(buffer) storage; /* the names and contents of files, which the rules point into */
} rule_set;

/* Both report every fault that they find, and return false if the search cannot go on. */
bool rule_set_load(rule_set *loaded, const rule_source_array *sources, const options *settings);
bool rule_set_compile(rule_set *loaded, const options *settings);

void rule_set_free(rule_set *loaded);

#endif
