/* A file that all ranks write, with no locks.
 *
 * The file is cut into blocks, which are dealt to the ranks in turn, and bytes are sent to their
 * block's owner to be written. So no two machines ever write to one page, which a network file
 * system would need locks for. Every write is a plain pwrite, whose errors are seen. */
#pragma once

#include <stdint.h>

typedef struct SharedFile SharedFile;

/* Not collective. Queues `bytes` bytes for `offset`, and returns the space to fill at once. The
 * ranges queued between two commits must not overlap. */
char *shared_file_add(SharedFile *file, int64_t offset, int64_t bytes);

/* The rest are collective, and all but the first write what is queued. The file must exist. `name`
 * is for messages. */
SharedFile *shared_file_open(const char *path, const char *name);
void shared_file_commit(SharedFile *file);

/* After this, what has been written survives a power cut. */
void shared_file_sync(SharedFile *file);

/* Reads back every block that has been written to, and fails unless it is as written. */
void shared_file_verify(SharedFile *file);
void shared_file_close(SharedFile *file);
