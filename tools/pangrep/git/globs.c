/* fnmatch compares one name at a time; only ** is matched here. */
#include "git/globs.h"

#include "git/files.h"

#include <fnmatch.h>
#include <limits.h>
#include <stdlib.h>

static size_t without_closing_spaces(const char *text, size_t length)
{
    size_t kept = 0;
    for (size_t at = 0; at < length; at++) {
        bool is_escape = text[at] == '\\' && at + 1 < length;
        at += is_escape;
        kept = is_escape || text[at] != ' ' ? at + 1 : kept;
    }
    return kept;
}

/* fnmatch would take the [ as text, where git matches nothing. */
static bool has_open_bracket(const char *text)
{
    for (; *text != '\0'; text += *text == '\\' && text[1] != '\0' ? 2 : 1) {
        const char *first = text + 1 + (text[1] == '!' || text[1] == '^');
        if (*text == '[' && (*first == '\0' || (text = strchr(first + 1, ']')) == NULL)) {
            return true;
        }
    }
    return false;
}

static void add_glob(glob_list *list, const char *text, size_t length)
{
    git_glob glob = {.is_exception = *text == '!', .part_count = 1};
    text += glob.is_exception;
    length -= glob.is_exception;
    glob.folders_only = length > 0 && text[length - 1] == '/';
    length -= glob.folders_only;
    glob.is_anchored = memchr(text, '/', length) != NULL;
    size_t root = length > 0 && *text == '/';
    glob.parts = copy_text(text + root, length - root);
    if (length == root || has_open_bracket(glob.parts)) {
        free(glob.parts);
        return;
    }
    glob.last = (char)(strchr("*?]", text[length - 1]) == NULL ? text[length - 1] : '\0');
    for (char *slash = glob.parts; (slash = strchr(slash, '/')) != NULL; glob.part_count++) {
        *slash++ = '\0';
    }
    ARRAY_PUSH(*list, glob);
}

void globs_read(glob_list *list, const char *folder, const char *name)
{
    buffer text = {0};
    git_read(&text, folder, name);
    for (size_t at = 0; at < text.length; at += strcspn(text.data + at, "\n") + 1) {
        const char *line = text.data + at;
        size_t length = strcspn(line, "\n");
        length = without_closing_spaces(line, length - (length > 0 && line[length - 1] == '\r'));
        if (length > 0 && *line != '#') {
            add_glob(list, line, length);
        }
    }
    buffer_free(&text);
}

void globs_free(glob_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        free(list->items[i].parts);
    }
    free(list->items);
}

typedef struct {
    const char *part;
    size_t parts_left;
    const char *name; /* NULL after the last */
} cursor;

static const char *next_name(const char *name)
{
    const char *slash = strchr(name, '/');
    return slash == NULL ? NULL : slash + 1;
}

static bool name_matches(const char *part, const char *name, int flags)
{
    char alone[NAME_MAX + 1] = "";
    size_t length = strcspn(name, "/");
    memcpy(alone, name, length < NAME_MAX ? length : NAME_MAX);
    return fnmatch(part, alone, flags) == 0;
}

/* After a mismatch only the latest ** need take one more name, so the time is at most quadratic. */
static bool path_matches(const git_glob *glob, const char *path, int flags)
{
    cursor at = {glob->parts, glob->part_count, path};
    cursor retry = {0};
    while (at.name != NULL) {
        size_t length = at.parts_left > 0 ? strlen(at.part) : 0;
        bool is_stars = length >= 2 && strspn(at.part, "*") == length;
        if (is_stars && at.parts_left == 1) {
            return true;
        }
        if (is_stars) {
            retry = at = (cursor){at.part + length + 1, at.parts_left - 1, at.name};
        } else if (at.parts_left > 0 && name_matches(at.part, at.name, flags)) {
            at = (cursor){at.part + length + 1, at.parts_left - 1, next_name(at.name)};
        } else if (retry.name != NULL) {
            retry.name = next_name(retry.name);
            at = retry;
        } else {
            return false;
        }
    }
    return at.parts_left == 0;
}

glob_ruling globs_rule_on(const glob_list *list, const char *path, bool is_folder, bool ignore_case)
{
    const char *slash = strrchr(path, '/');
    const char *name = slash == NULL ? path : slash + 1;
    char last = name[strlen(name) - 1];
    int flags = ignore_case ? FNM_CASEFOLD : 0;
    for (size_t i = list->count; i-- > 0;) {
        const git_glob *glob = &list->items[i];
        bool may_match = (is_folder || !glob->folders_only) &&
                         (glob->last == '\0' || glob->last == last || ignore_case);
        if (may_match && (glob->is_anchored ? path_matches(glob, path, flags)
                                            : fnmatch(glob->parts, name, flags) == 0)) {
            return glob->is_exception ? GLOBS_KEEP : GLOBS_IGNORE;
        }
    }
    return GLOBS_SILENT;
}
