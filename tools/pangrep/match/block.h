/*
 * A chunk of input on its way through a search, and what each stage adds to it:
 *
 *   scan     any thread        finds the selected lines
 *   arrange  in input order    numbers them, applies -m and the binary rules, adds context
 *   render   any thread        turns the lines into output
 *   write    in input order
 */
#ifndef PANGREP_BLOCK_H
#define PANGREP_BLOCK_H

#include "input/reader.h"

#define NO_OFFSET UINT64_MAX

typedef struct {
    const char *text;
    size_t length; /* without the separator */
    uint64_t offset;
    uint64_t number;   /* if wanted: from 0 in its block after the scan, from 1 once arranged */
    size_t first_rule; /* in the block's `rules` */
    uint32_t rule_count;
    bool is_context;
    bool after_gap; /* a group separator goes before it */
} line;

typedef ARRAY(line) line_array;

/* PCRE2 gave up on a rule. */
typedef struct {
    uint64_t offset; /* of the line */
    uint32_t rule;
    bool is_veto;
    char *reason;
} failure;

typedef ARRAY(uint32_t) rule_index_array;

typedef struct {
    chunk input;
    const char *text;   /* the input's bytes, or `unzeroed` */
    buffer unzeroed;    /* a copy of binary input, with separators in place of NUL */
    uint64_t first_nul; /* its offset, or NO_OFFSET */
    uint64_t separators;
    uint64_t first_number;
    line_array lines;
    uint64_t unlisted; /* selected lines that were only counted */
    rule_index_array rules;
    ARRAY(failure) failures;
    buffer earlier; /* the text of context lines from earlier blocks */
    buffer output;
} block;

#endif
