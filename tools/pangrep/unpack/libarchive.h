/* libarchive, loaded at the first archive. Linked in the usual way, it and the dozen libraries
 * under it would double the time that pangrep takes to start. */
#ifndef PANGREP_LIBARCHIVE_H
#define PANGREP_LIBARCHIVE_H

#include <archive.h>
#include <archive_entry.h>

/* clang-format off */
#define LIBARCHIVE_FUNCTIONS(EACH) \
    EACH(read_new) EACH(read_free) EACH(read_support_format_raw) EACH(read_support_format_empty) \
    EACH(read_set_format_option) EACH(read_set_seek_callback) EACH(read_open2) \
    EACH(read_next_header) EACH(read_data_block) EACH(error_string) EACH(entry_pathname) \
    EACH(entry_filetype) EACH(entry_hardlink) EACH(entry_size) EACH(entry_is_encrypted)
/* clang-format on */

/* NOLINTNEXTLINE(bugprone-macro-parentheses): a member's name takes none */
#define LIBARCHIVE_MEMBER(name) __typeof__(archive_##name) *name;

typedef struct {
    LIBARCHIVE_FUNCTIONS(LIBARCHIVE_MEMBER)
} libarchive;

/* NULL if it is not installed. */
const libarchive *libarchive_load(void);

/* Calls the archive_read_support_ function of that name. */
void libarchive_enable(struct archive *handle, const char *function);

/* archive_read_next_header, with names in UTF-8 whatever the locale. `*name` may become NULL. */
int libarchive_next_header(struct archive *handle, struct archive_entry **entry, const char **name);

#endif
