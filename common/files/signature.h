/* Recognises files of other programs, so that an error can say what a file is. */
#pragma once

#include <stddef.h>

/* Rejects a file that starts as a known kind that is not read. `expected` names what is. */
void signature_reject_foreign(const char *bytes, size_t size, const char *name,
                              const char *expected);
