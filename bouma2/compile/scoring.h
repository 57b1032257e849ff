/* The paper's scoring offset: which bytes a state of a trie examines. */
#ifndef BOUMA2_COMPILE_SCORING_H
#define BOUMA2_COMPILE_SCORING_H

#include "bouma2.h"
#include "compile/member.h"

typedef struct {
    const bouma2_stats *stats;
    int32_t state_width;
    uint8_t fold;
} b2_scoring;

/* Takes two members or more, no two alike. The patch makes progress: some two of them differ in
 * it, or one covers it and another does not. */
b2_span b2_choose_patch(const b2_scoring *scoring, const b2_member *members, size_t count);

#endif
