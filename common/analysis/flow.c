/* The reports on the mean flow. */
#include "analysis/reports.h"

#include "analysis/axes.h"
#include "analysis/layers.h"
#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "membrane/shape.h"

/* For each grid row, over x, z and the frames. */
typedef struct {
    const Domain *domain;
    Vec *velocity;
    double *hematocrit;
} Profile;

static Profile average(Film *film) {
    const Domain *domain = &film->scene->domain;
    const int rows = domain->n[1];
    const Profile profile = {domain, NEW(Vec, rows), NEW(double, rows)};
    while (film_next(film)) {
        for (int j = 0; j < rows; j++)
            profile.velocity[j] = vec_step(profile.velocity[j], 1.0 / film_length(film), vec(film->frame.mean_u[j], 0, film->frame.mean_w[j]));
        layers_add_rows(film->scene, &film->frame, profile.hematocrit);
    }
    const Vec size = domain_size(domain);
    for (int j = 0; j < rows; j++)
        profile.hematocrit[j] = fmax(0, profile.hematocrit[j]) / (film_length(film) * size.x * size.z * domain->spacing);
    return profile;
}

static void free_profile(Profile *profile) {
    free(profile->velocity);
    free(profile->hematocrit);
}

static double speed_along(const Profile *profile, int row) {
    return vec_dot(profile->velocity[wrap_int(row, profile->domain->n[1])], axes_of_flow(profile->domain).along);
}

/* The slope, at a distance from a wall in spacings, of the parabola through the wall's speed and
 * the two rows next to it. */
static double slope_near_wall(const Profile *profile, int side, double distance) {
    const Domain *domain = profile->domain;
    const double wall = vec_dot(domain_wall_velocity(domain, side), axes_of_flow(domain).along);
    const double first = speed_along(profile, side ? -1 : 0) - wall, second = speed_along(profile, side ? -2 : 1) - wall;
    return (side ? -1 : 1) * (3 * first - second / 3 + 2 * distance * (2 * second / 3 - 2 * first)) / domain->spacing;
}

static double shear_rate(const Profile *profile, int row) {
    const Domain *domain = profile->domain;
    if (!domain->periodic && (row == 0 || row == domain->n[1] - 1))
        return slope_near_wall(profile, row > 0, 0.5);
    return (speed_along(profile, row + 1) - speed_along(profile, row - 1)) / (2 * domain->spacing);
}

void report_profile(Film *film, Table *table) {
    table_header(table, "y_um u_mm_s w_mm_s speed_mm_s shear_rate_1_s hematocrit");
    Profile profile = average(film);
    for (int j = 0; j < profile.domain->n[1]; j++) {
        const Vec u = vec_scale(IN_MM_PER_S, profile.velocity[j]);
        TABLE_ROW(table, (j + 0.5) * profile.domain->spacing, u.x, u.z, vec_norm(u), shear_rate(&profile, j) * IN_PER_S, profile.hematocrit[j]);
    }
    free_profile(&profile);
}

/* The flow along x through the whole box. The rows' sum is corrected to be exact for a parabola. */
static double flow_rate(const Profile *profile) {
    const Domain *domain = profile->domain;
    double sum = 0;
    for (int j = 0; j < domain->n[1]; j++)
        sum += profile->velocity[j].x;
    if (!domain->periodic)
        sum += domain->spacing / 24 * (slope_near_wall(profile, 1, 0) - slope_near_wall(profile, 0, 0)) * axes_of_flow(domain).along.x;
    return sum * domain->spacing * domain_size(domain).z;
}

/* Against plasma alone between flat walls: by the stress on the top wall if the walls drive the
 * flow, and by the flow rate if the pressure does. */
static double relative_viscosity(const Profile *profile, double height) {
    const Domain *domain = profile->domain;
    const double sliding = domain->top_speed - domain->bottom_speed;
    if (domain->periodic || (sliding != 0) == (domain->pressure_gradient != 0))
        return NAN;
    if (sliding != 0)
        return slope_near_wall(profile, 1, 0) * height / sliding;
    const double width = domain_size(domain).z, carried = domain_wall_velocity(domain, 1).x * height * width;
    return domain->pressure_gradient * width * pow(height, 3) / (12 * domain->viscosity) / (flow_rate(profile) - carried);
}

/* From one end of a profile, in rows, to where it first reaches a level. */
static double depth_of(const double *values, int count, int side, double level) {
    double before = 0;
    for (int j = 0; j < count; j++) {
        const double value = values[side ? count - 1 - j : j];
        if (value >= level && level > 0)
            return fmax(0, j + 0.5 - (value - level) / (value - before));
        before = value;
    }
    return NAN;
}

void report_rheology(Film *film, Table *table) {
    table_header(table, "hematocrit relative_viscosity cell_free_layer_um flow_rate_um3_s");
    Profile profile = average(film);
    const Domain *domain = profile.domain;
    const Vec size = domain_size(domain);
    const double height = scene_blood_volume(film->scene) / (size.x * size.z), hematocrit = shape_hematocrit(film->scene);
    double layer[2];
    for (int side = 0; side < 2; side++)
        layer[side] = domain->spacing * depth_of(profile.hematocrit, domain->n[1], side, hematocrit / 2);
    const double free_layer = film->scene->wall.count ? layer[0] - (size.y - height) : (layer[0] + layer[1]) / 2;
    TABLE_ROW(table, hematocrit, relative_viscosity(&profile, height), domain->periodic ? NAN : free_layer, flow_rate(&profile) * IN_PER_S);
    free_profile(&profile);
}
