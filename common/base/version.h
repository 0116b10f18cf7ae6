/* Which release this is. */
#pragma once

#define RBFIB_VERSION "1.1.0"

/* The commit that was built, with "-modified" if the source differed from it; or "unknown". */
extern const char VERSION_COMMIT[];
