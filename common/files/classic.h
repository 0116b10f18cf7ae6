/* The length that a classic netCDF file must have.
 *
 * The library opens a cut-off classic file without complaint and reads zeros, and it trusts the
 * counts in a damaged header. So the header is walked here first. */
#pragma once

#include <stdint.h>
#include <stdio.h>

typedef enum { CLASSIC_WHOLE, CLASSIC_CUT, CLASSIC_DAMAGED, CLASSIC_OTHER_FORMAT } ClassicVerdict;

ClassicVerdict classic_check(FILE *file);
