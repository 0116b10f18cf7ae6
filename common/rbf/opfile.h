/* The operator file. rbfib-files(5) describes it. */
#pragma once

#include "files/dataset.h"
#include "rbf/operator.h"

enum { OPERATOR_FORMAT_VERSION = 3 };

void opfile_write(const Operator *op, const char *path, const char *name);

/* Opens the file, returns its key, and sets `form` to the fullest form that it holds. */
OperatorKey opfile_open(Dataset *file, const char *path, const char *name, OperatorForm *form);

/* Reads and checks the arrays of one form. After a failure, the operator can still be freed. */
void opfile_read(const Dataset *file, OperatorKey key, OperatorForm form, Operator *op);
