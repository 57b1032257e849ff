/* A list of rules, and what is compiled from it. */
#ifndef PANGREP_RULE_SET_H
#define PANGREP_RULE_SET_H

#include "cli/options.h"

#include <pandemonium_rules.h>

typedef enum {
    ROLE_WANTED,
    ROLE_VETO,         /* --not */
    ROLE_RECORD_START, /* --record-start */
    ROLE_COUNT
} rule_role;

typedef struct {
    bool is_refused;
    uint8_t mentions; /* see rules/mentions.h */
} rule_facts;

/* The id of each pattern in `set` is its index in `rules`. */
typedef struct {
    rule_role role;
    pan_rules *rules;
    size_t count;
    ARRAY(buffer) texts; /* of files, which the rules point into */
    rule_facts *facts;   /* for each rule */
    unsigned mentions;   /* of all */
    bool only_words;     /* short plain text, which matches the same wherever lines are cut */
    pan_set *set;        /* NULL for a role that the run does not have */
    pan_fields *fields;  /* under --json */
} rule_set;

/* That of the rules that are not in the named form. */
pattern_syntax syntax_of_role(rule_role role, const options *settings);
pattern_syntax syntax_of_rule(const rule_set *list, size_t index, const options *settings);

/* The flags of pan_builder_add that the options give to every rule. */
unsigned flags_of_role(rule_role role, const options *settings);

/* Appends what output calls rule number `index`: its name, or its place in the list from 1. */
void rule_add_label(buffer *out, const rule_set *list, size_t index);

void rule_set_free(rule_set *list);

#endif
