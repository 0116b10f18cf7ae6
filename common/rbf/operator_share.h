/* One copy of an operator for all ranks of a machine. */
#pragma once

#include "parallel/machine.h"
#include "rbf/operator.h"

/* Moves the operator of the machine's first rank into shared memory, and points the other ranks' at
 * it. Returns null, and changes nothing, if there is no shared memory. Collective over all
 * ranks. */
SharedMemory *operator_share(Operator *op);
