#include "scene/reader.h"

#include "base/memory.h"
#include "base/text.h"
#include "files/stream.h"
#include "search/nearest.h"

static const double FARTHEST = 1e9, LONGEST_CELL_IN_RADII = 100;

static void read_table(const Dataset *file, const Parameter *table, int64_t index, void *owner) {
    for (const Parameter *p = table; p->variable.name; p++)
        schema_set(p, owner, dataset_read_one(file, &p->variable, index), file->name);
}

static void expect_length(const Dataset *file, const char *dimension, int length) {
    const int found = dataset_length(file, dimension, INT32_MAX);
    REQUIRE(found == length, "'%s': the dimension %s has the length %d, not %d", file->name,
            dimension, found, length);
}

static void check_coordinate(const Dataset *file, const Variable *variable, int count, double first,
                             double spacing) {
    double values[MOST_GRID_CELLS];
    expect_length(file, variable->name, count);
    dataset_read(file, variable, WHOLE, values);
    for (int i = 0; i < count; i++)
        REQUIRE(fabs(values[i] / spacing - first - i) < 1e-3,
                "'%s': the coordinate %s does not step from the origin by the spacing", file->name,
                variable->name);
}

static void read_domain(const Dataset *file, Domain *domain) {
    read_table(file, DOMAIN_PARAMETERS, 0, domain);
    double cells[3];
    for (int a = 0; a < 3; a++)
        cells[a] = domain->n[a] = dataset_length(file, CENTRE_COORDINATE[a].name, MOST_GRID_CELLS);
    schema_check_grid(cells);
    for (int a = 0; a < 3; a++) {
        check_coordinate(file, &CENTRE_COORDINATE[a], domain->n[a], 0.5, domain->spacing);
        check_coordinate(file, &FACE_COORDINATE[a], domain->n[a], 0, domain->spacing);
    }
}

static void read_cells(const Dataset *file, Scene *scene) {
    scene->cell_count = dataset_length(file, "cell", MOST_CELLS);
    scene->cells = NEW(Cell, scene->cell_count);
    for (int c = 0; c < scene->cell_count; c++) {
        Cell *cell = &scene->cells[c];
        read_table(file, CELL_PARAMETERS, c, cell);
        operator_check_key(cell->sites);
        cell->first_site = scene->site_count;
        scene->site_count += cell->sites.data;
        REQUIRE(scene->site_count <= MOST_SITES, "'%s' has more than the limit of %d data sites",
                file->name, MOST_SITES);
    }
    expect_length(file, "site", scene->site_count);
    memory_require(3.0 * sizeof(Vec) * scene->site_count, "this scene");
    for (int c = 0; c < scene->cell_count; c++) {
        const Cell *cell = &scene->cells[c];
        int owner[MOST_DATA_SITES];
        dataset_read_ints(file, &SITE_CELL, (Slab){{cell->first_site}, {cell->sites.data}}, owner);
        for (int i = 0; i < cell->sites.data; i++)
            REQUIRE(owner[i] == c, "'%s': site_cell gives site %d to cell %d, not %d", file->name,
                    cell->first_site + i, owner[i], c);
    }
}

static void read_wall(const Dataset *file, const Domain *domain, Wall *wall) {
    read_table(file, WALL_PARAMETERS, 0, wall);
    const int count = dataset_length(file, "wall_point", MOST_WALL_POINTS);
    REQUIRE((count == 0) == (wall->shape == WALL_NONE), "'%s' has %d points for a wall of shape %s",
            file->name, count, WALL_NAMES[wall->shape]);
    if (count == 0)
        return;
    expect_length(file, "axis", 3);
    wall_allocate(wall, count);
    dataset_read(file, &WALL_ANCHOR, WHOLE, (double *)wall->anchor);
    dataset_read(file, &WALL_NORMAL, WHOLE, (double *)wall->normal);
    dataset_read(file, &WALL_AREA, WHOLE, wall->area);
    const Vec size = domain_size(domain);
    for (int i = 0; i < count; i++) {
        bool sound = fabs(vec_norm(wall->normal[i]) - 1) < 1e-3 && wall->area[i] > 0 &&
                     wall->area[i] < vec_dot(size, size);
        for (int a = 0; a < 3; a++)
            sound = sound && wall->anchor[i].at[a] >= 0 && wall->anchor[i].at[a] <= size.at[a];
        REQUIRE(sound, "'%s': wall point %d is outside the box, or has a wrong normal or area",
                file->name, i);
    }
}

static void check_positions(const Reader *reader, const Vec *positions) {
    for (int c = 0; c < reader->scene.cell_count; c++) {
        const Cell *cell = &reader->scene.cells[c];
        const Bounds bounds = bounds_of(positions + cell->first_site, cell->sites.data);
        const double length = vec_distance(bounds.low, bounds.high) / cell->radius;
        REQUIRE(vec_norm(bounds.low) < FARTHEST && length < LONGEST_CELL_IN_RADII &&
                    length > 1 / LONGEST_CELL_IN_RADII,
                "'%s': cell %d is %g radii across and %g um from the origin, which cannot be",
                reader->file.name, c, length, vec_norm(bounds.low));
    }
}

