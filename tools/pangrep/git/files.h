/* Git's own small files. One that is missing or unreadable reads as empty, so nothing is ignored
 * because of it. */
#ifndef PANGREP_FILES_H
#define PANGREP_FILES_H

#include "base/buffer.h"

/* Replaces `path` by `name` if that is absolute, and else by `folder`/`name`. Returns it as text.
 */
const char *git_path(buffer *path, const char *folder, const char *name);

/* Replaces `text` by the file's, without a UTF-8 mark. False unless all of a regular file was read.
 */
bool git_read(buffer *text, const char *folder, const char *name);

#endif
