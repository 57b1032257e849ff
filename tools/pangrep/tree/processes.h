/* The running processes as inputs, each one line long. */
#ifndef PANGREP_PROCESSES_H
#define PANGREP_PROCESSES_H

#include "tree/traversal.h"

#include <dirent.h>

/* NULL, with errno set, if the system does not list its processes. Close it with closedir. */
DIR *processes_open(void);

/* False at the end. Leaves out this process, and any that ends meanwhile. */
bool processes_next(DIR *listing, input *next);

#endif
