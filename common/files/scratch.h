/* Temporary files that outlive no run, even one ended by kill -9. */
#pragma once

/* A private directory, made on the first call. */
const char *scratch_directory(void);

/* A new name in that directory. Free it. */
char *scratch_file(void);

/* A hidden name in the directory of `path`, for a file that will be renamed to it. Free it. */
char *scratch_beside(const char *path);

/* Removes them all now. This also happens at exit. */
void scratch_remove_all(void);
