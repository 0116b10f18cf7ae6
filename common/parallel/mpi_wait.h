/* Private to this folder, the only one that calls MPI. */
#pragma once

#include <mpi.h>

/* MPI_Wait spins, which starves the other ranks when they outnumber the cores. These yield the
 * processor instead. Call mpi_barrier before any blocking MPI call. */
void mpi_wait(MPI_Request *request);
void mpi_barrier(MPI_Comm ranks);
