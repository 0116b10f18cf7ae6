/* The header of a classic netCDF file: how long the file must be, and where its values lie.
 *
 * The netCDF library opens a truncated classic file without an error and reads zeros, and it trusts
 * the counts in a damaged header. So the header is parsed here first. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef enum { CLASSIC_WHOLE, CLASSIC_CUT, CLASSIC_DAMAGED, CLASSIC_OTHER_FORMAT } ClassicVerdict;

ClassicVerdict classic_check(FILE *file);

enum { CLASSIC_NAME_SIZE = 48, CLASSIC_MOST_VARIABLES = 512 };

typedef struct {
    char name[CLASSIC_NAME_SIZE];
    int type; /* netCDF's code */
    bool in_records;
    int64_t begin, length; /* the offset in the file, in bytes; the number of values per record */
} ClassicVariable;

typedef struct {
    int count_bytes; /* the size of a count in the header */
    int64_t records, record_bytes;
    int count;
    ClassicVariable variables[CLASSIC_MOST_VARIABLES];
} ClassicLayout;

/* Returns whether the header is complete and valid. The values need not be written yet. */
bool classic_layout(FILE *file, ClassicLayout *layout);
