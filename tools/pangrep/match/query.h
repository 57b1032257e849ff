/* What is searched for; shared by all threads. */
#ifndef PANGREP_QUERY_H
#define PANGREP_QUERY_H

#include "match/rule_set.h"

typedef struct {
    const options *settings;
    rule_set lists[ROLE_COUNT];
    unsigned mentions; /* of all */
} query;

/* Loads and compiles all rules. Reports every fault, and returns false if there is no search. */
bool query_prepare(query *search, const options *settings);
void query_free(query *search);

#endif
