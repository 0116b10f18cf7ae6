#include "exports/vtk.h"

#include <stddef.h>

#include "analysis/bonds.h"
#include "analysis/concentration.h"
#include "analysis/labels.h"
#include "analysis/membranes.h"
#include "analysis/probe.h"
#include "analysis/wall_stress.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/units.h"

/* Arrays are written inline in base 64, which keeps the file well-formed XML. */
typedef struct {
    FILE *file;
    uint32_t bits;
    int pending_bytes;
} Encoder;

static void flush_group(Encoder *encoder) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const uint32_t bits = encoder->bits << 8 * (3 - encoder->pending_bytes);
    for (int d = 0; d < 4; d++)
        putc_unlocked(d <= encoder->pending_bytes ? digits[bits >> (18 - 6 * d) & 63] : '=',
                      encoder->file);
    encoder->bits = 0;
    encoder->pending_bytes = 0;
}

static void encode(Encoder *encoder, const void *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        encoder->bits = encoder->bits << 8 | ((const unsigned char *)bytes)[i];
        if (++encoder->pending_bytes == 3)
            flush_group(encoder);
    }
}

static Encoder begin_array(FILE *file, const char *name, const char *type, int components,
                           int64_t bytes) {
    fprintf(file,
            "<DataArray Name=\"%s\" type=\"%s\" NumberOfComponents=\"%d\" format=\"binary\">\n",
            name, type, components);
    Encoder encoder = {file};
    encode(&encoder, &bytes, sizeof bytes);
    return encoder;
}

static void end_array(Encoder *encoder) {
    if (encoder->pending_bytes > 0)
        flush_group(encoder);
    fputs("\n</DataArray>\n", encoder->file);
}

static void write_raw(FILE *file, const char *name, const char *type, int components,
                      const void *values, int64_t bytes) {
    Encoder encoder = begin_array(file, name, type, components, bytes);
    encode(&encoder, values, (size_t)bytes);
    end_array(&encoder);
}

/* Writes `count` items of `components` doubles, `stride` bytes apart, scaled, as floats. */
static void write_floats(FILE *file, const char *name, int components, const void *first,
                         size_t stride, int64_t count, double scale) {
    Encoder encoder = begin_array(file, name, "Float32", components, 4 * count * components);
    for (int64_t i = 0; i < count; i++)
        for (int c = 0; c < components; c++) {
            const float value =
                (float)(scale * ((const double *)(const void *)((const char *)first +
                                                                (size_t)i * stride))[c]);
            encode(&encoder, &value, sizeof value);
        }
    end_array(&encoder);
}

static void begin_file(FILE *file, const char *type) {
    fprintf(file,
            "<?xml version=\"1.0\"?>\n<VTKFile type=\"%s\" version=\"1.0\" byte_order=\"%s\" "
            "header_type=\"UInt64\">\n",
            type, __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "BigEndian" : "LittleEndian");
}

/* Writes a PolyData file up to its point data, which the caller adds. `width` is the number of
 * corners of an element: 3 for triangles, or 2 for lines. */
static void begin_polydata(FILE *file, const Vec *points, int count, const int *corners,
                           int elements, int width) {
    const char *type = width == 3 ? "Polys" : "Lines";
    begin_file(file, "PolyData");
    fprintf(file, "<PolyData>\n<Piece NumberOfPoints=\"%d\" NumberOf%s=\"%d\">\n<Points>\n", count,
            type, elements);
    write_raw(file, "position_um", "Float64", 3, points, (int64_t)24 * count);
    fprintf(file, "</Points>\n<%s>\n", type);
    write_raw(file, "connectivity", "Int32", 1, corners, (int64_t)4 * width * elements);
    Encoder offsets = begin_array(file, "offsets", "Int32", 1, (int64_t)4 * elements);
    for (int32_t end = width; end <= width * elements; end += width)
        encode(&offsets, &end, sizeof end);
    end_array(&offsets);
    fprintf(file, "</%s>\n<PointData%s>\n", type, width == 3 ? " Normals=\"normal\"" : "");
}

