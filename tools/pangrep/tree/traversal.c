/* A depth-first traversal that lists each folder whole and closes it, so depth costs no
 * descriptors. Invariant: the stack holds the folders above the next entry, and none twice, so link
 * loops end.
 */
#include "tree/traversal.h"

#include "git/ignore.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <sys/stat.h>

typedef struct {
    char *name;
    unsigned char type; /* a DT_ value */
} entry;

typedef struct {
    ARRAY(entry) entries;
    size_t next;
    size_t path_length; /* with its slash */
    dev_t device;
    ino_t inode;
} folder;

struct traversal {
    const char *const *operands;
    size_t operands_left;
    bool implicit; /* the one operand is ours, and is left out of names */
    const traversal_options *options;
    ARRAY(folder) stack;
    buffer path;
    ignorer *git; /* NULL without --gitignore */
};

void input_free(input *item)
{
    free(item->path);
    buffer_free(&item->content);
}

traversal *traversal_new(const char *const *operands, size_t count,
                         const traversal_options *options)
{
    static const char *const defaults[] = {"-", "."};
    traversal *tree = allocate_zeroed(1, sizeof(*tree));
    tree->implicit = count == 0;
    tree->operands = count > 0 ? operands : &defaults[options->directories == DIRECTORIES_RECURSE];
    tree->operands_left = count > 0 ? count : 1;
    tree->options = options;
    tree->git = options->gitignore ? ignorer_new() : NULL;
    return tree;
}

static void leave_folder(traversal *tree)
{
    folder *left = &tree->stack.items[--tree->stack.count];
    for (size_t i = 0; i < left->entries.count; i++) {
        free(left->entries.items[i].name);
    }
    free(left->entries.items);
    if (tree->git != NULL) {
        ignorer_leave(tree->git);
    }
}

void traversal_free(traversal *tree)
{
    while (tree->stack.count > 0) {
        leave_folder(tree);
    }
    if (tree->git != NULL) {
        ignorer_free(tree->git);
    }
    free(tree->stack.items);
    buffer_free(&tree->path);
    free(tree);
}

/* A glob may match all of a name, or all that follows any slash in it. */
static bool glob_matches(const char *glob, const char *name)
{
    while (fnmatch(glob, name, 0) != 0) {
        name = strchr(name, '/');
        if (name == NULL) {
            return false;
        }
        name++;
    }
    return true;
}

/* The last filter that matches decides; if none does, the opposite of the first. */
static bool is_filtered_out(const name_filter_array *filters, const char *name)
{
    for (size_t i = filters->count; i-- > 0;) {
        if (glob_matches(filters->items[i].glob, name)) {
            return !filters->items[i].include;
        }
    }
    return filters->count > 0 && filters->items[0].include;
}

static bool is_listed(const traversal *tree, const char *name)
{
    if (tree->options->skip_hidden) {
        return name[0] != '.' && name[strlen(name) - 1] != '~';
    }
    return strcmp(name, ".") != 0 && strcmp(name, "..") != 0;
}

static int compare_entries(const void *left, const void *right)
{
    return strcmp(((const entry *)left)->name, ((const entry *)right)->name);
}

/* Returns 0 or an errno value; the entries read before an error are kept. */
static int list_folder(traversal *tree, folder *listed)
{
    DIR *stream = opendir(buffer_text(&tree->path));
    if (stream == NULL) {
        return errno;
    }
    errno = 0;
    for (struct dirent *found; (found = readdir(stream)) != NULL; errno = 0) {
        if (is_listed(tree, found->d_name)) {
            entry item = {copy_text(found->d_name, strlen(found->d_name)), found->d_type};
            ARRAY_PUSH(listed->entries, item);
        }
    }
    int error = errno;
    closedir(stream);
    if (tree->options->sorted && listed->entries.count > 1) {
        qsort(listed->entries.items, listed->entries.count, sizeof(entry), compare_entries);
    }
    return error;
}

