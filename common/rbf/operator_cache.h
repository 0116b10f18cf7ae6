/* Finding operators: among those that the user names, then in the cache, else by building them. */
#pragma once

#include "rbf/operator.h"

typedef struct OperatorCache OperatorCache;

OperatorCache *operator_cache_open(void);
void operator_cache_close(OperatorCache *cache);

/* Adds a file or a directory to search before the cache on disk. Rejects a named file that is not
 * an operator file. */
void operator_cache_offer(OperatorCache *cache, const char *name);

/* One rank on each machine finds the operator, and the others use its copy. Collective over all
 * ranks, and makes operator_cache_close collective too. */
void operator_cache_share(OperatorCache *cache, OperatorKey key, OperatorForm form);

/* The operator lasts until the cache is closed. */
const Operator *operator_cache_get(OperatorCache *cache, OperatorKey key, OperatorForm form);

static inline OperatorKey operator_stencils_key(int sites) {
    return (OperatorKey){sites, sites, 0};
}

static inline const Stencils *operator_cache_stencils(OperatorCache *cache, int sites) {
    return &operator_cache_get(cache, operator_stencils_key(sites), OPERATOR_STENCILS)->stencils;
}