static void end_polydata(FILE *file) {
    fputs("</PointData>\n</Piece>\n</PolyData>\n</VTKFile>\n", file);
}

static void begin_surface(FILE *file, const Mesh *mesh) {
    begin_polydata(file, mesh->points, mesh->point_count, (const int *)mesh->triangles,
                   mesh->triangle_count, 3);
    write_floats(file, "normal", 3, mesh->normals, sizeof(Vec), mesh->point_count, 1);
}

static void end_surface(FILE *file, Mesh *mesh) {
    end_polydata(file);
    mesh_free(mesh);
}

static void write_identities(FILE *file, const Trajectory *trajectory) {
    const Problem *problem = trajectory->problem;
    static const char *const names[] = {"cell", "kind", "label"};
    Labels labels = labels_new(trajectory);
    for (int k = 0; k < LENGTH(names); k++) {
        Encoder encoder = begin_array(file, names[k], "Int32", 1, (int64_t)4 * problem->site_count);
        for (int c = 0; c < problem->cell_count; c++) {
            const int32_t values[] = {problem->cells[c].identity, problem->cells[c].kind,
                                      labels.of_cell[c]};
            for (int i = 0; i < problem->cells[c].sites.data; i++)
                encode(&encoder, &values[k], sizeof *values);
        }
        end_array(&encoder);
    }
    labels_free(&labels);
}

/* With the principal extensions a and b, the strains are ab - 1 and (a/b - b/a) / 2. */
static void write_strains(FILE *file, const SiteMeasure *sites, int count) {
    double *strain = NEW(double, count);
    for (int shear = 0; shear < 2; shear++) {
        for (int i = 0; i < count; i++)
            strain[i] =
                shear ? (sites[i].stretch - 1 / sites[i].stretch) / 2 : sites[i].dilation - 1;
        write_floats(file, shear ? "shear_strain" : "area_strain", 1, strain, sizeof *strain, count,
                     1);
    }
    free(strain);
}

/* Gives each site its cell's value. */
static void write_of_cells(FILE *file, const Problem *problem, const char *name,
                           const double *values, double scale) {
    Encoder encoder = begin_array(file, name, "Float32", 1, (int64_t)4 * problem->site_count);
    for (int c = 0; c < problem->cell_count; c++)
        for (int i = 0; i < problem->cells[c].sites.data; i++)
            encode(&encoder, &(float){(float)(scale * values[c])}, sizeof(float));
    end_array(&encoder);
}

static void write_chemistry(FILE *file, const Problem *problem, const Frame *frame) {
    write_of_cells(file, problem, "stress_dose_Pa_s", frame->stress_dose, IN_PA_S);
    if (problem_find_solute(problem, OXYGEN) != NO_SOLUTE)
        write_of_cells(file, problem, "saturation", frame->saturation, 1);
    if (problem->activates)
        write_of_cells(file, problem, "activation", frame->activation, 1);
}

void vtk_write_cells(FILE *file, Trajectory *trajectory, bool fold) {
    const int count = trajectory->problem->site_count;
    Mesh mesh = mesh_of_cells(trajectory, fold);
    const Forces forces = membranes_forces(trajectory);
    const SiteMeasure *sites = forces.sites;
    begin_surface(file, &mesh);
    write_identities(file, trajectory);
    write_floats(file, "velocity_mm_s", 3, trajectory->frame.velocity, sizeof(Vec), count,
                 IN_MM_PER_S);
    write_floats(file, "force_Pa", 3, forces.all, sizeof(Vec), count, IN_PA);
    write_floats(file, "guard_force_Pa", 3, forces.of_contact, sizeof(Vec), count, IN_PA);
    write_strains(file, sites, count);
    write_floats(file, "tension_uN_m", 1, &sites->tension, sizeof *sites, count, IN_UN_PER_M);
    write_floats(file, "mean_curvature_1_um", 1, &sites->mean_curvature, sizeof *sites, count, 1);
    write_floats(file, "gauss_curvature_1_um2", 1, &sites->gauss_curvature, sizeof *sites, count,
                 1);
    write_chemistry(file, trajectory->problem, &trajectory->frame);
    end_surface(file, &mesh);
    FREE_ALL(forces.all, forces.of_contact);
}

