/* Finding operators: among those that the user names, then in the cache, else by building them. */
#pragma once

#include "base/options.h"
#include "rbf/operator.h"

/* --operators */
extern const Option STORE_OPTIONS[];

typedef struct Store Store;

/* Checks the files that --operators names. */
Store *store_open(const Args *args);
void store_close(Store *store);

/* The operator lasts as long as the store. */
const Operator *store_get(Store *store, OperatorKey key, bool dense);
