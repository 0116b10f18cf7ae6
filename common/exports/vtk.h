/* VTK's XML files: surfaces (.vtp), fields (.vti), and the collection that lists them (.pvd). */
#pragma once

#include <stdio.h>

#include "analysis/mesh.h"

/* Write the cells, or the bonds, of the trajectory's present frame. */
void vtk_write_cells(FILE *file, Trajectory *trajectory, bool fold);
void vtk_write_bonds(FILE *file, const Trajectory *trajectory, bool fold);

/* Writes the injured parts of the box's own walls. */
void vtk_write_injuries(FILE *file, const Problem *problem);

/* Writes the immersed wall, with its stress averaged over the frames. Rewinds the trajectory. */
void vtk_write_wall(FILE *file, Trajectory *trajectory);

void vtk_write_fields(FILE *file, const Reader *reader, int fields);

void vtk_begin_collection(FILE *file);

/* Adds a file to the collection. `file_name` has no directory. */
void vtk_add_to_collection(FILE *file, double time, int part, const char *part_name,
                           const char *file_name);
void vtk_end_collection(FILE *file);
