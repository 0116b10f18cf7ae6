#include "exports/export.h"

#include <endian.h>

#include "base/memory.h"
#include "base/numbers.h"
#include "base/text.h"
#include "exports/vtk.h"
#include "files/stream.h"

/* An output file that is open for writing. */
typedef struct {
    char *name;
    Output output;
    FILE *file;
} ExportFile;

/* Takes ownership of `name`. */
static ExportFile open_part(const Trajectory *trajectory, char *name) {
    ExportFile part = {name};
    trajectory_check_output(trajectory, name);
    part.file = stream_open(&part.output, name);
    return part;
}

static void close_part(ExportFile *part) {
    stream_close(&part->output, part->file);
    free(part->name);
}

static const char *base_name(const char *name) {
    const char *slash = strrchr(name, '/');
    return slash ? slash + 1 : name;
}

enum { PART_CELLS, PART_WALL, PART_FLUID, PART_BONDS, PART_INJURY };

static void export_fields(const Trajectory *trajectory, const char *prefix, FILE *collection) {
    const Reader *reader = &trajectory->reader;
    const double first = trajectory->times[trajectory->first],
                 last = trajectory->times[trajectory->last];
    for (int f = 0; f < reader->field_count; f++) {
        const double time = reader->field_times[f];
        if (isnan(time) || time_before(time, first) || time_before(last, time))
            continue;
        ExportFile part = open_part(trajectory, text_format("%s-fluid-%04d.vti", prefix, f));
        vtk_write_fields(part.file, reader, f);
        vtk_add_to_collection(collection, time, PART_FLUID, "fluid", base_name(part.name));
        close_part(&part);
    }
}

static void export_cells(Trajectory *trajectory, const char *prefix, bool fold, FILE *collection) {
    const Problem *stored = &trajectory->reader.scene.problem;
    if (stored->cell_count == 0)
        return;
    ExportFile part =
        open_part(trajectory, text_format("%s-cells-%04d.vtp", prefix, trajectory->index));
    vtk_write_cells(part.file, trajectory, fold);
    vtk_add_to_collection(collection, trajectory->frame.time, PART_CELLS, "cells",
                          base_name(part.name));
    close_part(&part);
    if (stored->injury_count == 0)
        return;
    part = open_part(trajectory, text_format("%s-bonds-%04d.vtp", prefix, trajectory->index));
    vtk_write_bonds(part.file, trajectory, fold);
    vtk_add_to_collection(collection, trajectory->frame.time, PART_BONDS, "bonds",
                          base_name(part.name));
    close_part(&part);
}

void export_vtk(Trajectory *trajectory, const char *prefix, bool fold) {
    REQUIRE(text_fits_xml(base_name(prefix)), "XML cannot hold the name '%s'; use printable UTF-8",
            prefix);
    ExportFile collection = open_part(trajectory, text_format("%s.pvd", prefix));
    char *wall_name = text_format("%s-wall.vtp", prefix);
    vtk_begin_collection(collection.file);
    if (trajectory->problem->wall.count > 0) {
        ExportFile part = open_part(trajectory, text_format("%s", wall_name));
        vtk_write_wall(part.file, trajectory);
        close_part(&part);
    }
    char *injury_name = NULL;
    while (trajectory_next(trajectory)) {
        export_cells(trajectory, prefix, fold, collection.file);
        if (trajectory->problem->wall.count > 0)
            vtk_add_to_collection(collection.file, trajectory->frame.time, PART_WALL, "wall",
                                  base_name(wall_name));
        if (trajectory->problem->injury_count > 0 && problem_has_bare_sides(trajectory->problem)) {
            injury_name = injury_name ? injury_name : text_format("%s-injury.vtp", prefix);
            vtk_add_to_collection(collection.file, trajectory->frame.time, PART_INJURY, "injury",
                                  base_name(injury_name));
        }
    }
    if (injury_name) {
        ExportFile part = open_part(trajectory, injury_name);
        vtk_write_injuries(part.file, trajectory->problem);
        close_part(&part);
    }
    export_fields(trajectory, prefix, collection.file);
    vtk_end_collection(collection.file);
    close_part(&collection);
    free(wall_name);
}

static void put_little_endian(FILE *file, const void *four_bytes) {
    uint32_t word;
    memcpy(&word, four_bytes, sizeof word);
    word = htole32(word);
    fwrite(&word, sizeof word, 1, file);
}

/* Writes binary STL, and frees `name` and `mesh`. */
static void write_stl(const Trajectory *trajectory, char *name, Mesh mesh) {
    ExportFile part = open_part(trajectory, name);
    fprintf(part.file, "%-80s", "rbfib surfaces, in micrometres");
    put_little_endian(part.file, &mesh.triangle_count);
    for (int t = 0; t < mesh.triangle_count; t++) {
        const int *corner = mesh.triangles[t].corner;
        const Vec a = mesh.points[corner[0]], b = mesh.points[corner[1]],
                  c = mesh.points[corner[2]];
        const Vec facet[4] = {vec_unit(vec_triangle_normal(a, b, c)), a, b, c};
        for (int k = 0; k < 12; k++)
            put_little_endian(part.file, &(float){(float)facet[k / 3].at[k % 3]});
        fwrite("\0", 1, 2, part.file);
    }
    close_part(&part);
    mesh_free(&mesh);
}

void export_stl(Trajectory *trajectory, const char *prefix, bool fold, bool numbered) {
    REQUIRE(trajectory->problem->cell_count > 0 || trajectory->problem->wall.count > 0,
            "the scene has no surfaces to export");
    if (trajectory->problem->wall.count > 0)
        write_stl(trajectory, text_format("%s-wall.stl", prefix),
                  mesh_of_wall(trajectory->problem));
    while (trajectory->reader.scene.problem.cell_count > 0 && trajectory_next(trajectory))
        write_stl(trajectory,
                  numbered ? text_format("%s-%04d.stl", prefix, trajectory->index)
                           : text_format("%s.stl", prefix),
                  mesh_of_cells(trajectory, fold));
}
