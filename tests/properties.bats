#!/usr/bin/env bats
# bats file_tags=quick
# The laws of unit/properties.c, on seeded random scenes. RBFIB_TEST_SEEDS sets how many.
load helpers

@test "forces and torques sum to zero" {
    in_both_precisions properties forces_and_torques_sum_to_zero
}

@test "energy falls at rest" {
    in_both_precisions properties energy_falls_at_rest
}

@test "a shifted scene gives the same result" {
    in_both_precisions properties shifted_scene_is_the_same
}

@test "a turned scene gives the same result" {
    in_both_precisions properties turned_scene_is_the_same
}

@test "a mirrored scene gives the same result" {
    in_both_precisions properties mirrored_scene_is_the_same
}

@test "a moving scene gives the same result" {
    in_both_precisions properties moving_scene_is_the_same
}
