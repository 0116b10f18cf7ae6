/* Lets only one run at a time write an output, on whichever machine it is. */
#pragma once

/* Exits with an error if another run has claimed the file. Returns the claim's path: pass it to
 * scratch_remove to release the claim, and then free it. `name` is for messages. */
char *claim_output(const char *path, const char *name);
