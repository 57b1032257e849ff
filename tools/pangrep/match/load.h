/* Gathers rules from arguments, files and folders, in the order given. */
#ifndef PANGREP_LOAD_H
#define PANGREP_LOAD_H

#include "match/rule_set.h"

/* Reports every fault that it finds, and returns false if the search cannot go on. */
bool rule_set_load(rule_set *loaded, rule_role role, const rule_source_array *sources,
                   const options *settings);

#endif
