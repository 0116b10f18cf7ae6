#include "job/claim.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/random.h"
#include "base/text.h"
#include "files/scratch.h"

/* A killed run's ranks may take a moment to die, and must be gone before this run writes. */
static const double RETRY_SECONDS = 3;

/* Earlier releases lock the file itself, and so may a script. */
static bool is_locked(const char *path) {
    const int file = open(path, O_RDWR | O_CLOEXEC);
    const bool locked = file >= 0 && flock(file, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    if (file >= 0)
        close(file);
    return locked;
}

/* Two runs that start together see each other's claims, so each backs off for a different time. */
char *claim_output(const char *path, const char *name) {
    enum { SHORTEST_PAUSE_US = 50000 };
    for (const double start = clock_seconds();;) {
        char *claim = scratch_beside(path);
        const ScratchUse rivals = is_locked(path) ? SCRATCH_IN_USE : scratch_rivals(claim);
        if (rivals == SCRATCH_NO_LOCKS)
            note("the file system of '%s' has no locks, so nothing keeps a second run from it",
                 name);
        if (rivals != SCRATCH_IN_USE)
            return claim;
        scratch_remove(claim);
        usleep(SHORTEST_PAUSE_US + (unsigned)(random_hash(0, claim, strlen(claim)) % 100000));
        free(claim);
        REQUIRE(clock_seconds() - start < RETRY_SECONDS, "another run is writing '%s'", name);
    }
}
