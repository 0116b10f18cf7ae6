#include "setup/stress_free.h"

#include "base/fail.h"
#include "base/memory.h"
#include "membrane/resting.h"
#include "meshes/intersection.h"
#include "models/shape.h"
#include "rbf/resample.h"
#include "setup/mesh_shape.h"

/* The oblate spheroid's volume, over that of a sphere with its area. */
static const double REDUCED_VOLUME = 0.95;

/* The resting shape is computed on this many sites, so that one result serves every grid. */
enum { MODEL_SITES = 2500 };

/* A file's shape is smoothed as for this many sites; the resting shape could follow nothing
 * finer. */
enum { FILE_SITES = 300 };

static const Contour *biconcave(void) {
    return kind_at(KIND_RBC)->shape;
}

/* Returns each site's point on the unit sphere in the equal-area parametrisation. Without
 * `is_even`, the sites are those of the biconcave shape. The caller frees the result. */
static Vec *equal_area_places(int count, bool is_even) {
    Vec *places = sites_spiral(count);
    if (!is_even)
        contour_to_shares(biconcave(), places, count);
    return places;
}

static const CustomShape *contour_shape(ShapeSource source, int count, bool is_even) {
    const Contour contour = source == SHAPE_OBLATE ? contour_oblate(REDUCED_VOLUME) : *biconcave();
    const double area = contour_area(biconcave()), radius = sqrt(area / contour_area(&contour));
    Vec *points = equal_area_places(count, is_even);
    contour_from_shares(&contour, points, count);
    for (int i = 0; i < count; i++)
        points[i] = contour_point(&contour, radius, points[i]);
    const CustomShape *shape = custom_shape_intern(
        (CustomShape){(int)source, count, is_even, area, contour_volume(&contour, radius), points});
    free(points);
    return shape;
}

/* The file is read once, however many cells take it. */
static const CustomShape *file_shape(StressFree wanted, const Cell *cell, int count, bool is_even) {
    static const CustomShape *model;
    const double area = contour_area(biconcave());
    if (!model) {
        MeshShape mesh = mesh_shape_read(wanted.file, wanted.output, true);
        model =
            mesh_shape_sample(&mesh, SHAPE_FILE, FILE_SITES, cell->radius * sqrt(area / mesh.area));
        mesh_shape_free(&mesh);
    }
    const double scale = sqrt(area / model->area);
    Vec *points = equal_area_places(count, is_even);
    if (is_even)
        resample(model->points, model->count, points, count);
    else
        resample_at(model->points, model->count, points, points, count);
    for (int i = 0; i < count; i++)
        points[i] = vec_scale(scale, points[i]);
    const CustomShape *shape = custom_shape_intern(
        (CustomShape){SHAPE_FILE, count, is_even, area, model->volume * pow(scale, 3), points});
    free(points);
    return shape;
}

static const CustomShape *shape_of(StressFree wanted, const Cell *cell, int count, bool is_even) {
    static const CustomShape *last;
    if (wanted.source == SHAPE_BICONCAVE && !is_even)
        return NULL;
    if (!last || last->source != (int)wanted.source || last->count != count ||
        last->is_even != is_even)
        last = wanted.source == SHAPE_FILE ? file_shape(wanted, cell, count, is_even)
                                           : contour_shape(wanted.source, count, is_even);
    return last;
}

static void set_stress_free(Cell *cell, const CustomShape *shape) {
    const double volume = shape_kept_volume(cell);
    cell->stress_free = shape;
    cell->volume_ratio = volume / shape_volume(cell);
}

void stress_free_give(Cell *cell, StressFree wanted) {
    if (wanted.source == SHAPE_BICONCAVE)
        return;
    const int count = cell->sites.data;
    Cell model = *cell;
    set_stress_free(&model, shape_of(wanted, cell, MODEL_SITES, true));
    cell->placed = resting_shape(&model, contour_shape(SHAPE_BICONCAVE, MODEL_SITES, true), count);
    Vec crossing;
    REQUIRE(!intersection_find(cell->placed->points, sites_triangles(count),
                               sites_triangle_count(count), &crossing),
            "at rest this cell would pass through itself; give it another stress-free shape, or a "
            "larger --bending-modulus");
    set_stress_free(cell, shape_of(wanted, cell, count, true));
}

void stress_free_change(Cell *cell, StressFree wanted) {
    set_stress_free(cell, shape_of(wanted, cell, cell->sites.data,
                                   cell->stress_free && cell->stress_free->is_even));
}
