/* From syntax tree to program. */
#ifndef PAN_BACKTRACKER_WRITE_H
#define PAN_BACKTRACKER_WRITE_H

#include "backtracker/program.h"
#include "regex/source.h"

/* With `wide`, for UTF-8 beyond ASCII. A pattern that is too large, or has more than texts,
 * classes, groups, repeats, anchors and lookarounds, gets no program. False if memory runs out. */
bool pan_write_program(pan_programs *programs, const pan_source *source, const grammar_tree *tree,
                       bool captures, bool wide, pan_program *program);

#endif
