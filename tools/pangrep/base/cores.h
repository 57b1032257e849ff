/* How many threads are worth starting. */
#ifndef PANGREP_CORES_H
#define PANGREP_CORES_H

#include <stddef.h>

/* The cores that we may run on, or fewer if a cgroup's CPU quota pays for fewer. `root` goes before
 * the paths of /proc and /sys. */
size_t count_cores(const char *root);

size_t affordable_threads(size_t wanted);

#endif
