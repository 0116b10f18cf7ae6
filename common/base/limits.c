#include "base/limits.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/random.h"
#include "base/text.h"

double limits_number_after(const char *path, const char *name) {
    FILE *file = fopen(path, "re");
    double value = 0;
    for (char line[256]; file && value == 0 && fgets(line, sizeof line, file);)
        value = text_starts(line, name) ? strtod(line + strlen(name), NULL) : 0;
    if (file)
        fclose(file);
    return value;
}

/* Adds the limits of `group` and its ancestors. A container may mount an inner group as the root,
 * so a missing group is skipped. */
static void add_groups(Limits *limits, const char *root, char *group, const char *file) {
    for (char *end = group + strlen(group); end && limits->count < MOST_LIMITS;
         end = strrchr(group, '/')) {
        *end = '\0';
        char *path = text_format("%s%s/%s", root, group, file);
        const double bytes = limits_number_after(path, "");
        if (bytes > 0 && bytes < limits->all[0].bytes)
            limits->all[limits->count++] =
                (Limit){bytes, random_hash(0, path, strlen(path)), "its control group allows"};
        free(path);
    }
}

/* Each line of `groups` is ID:CONTROLLERS:PATH. In cgroup version 2, CONTROLLERS is empty. */
Limits limits_read(const char *groups, const char *root) {
    Limits limits = {
        1, {{(double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE), 1, "there is"}}};
    FILE *file = fopen(groups, "re");
    for (char line[4096]; file && fgets(line, sizeof line, file);) {
        line[strcspn(line, "\n")] = '\0';
        char *controllers = strchr(line, ':'),
             *group = controllers ? strchr(++controllers, ':') : NULL;
        if (!group)
            continue;
        *group++ = '\0';
        group += text_equal(group, "/");
        char *mount = text_format("%s/%s", root, controllers);
        if (!*controllers)
            add_groups(&limits, root, group, "memory.max");
        else if (strstr(controllers, "memory"))
            add_groups(&limits, mount, group, "memory.limit_in_bytes");
        free(mount);
    }
    if (file)
        fclose(file);
    return limits;
}

const Limits *limits_shared(void) {
    static Limits limits;
    if (limits.count == 0)
        limits = limits_read("/proc/self/cgroup", "/sys/fs/cgroup");
    return &limits;
}

static double bytes_left(int resource, const char *used) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return INFINITY;
    return fmax(0, (double)limit.rlim_cur - 1024 * limits_number_after("/proc/self/status", used));
}

double limits_address_space(void) {
    return fmin(bytes_left(RLIMIT_AS, "VmSize:"), bytes_left(RLIMIT_DATA, "VmData:"));
}