void reader_frame(const Reader *reader, int index, Frame *frame) {
    const Dataset *file = &reader->file;
    read_table(file, FRAME_PARAMETERS, index, frame);
    dataset_read(file, &MEAN_U, slab_at(index), frame->mean_u);
    dataset_read(file, &MEAN_W, slab_at(index), frame->mean_w);
    if (frame->section_u)
        dataset_read(file, &SECTION_U, slab_at(index), frame->section_u);
    if (reader->scene.cell_count == 0)
        return;
    dataset_read(file, &POSITION, slab_at(index), (double *)frame->position);
    dataset_read(file, &VELOCITY, slab_at(index), (double *)frame->velocity);
    check_positions(reader, frame->position);
}

static void read_times(Reader *reader) {
    const Dataset *file = &reader->file;
    reader->frames = dataset_length(file, "time", MOST_FRAMES);
    REQUIRE(reader->frames > 0, "'%s' has no frames", file->name);
    reader->times = NEW(double, reader->frames);
    dataset_read(file, &FRAME_PARAMETERS[0].variable, WHOLE, reader->times);
    for (int i = 1; i < reader->frames; i++)
        REQUIRE(reader->times[i] > reader->times[i - 1], "'%s': time does not rise at frame %d",
                file->name, i);
    reader->field_count = dataset_length(file, "field_time", MOST_FRAMES);
    reader->field_times = NEW(double, reader->field_count);
    if (reader->field_count > 0)
        dataset_read(file, &FIELD_TIME, WHOLE, reader->field_times);
}

int reader_fields_at(const Reader *reader, double time) {
    for (int i = 0; i < reader->field_count; i++)
        if (time_same(time, reader->field_times[i]))
            return i;
    return NO_FIELDS;
}

/* The state is that of the last frame unless the run was cut short, or frames were taken off. */
static void read_resume(Reader *reader) {
    const Dataset *file = &reader->file;
    Scene *scene = &reader->scene;
    if (!time_same(scene->frame.time, dataset_read_one(file, &RESUME_TIME, 0)))
        return;
    reader->has_pressure_modes = reader->last_fields != NO_FIELDS;
    if (scene->wall.count > 0) {
        dataset_read(file, &WALL_OFFSET, WHOLE, (double *)scene->wall.offset);
        dataset_read(file, &WALL_VELOCITY, WHOLE, (double *)scene->wall.velocity);
        dataset_read(file, &WALL_MEMORY, WHOLE, (double *)scene->wall.memory);
    }
    if (dataset_read_one(file, &RESUME_IN_MOTION, 0) == 0)
        return;
    read_table(file, PACE_PARAMETERS, 0, &scene->pace);
    scene_set_in_motion(scene);
    if (scene->cell_count > 0) {
        dataset_read(file, &RESUME_VELOCITY, WHOLE, (double *)scene->frame.velocity);
        dataset_read(file, &RESUME_BASE, WHOLE, (double *)scene->base);
        check_positions(reader, scene->base);
    }
}

typedef struct {
    const Reader *reader;
    double *plane;
} FieldCheck;

static void read_planes(void *context) {
    const FieldCheck *check = context;
    const Reader *reader = check->reader;
    const Domain *domain = &reader->scene.domain;
    for (int f = 0; f < FIELDS; f++)
        for (int y = 0; y < domain->n[1]; y++)
            dataset_read(&reader->file, &FIELD[f], (Slab){{reader->last_fields, y}, {1, 1}},
                         check->plane);
    if (!reader->has_pressure_modes)
        return;
    expect_length(&reader->file, "pressure_row", schema_pressure_rows(domain));
    expect_length(&reader->file, "x_mode", domain->n[0] / 2 + 1);
    expect_length(&reader->file, "z_mode", domain->n[2]);
    expect_length(&reader->file, "complex", 2);
    for (int row = 0; row < schema_pressure_rows(domain); row++)
        dataset_read(&reader->file, &RESUME_PRESSURE, slab_at(row), check->plane);
}

static void check_last_fields(const Reader *reader) {
    const Domain *domain = &reader->scene.domain;
    FieldCheck check = {reader, NEW(double, (int64_t)(domain->n[0] + 2) * domain->n[2])};
    const char *problem = fail_attempt(read_planes, &check);
    free(check.plane);
    REQUIRE(!problem, "%s", problem);
}

void reader_open_path(Reader *reader, const char *path, const char *name) {
    *reader = (Reader){.path = text_format("%s", path)};
    const Dataset *file = &reader->file;
    Scene *scene = &reader->scene;
    dataset_open(&reader->file, path, name, "scene", SCENE_FORMAT_VERSION);
    scene->history = dataset_text(file, "history");
    read_domain(file, &scene->domain);
    read_cells(file, scene);
    if (scene->cell_count > 0)
        expect_length(file, "axis", 3);
    read_wall(file, &scene->domain, &scene->wall);
    read_times(reader);
    scene->frame = frame_new(scene);
    reader_frame(reader, reader->frames - 1, &scene->frame);
    reader->last_fields = reader_fields_at(reader, scene->frame.time);
    read_resume(reader);
    if (reader->last_fields != NO_FIELDS)
        check_last_fields(reader);
}

void reader_open(Reader *reader, const char *name) {
    char *path = stream_input(name);
    reader_open_path(reader, path, stream_input_name(name));
    free(path);
}

void reader_close(Reader *reader) {
    dataset_drop(&reader->file);
    scene_free(&reader->scene);
    free(reader->path);
    free(reader->times);
    free(reader->field_times);
    *reader = (Reader){0};
}
