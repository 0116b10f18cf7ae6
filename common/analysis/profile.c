#include "analysis/profile.h"

#include "base/memory.h"
#include "base/numbers.h"

static double distance_from_axis(const Domain *domain, double y, double z) {
    return hypot(y - domain_size(domain).y / 2, z - domain_size(domain).z / 2);
}

Profile profile_new(const Problem *problem, Layering layering) {
    const Domain *domain = &problem->domain;
    double radius = domain->spacing;
    for (int i = 0; layering == IN_RINGS && i < problem->wall.count; i++)
        radius = fmax(radius, distance_from_axis(domain, problem->wall.anchor[i].y,
                                                 problem->wall.anchor[i].z));
    const int count =
        layering == IN_ROWS ? domain->n[1] : (int)ceil(radius / domain->spacing - 1e-6);
    Profile profile = {domain, count, NEW(Vec, count)};
    for (int kind = 0; kind < KINDS; kind++)
        profile.fraction[kind] = NEW(double, count);
    return profile;
}

void profile_free(Profile *profile) {
    free(profile->velocity);
    for (int kind = 0; kind < KINDS; kind++)
        free(profile->fraction[kind]);
}

/* Returns the mean of `section` on a circle about the axis, by bilinear interpolation. */
static double mean_on_circle(const Domain *domain, const double *section, double radius) {
    const int *n = domain->n, samples = 4 * (int)ceil(4 * radius / domain->spacing);
    double sum = 0;
    for (int s = 0; s < samples; s++) {
        const double angle = 2 * M_PI * (s + 0.5) / samples;
        const double y = (n[1] - 1) / 2.0 + radius / domain->spacing * cos(angle),
                     z = (n[2] - 1) / 2.0 + radius / domain->spacing * sin(angle);
        for (int k = 0; k < 4; k++) {
            const int j = (int)floor(y) + k / 2, l = (int)floor(z) + k % 2;
            if (j >= 0 && j < n[1] && l >= 0 && l < n[2])
                sum += (1 - fabs(y - j)) * (1 - fabs(z - l)) * section[j * n[2] + l];
        }
    }
    return sum / samples;
}

void profile_add_frame(Profile *profile, const Trajectory *trajectory, Layering layering,
                       double weight) {
    const Domain *domain = profile->domain;
    const Frame *frame = &trajectory->frame;
    const Vec size = domain_size(domain);
    const double h = domain->spacing, length = problem_length(trajectory->problem);
    /* An open vessel's flow lies between its sources. */
    const double flow_length = domain->is_open ? length - 2 * SOURCE_DEPTH * h : length;
    double *filled[KINDS];
    for (CellKind kind = 0; kind < KINDS; kind++) {
        filled[kind] = NEW(double, profile->count);
        layers_add(trajectory, kind, layering, filled[kind], profile->count);
    }
    for (int j = 0; j < profile->count; j++) {
        const double place = (j + 0.5) * h,
                     volume =
                         h * (layering == IN_ROWS ? size.x * size.z : length * 2 * M_PI * place);
        const Vec velocity =
            layering == IN_ROWS
                ? vec(frame->mean_u[j], 0, frame->mean_w[j])
                : vec(mean_on_circle(domain, frame->section_u, place) * (size.x / flow_length), 0,
                      0);
        profile->velocity[j] = vec_step(profile->velocity[j], weight, velocity);
        for (int kind = 0; kind < KINDS; kind++)
            profile->fraction[kind][j] += weight * fmax(0, filled[kind][j]) / volume;
    }
    profile->image_speed += weight * trajectory->driving.images.speed;
    for (int side = 0; side < 2; side++)
        profile->wall[side] =
            vec_step(profile->wall[side], weight, domain_wall_velocity(&trajectory->driving, side));
    for (int kind = 0; kind < KINDS; kind++)
        free(filled[kind]);
}

/* Returns the y derivative of the velocity along `direction`, at `distance` spacings from a wall,
 * from the parabola through the wall's value and the two nearest rows. */
static double derivative_near_wall(const Profile *profile, Vec direction, int side,
                                   double distance) {
    const Vec wall = profile->wall[side];
    const double first =
        vec_dot(vec_sub(profile->velocity[side ? profile->count - 1 : 0], wall), direction);
    const double second =
        vec_dot(vec_sub(profile->velocity[side ? profile->count - 2 : 1], wall), direction);
    return (side ? -1 : 1) *
           (3 * first - second / 3 + 2 * distance * (2 * second / 3 - 2 * first)) /
           profile->domain->spacing;
}

double profile_shear_rate(const Profile *profile, int row) {
    const Domain *domain = profile->domain;
    const Vec flow = domain_flow_direction(domain);
    if (!domain->periodic && (row == 0 || row == profile->count - 1))
        return derivative_near_wall(profile, flow, row > 0, 0.5);
    const Vec rise = vec_sub(profile->velocity[wrap_int(row + 1, profile->count)],
                             profile->velocity[wrap_int(row - 1, profile->count)]);
    const double jump = row == 0 || row == profile->count - 1 ? profile->image_speed : 0;
    return (vec_dot(rise, flow) + jump) / (2 * domain->spacing);
}

double profile_wall_shear_rate(const Profile *profile, int side) {
    return derivative_near_wall(profile, domain_flow_direction(profile->domain), side, 0);
}
