/* The default number of threads follows a cgroup's CPU quota, here in a mock of /proc and /sys. */
#include "support/check.h"

#include "base/cores.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static void put(const char *root, const char *name, const char *text)
{
    char path[256];
    snprintf(path, sizeof(path), "%s/%s", root, name);
    for (char *slash = path; (slash = strchr(slash + 1, '/')) != NULL; *slash = '/') {
        *slash = '\0';
        mkdir(path, S_IRWXU);
    }
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs(text, file);
    fclose(file);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)status;
    (void)type;
    (void)place;
    return remove(path);
}

static void quotas_of_both_versions_hold(void **state)
{
    (void)state;
    char root[] = "cores-XXXXXX";
    assert_non_null(mkdtemp(root));
    size_t all = count_cores(root);

    put(root, "proc/self/cgroup", "0::/pod/job\n");
    put(root, "sys/fs/cgroup/pod/job/cpu.max", "max 100000\n");
    assert_int_equal(count_cores(root), all);
    put(root, "sys/fs/cgroup/pod/cpu.max", "150000 100000\n");
    assert_int_equal(count_cores(root), all < 2 ? all : 2);
    put(root, "sys/fs/cgroup/cpu.max", "20000 100000\n");
    assert_int_equal(count_cores(root), 1);

    put(root, "proc/self/cgroup", "3:cpuset:/a\n2:cpuacct,cpu:/b\n");
    put(root, "sys/fs/cgroup/cpu/b/cpu.cfs_period_us", "100000\n");
    put(root, "sys/fs/cgroup/cpu/b/cpu.cfs_quota_us", "-1\n");
    assert_int_equal(count_cores(root), all);
    put(root, "sys/fs/cgroup/cpu/b/cpu.cfs_quota_us", "100000\n");
    assert_int_equal(count_cores(root), 1);
    assert_int_equal(nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(quotas_of_both_versions_hold)};
    return cmocka_run_group_tests(tests, NULL, NULL) != 0;
}
