#include "base/version.h"

/* The makefile defines it for this file alone, so that a new commit recompiles nothing else. */
#ifndef RBFIB_COMMIT
#define RBFIB_COMMIT "unknown"
#endif

const char VERSION_COMMIT[] = RBFIB_COMMIT;
