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
} Offer;

typedef struct Loaded {
    OperatorKey key;
    OperatorForm form;
    Operator op;
    bool offered; /* to the other ranks */
    SharedMemory *shared;
    struct Loaded *next;
} Loaded;

struct OperatorCache {
    Offer *offers;
    int64_t offer_count, offer_capacity;
    Loaded *loaded;
};

/* The state of a read or write that may fail without ending the program. */
typedef struct {
    Offer *offer;
    Dataset file;
    OperatorKey key;
    OperatorForm form;
    Operator *op;
} Task;

static void inspect(void *context) {
    Task *task = context;
    Offer *offer = task->offer;
    offer->key = opfile_open(&task->file, offer->path, offer->name, &offer->form);
}

static bool serves(const Offer *offer, OperatorKey key, OperatorForm form) {
    return offer->form >= form && (form == OPERATOR_STENCILS ? offer->key.data == key.data
                                                             : operator_same_key(offer->key, key));
}

static void load(void *context) {
    Task *task = context;
    inspect(task);
    REQUIRE(serves(task->offer, task->key, task->form), "'%s' is for other site counts",
            task->offer->name);
    opfile_read(&task->file, task->key, task->form, task->op);
    dataset_close(&task->file);
}

static void save(void *context) {
    const Task *task = context;
    Output output = stream_output(task->offer->path);
    opfile_write(task->op, output.path, output.name);
    stream_finish(&output);
}

/* A file that the user names must be an operator file; one in a directory need not be. */
static void add_offer(OperatorCache *cache, const char *name, bool named) {
    RESERVE(cache->offers, cache->offer_capacity, cache->offer_count + 1);
    Offer *offer = &cache->offers[cache->offer_count++];
    *offer = (Offer){stream_input(name), text_format("%s", name)};
    Task task = {.offer = offer};
    if (named)
        inspect(&task);
    else if (fail_attempt(inspect, &task))
        offer->key = (OperatorKey){0};
    dataset_drop(&task.file);
}

static void add_directory(OperatorCache *cache, const char *directory, struct dirent **entries,
                          int count) {
    for (int e = 0; e < count; e++) {
        char *name = text_format("%s/%s", directory, entries[e]->d_name);
        struct stat status;
        if (entries[e]->d_name[0] != '.' && stat(name, &status) == 0 && S_ISREG(status.st_mode) &&
            access(name, R_OK) == 0)
            add_offer(cache, name, false);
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
        add_offer(cache, name, true);
}

void operator_cache_close(OperatorCache *cache) {
    for (int64_t i = 0; i < cache->offer_count; i++) {
        free(cache->offers[i].path);
        free(cache->offers[i].name);
    }
    for (Loaded *entry = cache->loaded, *next; entry; entry = next) {
        next = entry->next;
        if (entry->shared)
            machine_unshare(entry->shared);
        else
            operator_free(&entry->op);
        free(entry);
    }
    free(cache->offers);
    free(cache);
}

static bool load_cached(Task *task, bool complain) {
    if (access(task->offer->path, F_OK) != 0)
        return false;
    const char *problem = fail_attempt(load, task);
    if (!problem)
        return true;
    if (complain)
        note("%s; replacing this cache entry", problem);
    dataset_drop(&task->file);
    operator_free(task->op);
    return false;
}

static void build_noted(const Task *task) {
    if (task->form == OPERATOR_STENCILS)
        note("building local operators for %d data sites, to be cached", task->key.data);
    else
        note("building %soperators for %d data and %d sample sites, to be cached",
             task->form == OPERATOR_DENSE ? "dense " : "", task->key.data, task->key.sample);
    *task->op = build_operator(task->key, task->form);
}

/* Entries appear by renaming, so readers need no lock. It only spares jobs the same work. */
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
        build_noted(task);
        const char *problem = fail_attempt(save, task);
        if (problem)
            note("going on without the cache: %s", problem);
    }
    if (lock >= 0)
        close(lock);
}

static void get_from_cache(Task task) {
    char *directory = stream_cache_directory();
    if (!directory) {
        note("there is no cache directory; set RBFIB_CACHE to one that can be written");
        build_noted(&task);
        return;
    }
    Offer entry = {text_format("%s/operators-v%d-%d-%d-%d%s.nc", directory, OPERATOR_FORMAT_VERSION,
                               task.key.data, task.key.sample, task.key.degree,
                               (const char *[]){"-local", "", "-dense"}[task.form])};
    entry.name = entry.path;
    task.offer = &entry;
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
    for (int64_t i = 0; i < cache->offer_count && !task.offer; i++)
        if (serves(&cache->offers[i], key, form))
            task.offer = &cache->offers[i];
    if (task.offer)
        load(&task);
    else
        get_from_cache(task);
    return task.op;
}

void operator_cache_share(OperatorCache *cache, OperatorKey key, OperatorForm form) {
    Loaded *entry = entry_for(cache, key, form);
    if (entry->offered)
        return;
    entry->offered = true;
    if (machine_sharers() > 1 && machine_leads())
        operator_cache_get(cache, key, form);
    entry->shared = machine_sharers() > 1 ? operator_share(&entry->op) : NULL;
}
