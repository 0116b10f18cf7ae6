#include "rbf/operator_cache.h"

#include <dirent.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "files/stream.h"
#include "rbf/build.h"
#include "rbf/operator_share.h"
#include "rbf/opfile.h"

/* A file that may hold an operator. */
typedef struct {
    char *path, *name;
    OperatorKey key;
    OperatorForm form;
} Candidate;

typedef struct Loaded {
    OperatorKey key;
    OperatorForm form;
    Operator op;
    bool share_tried; /* operator_cache_share has been called for it */
    SharedMemory *shared;
    struct Loaded *next;
} Loaded;

struct OperatorCache {
    Candidate *candidates;
    int64_t candidate_count, candidate_capacity;
    Loaded *loaded;
};

/* The state of a read or write that may fail without ending the program. */
typedef struct {
    Candidate *candidate;
    Dataset file;
    OperatorKey key;
    OperatorForm form;
    Operator *op;
} Task;

static void inspect(void *context) {
    Task *task = context;
    Candidate *candidate = task->candidate;
    candidate->key = opfile_open(&task->file, candidate->path, candidate->name, &candidate->form);
}

static bool provides(const Candidate *candidate, OperatorKey key, OperatorForm form) {
    return candidate->form >= form &&
           (form == OPERATOR_STENCILS ? candidate->key.data == key.data
                                      : operator_same_key(candidate->key, key));
}

static void load(void *context) {
    Task *task = context;
    inspect(task);
    REQUIRE(provides(task->candidate, task->key, task->form), "'%s' is for other site counts",
            task->candidate->name);
    opfile_read(&task->file, task->key, task->form, task->op);
    dataset_close(&task->file);
}

static void save(void *context) {
    const Task *task = context;
    Output output = stream_output(task->candidate->path);
    opfile_write(task->op, output.path, output.name);
    stream_finish(&output);
}

/* A file that the user names must be an operator file; one in a directory need not be. */
static void add_candidate(OperatorCache *cache, const char *name, bool named) {
    RESERVE(cache->candidates, cache->candidate_capacity, cache->candidate_count + 1);
    Candidate *candidate = &cache->candidates[cache->candidate_count++];
    *candidate = (Candidate){stream_input(name), text_format("%s", name)};
    Task task = {.candidate = candidate};
    if (named)
        inspect(&task);
    else if (fail_attempt(inspect, &task))
        candidate->key = (OperatorKey){0};
    dataset_drop(&task.file);
}

static void add_directory(OperatorCache *cache, const char *directory, struct dirent **entries,
                          int count) {
    for (int e = 0; e < count; e++) {
        char *name = text_format("%s/%s", directory, entries[e]->d_name);
        struct stat status;
        if (entries[e]->d_name[0] != '.' && stat(name, &status) == 0 && S_ISREG(status.st_mode) &&
            access(name, R_OK) == 0)
            add_candidate(cache, name, false);
        free(name);
        free(entries[e]);
    }
    free(entries);
}

OperatorCache *operator_cache_open(void) {
    return NEW(OperatorCache, 1);
}

void operator_cache_offer(OperatorCache *cache, const char *name) {
    struct dirent **entries = NULL;
    const int count = scandir(name, &entries, NULL, alphasort);
    if (count >= 0)
        add_directory(cache, name, entries, count);
    else
        add_candidate(cache, name, true);
}

void operator_cache_close(OperatorCache *cache) {
    for (int64_t i = 0; i < cache->candidate_count; i++) {
        free(cache->candidates[i].path);
        free(cache->candidates[i].name);
    }
    for (Loaded *entry = cache->loaded, *next; entry; entry = next) {
        next = entry->next;
        if (entry->shared)
            machine_unshare(entry->shared);
        else
            operator_free(&entry->op);
        free(entry);
    }
    free(cache->candidates);
    free(cache);
}

static bool load_cached(Task *task, bool complain) {
    if (access(task->candidate->path, F_OK) != 0)
        return false;
    const char *error = fail_attempt(load, task);
    if (!error)
        return true;
    if (complain)
        note("%s; replacing this cache entry", error);
    dataset_drop(&task->file);
    operator_free(task->op);
    return false;
}

static void build_with_note(const Task *task) {
    if (task->form == OPERATOR_STENCILS)
        note("building local operators for %d data sites, to be cached", task->key.data);
    else
        note("building %soperators for %d data and %d sample sites, to be cached",
             task->form == OPERATOR_DENSE ? "dense " : "", task->key.data, task->key.sample);
    *task->op = build_operator(task->key, task->form);
}

/* Entries appear by renaming, so readers need no lock. The lock only keeps several jobs from
 * building the same entry. */
static void build_once(Task *task, const char *directory) {
    char *lock_path = text_format("%s/.lock", directory);
    const int lock = open(lock_path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    free(lock_path);
    /* One byte of the lock file stands for each entry. */
    const struct flock entry = {.l_type = F_WRLCK,
                                .l_start =
                                    (off_t)task->key.data * MOST_SAMPLE_SITES + task->key.sample,
                                .l_len = 1};
    if (lock >= 0)
        fcntl(lock, F_SETLKW, &entry);
    if (!load_cached(task, true)) {
        build_with_note(task);
        const char *error = fail_attempt(save, task);
        if (error)
            note("going on without the cache: %s", error);
    }
    if (lock >= 0)
        close(lock);
}

static void get_from_cache(Task task) {
    char *directory = stream_cache_directory();
    if (!directory) {
        note("there is no cache directory; set RBFIB_CACHE to one that can be written");
        build_with_note(&task);
        return;
    }
    Candidate entry = {text_format(
        "%s/operators-v%d-%d-%d-%d%s.nc", directory, OPERATOR_FORMAT_VERSION, task.key.data,
        task.key.sample, task.key.degree, (const char *[]){"-local", "", "-dense"}[task.form])};
    entry.name = entry.path;
    task.candidate = &entry;
    if (!load_cached(&task, false))
        build_once(&task, directory);
    free(entry.path);
    free(directory);
}

static Loaded *entry_for(OperatorCache *cache, OperatorKey key, OperatorForm form) {
    for (Loaded *entry = cache->loaded; entry; entry = entry->next)
        if (operator_same_key(entry->key, key) && entry->form == form)
            return entry;
    Loaded *entry = NEW(Loaded, 1);
    *entry = (Loaded){key, form, .next = cache->loaded};
    return cache->loaded = entry;
}

const Operator *operator_cache_get(OperatorCache *cache, OperatorKey key, OperatorForm form) {
    Task task = {.key = key, .form = form, .op = &entry_for(cache, key, form)->op};
    if (task.op->stencils.site)
        return task.op;
    for (int64_t i = 0; i < cache->candidate_count && !task.candidate; i++)
        if (provides(&cache->candidates[i], key, form))
            task.candidate = &cache->candidates[i];
    if (task.candidate)
        load(&task);
    else
        get_from_cache(task);
    return task.op;
}

void operator_cache_share(OperatorCache *cache, OperatorKey key, OperatorForm form) {
    Loaded *entry = entry_for(cache, key, form);
    if (entry->share_tried)
        return;
    entry->share_tried = true;
    if (machine_sharers() > 1 && machine_leads())
        operator_cache_get(cache, key, form);
    entry->shared = machine_sharers() > 1 ? operator_share(&entry->op) : NULL;
}
