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

enum { PART_CELLS, PART_WALL, PART_FLUID, PART_BONDS, PART_INJURY, PARTS };
static const char *const PART_NAMES[PARTS] = {"cells", "wall", "fluid", "bonds", "injury"};

typedef struct {
    double time;
    char *name;
} TimedFile;

/* The files of one part, in order of time. */
typedef struct {
    TimedFile *files;
    int64_t count, capacity;
} Series;

/* `number` is negative for a part that has only one file. */
static ExportFile open_in_series(const Trajectory *trajectory, const char *prefix,
                                 Series parts[PARTS], int part, int number, double time) {
    Series *series = &parts[part];
    char *name = text_format("%s-%s", prefix, PART_NAMES[part]);
    if (number >= 0)
        text_append(&name, "-%04d", number);
    text_append(&name, ".%s", part == PART_FLUID ? "vti" : "vtp");
    RESERVE(series->files, series->capacity, series->count + 1);
    series->files[series->count++] = (TimedFile){time, text_format("%s", base_name(name))};
    return open_part(trajectory, name);
}

static void export_fields(const Trajectory *trajectory, const char *prefix, Series parts[PARTS]) {
    const Reader *reader = &trajectory->reader;
    const double first = trajectory->times[trajectory->first],
                 last = trajectory->times[trajectory->last];
    for (int f = 0; f < reader->field_count; f++) {
        const double time = reader->field_times[f];
        if (isnan(time) || time_before(time, first) || time_before(last, time))
            continue;
        ExportFile part = open_in_series(trajectory, prefix, parts, PART_FLUID, f, time);
        vtk_write_fields(part.file, reader, f);
        close_part(&part);
    }
}

static void export_cells(Trajectory *trajectory, const char *prefix, bool fold,
                         Series parts[PARTS]) {
    const Problem *stored = &trajectory->reader.scene.problem;
    if (stored->cell_count == 0)
        return;
    ExportFile part = open_in_series(trajectory, prefix, parts, PART_CELLS, trajectory->index,
                                     trajectory->frame.time);
    vtk_write_cells(part.file, trajectory, fold);
    close_part(&part);
    if (!problem_has_bonds(stored))
        return;
    part = open_in_series(trajectory, prefix, parts, PART_BONDS, trajectory->index,
                          trajectory->frame.time);
    vtk_write_bonds(part.file, trajectory, fold);
    close_part(&part);
}

/* ParaView takes the first time's parts for all times, and drops a part at a time that lacks it. So
 * each time lists every part, by its file that is nearest in time. `at` has those of the time
 * before. Returns how many files are of another time. */
static int list_parts(FILE *collection, const Series parts[PARTS], double time, int64_t at[PARTS]) {
    int borrowed = 0;
    for (int p = 0; p < PARTS; p++) {
        const TimedFile *files = parts[p].files;
        while (at[p] + 1 < parts[p].count &&
               files[at[p] + 1].time - time < time - files[at[p]].time)
            at[p]++;
        if (parts[p].count == 0)
            continue;
        vtk_add_to_collection(collection, time, p, PART_NAMES[p], files[at[p]].name);
        borrowed += p != PART_WALL && p != PART_INJURY && !time_same(time, files[at[p]].time);
    }
    return borrowed;
}

/* Its times are those of the frames and of the fields together. */
static void write_collection(FILE *collection, const Trajectory *trajectory,
                             const Series parts[PARTS]) {
    const Series *fluid = &parts[PART_FLUID];
    int64_t at[PARTS] = {0}, field = 0;
    int borrowed = 0;
    vtk_begin_collection(collection);
    for (int frame = trajectory->first; frame <= trajectory->last; frame++) {
        const double time = trajectory->times[frame];
        for (; field < fluid->count && !time_before(time, fluid->files[field].time); field++)
            if (time_before(fluid->files[field].time, time))
                borrowed += list_parts(collection, parts, fluid->files[field].time, at);
        borrowed += list_parts(collection, parts, time, at);
    }
    vtk_end_collection(collection);
    if (borrowed > 0)
        note("the fields were not stored at the times of the frames; where a time lacks a part, it "
             "shows the nearest one");
}

void export_vtk(Trajectory *trajectory, const char *prefix, bool fold) {
    REQUIRE(text_fits_xml(base_name(prefix)), "XML cannot hold the name '%s'; use printable UTF-8",
            prefix);
    ExportFile collection = open_part(trajectory, text_format("%s.pvd", prefix));
    Series parts[PARTS] = {0};
    if (trajectory->problem->wall.count > 0) {
        ExportFile part = open_in_series(trajectory, prefix, parts, PART_WALL, -1, 0);
        vtk_write_wall(part.file, trajectory);
        close_part(&part);
    }
    while (trajectory_next(trajectory))
        export_cells(trajectory, prefix, fold, parts);
    if (trajectory->problem->injury_count > 0 && problem_has_bare_sides(trajectory->problem)) {
        ExportFile part = open_in_series(trajectory, prefix, parts, PART_INJURY, -1, 0);
        vtk_write_injuries(part.file, trajectory->problem);
        close_part(&part);
    }
    export_fields(trajectory, prefix, parts);
    write_collection(collection.file, trajectory, parts);
    close_part(&collection);
    for (Series *series = parts; series < parts + PARTS; series++) {
        for (int64_t f = 0; f < series->count; f++)
            free(series->files[f].name);
        free(series->files);
    }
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
