/* The few settings of git that bear on what it ignores. */
#ifndef PANGREP_CONFIG_H
#define PANGREP_CONFIG_H

#include "base/buffer.h"

typedef struct {
    buffer excludes_file; /* the caller frees it */
    bool ignore_case;
    bool uses_sha256;
} git_config;

/* From the system's, the user's and the repository's files. Conditional includes are not followed.
 */
git_config git_config_read(const char *git_folder);

#endif
