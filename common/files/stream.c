#include "files/stream.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "files/checksums.h"
#include "files/scratch.h"

static bool is_standard(const char *name) {
    return !name || text_equal(name, "-");
}

static void copy_bytes(int from, const char *from_name, int to, const char *to_name) {
    char buffer[1 << 16];
    for (ssize_t got; (got = read(from, buffer, sizeof buffer)) != 0;) {
        if (got < 0 && errno != EINTR)
            fail_errno("cannot read '%s'", from_name);
        for (ssize_t done = 0; done < got;) {
            const ssize_t put = write(to, buffer + done, (size_t)(got - done));
            if (put < 0 && errno != EINTR)
                fail_errno("cannot write '%s'", to_name);
            done += put > 0 ? put : 0;
        }
    }
}

const char *stream_input_name(const char *name) {
    return is_standard(name) ? "standard input" : name;
}

char *stream_input(const char *name) {
    const int from = is_standard(name) ? STDIN_FILENO : open(name, O_RDONLY | O_CLOEXEC);
    struct stat status;
    REQUIRE(from >= 0 && fstat(from, &status) == 0, "cannot open '%s': %s", stream_input_name(name),
            strerror(errno));
    REQUIRE(!S_ISDIR(status.st_mode), "'%s' is a directory, not a file", stream_input_name(name));
    REQUIRE(!isatty(from), "no input: name a file, or pipe one in");
    char *path = S_ISREG(status.st_mode) && !is_standard(name) ? realpath(name, NULL) : NULL;
    if (!path) {
        char *spool = scratch_file();
        const int to = open(spool, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
        if (to < 0)
            fail_errno("cannot write '%s'", spool);
        /* A character device may never reach end of file, so it is treated as empty. */
        if (!S_ISCHR(status.st_mode))
            copy_bytes(from, stream_input_name(name), to, spool);
        if (close(to) != 0)
            fail_errno("cannot write '%s'", spool);
        path = stream_resolve(spool);
        free(spool);
    }
    if (!is_standard(name))
        close(from);
    return path;
}

char *stream_resolve(const char *name) {
    char *path = realpath(name, NULL);
    if (path)
        return path;
    const char *slash = strrchr(name, '/');
    char *directory = text_format("%.*s.", slash ? (int)(slash - name) + 1 : 0, name);
    char *parent = realpath(directory, NULL);
    if (!parent)
        fail_errno("cannot write '%s'", name);
    path = text_format("%s/%s", text_equal(parent, "/") ? "" : parent, slash ? slash + 1 : name);
    free(directory);
    free(parent);
    return path;
}

bool stream_same_file(const char *a, const char *b) {
    struct stat first, second;
    const bool a_exists = (is_standard(a) ? fstat(STDIN_FILENO, &first) : stat(a, &first)) == 0;
    const bool b_exists = stat(b, &second) == 0;
    if (a_exists || b_exists || is_standard(a))
        return a_exists && b_exists && S_ISREG(first.st_mode) && first.st_dev == second.st_dev &&
               first.st_ino == second.st_ino;
    char *a_path = stream_resolve(a), *b_path = stream_resolve(b);
    const bool same = text_equal(a_path, b_path);
    free(a_path);
    free(b_path);
    return same;
}

void stream_check_output(const char *name, const char *input) {
    if (is_standard(name)) {
        REQUIRE(!isatty(STDOUT_FILENO),
                "binary data will not go to a terminal; give -o FILE, or pipe it on");
        return;
    }
    struct stat status;
    REQUIRE(stat(name, &status) != 0 || !S_ISDIR(status.st_mode),
            "the output '%s' is a directory; name a file", name);
    REQUIRE(!input || (!is_standard(input) && access(input, F_OK) != 0) ||
                !stream_same_file(input, name),
            "the output '%s' is the input; give it another name", name);
    free(stream_resolve(name));
}

bool stream_is_file(const char *name) {
    struct stat status;
    return !is_standard(name) && (stat(name, &status) != 0 || S_ISREG(status.st_mode));
}

Output stream_output(const char *name) {
    Output output = {.name = is_standard(name) ? "standard output" : name,
                     .standard = is_standard(name)};
    if (stream_is_file(name)) {
        output.target = stream_resolve(name);
        output.path = scratch_beside(output.target);
    } else {
        output.path = scratch_file();
    }
    return output;
}

static void rename_into_place(const Output *output) {
    if (rename(output->path, output->target) != 0)
        fail_errno("cannot write '%s'", output->name);
    scratch_remove(output->path);
}

void stream_send(const char *path, const char *name) {
    const int from = open(path, O_RDONLY | O_CLOEXEC);
    if (from < 0)
        fail_errno("cannot read '%s'", path);
    const bool standard = is_standard(name);
    const char *shown = standard ? "standard output" : name;
    const int to = standard ? STDOUT_FILENO : open(name, O_WRONLY | O_CLOEXEC);
    if (to < 0)
        fail_errno("cannot write '%s'", shown);
    copy_bytes(from, path, to, shown);
    close(from);
    if (!standard && close(to) != 0)
        fail_errno("cannot write '%s'", shown);
}

void stream_abandon(Output *output) {
    free(output->path);
    free(output->target);
    *output = (Output){0};
}

void stream_finish(Output *output) {
    if (output->target)
        rename_into_place(output);
    else
        stream_send(output->path, output->standard ? NULL : output->name);
    stream_abandon(output);
}

FILE *stream_open(Output *output, const char *name) {
    *output = stream_output(name);
    FILE *file = fopen(output->path, "we");
    if (!file)
        fail_errno("cannot write '%s'", output->name);
    return file;
}

void stream_close(Output *output, FILE *file) {
    const bool failed = ferror(file);
    if (fclose(file) != 0 || failed)
        fail_errno("cannot write '%s'", output->name);
    stream_finish(output);
}

char *stream_read_all(const char *name, size_t *size) {
    char *path = stream_input(name);
    FILE *file = fopen(path, "re");
    struct stat status;
    if (!file || fstat(fileno(file), &status) != 0)
        fail_errno("cannot read '%s'", name);
    memory_require(8.0 * (double)status.st_size, "reading this file");
    char *bytes = NEW(char, status.st_size + 1);
    *size = fread(bytes, 1, (size_t)status.st_size, file);
    if (ferror(file))
        fail_errno("cannot read '%s'", name);
    fclose(file);
    free(path);
    checksums_add(name, bytes, *size);
    return bytes;
}

void stream_add_checksum(const char *path, const char *name) {
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    struct stat status;
    if (file < 0 || fstat(file, &status) != 0)
        fail_errno("cannot read '%s'", name);
    void *bytes = mmap(NULL, (size_t)status.st_size, PROT_READ, MAP_PRIVATE, file, 0);
    if (bytes == MAP_FAILED)
        fail_errno("cannot read '%s'", name);
    checksums_add(name, bytes, (size_t)status.st_size);
    munmap(bytes, (size_t)status.st_size);
    close(file);
}

void stream_make_directories(const char *path) {
    char *partial = text_format("%s/", path);
    for (char *slash = partial; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(partial, 0777);
        *slash = '/';
    }
    free(partial);
}

char *stream_cache_directory(void) {
    static const char *const places[][2] = {
        {"RBFIB_CACHE", ""}, {"XDG_CACHE_HOME", "/rbfib"}, {"HOME", "/.cache/rbfib"}};
    for (int p = 0; p < LENGTH(places); p++) {
        const char *base = getenv(places[p][0]);
        if (!base || !*base)
            continue;
        char *directory = text_format("%s%s", base, places[p][1]);
        stream_make_directories(directory);
        char *path = realpath(directory, NULL);
        free(directory);
        return path;
    }
    return NULL;
}
