/* The limits on this process's memory. */
#pragma once

#include <stdint.h>

enum { MOST_LIMITS = 8 };

/* Processes on one machine share a limit if its key is the same for them. */
typedef struct {
    double bytes;
    uint64_t key;
    const char *name;
} Limit;

typedef struct {
    int count;
    Limit all[MOST_LIMITS];
} Limits;

/* Returns the machine's memory, and the limits of the process's control groups and their ancestors.
 * The file `groups` lists the process's groups, and `root` is where they are mounted. */
Limits limits_read(const char *groups, const char *root);

/* limits_read of /proc/self/cgroup and /sys/fs/cgroup, cached. */
const Limits *limits_shared(void);

/* The bytes that ulimit -v and -d still let this process map; infinite if neither is set. */
double limits_address_space(void);

/* Returns the number after `name` at a line's start, in a file like /proc/self/status; or 0. */
double limits_number_after(const char *path, const char *name);
