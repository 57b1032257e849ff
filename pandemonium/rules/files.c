/* Reads files and folders whole. A folder is listed and closed before its entries are visited, and
 * none is entered below itself, so depth costs no descriptors and link loops end. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "rules/builtin.h"
#include "rules/store.h"

enum {
    READ_SIZE = 4096, /* at least; the buffer grows by half */
    ERROR_TEXT_SIZE = 128
};

typedef struct {
    pan_rules *rules;
    pan_form form;
    unsigned options;
} request;

typedef struct folder {
    const struct folder *parent;
    dev_t device;
    ino_t inode;
} folder;

static pan_status refuse(const request *asked, const char *path, int error)
{
    if (error == ENOMEM) {
        return PAN_ERROR_MEMORY;
    }
    char text[ERROR_TEXT_SIZE] = "";
#ifdef __GLIBC__
    const char *reason = strerror_r(error, text, sizeof text);
#else
    const char *reason = strerror_r(error, text, sizeof text) == 0 ? text : "cannot be read";
#endif
    return pan_complain_of_file(&asked->rules->listener, path, reason, error);
}

/* Returns 0 or an errno value. It stops just past the limit, which the reader then reports. */
static int read_whole(int file, pan_bytes *text)
{
    for (ssize_t got = 1; got != 0 && text->count <= PAN_MAX_RULE_FILE;) {
        if (!pan_reserve(text, READ_SIZE)) {
            return ENOMEM;
        }
        size_t room = pan_min(text->capacity, (size_t)PAN_MAX_RULE_FILE + 1) - text->count;
        got = read(file, text->items + text->count, room);
        if (got < 0 && errno != EINTR) {
            return errno;
        }
        text->count += got > 0 ? (size_t)got : 0;
    }
    return 0;
}

static pan_status read_file(const request *asked, const char *path, off_t size)
{
    if (size > (off_t)PAN_MAX_RULE_FILE) {
        return pan_complain_of_file(&asked->rules->listener, path, PAN_FILE_TOO_LARGE, 0);
    }
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        return refuse(asked, path, errno);
    }
    pan_bytes text = {0};
    int error = pan_reserve(&text, (size_t)size + READ_SIZE) ? read_whole(file, &text) : ENOMEM;
    close(file);
    if (error != 0) {
        free(text.items);
        return refuse(asked, path, error);
    }
    if (!pan_rules_own(asked->rules, text.items)) {
        return PAN_ERROR_MEMORY;
    }
    return pan_rules_read_text(asked->rules, asked->form, asked->options | PAN_READ_BORROW, path,
                               text.items, text.count);
}

static int is_listed(const struct dirent *entry)
{
    return entry->d_name[0] != '.' && entry->d_name[strlen(entry->d_name) - 1] != '~';
}

static int compare_names(const struct dirent **left, const struct dirent **right)
{
    return strcmp((*left)->d_name, (*right)->d_name);
}

static pan_status visit(const request *asked, const char *path, const folder *parent);

static pan_status visit_entry(const request *asked, const char *path, const char *name,
                              const folder *parent)
{
    char *joined = NULL;
    if (asprintf(&joined, "%s%s%s", path, path[strlen(path) - 1] == '/' ? "" : "/", name) < 0) {
        return PAN_ERROR_MEMORY;
    }
    pan_status status = visit(asked, joined, parent);
    free(joined);
    return status;
}

static pan_status read_folder(const request *asked, const char *path, const folder *entered)
{
    for (const folder *above = entered->parent; above != NULL; above = above->parent) {
        if (above->device == entered->device && above->inode == entered->inode) {
            return pan_complain(&asked->rules->listener,
                                &(pan_complaint){.reason = "recursive directory loop",
                                                 .entry = &(pan_entry){.origin = path},
                                                 .is_warning = true});
        }
    }
    struct dirent **entries = NULL;
    int count = scandir(path, &entries, is_listed, compare_names);
    pan_status status = count < 0 ? refuse(asked, path, errno) : PAN_OK;
    for (int i = 0; i < count; i++) {
        if (pan_may_go_on(status)) {
            status = pan_worse(status, visit_entry(asked, path, entries[i]->d_name, entered));
        }
        free(entries[i]);
    }
    free(entries);
    return status;
}

static pan_status visit(const request *asked, const char *path, const folder *parent)
{
    struct stat status;
    if (stat(path, &status) != 0) {
        return refuse(asked, path, errno);
    }
    if (S_ISDIR(status.st_mode)) {
        return read_folder(asked, path, &(folder){parent, status.st_dev, status.st_ino});
    }
    /* A pipe or a device may never end, so it is read only if it is named. */
    return S_ISREG(status.st_mode) || parent == NULL ? read_file(asked, path, status.st_size)
                                                     : PAN_OK;
}

pan_status pan_rules_read_path(pan_rules *rules, pan_form form, unsigned options, const char *path)
{
    pan_status status = pan_rules_check_reading(rules, form, options, path);
    if (status != PAN_OK) {
        return status;
    }
    rules->grok.is_on |= form == PAN_FORM_GROK;
    if (form == PAN_FORM_GROK && strcmp(path, PAN_GROK_BUILTIN) == 0) {
        return pan_define_builtin(&rules->grok) ? PAN_OK : PAN_ERROR_MEMORY;
    }
    return visit(&(request){rules, form, options}, path, NULL);
}
