/* A container sees every core of its host, but threads beyond its quota only get it throttled. */
#include "base/cores.h"

#include <fcntl.h>
#include <limits.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    MAX_THREADS = 256,                    /* more only add scratch memory */
    ADDRESS_SPACE_PER_THREAD = 256 << 20, /* twice its stack, malloc arena and mapped views */
    NUMBERS_BYTES = 64
};

/* Leaves `text` empty if there is no such file. */
static void read_small_file(const char *folder, const char *name, char *text, size_t room)
{
    char path[PATH_MAX];
    bool fits = snprintf(path, sizeof(path), "%s/%s", folder, name) < (int)sizeof(path);
    int descriptor = fits ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    ssize_t got = descriptor < 0 ? 0 : read(descriptor, text, room - 1);
    text[got < 0 ? 0 : got] = '\0';
    if (descriptor >= 0) {
        close(descriptor);
    }
}

/* Version 2 has both numbers in one file. No quota reads as "max" or -1. */
static size_t limit_to_quota(size_t cores, const char *folder, bool is_version_2)
{
    char text[NUMBERS_BYTES];
    char *rest = text;
    read_small_file(folder, is_version_2 ? "cpu.max" : "cpu.cfs_quota_us", text, sizeof(text));
    long long quota = strtoll(text, &rest, 10);
    if (quota > 0 && !is_version_2) {
        read_small_file(folder, "cpu.cfs_period_us", text, sizeof(text));
        rest = text;
    }
    long long period = quota > 0 ? strtoll(rest, NULL, 10) : 0;
    size_t paid = period > 0 ? (size_t)((quota - 1) / period + 1) : cores;
    return paid < cores ? paid : cores;
}

/* A quota on any group above ours holds too. In a container, ours may be mounted as the top. */
static size_t limit_to_groups(size_t cores, const char *root, const char *group, bool is_version_2)
{
    char folder[PATH_MAX];
    const char *mount = is_version_2 ? "/sys/fs/cgroup" : "/sys/fs/cgroup/cpu";
    if (snprintf(folder, sizeof(folder), "%s%s%s/", root, mount,
                 strcmp(group, "/") == 0 ? "" : group) >= (int)sizeof(folder)) {
        return cores;
    }
    for (char *slash; (slash = strrchr(folder + strlen(root) + strlen(mount), '/')) != NULL;) {
        *slash = '\0';
        cores = limit_to_quota(cores, folder, is_version_2);
    }
    return cores;
}

size_t count_cores(const char *root)
{
    cpu_set_t allowed;
    /* It fails only where there are more than cpu_set_t holds. */
    size_t cores = sched_getaffinity(0, sizeof(allowed), &allowed) == 0
                       ? (size_t)CPU_COUNT(&allowed)
                       : MAX_THREADS;
    char memberships[2 * PATH_MAX];
    read_small_file(root, "proc/self/cgroup", memberships, sizeof(memberships));
    for (char *rest = memberships, *group; (group = strsep(&rest, "\n")) != NULL;) {
        strsep(&group, ":"); /* a line is NUMBER:CONTROLLER,...:GROUP */
        char *controllers = strsep(&group, ":");
        if (group != NULL && *controllers == '\0') {
            cores = limit_to_groups(cores, root, group, true);
        }
        while (group != NULL && controllers != NULL) {
            if (strcmp(strsep(&controllers, ","), "cpu") == 0) {
                cores = limit_to_groups(cores, root, group, false);
            }
        }
    }
    return cores;
}

/* Under a cap on address space, too many threads would leave none for the rules and the lines. */
size_t affordable_threads(size_t wanted)
{
    struct rlimit cap;
    rlim_t most = getrlimit(RLIMIT_AS, &cap) == 0 ? cap.rlim_cur / ADDRESS_SPACE_PER_THREAD : 0;
    most = most < 1 ? 1 : most > MAX_THREADS ? MAX_THREADS : most;
    return wanted < most ? wanted : (size_t)most;
}
