/* OpenBLAS maps a large buffer per thread, and retries for ever if a memory limit prevents that. So
 * it is kept to one thread, which also keeps results reproducible bit for bit. */
#pragma once

/* Call at the start of a program. */
void blas_start(void);

/* Call before any use of BLAS or LAPACK. Fails if ulimit leaves no room for the buffer. */
void blas_prepare(void);
