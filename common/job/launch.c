#include "job/launch.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "files/scratch.h"
#include "job/stop.h"
#include "parallel/launcher.h"
#include "parallel/ranks.h"

static const char DIRECTORY_VARIABLE[] = "RBFIB_LAUNCH";

typedef struct {
    char text[PATH_MAX];
} Path;

/* The settings that the parent process passes to its ranks. An empty path means none. */
typedef struct {
    Path input_path, output_path, output, checkpoint;
    double end, seconds_running;
    bool terminal, to_file;
} Settings;

typedef struct {
    int status;
    char message[2048];
} Outcome;

static const char *directory;

static Path path_to(const char *name) {
    Path path;
    snprintf(path.text, sizeof path.text, "%s/%s", directory, name);
    return path;
}

/* Fails if the file exists, so of several writers the first wins. */
static bool put_file(const char *name, const void *bytes, size_t size) {
    const int file = open(path_to(name).text, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    const bool done = file >= 0 && write(file, bytes, size) == (ssize_t)size;
    if (file >= 0)
        close(file);
    return done;
}

static bool get_file(const char *name, void *bytes, size_t size) {
    const int file = open(path_to(name).text, O_RDONLY | O_CLOEXEC);
    const bool done = file >= 0 && read(file, bytes, size) == (ssize_t)size;
    if (file >= 0)
        close(file);
    return done;
}

static bool write_outcome(int status, const char *message) {
    Outcome outcome = {status};
    snprintf(outcome.message, sizeof outcome.message, "%s", message);
    return put_file("outcome", &outcome, sizeof outcome);
}

/* Most failures occur on all ranks alike, so the others wait for the root to report first. */
static void fail_as_rank(ExitStatus status, const char *message) {
    if (!ranks_is_root())
        sleep(2);
    if (!directory || (!write_outcome((int)status, message) && errno != EEXIST))
        fail_print(message);
    scratch_remove_all();
    ranks_abort((int)status);
}

void launch_join(void) {
    directory = getenv(DIRECTORY_VARIABLE);
    if (directory) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        const int notes = open(path_to("notes").text, O_WRONLY | O_NONBLOCK | O_CLOEXEC);
        if (notes < 0 || dup2(notes, STDERR_FILENO) < 0)
            _exit(EXIT_SYSTEM);
        close(notes);
    }
    ranks_start();
    if (ranks_count() > 1 || directory)
        fail_set_handler(fail_as_rank);
}

bool launch_started_this(void) {
    return getenv(DIRECTORY_VARIABLE);
}

void launch_receive(Job *job) {
    static Settings settings;
    static Path stop;
    if (ranks_count() != job->ranks)
        fail(EXIT_SYSTEM,
             "the MPI launcher is not that of the library; set RBFIB_MPIEXEC to the right one");
    if (!get_file("order", &settings, sizeof settings))
        fail_errno("cannot read the job in '%s'", directory);
    job->input_path = settings.input_path.text;
    job->output_path = settings.output_path.text;
    job->output = *settings.output.text ? settings.output.text : NULL;
    job->checkpoint = *settings.checkpoint.text ? settings.checkpoint.text : NULL;
    job->end = settings.end;
    job->terminal = settings.terminal;
    job->to_file = settings.to_file;
    stop = path_to("stop");
    stop_watch(stop.text, settings.seconds_running);
}

void launch_leave(int status) {
    if (ranks_is_root())
        write_outcome(status, "");
    ranks_stop();
    exit(EXIT_DONE);
}

static void copy_path(Path *to, const char *from) {
    snprintf(to->text, sizeof to->text, "%s", from ? from : "");
}

static void write_settings(const Job *job) {
    Settings settings = {.end = job->end,
                         .seconds_running = stop_seconds_running(),
                         .terminal = job->terminal,
                         .to_file = job->to_file};
    copy_path(&settings.input_path, job->input_path);
    copy_path(&settings.output_path, job->output_path);
    copy_path(&settings.output, job->output);
    copy_path(&settings.checkpoint, job->checkpoint);
    const char *const stale[] = {"order", "outcome", "notes", "stop"};
    for (int i = 0; i < LENGTH(stale); i++)
        unlink(path_to(stale[i]).text);
    if (!put_file("order", &settings, sizeof settings) || mkfifo(path_to("notes").text, 0600) != 0)
        fail_errno("cannot write in '%s'", directory);
}

