/* The dimensions, variables and attributes of a new scene file. */
#pragma once

#include "scene/writer.h"

/* Creates the file, with no values in it. Call on one rank only. */
void header_create(const char *path, const char *name, const Scene *scene, WriterPlan plan);

/* Estimates the size in bytes of the whole file, with this many frames. */
double header_file_bytes(const Scene *scene, WriterPlan plan, int frames);

/* Records that this program goes on with a file, if its commit or its ranks are new to the file. */
void header_add_writer(const char *path, const char *name);
