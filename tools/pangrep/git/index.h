/* The paths that git tracks. It never ignores those, whatever the patterns say. */
#ifndef PANGREP_INDEX_H
#define PANGREP_INDEX_H

#include "base/buffer.h"

typedef struct {
    ARRAY(char *) paths; /* sorted */
    bool is_unreadable;  /* every path then counts as tracked */
} git_index;

git_index git_index_read(const char *git_folder, bool uses_sha256);
void git_index_free(git_index *index);

/* Whether `path` itself is tracked. If it ends in a slash: whether anything below it is. */
bool git_index_has(const git_index *index, const char *path);

#endif
