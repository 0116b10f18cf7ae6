/* The commands of ib-export: sets of files under one prefix. */
#pragma once

#include "analysis/trajectory.h"

void export_vtk(Trajectory *trajectory, const char *prefix, bool fold);

/* With `numbered`, each frame's file has its number; else there is one frame. */
void export_stl(Trajectory *trajectory, const char *prefix, bool fold, bool numbered);
