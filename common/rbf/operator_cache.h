/* Finding operators: among those that the user names, then in the cache, else by building them. */
#pragma once

#include "cli/options.h"
#include "rbf/operator.h"

/* --operators */
extern const Option OPERATOR_OPTIONS[];

typedef struct OperatorCache OperatorCache;

/* Checks the files that --operators names. */
OperatorCache *operator_cache_open(const Args *args);
void operator_cache_close(OperatorCache *cache);

/* The operator lasts as long as the store. */
const Operator *operator_cache_get(OperatorCache *cache, OperatorKey key, bool dense);
