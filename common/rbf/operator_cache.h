/* Finding operators: among those that the user names, then in the cache, else by building them. */
#pragma once

#include "rbf/operator.h"

typedef struct OperatorCache OperatorCache;

OperatorCache *operator_cache_open(void);
void operator_cache_close(OperatorCache *cache);

/* Checks a file or a directory, which is then searched before the cache on disk. */
void operator_cache_offer(OperatorCache *cache, const char *name);

/* All ranks call this together, and then also close their caches together. One on each machine
 * finds the operator, and the others use that copy. */
void operator_cache_share(OperatorCache *cache, OperatorKey key, OperatorForm form);

/* The operator lasts until the cache is closed. */
const Operator *operator_cache_get(OperatorCache *cache, OperatorKey key, OperatorForm form);

static inline OperatorKey operator_stencils_key(int sites) {
    return (OperatorKey){sites, sites, 0};
}

static inline const Stencils *operator_cache_stencils(OperatorCache *cache, int sites) {
    return &operator_cache_get(cache, operator_stencils_key(sites), OPERATOR_STENCILS)->stencils;
}
