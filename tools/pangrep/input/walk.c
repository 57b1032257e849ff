/* A depth-first walk that lists each folder whole and closes it, so depth costs no descriptors.
 * Invariant: the stack holds the folders above the next entry, and none twice, so link loops end.
 */
#include "input/walk.h"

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

struct walker {
    const char *const *operands;
    size_t operands_left;
    bool implicit; /* the one operand is ours, and is left out of names */
    const walk_options *options;
    ARRAY(folder) stack;
    buffer path;
};

void input_free(input *item)
{
    free(item->path);
    buffer_free(&item->content);
}

walker *walk_new(const char *const *operands, size_t count, const walk_options *options)
{
    static const char *const defaults[] = {"-", "."};
    walker *walk = allocate_zeroed(1, sizeof(*walk));
    walk->implicit = count == 0;
    walk->operands = count > 0 ? operands : &defaults[options->directories == DIRECTORIES_RECURSE];
    walk->operands_left = count > 0 ? count : 1;
    walk->options = options;
    return walk;
}

static void leave_folder(walker *walk)
{
    folder *left = &walk->stack.items[--walk->stack.count];
    for (size_t i = 0; i < left->entries.count; i++) {
        free(left->entries.items[i].name);
    }
    free(left->entries.items);
}

void walk_free(walker *walk)
{
    while (walk->stack.count > 0) {
        leave_folder(walk);
    }
    free(walk->stack.items);
    buffer_free(&walk->path);
    free(walk);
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

static bool is_listed(const walker *walk, const char *name)
{
    if (walk->options->skip_hidden) {
        return name[0] != '.' && name[strlen(name) - 1] != '~';
    }
    return strcmp(name, ".") != 0 && strcmp(name, "..") != 0;
}

static int compare_entries(const void *left, const void *right)
{
    return strcmp(((const entry *)left)->name, ((const entry *)right)->name);
}

/* Returns 0 or an errno value; the entries read before an error are kept. */
static int list_folder(walker *walk, folder *listed)
{
    DIR *stream = opendir(buffer_text(&walk->path));
    if (stream == NULL) {
        return errno;
    }
    errno = 0;
    for (struct dirent *found; (found = readdir(stream)) != NULL; errno = 0) {
        if (is_listed(walk, found->d_name)) {
            entry item = {copy_text(found->d_name, strlen(found->d_name)), found->d_type};
            ARRAY_PUSH(listed->entries, item);
        }
    }
    int error = errno;
    closedir(stream);
    if (walk->options->sorted && listed->entries.count > 1) {
        qsort(listed->entries.items, listed->entries.count, sizeof(entry), compare_entries);
    }
    return error;
}

static bool yield(walker *walk, input *next, const char *problem)
{
    next->path = copy_text(buffer_text(&walk->path), walk->path.length);
    next->problem = problem;
    return true;
}

/* True if there is a problem to report. */
static bool enter_folder(walker *walk, const struct stat *status, input *next)
{
    for (size_t i = 0; i < walk->stack.count; i++) {
        const folder *above = &walk->stack.items[i];
        if (above->device == status->st_dev && above->inode == status->st_ino) {
            next->problem_is_warning = true;
            return yield(walk, next, "warning: recursive directory loop");
        }
    }
    folder entered = {.device = status->st_dev, .inode = status->st_ino};
    int error = list_folder(walk, &entered);
    bool failed = error != 0 && yield(walk, next, strerror(error));
    while (walk->path.length > 0 && walk->path.data[walk->path.length - 1] == '/') {
        walk->path.length--;
    }
    buffer_add_byte(&walk->path, '/');
    entered.path_length = walk->implicit && walk->stack.count == 0 ? 0 : walk->path.length;
    ARRAY_PUSH(walk->stack, entered);
    return failed;
}

/* Looks at walk->path, which filters know as `name`. True if it gives an input. */
static bool visit(walker *walk, const char *name, unsigned char type, input *next)
{
    const walk_options *options = walk->options;
    bool named = walk->stack.count == 0;
    *next = (input){.in_folder = !named};
    struct stat status = {.st_mode = S_IFREG};
    const char *path = buffer_text(&walk->path);
    if (type != DT_REG && (named || options->follow_links ? stat : lstat)(path, &status) != 0) {
        const char *problem = strerror(errno);
        return (named || !is_filtered_out(&options->file_filters, name)) &&
               yield(walk, next, problem);
    }
    if (S_ISDIR(status.st_mode)) {
        if (options->directories == DIRECTORIES_SKIP ||
            (!(named && walk->implicit) && is_filtered_out(&options->folder_filters, name))) {
            return false;
        }
        return options->directories == DIRECTORIES_RECURSE ? enter_folder(walk, &status, next)
                                                           : yield(walk, next, NULL);
    }
    next->may_wait = !S_ISREG(status.st_mode);
    bool reads_devices =
        options->devices == DEVICES_READ || (named && options->devices == DEVICES_READ_IF_NAMED);
    return !S_ISLNK(status.st_mode) && (reads_devices || !next->may_wait) &&
           !is_filtered_out(&options->file_filters, name) && yield(walk, next, NULL);
}

static bool visit_operand(walker *walk, input *next)
{
    const char *operand = *walk->operands++;
    walk->operands_left--;
    walk->path.length = 0;
    buffer_add_text(&walk->path, operand);
    if (strcmp(operand, "-") == 0) {
        *next = (input){.is_stdin = true, .may_wait = true};
        return yield(walk, next, NULL);
    }
    return visit(walk, operand, DT_UNKNOWN, next);
}

static bool visit_entry(walker *walk, input *next)
{
    folder *current = &walk->stack.items[walk->stack.count - 1];
    if (current->next == current->entries.count) {
        leave_folder(walk);
        return false;
    }
    const entry *item = &current->entries.items[current->next++];
    walk->path.length = current->path_length;
    buffer_add_text(&walk->path, item->name);
    return visit(walk, item->name, item->type, next);
}

bool walk_may_have_more(const walker *walk)
{
    return walk->operands_left > 0 || walk->stack.count > 0;
}

bool walk_next(walker *walk, input *next)
{
    while (walk_may_have_more(walk)) {
        if (walk->stack.count > 0 ? visit_entry(walk, next) : visit_operand(walk, next)) {
            return true;
        }
    }
    return false;
}
