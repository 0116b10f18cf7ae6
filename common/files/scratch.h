/* Temporary files that do not outlive a run. After kill -9, a helper process removes them. If that
 * is killed too, as by a batch system, the next run finds them unlocked and removes them. */
#pragma once

#include <stdbool.h>

/* Returns a private directory in TMPDIR, made on the first call. */
const char *scratch_directory(void);

/* Makes scratch_directory return a new directory in `parent`. Returns false on failure. */
bool scratch_move_to(const char *parent);

/* Makes a private directory in `parent`. The caller frees the path; null, with errno, on
 * failure. */
char *scratch_directory_in(const char *parent);

/* Returns a new file name in scratch_directory. The caller frees it. */
char *scratch_file(void);

/* Returns a hidden name in the directory of `path`, for a file that will be renamed to `path`. The
 * caller frees it. */
char *scratch_beside(const char *path);

typedef enum { SCRATCH_ALONE, SCRATCH_IN_USE, SCRATCH_NO_LOCKS } ScratchUse;

/* Whether another process, on any machine, holds a scratch_beside name for the same path. */
ScratchUse scratch_rivals(const char *hidden);

/* Remove one temporary path, or all of them. All are also removed at exit. */
void scratch_remove(const char *path);
void scratch_remove_all(void);
