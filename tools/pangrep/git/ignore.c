/* The deepest .gitignore that has a say decides, up to the top of the repository; then
 * info/exclude, then the user's own file. Outside a repository only the .gitignore files below the
 * operand count. */
#include "git/ignore.h"

#include "git/config.h"
#include "git/files.h"
#include "git/globs.h"
#include "git/index.h"

#include <stdlib.h>
#include <sys/stat.h>

typedef struct {
    buffer git_folder;
    git_config config;
    glob_list excludes;
    git_index index; /* read when a pattern first ignores something */
    bool has_index;
    size_t top_length; /* of its path, with the slash */
} repository;

typedef struct {
    glob_list globs;
    size_t path_length; /* with its slash */
    repository *around; /* NULL outside any */
    bool is_top;        /* it then owns the repository */
    bool is_ignored;    /* and entered only for what is tracked in it */
} level;

struct ignorer {
    ARRAY(level) levels;
    buffer path; /* from the root, without links above the operand */
};

ignorer *ignorer_new(void)
{
    return allocate_zeroed(1, sizeof(ignorer));
}

static void leave_all(ignorer *state)
{
    while (state->levels.count > 0) {
        ignorer_leave(state);
    }
}

void ignorer_free(ignorer *state)
{
    leave_all(state);
    free(state->levels.items);
    buffer_free(&state->path);
    free(state);
}

/* Where the file `name` in `folder` leads, after `opening`; else `otherwise`. */
static void follow_pointer(buffer *target, const char *folder, const char *name,
                           const char *opening, const char *otherwise)
{
    buffer text = {0};
    bool points =
        git_read(&text, folder, name) && strncmp(text.data, opening, strlen(opening)) == 0;
    text.data[strcspn(text.data, "\r\n")] = '\0';
    git_path(target, folder, points ? text.data + strlen(opening) : otherwise);
    buffer_free(&text);
}

static bool has_entry(const char *folder, const char *name, struct stat *status)
{
    buffer path = {0};
    bool exists = lstat(git_path(&path, folder, name), status) == 0;
    buffer_free(&path);
    return exists;
}

/* In a submodule or a further work tree, .git is a file that names the real folder. */
static repository *open_repository(const char *top)
{
    repository *found = allocate_zeroed(1, sizeof(*found));
    buffer common = {0};
    follow_pointer(&found->git_folder, top, ".git", "gitdir: ", ".git");
    follow_pointer(&common, found->git_folder.data, "commondir", "", ".");
    found->config = git_config_read(common.data);
    globs_read(&found->excludes, top, buffer_text(&found->config.excludes_file));
    globs_read(&found->excludes, common.data, "info/exclude");
    found->top_length = strlen(top);
    buffer_free(&common);
    return found;
}

static level *current(const ignorer *state)
{
    return &state->levels.items[state->levels.count - 1];
}

/* The path is that of the new level, with its slash. */
static void push_level(ignorer *state, bool is_ignored)
{
    const char *folder = buffer_text(&state->path);
    struct stat status;
    level added = {.path_length = state->path.length, .is_top = has_entry(folder, ".git", &status)};
    added.around = added.is_top              ? open_repository(folder)
                   : state->levels.count > 0 ? current(state)->around
                                             : NULL;
    added.is_ignored = is_ignored && !added.is_top;
    if (has_entry(folder, ".gitignore", &status) && !S_ISLNK(status.st_mode)) {
        globs_read(&added.globs, folder, ".gitignore");
    }
    ARRAY_PUSH(state->levels, added);
}

void ignorer_leave(ignorer *state)
{
    level *left = &state->levels.items[--state->levels.count];
    globs_free(&left->globs);
    if (left->is_top) {
        buffer_free(&left->around->git_folder);
        buffer_free(&left->around->config.excludes_file);
        globs_free(&left->around->excludes);
        git_index_free(&left->around->index);
        free(left->around);
    }
}

/* The length, with its slash, of the nearest folder that has a .git; else that of the whole path.
 */
static size_t find_top(buffer *path)
{
    size_t whole = path->length;
    struct stat status;
    for (; path->length > 0; path->length--) {
        if (path->data[path->length - 1] == '/' && has_entry(buffer_text(path), ".git", &status)) {
            return path->length;
        }
    }
    return whole;
}

void ignorer_enter_named(ignorer *state, const char *path)
{
    leave_all(state);
    char *real = realpath(path, NULL);
    buffer whole = {0};
    git_path(&whole, real == NULL ? path : strcmp(real, "/") == 0 ? "" : real, "");
    state->path.length = 0;
    buffer_add_text(&state->path, whole.data);
    for (size_t length = find_top(&state->path); length <= whole.length;
         length += strcspn(whole.data + length, "/") + 1) {
        state->path.length = 0;
        buffer_add(&state->path, whole.data, length);
        push_level(state, false);
    }
    buffer_free(&whole);
    free(real);
}

static const char *set_name(ignorer *state, const char *name)
{
    state->path.length = current(state)->path_length;
    buffer_add_text(&state->path, name);
    return buffer_text(&state->path);
}

static bool patterns_ignore(const ignorer *state, const char *path, bool is_folder)
{
    const repository *around = current(state)->around;
    bool ignore_case = around != NULL && around->config.ignore_case;
    glob_ruling ruling = current(state)->is_ignored ? GLOBS_IGNORE : GLOBS_SILENT;
    for (size_t i = state->levels.count; ruling == GLOBS_SILENT && i-- > 0;) {
        const level *each = &state->levels.items[i];
        ruling = globs_rule_on(&each->globs, path + each->path_length, is_folder, ignore_case);
        if (each->is_top && ruling == GLOBS_SILENT) {
            return globs_rule_on(&each->around->excludes, path + each->path_length, is_folder,
                                 ignore_case) == GLOBS_IGNORE;
        }
    }
    return ruling == GLOBS_IGNORE;
}

void ignorer_enter(ignorer *state, const char *name)
{
    bool is_ignored = patterns_ignore(state, set_name(state, name), true);
    buffer_add_byte(&state->path, '/');
    push_level(state, is_ignored);
}

static bool is_tracked(ignorer *state, repository *around)
{
    if (!around->has_index) {
        around->index = git_index_read(around->git_folder.data, around->config.uses_sha256);
        around->has_index = true;
    }
    return git_index_has(&around->index, buffer_text(&state->path) + around->top_length);
}

bool ignorer_skips(ignorer *state, const char *name, bool is_folder)
{
    if (strcmp(name, ".git") == 0) {
        return true;
    }
    repository *around = current(state)->around;
    bool is_ignored = patterns_ignore(state, set_name(state, name), is_folder);
    if (!is_ignored || around == NULL || is_tracked(state, around)) {
        return is_ignored && around == NULL;
    }
    buffer_add_byte(&state->path, '/');
    return !is_folder || !is_tracked(state, around);
}
