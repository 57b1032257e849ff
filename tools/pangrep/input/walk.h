/* Turns operands into the inputs to search, in GNU grep's order. */
#ifndef PANGREP_WALK_H
#define PANGREP_WALK_H

#include "base/buffer.h"

typedef struct {
    char *path;
    const char *problem; /* NULL, or static text on why it cannot be searched */
    bool problem_is_warning;
    bool is_stdin;
    bool may_wait;  /* opening or reading it may wait for another program */
    bool in_folder; /* found by the walk, not named by the user */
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
    name_filter_array file_filters;
    name_filter_array folder_filters;
} walk_options;

typedef struct walker walker;

/* No operands means the working directory when recursing, else standard input. */
walker *walk_new(const char *const *operands, size_t count, const walk_options *options);
void walk_free(walker *walk);

/* False at the end. The caller frees the input. */
bool walk_next(walker *walk, input *next);
bool walk_may_have_more(const walker *walk);

#endif
