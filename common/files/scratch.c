#include "files/scratch.h"

#include <fcntl.h>
#include <ftw.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"

/* A path, and a process that removes it if this one dies and so closes the pipe. */
typedef struct {
    char *path;
    pid_t sweeper;
    int pipe;
} Guard;

static Guard *guards;
static int64_t guard_count, guard_capacity;

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status, (void)type, (void)walk;
    remove(path);
    return 0;
}

void scratch_remove_all(void) {
    for (int64_t i = 0; i < guard_count; i++) {
        nftw(guards[i].path, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
        if (guards[i].sweeper > 0 && write(guards[i].pipe, "\n", 1) == 1)
            waitpid(guards[i].sweeper, NULL, 0);
        close(guards[i].pipe);
        free(guards[i].path);
    }
    guard_count = 0;
}

static pid_t start_sweeper(char *path, int pipe) {
    /* The second pass takes what dying ranks wrote after the first. */
    char *const argv[] = {"sh",
                          "-c",
                          "read -r _ || { rm -rf -- \"$1\"; sleep 1; rm -rf -- \"$1\"; }",
                          "rbfib-sweeper",
                          path,
                          NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, pipe, STDIN_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID);
    char *const environment[] = {"PATH=/usr/bin:/bin", NULL};
    pid_t sweeper = 0;
    const int error = posix_spawn(&sweeper, "/bin/sh", &actions, &attributes, argv, environment);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return error ? 0 : sweeper;
}

static void guard(const char *path) {
    for (int64_t i = 0; i < guard_count; i++)
        if (text_equal(guards[i].path, path))
            return;
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        fail_errno("cannot make a pipe");
    if (!guards)
        atexit(scratch_remove_all);
    RESERVE(guards, guard_capacity, guard_count + 1);
    char *copy = text_format("%s", path);
    guards[guard_count++] = (Guard){copy, start_sweeper(copy, ends[0]), ends[1]};
    close(ends[0]);
}

const char *scratch_directory(void) {
    static char *directory;
    if (!directory) {
        const char *parent = getenv("TMPDIR");
        parent = parent && *parent ? parent : "/tmp";
        directory = text_format("%s%s/rbfib.XXXXXX", *parent == '/' ? "" : "./", parent);
        if (!mkdtemp(directory))
            fail_errno("cannot make a temporary directory in '%s'", parent);
        guard(directory);
    }
    return directory;
}

char *scratch_file(void) {
    static int count;
    return text_format("%s/%d.nc", scratch_directory(), count++);
}

char *scratch_beside(const char *path) {
    static unsigned tag;
    while (!tag)
        if (getentropy(&tag, sizeof tag) != 0)
            tag = (unsigned)getpid();
    const char *slash = strrchr(path, '/');
    const int length = slash ? (int)(slash - path) + 1 : 0;
    char *name = text_format("%.*s.%.100s.%08x", length, path, path + length, tag);
    guard(name);
    return name;
}
