/* Decoding a variable's stored numbers, by sections 2.5.1 and 8.1 of the CF conventions: value =
 * stored * scale_factor + add_offset, unless the stored number marks a missing value. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { MOST_MARKS = 8 };

typedef struct {
    bool is_packed, has_marks;
    double scale, offset;
    double wrap; /* added to negative numbers if a signed type is marked _Unsigned; else 0 */
    double least, most;
    double marks[MOST_MARKS];
    int mark_count;
} CfCoding;

/* Fills `coding` from a variable's attributes. Returns the name of an unusable one, or null. */
const char *cf_coding(int file, int variable, CfCoding *coding);

/* Decodes in place. Missing values become NaN. */
void cf_decode(const CfCoding *coding, double *values, size_t count);
