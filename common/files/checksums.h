/* The SHA-256 of each outside file that this process has read. */
#pragma once

#include <stddef.h>

void checksums_add(const char *name, const void *bytes, size_t size);

/* Returns them as lines that sha256sum could check, or null if there are none. As in the history,
 * the names have no directories. */
const char *checksums_text(void);
