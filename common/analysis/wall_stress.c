#include "analysis/wall_stress.h"

#include "base/fail.h"
#include "base/memory.h"
#include "scene/driving.h"

static bool is_dragged_from_beneath(const Problem *problem) {
    return wall_is_endothelium(&problem->wall) && problem->domain.bottom_speed != 0;
}

/* At time zero the fluid is the initial condition, on which the wall has not yet acted. */
bool wall_stress_is_known(const Problem *problem, const Frame *frame) {
    return problem->wall.count > 0 && frame->time > 0 && !is_dragged_from_beneath(problem) &&
           !isnan(frame->wall_traction->x);
}

WallStress *wall_stress_in_frame(const Problem *problem, const Frame *frame) {
    const Wall *wall = &problem->wall;
    const bool known = wall_stress_is_known(problem, frame);
    const double gradient = driving_in_frame(problem, frame).pressure_gradient,
                 middle = domain_size(&problem->domain).x / 2;
    WallStress *stresses = NEW(WallStress, wall->count);
    double area = 0, normal_force = 0;
    for (int i = 0; i < wall->count; i++) {
        area += wall->area[i];
        normal_force += wall->area[i] * vec_dot(frame->wall_traction[i], wall->normal[i]);
    }
    const double level = problem->domain.is_open ? frame->pressure_level : normal_force / area;
    for (int i = 0; i < wall->count; i++) {
        const Vec traction = known ? frame->wall_traction[i] : vec(NAN, NAN, NAN);
        const double normal_part = vec_dot(traction, wall->normal[i]);
        const Vec shear = vec_step(traction, -normal_part, wall->normal[i]);
        stresses[i] = (WallStress){shear, vec_norm(shear),
                                   level - normal_part - gradient * (wall->anchor[i].x - middle)};
    }
    return stresses;
}

static WallStress add_weighted(WallStress sum, double weight, WallStress term) {
    return (WallStress){vec_step(sum.shear, weight, term.shear),
                        sum.shear_size + weight * term.shear_size,
                        sum.pressure + weight * term.pressure};
}

WallStress *wall_stress_mean(Trajectory *trajectory) {
    const Problem *problem = trajectory->problem;
    WallStress *sums = NEW(WallStress, problem->wall.count);
    int frames = 0;
    while (trajectory_next(trajectory)) {
        if (!wall_stress_is_known(problem, &trajectory->frame))
            continue;
        WallStress *now = wall_stress_in_frame(problem, &trajectory->frame);
        for (int i = 0; i < problem->wall.count; i++)
            sums[i] = add_weighted(sums[i], 1, now[i]);
        frames++;
        free(now);
    }
    trajectory->index = trajectory->first - 1;
    for (int i = 0; i < problem->wall.count; i++)
        sums[i] = add_weighted((WallStress){0}, frames > 0 ? 1.0 / frames : NAN, sums[i]);
    return sums;
}

void wall_stress_require(const Trajectory *trajectory, const WallStress *stresses) {
    const char *name = trajectory->reader.file.name;
    REQUIRE(trajectory->problem->wall.count > 0,
            "'%s' has no immersed wall; ib-analyze flow has the mean stress on the box", name);
    REQUIRE(!is_dragged_from_beneath(trajectory->problem),
            "the bottom of '%s' moves under its endothelium, and drags it too; make the scene "
            "again without --bottom",
            name);
    REQUIRE(!isnan(stresses->pressure),
            "'%s' has no wall stress in those frames; ibstep records it from its first step on",
            name);
}
