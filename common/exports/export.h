/* The commands of ib-export: sets of files under one prefix. */
#pragma once

#include "analysis/trajectory.h"

/* With `fold`, each cell is moved to the periodic image whose centre is in the box. */
void export_vtk(Trajectory *trajectory, const char *prefix, bool fold);

/* With `numbered`, each file's name has its frame's number; else there must be only one frame. */
void export_stl(Trajectory *trajectory, const char *prefix, bool fold, bool numbered);