/* The user's own settings take precedence. The ranks share one machine, perhaps with other jobs. */
static void set_mpi_environment(int ranks, const char *shared_memory) {
    cpu_set_t cores;
    const bool oversubscribed =
        sched_getaffinity(0, sizeof cores, &cores) == 0 && ranks > CPU_COUNT(&cores);
    const char *const variables[][2] = {
        {"OMPI_ALLOW_RUN_AS_ROOT", "1"},
        {"OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1"},
        {"OMPI_MCA_hwloc_base_binding_policy", "none"},
        {"PRTE_MCA_hwloc_default_binding_policy", "none"},
        {"I_MPI_PIN", "off"},
        {"I_MPI_FABRICS", "shm"},
        {"OMPI_MCA_mpi_yield_when_idle", oversubscribed ? "1" : "0"},
        {"OMPI_MCA_oob_tcp_if_include", "lo"},
        {"OMPI_MCA_pml", "ob1"},
        {"OMPI_MCA_btl", "self,vader"},
        /* Copying through the kernel is no faster here, and containers often forbid it. */
        {"OMPI_MCA_btl_vader_single_copy_mechanism", "none"},
        {"OMPI_MCA_btl_vader_backing_directory", shared_memory},
        {"OMPI_MCA_btl_sm_backing_directory", shared_memory},
        {"OMPI_MCA_osc_sm_backing_directory", shared_memory},
        {"OMPI_MCA_odls_base_sigkill_timeout", "0"},
        {"OPENBLAS_NUM_THREADS", "1"},
    };
    for (int i = 0; i < LENGTH(variables); i++)
        setenv(variables[i][0], variables[i][1], 0);
    /* Open MPI counts a host that is named once as one slot. */
    setenv("OMPI_MCA_rmaps_base_oversubscribe", "1", 1);
    setenv("PRTE_MCA_rmaps_default_mapping_policy", ":oversubscribe", 1);
    setenv("TMPDIR", directory, 1);
    setenv(DIRECTORY_VARIABLE, directory, 1);
}

static const char *launcher_name(void) {
    const char *name = getenv("RBFIB_MPIEXEC");
    return name && *name ? name : RBFIB_MPIEXEC;
}

/* Runs in the child process. A new session keeps the terminal's signals away from the ranks. */
static _Noreturn void become_launcher(const Job *job, const char *shared_memory) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    setsid();
    const int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
    const int log = open(path_to("log").text, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
    dup2(nothing, STDIN_FILENO);
    dup2(log, STDOUT_FILENO);
    dup2(log, STDERR_FILENO);
    launcher_forget();
    set_mpi_environment(job->ranks, shared_memory);
    int count = 0;
    while (job->args->argv[count])
        count++;
    /* Launchers agree only on the options of the MPI standard. */
    const char *head[] = {launcher_name(), "-n",        text_format("%d", job->ranks),
                          "-host",         "localhost", realpath("/proc/self/exe", NULL)};
    const int used = LENGTH(head);
    const char **argv = NEW(const char *, used + count);
    memcpy(argv, head, sizeof head);
    COPY(argv + used, job->args->argv + 1, count - 1);
    execvp(argv[0], (char *const *)argv);
    write_outcome(EXIT_SYSTEM,
                  text_format("cannot run %s: %s; set RBFIB_MPIEXEC", argv[0], strerror(errno)));
    _exit(EXIT_SYSTEM);
}

static void relay_notes(int notes) {
    char bytes[4096];
    for (ssize_t got; (got = read(notes, bytes, sizeof bytes)) > 0;)
        fwrite(bytes, 1, (size_t)got, stderr);
}

/* Exits with an error that quotes the first line of the launcher's log with a space in it. */
static _Noreturn void fail_without_outcome(void) {
    char line[400] = "";
    FILE *log = fopen(path_to("log").text, "re");
    while (log && fgets(line, sizeof line, log) && !strchr(line, ' '))
        ;
    line[strcspn(line, "\n")] = '\0';
    fail(EXIT_SYSTEM, "a rank died, or could not start: %s says: %s", launcher_name(), line);
}

int launch_ranks(const Job *job) {
    directory = scratch_directory();
    write_settings(job);
    char *shared_memory = scratch_directory_in("/dev/shm");
    struct pollfd notes = {open(path_to("notes").text, O_RDWR | O_NONBLOCK | O_CLOEXEC), POLLIN};
    stop_catch_signals();
    const pid_t launcher = notes.fd < 0 ? -1 : fork();
    if (launcher < 0)
        fail_errno("cannot start %s", launcher_name());
    if (launcher == 0)
        become_launcher(job, shared_memory ? shared_memory : directory);
    for (bool running = true; running;) {
        poll(&notes, 1, 20);
        running = waitpid(launcher, NULL, WNOHANG) == 0;
        relay_notes(notes.fd);
        if (stop_requested(INFINITY))
            put_file("stop", "", 0);
    }
    stop_release_signals();
    close(notes.fd);
    if (shared_memory)
        scratch_remove(shared_memory);
    free(shared_memory);
    Outcome outcome;
    if (!get_file("outcome", &outcome, sizeof outcome))
        fail_without_outcome();
    if (*outcome.message)
        fail((ExitStatus)outcome.status, "%s", outcome.message);
    return outcome.status;
}
