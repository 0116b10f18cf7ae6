#!/usr/bin/env bats
# bats file_tags=quick
# The C tests in unit/, in each precision and on several ranks where that matters.
load helpers

@test "the sites are the paper's spiral" {
    "$UNIT/rbf" spiral
}

@test "the triangles tile the sphere" {
    "$UNIT/rbf" triangles
}

@test "the harmonics are eigenfunctions of unit mean square" {
    "$UNIT/rbf" harmonics
}

@test "quadrature converges at third order or better" {
    "$UNIT/rbf" quadrature_order
}

@test "the operators converge at their orders" {
    "$UNIT/rbf" operator_orders
    "$UNIT/rbf" stencil_orders
}

# bats test_tags=slow
@test "compressed operators match dense ones on white noise" {
    "$UNIT/rbf" compressed_is_faithful
    "$UNIT/rbf-single" compressed_is_faithful
}

@test "local operators match dense ones on a smooth field" {
    "$UNIT/rbf" local_suits_smooth_fields
    "$UNIT/rbf-single" local_suits_smooth_fields
}

# bats test_tags=slow
@test "areas, volumes and total curvature are the known ones" {
    "$UNIT/reference" known_values
    "$UNIT/reference-single" known_values
}

# bats test_tags=slow
@test "each elastic force of the interpolant is minus the gradient of its energy" {
    "$UNIT/reference" force_is_minus_gradient
}

@test "the viscous force of the interpolant is minus the gradient of its power" {
    "$UNIT/reference" viscous_force_is_minus_gradient
}

@test "the interpolant has no net force or torque" {
    "$UNIT/reference" no_net_force_or_torque
    "$UNIT/reference-single" no_net_force_or_torque
}

@test "a rigid motion changes no force of the interpolant" {
    "$UNIT/reference" rigid_motion_changes_nothing
    "$UNIT/reference-single" rigid_motion_changes_nothing
}

@test "body force and pull add up to what was asked" {
    "$UNIT/reference" outside_forces_add_up
    "$UNIT/reference-single" outside_forces_add_up
}

@test "vector gathers and scatters are the plain ones" {
    in_both_precisions site_mesh gathers_are_the_plain_ones
}

@test "a site mesh's areas, normals, volume and rigid motion are the plain ones" {
    in_both_precisions site_mesh measures_are_the_plain_sums fits_find_the_rigid_motion
}

@test "the discrete energy is the plain sum, and the force is minus its gradient" {
    in_both_precisions elastic energy_is_the_plain_sum force_is_minus_gradient
}

@test "a membrane has no net force or torque, and no force in its stress-free shape" {
    in_both_precisions elastic no_net_force_or_torque stress_free_shape_has_no_force
}

@test "a sphere's pressure and a spheroid's energies converge" {
    in_both_precisions elastic sphere_has_laplaces_pressure energies_of_a_spheroid_converge
}

@test "the implicit solve meets its equations in plain sums, and keeps the volume" {
    in_both_precisions implicit solve_finds_the_plain_solution solve_keeps_volume_and_sets_tension
}

@test "the implicit solve is symmetric, and is backward Euler for the true force" {
    in_both_precisions implicit solve_is_symmetric solve_is_backward_euler
}

@test "viscous stress takes the viscous power, and leaves a rigid motion alone" {
    in_both_precisions implicit viscous_stress_dissipates rigid_motion_has_no_viscous_stress
}

@test "a membrane thins by Carreau's law" {
    in_both_precisions implicit thinning_is_carreau
}

@test "the interior has the tractions of Lamb's flows, in a sphere and in a red cell" {
    in_both_precisions interior sphere_has_lambs_tractions any_shape_has_lambs_tractions
}

@test "the interior's resistance is symmetric, and only takes energy" {
    in_both_precisions interior resistance_is_symmetric_and_positive
}

@test "the sub-grid slip is what the grid misses of a flat sheet's flow" {
    in_both_precisions subgrid slip_is_what_the_grid_misses slip_has_its_limits
}

@test "a membrane's own slip lies along it under a uniform pressure, and only takes energy" {
    in_both_precisions subgrid own_slip_is_along_the_membrane own_slip_only_takes_energy
}

@test "slip reaches another cell, and comes back from a wall" {
    in_both_precisions contact slip_crosses_a_gap
    on_ranks 3 "$UNIT/contact" slip_crosses_a_gap
}

@test "contact's pressure is the law's at the gap that it leaves, and its energy is the integral" {
    in_both_precisions contact steady_pressure_is_the_law pressure_is_that_of_the_gap_it_leaves
}

@test "a point beside a groove or a knife's edge is on its own side of the wall" {
    "$UNIT/boundaries"
}

# bats test_tags=slow
@test "the least gap between flat triangles is found, at crossed rims and within a thin cell" {
    in_both_precisions flat_gaps least_gap_between_cells least_gap_within_a_cell
}

@test "contact conserves momentum, across ranks and periodic faces" {
    in_both_precisions contact contact_conserves_momentum
    on_ranks 3 "$UNIT/contact" contact_conserves_momentum
}

@test "contact has its exact sums on spheres, and is minus the gradient of its energy" {
    in_both_precisions contact contact_with_a_wall_is_exact contact_of_balls_is_exact
}

@test "gaps between balls are right, across periodic faces" {
    "$UNIT/surfaces" gaps_of_balls
}

@test "a long cell has exact normals, and the right distances" {
    "$UNIT/surfaces" distances_of_a_long_cell
}

@test "the wall's springs are minus the gradient of their energy" {
    "$UNIT/coupling" springs_are_minus_gradients
}

