#include "analysis/axes.h"

#include "rbf/sites.h"

FlowAxes axes_of_flow(const Domain *domain) {
    const Vec along = domain_flow_direction(domain);
    return (FlowAxes){along, vec_cross(along, vec(0, 1, 0))};
}

/* Sums over the tetrahedra that join each triangle to the mean of the points. */
Solid axes_solid(const Vec *points, int count) {
    const Triangle *triangles = sites_triangles(count);
    const Vec origin = vec_mean(points, count);
    Solid solid = {0};
    for (int t = 0; t < sites_triangle_count(count); t++) {
        Vec corner[3];
        for (int k = 0; k < 3; k++)
            corner[k] = vec_sub(points[triangles[t].corner[k]], origin);
        const double volume = vec_dot(corner[0], vec_cross(corner[1], corner[2])) / 6;
        const Vec sum = vec_add(corner[0], vec_add(corner[1], corner[2]));
        solid.volume += volume;
        solid.centre = vec_step(solid.centre, volume / 4, sum);
        matrix_add_outer(&solid.spread, volume / 20, sum);
        for (int k = 0; k < 3; k++)
            matrix_add_outer(&solid.spread, volume / 20, corner[k]);
    }
    solid.centre = vec_scale(1 / solid.volume, solid.centre);
    for (int i = 0; i < 3; i++)
        solid.spread.row[i] = vec_scale(1 / solid.volume, solid.spread.row[i]);
    matrix_add_outer(&solid.spread, -1, solid.centre);
    solid.centre = vec_add(solid.centre, origin);
    return solid;
}

PlaneAxes axes_shear_plane(const Domain *domain) {
    return (PlaneAxes){domain_flow_direction(domain), vec(0, 1, 0)};
}

Ellipse axes_ellipse(Matrix spread, PlaneAxes plane) {
    const Vec column = matrix_apply(spread, plane.along);
    const double along = vec_dot(column, plane.along), mixed = vec_dot(column, plane.up),
                 up = vec_dot(matrix_apply(spread, plane.up), plane.up);
    const double mean = (along + up) / 2, half_difference = hypot((along - up) / 2, mixed);
    const double length = sqrt(mean + half_difference), breadth = sqrt(mean - half_difference);
    return (Ellipse){(length - breadth) / (length + breadth), atan2(2 * mixed, along - up) / 2};
}

Disc axes_disc(Matrix spread, FlowAxes flow) {
    Matrix axes;
    const Vec squares = matrix_eigen(spread, &axes);
    return (Disc){acos(fmin(1, fabs(vec_dot(axes.row[0], flow.vorticity)))),
                  sqrt(squares.z / squares.y) - 1};
}
