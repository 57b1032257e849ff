/* Turns operands into the inputs to search, in GNU grep's order. */
#ifndef PANGREP_TRAVERSAL_H
#define PANGREP_TRAVERSAL_H

#include "base/buffer.h"

typedef struct {
    char *path;
    const char *problem; /* NULL, or static text on why it cannot be searched */
    bool problem_is_warning;
    bool is_stdin;
    bool may_wait;  /* opening or reading it may wait for another program */
    bool in_folder; /* found by the traversal, not named by the user */
    buffer content; /* of a process; `path` is then its number */
} input;

void input_free(input *item);

typedef enum {
    DIRECTORIES_READ,
    DIRECTORIES_RECURSE,
    DIRECTORIES_SKIP
} directory_action;

typedef enum {
    DEVICES_READ_IF_NAMED,
    DEVICES_READ,
    DEVICES_SKIP
} device_action;

typedef struct {
    char *glob;
    bool include;
} name_filter;

typedef ARRAY(name_filter) name_filter_array;

typedef struct {
    directory_action directories;
    device_action devices;
    bool follow_links; /* below an operand; operands themselves are always followed */
    bool sorted;       /* by name, not as the folder lists them */
    bool skip_hidden;  /* .name and name~ */
    bool gitignore;
    name_filter_array file_filters;
    name_filter_array folder_filters;
} traversal_options;

typedef struct traversal traversal;

/* No operands means the working directory when recursing, else standard input. */
traversal *traversal_new(const char *const *operands, size_t count,
                         const traversal_options *options);
void traversal_free(traversal *tree);

/* False at the end. The caller frees the input. */
bool traversal_next(traversal *tree, input *next);
bool traversal_may_have_more(const traversal *tree);

#endif