void vtk_write_wall(FILE *file, Trajectory *trajectory) {
    Mesh mesh = mesh_of_wall(trajectory->problem);
    const int count = mesh.point_count;
    WallStress *stresses = wall_stress_mean(trajectory), *at = NEW(WallStress, count);
    for (int i = 0; i < count; i++)
        at[i] = stresses[mesh.source[i]];
    begin_surface(file, &mesh);
    if (!isnan(at->pressure)) {
        write_floats(file, "shear_stress_Pa", 1, &at->shear_size, sizeof *at, count, IN_PA);
        write_floats(file, "pressure_Pa", 1, &at->pressure, sizeof *at, count, IN_PA);
        write_floats(file, "shear_Pa", 3, &at->shear, sizeof *at, count, IN_PA);
    }
    if (trajectory->problem->injury_count > 0) {
        for (int i = 0; i < count; i++)
            mesh.source[i] = problem_injury_at(trajectory->problem,
                                               trajectory->problem->wall.anchor[mesh.source[i]]);
        write_raw(file, "injury", "Int32", 1, mesh.source, (int64_t)4 * count);
    }
    end_surface(file, &mesh);
    FREE_ALL(stresses, at);
}

void vtk_write_injuries(FILE *file, const Problem *problem) {
    Mesh mesh = mesh_of_injured_sides(problem);
    begin_surface(file, &mesh);
    write_raw(file, "injury", "Int32", 1, mesh.source, (int64_t)4 * mesh.point_count);
    end_surface(file, &mesh);
}

void vtk_write_bonds(FILE *file, const Trajectory *trajectory, bool fold) {
    const Problem *problem = trajectory->problem;
    const BondList list = bonds_list(trajectory);
    const int count = 2 * list.count;
    Vec *points = NEW(Vec, count);
    int *corners = NEW(int, count), *cells = NEW(int, count);
    double *tensions = NEW(double, count);
    for (int i = 0; i < count; i++) {
        const Bond *bond = &list.all[i / 2];
        const int cell = i % 2 ? bond->partner : bond->cell;
        points[i] = vec_step(vec_add(bond->receptor, mesh_shift(trajectory, bond->cell, fold)),
                             i % 2, bond->span);
        corners[i] = i;
        cells[i] = cell == NO_PARTNER ? NO_PARTNER : problem->cells[cell].identity;
        tensions[i] = vec_norm(bond->force);
    }
    begin_polydata(file, points, count, corners, list.count, 2);
    write_raw(file, "cell", "Int32", 1, cells, (int64_t)4 * count);
    write_floats(file, "tension_pN", 1, tensions, sizeof *tensions, count, IN_PN);
    end_polydata(file);
    FREE_ALL(list.all, points, corners, cells, tensions);
}

/* Reads one z plane of a field, as [y][x]. */
static void read_plane(const Reader *reader, int fields, const char *name, int z, double *plane) {
    const Variable variable = table_variable(name);
    dataset_read(&reader->file, &variable,
                 (Slab){{fields, 0, z % reader->scene.problem.domain.n[2]}, {1, 0, 1}}, plane);
}

