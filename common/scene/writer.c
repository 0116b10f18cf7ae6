#include "scene/writer.h"

#include "base/memory.h"
#include "files/stream.h"

static void define_table(const Dataset *file, const Parameter *table) {
    for (const Parameter *p = table; p->variable.name; p++)
        dataset_define(file, &p->variable);
}

static void write_table(const Dataset *file, const Parameter *table, int64_t index,
                        const void *owner) {
    for (const Parameter *p = table; p->variable.name; p++)
        dataset_write_one(file, &p->variable, index, schema_get(p, owner));
}

static void define_grid(const Dataset *file, const Domain *domain) {
    static const char *const axes[] = {"X", "Y", "Z"};
    for (int a = 0; a < 3; a++) {
        dataset_define_dimension(file, CENTRE_COORDINATE[a].name, domain->n[a]);
        dataset_define_dimension(file, FACE_COORDINATE[a].name, domain->n[a]);
        dataset_define(file, &CENTRE_COORDINATE[a]);
        dataset_define(file, &FACE_COORDINATE[a]);
        dataset_set_text(file, &CENTRE_COORDINATE[a], "axis", axes[a]);
        dataset_set_text(file, &FACE_COORDINATE[a], "axis", axes[a]);
    }
    define_table(file, DOMAIN_PARAMETERS);
}

static void define_bodies(const Dataset *file, const Scene *scene) {
    define_table(file, WALL_PARAMETERS);
    if (scene->cell_count > 0 || scene->wall.count > 0)
        dataset_define_dimension(file, "axis", 3);
    if (scene->cell_count > 0) {
        dataset_define_dimension(file, "cell", scene->cell_count);
        dataset_define_dimension(file, "site", scene->site_count);
        define_table(file, CELL_PARAMETERS);
        const Variable *const variables[] = {&SITE_CELL, &POSITION, &VELOCITY, &RESUME_BASE,
                                             &RESUME_VELOCITY};
        for (int v = 0; v < (scene->in_motion ? 5 : 3); v++)
            dataset_define(file, variables[v]);
    }
    if (scene->wall.count > 0) {
        dataset_define_dimension(file, "wall_point", scene->wall.count);
        const Variable *const variables[] = {&WALL_ANCHOR,   &WALL_NORMAL, &WALL_AREA, &WALL_OFFSET,
                                             &WALL_VELOCITY, &WALL_MEMORY, NULL};
        for (int v = 0; variables[v]; v++)
            dataset_define(file, variables[v]);
    }
}

static void define_fluid(const Dataset *file, const Domain *domain, WriterPlan plan) {
    dataset_define_dimension(file, "field_time", plan.field_count);
    dataset_define_dimension(file, "pressure_row", schema_pressure_rows(domain));
    dataset_define_dimension(file, "x_mode", domain->n[0] / 2 + 1);
    dataset_define_dimension(file, "z_mode", domain->n[2]);
    dataset_define_dimension(file, "complex", 2);
    dataset_define(file, &FIELD_TIME);
    for (int f = 0; f <= FIELDS; f++) {
        Variable variable = f < FIELDS ? FIELD[f] : RESUME_PRESSURE;
        variable.type = plan.single ? NC_FLOAT : NC_DOUBLE;
        dataset_define(file, &variable);
    }
}

static void write_grid(const Dataset *file, const Domain *domain) {
    double values[MOST_GRID_CELLS];
    for (int a = 0; a < 3; a++)
        for (int centred = 0; centred < 2; centred++) {
            for (int i = 0; i < domain->n[a]; i++)
                values[i] = (i + 0.5 * centred) * domain->spacing;
            dataset_write(file, centred ? &CENTRE_COORDINATE[a] : &FACE_COORDINATE[a], WHOLE,
                          values);
        }
    write_table(file, DOMAIN_PARAMETERS, 0, domain);
}

static void write_bodies(const Dataset *file, const Scene *scene) {
    for (int c = 0; c < scene->cell_count; c++)
        write_table(file, CELL_PARAMETERS, c, &scene->cells[c]);
    int *owner = NEW(int, scene->site_count);
    for (int c = 0; c < scene->cell_count; c++)
        for (int i = 0; i < scene->cells[c].sites.data; i++)
            owner[scene->cells[c].first_site + i] = c;
    if (scene->cell_count > 0)
        dataset_write_ints(file, &SITE_CELL, WHOLE, owner);
    free(owner);
    write_table(file, WALL_PARAMETERS, 0, &scene->wall);
    if (scene->wall.count > 0) {
        dataset_write(file, &WALL_ANCHOR, WHOLE, (const double *)scene->wall.anchor);
        dataset_write(file, &WALL_NORMAL, WHOLE, (const double *)scene->wall.normal);
        dataset_write(file, &WALL_AREA, WHOLE, scene->wall.area);
    }
}

static double field_bytes(const Domain *domain, WriterPlan plan) {
    return (plan.single ? 4.0 : 8.0) * (domain->n[0] + 2) * (domain->n[1] + 2) * domain->n[2];
}