static bool yield(traversal *tree, input *next, const char *problem)
{
    next->path = copy_text(buffer_text(&tree->path), tree->path.length);
    next->problem = problem;
    return true;
}

/* True if there is a problem to report. */
static bool enter_folder(traversal *tree, const char *name, const struct stat *status, input *next)
{
    for (size_t i = 0; i < tree->stack.count; i++) {
        const folder *above = &tree->stack.items[i];
        if (above->device == status->st_dev && above->inode == status->st_ino) {
            next->problem_is_warning = true;
            return yield(tree, next, "warning: recursive directory loop");
        }
    }
    if (tree->git != NULL) {
        (tree->stack.count == 0 ? ignorer_enter_named : ignorer_enter)(tree->git, name);
    }
    folder entered = {.device = status->st_dev, .inode = status->st_ino};
    int error = list_folder(tree, &entered);
    bool failed = error != 0 && yield(tree, next, strerror(error));
    while (tree->path.length > 0 && tree->path.data[tree->path.length - 1] == '/') {
        tree->path.length--;
    }
    buffer_add_byte(&tree->path, '/');
    entered.path_length = tree->implicit && tree->stack.count == 0 ? 0 : tree->path.length;
    ARRAY_PUSH(tree->stack, entered);
    return failed;
}

/* Looks at tree->path, which filters know as `name`. True if it gives an input. */
static bool visit(traversal *tree, const char *name, unsigned char type, input *next)
{
    const traversal_options *options = tree->options;
    bool named = tree->stack.count == 0;
    *next = (input){.in_folder = !named};
    struct stat status = {.st_mode = S_IFREG};
    const char *path = buffer_text(&tree->path);
    bool failed =
        type != DT_REG && (named || options->follow_links ? stat : lstat)(path, &status) != 0;
    const char *problem = failed ? strerror(errno) : NULL;
    if (!named && tree->git != NULL && ignorer_skips(tree->git, name, S_ISDIR(status.st_mode))) {
        return false;
    }
    if (failed) {
        return (named || !is_filtered_out(&options->file_filters, name)) &&
               yield(tree, next, problem);
    }
    if (S_ISDIR(status.st_mode)) {
        if (options->directories == DIRECTORIES_SKIP ||
            (!(named && tree->implicit) && is_filtered_out(&options->folder_filters, name))) {
            return false;
        }
        return options->directories == DIRECTORIES_RECURSE ? enter_folder(tree, name, &status, next)
                                                           : yield(tree, next, NULL);
    }
    next->may_wait = !S_ISREG(status.st_mode);
    bool reads_devices =
        options->devices == DEVICES_READ || (named && options->devices == DEVICES_READ_IF_NAMED);
    return !S_ISLNK(status.st_mode) && (reads_devices || !next->may_wait) &&
           !is_filtered_out(&options->file_filters, name) && yield(tree, next, NULL);
}

static bool visit_operand(traversal *tree, input *next)
{
    const char *operand = *tree->operands++;
    tree->operands_left--;
    tree->path.length = 0;
    buffer_add_text(&tree->path, operand);
    if (strcmp(operand, "-") == 0) {
        *next = (input){.is_stdin = true, .may_wait = true};
        return yield(tree, next, NULL);
    }
    return visit(tree, operand, DT_UNKNOWN, next);
}

static bool visit_entry(traversal *tree, input *next)
{
    folder *current = &tree->stack.items[tree->stack.count - 1];
    if (current->next == current->entries.count) {
        leave_folder(tree);
        return false;
    }
    const entry *item = &current->entries.items[current->next++];
    tree->path.length = current->path_length;
    buffer_add_text(&tree->path, item->name);
    return visit(tree, item->name, item->type, next);
}

bool traversal_may_have_more(const traversal *tree)
{
    return tree->operands_left > 0 || tree->stack.count > 0;
}

bool traversal_next(traversal *tree, input *next)
{
    while (traversal_may_have_more(tree)) {
        if (tree->stack.count > 0 ? visit_entry(tree, next) : visit_operand(tree, next)) {
            return true;
        }
    }
    return false;
}
