/* Builds the mangled trie of one slot. */
#ifndef BOUMA2_COMPILE_TRIE_H
#define BOUMA2_COMPILE_TRIE_H

#include "compile/scoring.h"

/* Members that still need a node, and the place that will name it. */
typedef struct {
    size_t first, count;
    size_t parent; /* a state, whose pivot it is, or an edge */
    bool is_pivot;
} b2_trie_job;

/* Zero it and set the first three fields; the rest is memory reused from trie to trie. */
typedef struct {
    b2_tries *tries;
    b2_scoring scoring;
    int32_t motif_width;

    b2_member *members, *spare;
    b2_trie_job *jobs;
    uint64_t *values;
    uint32_t *tally;
    size_t member_count, job_count;
    size_t member_capacity, spare_capacity, job_capacity, value_capacity, tally_capacity;
} b2_trie_builder;

/* Takes one member or more, no two alike. False if out of memory. */
bool b2_build_trie(b2_trie_builder *builder, const b2_member *members, size_t count, b2_node *root);

void b2_trie_builder_release(b2_trie_builder *builder);

#endif