/* Writes the velocity at the centres, as the means of opposite faces. VTK's order is [z][y][x]. */
static void write_velocity(FILE *file, const Reader *reader, int fields, double *planes) {
    const Domain *domain = &reader->scene.problem.domain;
    const int64_t nx = domain->n[0], area = nx * domain->n[1];
    double *u = planes, *v = u + area, *w = v + area, *w_next = w + area;
    Encoder encoder = begin_array(file, "velocity_mm_s", "Float32", 3, 12 * area * domain->n[2]);
    for (int z = 0; z < domain->n[2]; z++) {
        for (int s = 0; s < 4; s++)
            read_plane(reader, fields, VELOCITY_FIELDS[s < 3 ? s : 2], z + (s == 3),
                       planes + s * area);
        /* Between walls, v is zero on the bottom face, and so serves for the top. In a sheared box,
         * the top's is extrapolated. */
        for (int64_t i = 0; i < area; i++) {
            const double above = i + nx >= area && domain_is_sheared(domain) ? 2 * v[i] - v[i - nx]
                                                                             : v[(i + nx) % area];
            const double sums[3] = {u[i] + u[i - i % nx + (i + 1) % nx], v[i] + above,
                                    w[i] + w_next[i]};
            for (int c = 0; c < 3; c++)
                encode(&encoder, &(float){(float)(IN_MM_PER_S / 2 * sums[c])}, sizeof(float));
        }
    }
    end_array(&encoder);
}

static void write_solute(FILE *file, const Reader *reader, int fields, int s) {
    const int *n = reader->grid.n;
    const int64_t area = (int64_t)n[0] * n[1];
    const Solute *solute = &reader->scene.problem.solutes[s];
    char *name = text_format("%s_%s", solute->name, solute_is_oxygen(solute) ? "mmHg" : "uM");
    Encoder encoder = begin_array(file, name, "Float32", 1, 4 * area * n[2]);
    for (int z = 0; z < n[2]; z++) {
        double *values = concentration_layer(reader, fields, s, 2, z);
        for (int64_t i = 0; i < area; i++)
            encode(&encoder, &(float){(float)values[i]}, sizeof(float));
        free(values);
    }
    end_array(&encoder);
    free(name);
}

void vtk_write_fields(FILE *file, const Reader *reader, int fields) {
    const int *n = reader->scene.problem.domain.n;
    const double h = reader->scene.problem.domain.spacing;
    const int64_t area = (int64_t)n[0] * n[1];
    double *planes = NEW(double, 4 * area);
    begin_file(file, "ImageData");
    fprintf(file,
            "<ImageData WholeExtent=\"0 %d 0 %d 0 %d\" Origin=\"0 0 0\" Spacing=\"%.17g %.17g "
            "%.17g\">\n",
            n[0], n[1], n[2], h, h, h);
    fprintf(file,
            "<Piece Extent=\"0 %d 0 %d 0 %d\">\n<CellData Vectors=\"velocity_mm_s\" "
            "Scalars=\"pressure_Pa\">\n",
            n[0], n[1], n[2]);
    write_velocity(file, reader, fields, planes);
    const double zero =
        reader->scene.problem.domain.is_open ? probe_zero_of_pressure(reader, fields) : 0;
    Encoder encoder = begin_array(file, "pressure_Pa", "Float32", 1, 4 * area * n[2]);
    for (int z = 0; z < n[2]; z++) {
        read_plane(reader, fields, "p", z, planes);
        for (int64_t i = 0; i < area; i++)
            encode(&encoder, &(float){(float)(IN_PA * (planes[i] - zero))}, sizeof(float));
    }
    end_array(&encoder);
    for (int s = 0; s < reader->scene.problem.solute_count; s++)
        write_solute(file, reader, fields, s);
    fputs("</CellData>\n</Piece>\n</ImageData>\n</VTKFile>\n", file);
    free(planes);
}

void vtk_begin_collection(FILE *file) {
    begin_file(file, "Collection");
    fputs("<Collection>\n", file);
}

void vtk_add_to_collection(FILE *file, double time, int part, const char *part_name,
                           const char *file_name) {
    fprintf(file, "<DataSet timestep=\"%.13g\" part=\"%d\" name=\"%s\" file=\"", time, part,
            part_name);
    for (const char *c = file_name; *c; c++) {
        if (strchr("<>&\"'\t\n\r", *c))
            fprintf(file, "&#%d;", *c);
        else
            putc(*c, file);
    }
    fputs("\"/>\n", file);
}

void vtk_end_collection(FILE *file) {
    fputs("</Collection>\n</VTKFile>\n", file);
}
