#include "analysis/flow.h"

#include <stdlib.h>

#include "analysis/bonds.h"
#include "analysis/profile.h"
#include "analysis/wall_stress.h"
#include "scene/driving.h"

Flow flow_step(Flow sum, double share, Flow term) {
    return (Flow){sum.gradient + share * term.gradient,
                  sum.flow_rate + share * term.flow_rate,
                  sum.wall_stress + share * term.wall_stress,
                  sum.top_shear_rate + share * term.top_shear_rate,
                  sum.sliding + share * term.sliding,
                  sum.carried + share * term.carried};
}

/* The mean over a vessel or an endothelium, or else over the obstacles. Where the flow may go any
 * way, it counts by its size. `beneath` is a force to add. */
static double mean_wall_stress(const Problem *problem, const Frame *frame, double beneath) {
    const Wall *wall = &problem->wall;
    const bool along_flow = wall->shape == WALL_TUBE || wall_is_endothelium(wall),
               by_points = (!along_flow || wall_has_obstacles(wall)) &&
                           wall_stress_is_known(problem, frame);
    WallStress *stresses = by_points ? wall_stress_in_frame(problem, frame) : NULL;
    double area = 0, sum = 0;
    for (int i = 0; i < wall->count; i++) {
        if (wall->role[i] == ROLE_END_WALL ||
            (wall->role[i] == ROLE_OBSTACLE && wall->shape != WALL_OBSTACLES))
            continue;
        area += wall->area[i];
        if (stresses)
            sum += wall->area[i] *
                   (along_flow ? vec_dot(stresses[i].shear, domain_flow_direction(&problem->domain))
                               : stresses[i].shear_size);
    }
    free(stresses);
    const double drag = !by_points                              ? frame->wall_drag
                        : along_flow || problem->domain.is_open ? sum
                                                                : copysign(sum, frame->wall_drag);
    return (drag + beneath) / area;
}

/* The shear rate at which plasma would hold the top wall back as hard as its bonds do. */
static double top_rate_of_bonds(const Trajectory *trajectory) {
    const Domain *domain = &trajectory->problem->domain;
    const BondList list = bonds_list(trajectory);
    double force = 0;
    for (const Bond *bond = list.all; bond < list.all + list.count; bond++)
        if (bond->partner == NO_PARTNER &&
            injury_side(domain, vec_add(bond->receptor, bond->span)) == 1)
            force += vec_dot(bond->force, domain_flow_direction(domain));
    free(list.all);
    return force / (domain->viscosity * domain_size(domain).x * domain_size(domain).z);
}

/* From end to end of a straight tube; else NaN. */
static double open_gradient(const Problem *problem, const Frame *frame) {
    return (frame->opening_pressure[0] - frame->opening_pressure[1]) / problem_length(problem);
}

Flow flow_in_frame(const Trajectory *trajectory) {
    const Problem *problem = trajectory->problem;
    const Domain *domain = &trajectory->driving;
    Profile rows = profile_new(problem, IN_ROWS);
    for (int side = 0; side < 2; side++)
        rows.wall[side] = domain_wall_velocity(domain, side);
    for (int j = 0; j < rows.count; j++)
        rows.velocity[j] = vec(trajectory->frame.mean_u[j], 0, trajectory->frame.mean_w[j]);

    const double on_box =
        domain->periodic ? NAN : domain->viscosity * profile_wall_shear_rate(&rows, 0);
    /* An endothelium that gives way, or lies over a moving bottom, is dragged from beneath too: by
     * as much as the box is, the other way. */
    const bool sealed =
        !wall_is_endothelium(&problem->wall) ||
        (wall_is_rigid(&problem->wall) && wall_stress_is_known(problem, &trajectory->frame));
    const double beneath = sealed ? 0 : on_box * domain_size(domain).x * domain_size(domain).z;
    const double within = domain->is_open && !isnan(problem_length(problem))
                              ? trajectory->frame.inflow[0]
                              : trajectory->frame.vessel_flow_rate;
    const Flow flow = {
        domain->is_open ? open_gradient(problem, &trajectory->frame) : domain->pressure_gradient,
        isnan(within) ? driving_flow_rate(domain, trajectory->frame.mean_u) : within,
        problem->wall.count > 0 ? mean_wall_stress(problem, &trajectory->frame, beneath) : on_box,
        profile_wall_shear_rate(&rows, 1) + top_rate_of_bonds(trajectory),
        domain->top_speed - domain->bottom_speed,
        rows.wall[1].x * problem_blood_volume(problem) / domain_size(domain).x};
    profile_free(&rows);
    return flow;
}
