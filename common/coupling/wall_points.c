#include "coupling/wall_points.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "parallel/ranks.h"

WallPoints wall_points_new(const Wall *wall, const int *owner) {
    WallPoints self = {wall, owner};
    for (int p = 0; p < wall->count; p++)
        self.count += owner[p] == ranks_this();
    self.index = NEW(int, self.count);
    self.position = NEW(Vec, self.count);
    self.force = NEW(Vec, self.count);
    self.slip = NEW(Vec, self.count);
    self.place = NEW(int, wall->count);
    for (int p = 0, i = 0; p < wall->count; p++)
        if (owner[p] == ranks_this()) {
            self.index[i] = p;
            self.place[p] = i;
            self.position[i++] = wall->anchor[p];
        }
    return self;
}

void wall_points_free(WallPoints *points) {
    FREE_ALL(points->index, points->position, points->force, points->slip, points->place);
}

void wall_points_describe(const WallPoints *points, const Domain *domain, const State *state,
                          Frame *frame) {
    const Vec flow = domain_flow_direction(domain);
    frame->wall_displacement = frame->wall_drag = frame->wall_energy = 0;
    for (int i = 0; i < points->count; i++) {
        const double offset = vec_norm(state->wall_offset[i]);
        frame->wall_displacement = fmax(frame->wall_displacement, offset);
        frame->wall_energy += points->wall->stiffness / 2 * square(offset);
        frame->wall_traction[i] =
            vec_scale(-1 / points->wall->area[points->index[i]], points->force[i]);
        frame->wall_drag -= vec_dot(wall_points_along(points, i, points->force[i]), flow);
    }
    ranks_max(&frame->wall_displacement, 1);
    ranks_sum(&frame->wall_drag, 1);
    ranks_sum(&frame->wall_energy, 1);
}
