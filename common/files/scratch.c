#include "files/scratch.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/text.h"

/* A temporary path is a stem, MARK and a random tag. While it is in use, the file of that name plus
 * LOCK_ENDING is locked. The lock file is separate because a directory cannot be locked on NFS. */
static const char MARK[] = ".rbfib-", LOCK_ENDING[] = ".lock";
enum { TAG_LENGTH = 8 };

/* The sweeper is a child process that reads `pipe`. If this process dies, the pipe closes and the
 * sweeper removes the path. */
typedef struct {
    char *path, *lock_path;
    pid_t sweeper;
    int pipe, lock;
    bool locked;
} Temporary;

static Temporary *temporaries;
static int64_t temporary_count, temporary_capacity;

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status, (void)type, (void)walk;
    remove(path);
    return 0;
}

static void remove_tree(const char *path) {
    nftw(path, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

static Temporary *find(const char *path) {
    for (int64_t i = 0; i < temporary_count; i++)
        if (text_equal(temporaries[i].path, path))
            return &temporaries[i];
    return NULL;
}

void scratch_remove(const char *path) {
    Temporary *temporary = find(path);
    if (!temporary)
        return;
    remove_tree(temporary->path);
    if (temporary->lock >= 0)
        close(temporary->lock);
    unlink(temporary->lock_path);
    if (temporary->sweeper > 0 && write(temporary->pipe, "\n", 1) == 1)
        waitpid(temporary->sweeper, NULL, 0);
    close(temporary->pipe);
    FREE_ALL(temporary->path, temporary->lock_path);
    *temporary = temporaries[--temporary_count];
}

void scratch_remove_all(void) {
    while (temporary_count > 0)
        scratch_remove(temporaries[temporary_count - 1].path);
}

/* The sweeper inherits no descriptor: a pipe that it held open would never reach end of file. */
static void close_inherited(posix_spawn_file_actions_t *actions) {
    DIR *files = opendir("/proc/self/fd");
    for (const struct dirent *entry; files && (entry = readdir(files));) {
        const int file = (int)strtol(entry->d_name, NULL, 10);
        if (file > STDERR_FILENO && file != dirfd(files))
            posix_spawn_file_actions_addclose(actions, file);
    }
    if (files)
        closedir(files);
}

static pid_t start_sweeper(const Temporary *temporary, int pipe) {
    /* The second rm removes anything that dying ranks wrote after the first. */
    char *const argv[] = {"sh",
                          "-c",
                          "read -r _ || { rm -rf -- \"$@\"; sleep 1; rm -rf -- \"$@\"; }",
                          "rbfib-sweeper",
                          temporary->path,
                          temporary->lock_path,
                          NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, pipe, STDIN_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    close_inherited(&actions);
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

/* Retries if another process took the new lock file for a stale one and removed it before it was
 * locked. NFS locks only a file that is open for writing. */
static void take_lock(Temporary *temporary) {
    struct stat status;
    do {
        if (temporary->lock >= 0)
            close(temporary->lock);
        temporary->lock =
            open(temporary->lock_path, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
        temporary->locked = temporary->lock >= 0 && flock(temporary->lock, LOCK_EX) == 0;
    } while (temporary->locked && fstat(temporary->lock, &status) == 0 && status.st_nlink == 0);
}

/* Returns whether another process holds the lock. If none does and this user owns the lock file,
 * removes it and its temporary path. */
static bool is_held_else_removed(const char *lock_path) {
    const int lock = open(lock_path, O_RDWR | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK);
    if (lock < 0)
        return false;
    struct stat status;
    const bool taken = flock(lock, LOCK_EX | LOCK_NB) == 0, held = !taken && errno == EWOULDBLOCK;
    if (taken && fstat(lock, &status) == 0 && status.st_uid == geteuid()) {
        char *path = text_without_ending(lock_path, LOCK_ENDING);
        remove_tree(path);
        unlink(lock_path);
        free(path);
    }
    close(lock);
    return held;
}

typedef struct {
    bool stem_in_use; /* another process is using a path of the same stem */
    bool any_foreign; /* another process has made a temporary path here, of any stem */
} DirectoryScan;

static DirectoryScan scan_directory_of(const char *path) {
    const char *name = strrchr(path, '/') + 1;
    const size_t length = strlen(name), stem = length - TAG_LENGTH;
    char *directory = text_format("%.*s", (int)(name - path), path);
    DirectoryScan scan = {0};
    DIR *entries = opendir(directory);
    for (const struct dirent *entry; entries && (entry = readdir(entries));) {
        if (!strstr(entry->d_name, MARK))
            continue;
        char *lock_path = text_format("%s%s", directory, entry->d_name),
             *other = text_without_ending(lock_path, LOCK_ENDING);
        const bool foreign = !find(other);
        scan.any_foreign |= foreign;
        if (foreign && strncmp(entry->d_name, name, stem) == 0 && strlen(entry->d_name) > length &&
            text_equal(entry->d_name + length, LOCK_ENDING))
            scan.stem_in_use |= is_held_else_removed(lock_path);
        FREE_ALL(lock_path, other);
    }
    if (entries)
        closedir(entries);
    free(directory);
    return scan;
}

/* A movie writes thousands of files to one directory, so a clean directory is not rescanned. */
static void remove_stale(const char *path) {
    static uint64_t last_clean;
    const uint64_t directory = random_hash(0, path, (size_t)(strrchr(path, '/') - path));
    if (directory != last_clean && !scan_directory_of(path).any_foreign)
        last_clean = directory;
}

/* `stem` must include a directory. The caller frees the result. */
static char *new_temporary(const char *stem) {
    uint32_t tag = 0;
    if (getentropy(&tag, sizeof tag) != 0)
        tag = (uint32_t)getpid() << 8 | (uint32_t)temporary_count;
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        fail_errno("cannot make a pipe");
    if (!temporaries)
        atexit(scratch_remove_all);
    RESERVE(temporaries, temporary_capacity, temporary_count + 1);
    Temporary *temporary = &temporaries[temporary_count++];
    *temporary = (Temporary){text_format("%s%s%0*x", stem, MARK, TAG_LENGTH, tag), .pipe = ends[1],
                             .lock = -1};
    temporary->lock_path = text_format("%s%s", temporary->path, LOCK_ENDING);
    temporary->sweeper = start_sweeper(temporary, ends[0]);
    close(ends[0]);
    take_lock(temporary);
    remove_stale(temporary->path);
    return text_format("%s", temporary->path);
}

/* Machines may share `parent` but not their locks. The stem is a hash of the host name, so that
 * each machine removes only its own stale directories. */
char *scratch_directory_in(const char *parent) {
    char host[256] = "";
    gethostname(host, sizeof host - 1);
    char *stem = text_format("%s%s/.%04x", *parent == '/' ? "" : "./", parent,
                             (unsigned)(random_hash(0, host, strlen(host)) & 0xffff));
    char *path = new_temporary(stem);
    free(stem);
    if (mkdir(path, 0700) == 0)
        return path;
    const int error = errno;
    scratch_remove(path);
    free(path);
    errno = error;
    return NULL;
}

static char *default_directory;

bool scratch_move_to(const char *parent) {
    char *made = scratch_directory_in(parent);
    if (made) {
        free(default_directory);
        default_directory = made;
    }
    return made;
}

const char *scratch_directory(void) {
    const char *parent = getenv("TMPDIR");
    parent = parent && *parent ? parent : "/tmp";
    if (!default_directory && !scratch_move_to(parent))
        fail_errno("cannot make a temporary directory in '%s'", parent);
    return default_directory;
}

char *scratch_file(void) {
    static int count;
    return text_format("%s/%d.nc", scratch_directory(), count++);
}

/* A long name is truncated, and its hash is appended to distinguish names that start alike. */
char *scratch_beside(const char *path) {
    enum { LONGEST = 100 };
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    char *stem =
        text_format("%s%.*s.%.*s", slash ? "" : "./", (int)(name - path), path, LONGEST, name);
    if (strlen(name) > LONGEST)
        text_append(&stem, "%08x", (unsigned)random_hash(0, name, strlen(name)));
    char *hidden = new_temporary(stem);
    free(stem);
    return hidden;
}

ScratchUse scratch_rivals(const char *hidden) {
    const Temporary *temporary = find(hidden);
    if (temporary && temporary->lock >= 0 && !temporary->locked)
        return SCRATCH_NO_LOCKS;
    return scan_directory_of(hidden).stem_in_use ? SCRATCH_IN_USE : SCRATCH_ALONE;
}
