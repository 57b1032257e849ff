/* From syntax tree to outline. */
#ifndef PAN_OUTLINE_LOWER_H
#define PAN_OUTLINE_LOWER_H

#include "outline/pattern.h"
#include "regex/folds.h"
#include "regex/source.h"

/* Writes the outline of a parsed pattern, and sets `first`, `min_length` and `traits`. The tree
 * loses its needless guards. False if memory ran out. */
bool pan_lower(pan_outlines *outlines, pan_folds *folds, grammar_tree *tree, pan_pattern *pattern);

/* Why a parsed pattern gets no outline; NULL if it gets one. */
const char *pan_why_opaque(const grammar_tree *tree);

#endif