@test "the kernels meet their moment conditions" {
    "$UNIT/coupling" moments
}

@test "tuned spreading is the plain sum" {
    "$UNIT/coupling" spreading_is_the_plain_sum
    "$UNIT/coupling-single" spreading_is_the_plain_sum
    on_ranks 4 "$UNIT/coupling" spreading_is_the_plain_sum
}

@test "spreading is the adjoint of interpolation, beside walls too" {
    "$UNIT/coupling" spreading_is_adjoint
    "$UNIT/coupling-single" spreading_is_adjoint
    on_ranks 4 "$UNIT/coupling" spreading_is_adjoint
}

@test "the indicator of a ball is one inside and zero outside" {
    "$UNIT/coupling" indicator_of_a_ball
    "$UNIT/coupling-single" indicator_of_a_ball
    on_ranks 3 "$UNIT/coupling" indicator_of_a_ball
}

@test "the fluid is divergence-free to rounding" {
    "$UNIT/fluid" divergence_free
    "$UNIT/fluid-single" divergence_free
    on_ranks 4 "$UNIT/fluid" divergence_free
}

@test "Couette and Poiseuille flow are exact" {
    "$UNIT/fluid" steady_flows_are_exact
    "$UNIT/fluid-single" steady_flows_are_exact
    on_ranks 4 "$UNIT/fluid" steady_flows_are_exact
}

@test "a decaying vortex is second order in space" {
    "$UNIT/fluid" vortex_is_second_order
    "$UNIT/fluid-single" vortex_is_second_order
}

@test "start-up flow is second order in space, and Euler's scheme first in time" {
    "$UNIT/fluid" start_up_is_second_order
}

@test "conjugate gradients agree with the direct solver" {
    "$UNIT/fluid" pcg_agrees_with_direct
    on_ranks 4 "$UNIT/fluid" pcg_agrees_with_direct
}

# bats test_tags=slow
@test "Poisson iterations do not grow with the grid" {
    "$UNIT/fluid" poisson_iterations_do_not_grow
    on_ranks 3 "$UNIT/fluid" poisson_iterations_do_not_grow
}

# bats test_tags=slow
@test "a force's response can be added to a step that lacked it" {
    "$UNIT/fluid" responses_add_to_a_step
    "$UNIT/fluid-single" responses_add_to_a_step
    on_ranks 4 "$UNIT/fluid" responses_add_to_a_step
}

@test "quantities are read as people type them" {
    "$UNIT/input" quantities
}

@test "ambiguous quantities are refused by name" {
    "$UNIT/input" refusals
}

@test "every row of the table comes back from a file, and counts in the checkpoint's key" {
    "$UNIT/state" scenes_come_back
}

@test "every row of the state comes back from a rollback, and from the ranks" {
    "$UNIT/state" rollback_restores_all
    "$UNIT/state" shares_make_whole
    on_ranks 3 "$UNIT/state" shares_make_whole
}

@test "the fuzzers' kept cases pass" {
    for cases in "$ROOT"/tests/fuzz/cases/*; do
        "$BUILD/tests/fuzz/${cases##*/}-replay" "$cases"/* | grep -E '^[1-9][0-9]* replayed'
    done
}

@test "memory limits are found in nested control groups of either version" {
    "$BUILD/tests/unit/cluster" nested_limits
}

@test "ranks find every pair of neighbours, and are assigned the cells near them evenly" {
    for ranks in 1 5 12; do
        for case in neighbours_are_all_pairs cells_are_assigned_near_and_evenly; do
            on_ranks $ranks "$BUILD/tests/unit/cluster" $case
        done
    done
}

@test "GMRES meets its goal, and the links of a wall make its Laplacian" {
    "$UNIT/rigid" gmres_meets_its_goal
    "$UNIT/rigid" links_make_a_laplacian
    on_ranks 3 "$UNIT/rigid" links_make_a_laplacian
}

@test "a rigid cell's residual loses its rigid motion" {
    "$UNIT/rigid" projection_removes_rigid_motions
}

@test "rigid surfaces have the loads of Couette, Hasimoto and Einstein" {
    in_both_precisions rigid flat_wall_has_couettes_traction fixed_sphere_has_hasimotos_drag free_sphere_follows_the_shear
}

@test "ducts and pipe networks have Poiseuille's conductances" {
    "$UNIT/openings" ducts_have_their_exact_conductances
    "$UNIT/openings" network_of_a_tube_is_poiseuilles
    "$UNIT/openings" network_of_a_fork_obeys_kirchhoff
}

@test "openings keep their flow or their pressure, and cells enter and leave in order" {
    "$UNIT/openings" openings_keep_their_flow_or_pressure
    "$UNIT/openings" cells_enter_at_their_rate_and_leave
}

@test "steps land on any time, and keep the manual's bounds" {
    "$UNIT/control" steps_land_on_any_time
    "$UNIT/control" bounds_keep_the_manuals_limits
}

@test "the step settles below its tolerance, and seldom doubles in vain" {
    "$UNIT/control" step_settles_below_its_tolerance
    "$UNIT/control" failed_doublings_are_rare
}

@test "an oscillation is found, and is met by rollbacks and substeps" {
    "$UNIT/control" only_an_oscillation_is_unstable
    "$UNIT/control" retries_roll_back_and_then_end
    "$UNIT/control" substeps_shorten_and_recover
}

@test "a trial step leaves no trace" {
    "$UNIT/control" trial_leaves_no_trace
}

@test "standard errors cover the truth, and the time left follows the present pace" {
    "$UNIT/estimates"
}
