/* Building operators. */
#pragma once

#include "rbf/operator.h"

Operator build_operator(OperatorKey key, OperatorForm form);