Dataset writer_create(const char *path, const char *name, const Scene *scene, WriterPlan plan) {
    const double largest = fmax(plan.field_count * field_bytes(&scene->domain, plan),
                                sizeof(Vec) * fmax(scene->site_count, scene->wall.count));
    const Dataset file = dataset_create(path, name, "scene", SCENE_FORMAT_VERSION, largest > 4e9);
    dataset_set_text(&file, NULL, "title", "Cells in flow, by the RBF immersed boundary method");
    dataset_set_text(&file, NULL, "history", scene->history ? scene->history : "");
    if (plan.run_key)
        dataset_set_text(&file, NULL, "run_key", plan.run_key);
    dataset_define_dimension(&file, "time", 0);
    define_table(&file, FRAME_PARAMETERS);
    define_grid(&file, &scene->domain);
    dataset_define(&file, &MEAN_U);
    dataset_define(&file, &MEAN_W);
    if (scene->frame.section_u)
        dataset_define(&file, &SECTION_U);
    dataset_define(&file, &RESUME_TIME);
    dataset_define(&file, &RESUME_IN_MOTION);
    define_table(&file, PACE_PARAMETERS);
    define_bodies(&file, scene);
    if (plan.field_count > 0)
        define_fluid(&file, &scene->domain, plan);
    dataset_end_definitions(&file);

    write_grid(&file, &scene->domain);
    write_bodies(&file, scene);
    dataset_write_one(&file, &RESUME_TIME, 0, NAN);
    for (int i = 0; i < plan.field_count; i++)
        dataset_write_one(&file, &FIELD_TIME, i, NAN);
    return file;
}

void writer_frame(const Dataset *file, const Scene *scene, int index) {
    const Frame *frame = &scene->frame;
    write_table(file, FRAME_PARAMETERS, index, frame);
    dataset_write(file, &MEAN_U, slab_at(index), frame->mean_u);
    dataset_write(file, &MEAN_W, slab_at(index), frame->mean_w);
    if (frame->section_u)
        dataset_write(file, &SECTION_U, slab_at(index), frame->section_u);
    if (scene->cell_count > 0) {
        dataset_write(file, &POSITION, slab_at(index), (const double *)frame->position);
        dataset_write(file, &VELOCITY, slab_at(index), (const double *)frame->velocity);
    }
    dataset_flush(file);
}

void writer_resume(const Dataset *file, const Scene *scene) {
    if (scene->wall.count > 0) {
        dataset_write(file, &WALL_OFFSET, WHOLE, (const double *)scene->wall.offset);
        dataset_write(file, &WALL_VELOCITY, WHOLE, (const double *)scene->wall.velocity);
        dataset_write(file, &WALL_MEMORY, WHOLE, (const double *)scene->wall.memory);
    }
    if (scene->in_motion && scene->cell_count > 0) {
        dataset_write(file, &RESUME_BASE, WHOLE, (const double *)scene->base);
        dataset_write(file, &RESUME_VELOCITY, WHOLE, (const double *)scene->frame.velocity);
    }
    write_table(file, PACE_PARAMETERS, 0, &scene->pace);
    dataset_write_one(file, &RESUME_IN_MOTION, 0, scene->in_motion);
    dataset_flush(file);
    dataset_write_one(file, &RESUME_TIME, 0, scene->frame.time);
}

double writer_bytes(const Scene *scene, WriterPlan plan, int frames) {
    const double frame =
        36.0 * scene->site_count + (16.0 + 4 * scene->domain.n[2]) * scene->domain.n[1] + 64;
    return frames * frame + (FIELDS * plan.field_count + 1) * field_bytes(&scene->domain, plan) +
           52.0 * scene->site_count + 128.0 * scene->wall.count + 1e5;
}

/* Without its Fourier coefficients the pressure starts from zero, as the file then holds. */
static void copy_fluid(const Dataset *file, const Reader *source) {
    const Domain *domain = &source->scene.domain;
    double *plane = NEW(double, (int64_t)(domain->n[0] + 2) * domain->n[2]);
    for (int row = 0; row < schema_pressure_rows(domain); row++) {
        if (source->has_pressure_modes)
            dataset_read(&source->file, &RESUME_PRESSURE, slab_at(row), plane);
        dataset_write(file, &RESUME_PRESSURE, slab_at(row), plane);
    }
    for (int f = 0; f < FIELDS; f++)
        for (int y = 0; y < domain->n[1]; y++) {
            dataset_read(&source->file, &FIELD[f], (Slab){{source->last_fields, y}, {1, 1}}, plane);
            dataset_write(file, &FIELD[f], (Slab){{0, y}, {1, 1}}, plane);
        }
    dataset_write_one(file, &FIELD_TIME, 0, source->scene.frame.time);
    free(plane);
}

void writer_open_source(const Args *args, Reader *source) {
    stream_check_output(args_text(args, "--output"), args_input(args));
    reader_open(source, args_input(args));
}

void writer_save(const Args *args, Scene *scene, const Reader *source) {
    char *line = args_history(args);
    scene_add_history(scene, line);
    free(line);
    const WriterPlan plan = {.field_count = source && source->last_fields != NO_FIELDS};
    Output output = stream_output(args_text(args, "--output"));
    Dataset file = writer_create(output.path, output.name, scene, plan);
    if (plan.field_count > 0)
        copy_fluid(&file, source);
    writer_frame(&file, scene, 0);
    writer_resume(&file, scene);
    dataset_close(&file);
    stream_finish(&output);
}
