/* The patterns of one file in the form of gitignore(5). */
#ifndef PANGREP_GLOBS_H
#define PANGREP_GLOBS_H

#include "base/buffer.h"

typedef struct {
    char *parts; /* what stood between its slashes, each with a NUL after it */
    size_t part_count;
    char last; /* what every match ends in, or NUL */
    bool is_anchored;
    bool folders_only;
    bool is_exception;
} git_glob;

typedef ARRAY(git_glob) glob_list;

typedef enum {
    GLOBS_SILENT,
    GLOBS_IGNORE,
    GLOBS_KEEP
} glob_ruling;

/* Appends the patterns of the file `name` in `folder`. */
void globs_read(glob_list *list, const char *folder, const char *name);
void globs_free(glob_list *list);

/* What the last pattern that matches says. `path` starts at the list's own folder. */
glob_ruling globs_rule_on(const glob_list *list, const char *path, bool is_folder,
                          bool ignore_case);

#endif
