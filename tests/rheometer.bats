#!/usr/bin/env bats
# Shear between sliding images, and the stresses and diffusivities that are measured in it.
# shellcheck disable=SC2154 # Bats sets stderr.
load helpers

box() { cell-gen domain --size 16,16,16 --spacing 0.8 --periodic "$@"; }
rheology() { ib-analyze rheology -q "${@:2}" | column "$1"; }
dense() { cell-gen domain --size 12,12,12 --spacing 0.6 --periodic --shear-rate 1000/s "$@" | blood-init rbcs -q --hematocrit 0.35; }

DROP=(--cortical-tension 0.03dyn/cm --shear-modulus 0 --bulk-modulus 0 --bending-modulus 0 --membrane-viscosity 0)
FRACTION='4 / 3 * pi * 27 / 16^3'
intrinsic() { calc "($(rheology relative_viscosity "$@") - 1) / ($FRACTION)"; }

# bats test_tags=quick
@test "plasma between sliding images has a linear profile and its own viscosity, steady or oscillating" {
    box --shear-rate 1000/s | ibstep -q --for 3ms --every 1ms -o steady.nc
    ib-analyze probe steady.nc --at 3,15.9,5 | column u_mm_s | near 7.9 1e-6
    rheology relative_viscosity steady.nc | near 1 1e-9
    box --shear-rate 1000/s --shear-period 2ms | ibstep -q --for 3ms --every 0.25ms -o swinging.nc
    ib-analyze probe swinging.nc --at 3,0.1,5 | column u_mm_s | near 7.9 0.001
    rheology loss_modulus_pa swinging.nc | near "1e-3 * 2 * pi / 2e-3" 1e-6
    rheology storage_modulus_pa swinging.nc | between -1e-6 1e-6
}

@test "a rigid sphere has Einstein's viscosity, across the sliding faces too, and no normal stress" {
    for y in 8 0; do
        box --shear-rate 1000/s | cell-gen sphere --at 8,$y,8 --rigid | ibstep -q --for 6ms --every 0.2ms -o run.nc
        intrinsic run.nc --from 2ms | near 2.5 0.02
        rheology n1_pa run.nc --from 2.1ms | between -5e-4 5e-4
    done
}

@test "drops have Taylor's viscosity and deformation, on either side of the ratio that makes cytoplasm implicit" {
    for ratio in 1 19 21; do
        box --shear-rate 100/s | cell-gen sphere --at 8,0,8 "${DROP[@]}" --viscosity-ratio $ratio | ibstep -q --for 40ms --every 2ms -o run.nc
        intrinsic run.nc --from 10ms | near "(5 * $ratio + 2) / (2 * $ratio + 2)" 0.04
        ib-analyze cells run.nc --from 10ms | column taylor | mean | near "0.01 * (19 * $ratio + 16) / (16 * $ratio + 16)" 0.07
    done
}

@test "the reported bias bounds what the step adds to N1" {
    box --shear-rate 1000/s | cell-gen sphere --at 8,8,8 --shear-modulus 0.03dyn/cm -o start.nc
    for step in 30 15; do
        ibstep -q start.nc --dt ${step}us --for 6ms --every 0.3ms -o $step.nc
    done
    bias=$(rheology n1_step_bias_pa 15.nc --from 3ms)
    calc "($(rheology n1_pa 30.nc --from 3ms) - $(rheology n1_pa 15.nc --from 3ms)) / $bias" | between 0.3 1
}

# Oldroyd's emulsion, for a ratio of 5: 20/13 of the viscosity is there at once, and 37/52 relaxes in 601.25 us.
@test "drops in an oscillating shear have Oldroyd's moduli" {
    box --shear-rate 100/s --shear-period 4ms | cell-gen sphere --at 8,0,8 "${DROP[@]}" --viscosity-ratio 5 | ibstep -q --for 8ms --every 0.2ms -o run.nc
    lag=$(calc "2 * pi * 601.25 / 4000")
    intrinsic run.nc --from 4.1ms | near "20 / 13 + 37 / 52 / (1 + $lag^2)" 0.04
    rheology storage_modulus_pa run.nc --from 4.1ms | near "$FRACTION * pi / 2 * 37 / 52 * $lag / (1 + $lag^2)" 0.12
    run --separate-stderr ib-analyze rheology run.nc --from 7.4ms
    [[ $(column storage_modulus_pa <<<"$output") == nan && $stderr == *'not spread over the period'* ]]
}

@test "two cells that stick and press meet alike in the middle of the box and across its sliding faces" {
    for y in 8 16; do
        box --shear-rate 20/s --aggregation 4uJ/m2 | cell-gen rbc --at 7,$((y - 2)).4,8 | cell-gen rbc --at 8,$((y + 1)).4,8 |
            ibstep -q --for 100ms --every 5ms -o $y.nc
    done
    apart() { ib-analyze cells "$2" --from 100ms | column "$1" | xargs | awk '{ print $2 - $1 }'; }
    for axis in x_um y_um; do
        between -0.1 0.1 "$(calc "$(apart $axis 8.nc) - $(apart $axis 16.nc)")"
    done
    area() { ib-analyze aggregates "$1" --from 50ms | column contact_area_um2 | mean; }
    between 10 60 "$(area 8.nc)"
    area 16.nc | near "$(area 8.nc)" 0.1
    calc "$(rheology relative_viscosity 16.nc) - 1" | near "($(rheology relative_viscosity 8.nc) - 1)" 0.05
    ib-analyze gaps 16.nc | column cell_gap_um | between 0 1
}

@test "the mean stress is the walls', with contact, aggregation and rigid cells" {
    cell-gen domain --size 12,24,12 --spacing 0.6 --top 0.24mm/s --bottom -0.24mm/s --start steady --aggregation 5uJ/m2 |
        cell-gen rbc --at 6,9,6 | cell-gen rbc --at 7,12,6 | cell-gen sphere --at 4,15.6,6 --radius 2 --rigid | ibstep -q --for 200ms --every 2ms -o run.nc
    ib-analyze guards run.nc | column contact | most | between 0.5 1
    calc "$(rheology shear_stress_pa run.nc --from 20ms) / 0.02 - 1" | near "($(rheology relative_viscosity run.nc --from 20ms) - 1)" 0.03
}

@test "sheared blood is the same on slabs and on columns of ranks, and in parts" {
    dense --aggregation 2uJ/m2 | blood-init platelets --count 2 --rigid | cell-gen set --shear-period 8ms >start.nc
    ibstep -q start.nc --for 1ms -o one.nc
    for ranks in 2 12; do
        on_ranks $ranks ibstep -q start.nc --for 1ms -o many.nc
        between 0 2e-3 "$(distance one.nc many.nc)"
        rheology shear_stress_pa many.nc | near "$(rheology shear_stress_pa one.nc)" 0.002
    done
    ibstep -q start.nc --for 1ms --dt 10us -o whole.nc
    ibstep -q start.nc --for 0.37ms --dt 10us | ibstep -q --for 0.63ms --dt 10us -o parts.nc
    diff <(values whole.nc position,u,image_offset) <(values parts.nc position,u,image_offset)
}

@test "blood that has left a layer of plasma gets a note, and even blood none" {
    box --shear-rate 1000/s -o box.nc
    printf '%s\n' 8 {4,12}\ {6.5,9.5}\ {4,12}\ 0\ 0\ 0 >slab.pos
    blood-init rbcs -q box.nc --positions slab.pos | ibstep -q --for 0.2ms | ib-analyze rheology 2>log >/dev/null
    grep -q 'layer of plasma' log
    dense | ibstep -q --for 0.2ms | ib-analyze rheology 2>log >/dev/null
    run ! grep -q 'layer of plasma' log
}

@test "the other schemes shear a capsule alike" {
    box --shear-rate 1000/s | cell-gen sphere --at 8,0,8 --shear-modulus 0.02dyn/cm -o start.nc
    taylor() { ibstep -q start.nc --for 1ms "$@" | ib-analyze cells | column taylor; }
    taylor --scheme rk2 | near "$(taylor)" 0.03
    taylor --reference | near "$(taylor --no-subgrid)" 0.05
}

@test "a sheared box can be tiled, refined, filled and stopped while its images are offset" {
    dense | ibstep -q --for 2.3ms -o start.nc
    viscosity() { ibstep -q --for 0.5ms --every 0.05ms | rheology relative_viscosity --from 2.5ms; }
    plain=$(viscosity <start.nc)
    blood-init tile start.nc --copies 1,2,1 | viscosity | near "$plain" 0.01
    cell-gen set start.nc --spacing 0.5 | viscosity | near "$plain" 0.05
    blood-init platelets start.nc --count 4 | ib-analyze gaps | column cell_gap_um | between 0 1
    cell-gen set start.nc --shear-rate 0 | ibstep -q --for 2ms --every 0.5ms -o stopped.nc
    ib-analyze gaps stopped.nc | column cell_gap_um | between 0 1
    ib-analyze energy stopped.nc --from 2.5ms | column elastic_erg | sort -c -gr
}

# bats test_tags=quick
@test "what cannot be sheared so is refused" {
    box --shear-rate 100/s -o box.nc
    refuses 'periodic' cell-gen domain --size 8,8,8 --spacing 1 --shear-rate 100/s -o out.nc
    refuses '--shear-rate' box --shear-period 1ms -o out.nc
    refuses '--shear-rate' box --shear-rate 100/s --pressure-gradient 1kPa/m -o out.nc
    refuses 'images' cell-gen obstacle box.nc --pillar 8,8 --diameter 6 -o out.nc
    refuses 'pcg' ibstep box.nc --for 1ms --solver pcg -o out.nc
}

# Each frame's cells are moved by a random walk, whose steps of 1 ms have the variances 0.04 and 0.01 um2.
@test "the diffusivities of a random walk are its own" {
    cell-gen domain --size 40,40,40 --spacing 2 --periodic | blood-init spheres -q --count 40 --radius 2.5 --data 80 --sample 80 |
        ibstep -q --for 200ms --every 1ms -o run.nc
    python_with netCDF4 - <<'END'
import netCDF4, numpy
with netCDF4.Dataset("run.nc", "a") as scene:
    steps = numpy.random.default_rng(1).normal(size=(len(scene["time"]), 40, 3)) * [1, 0.2, 0.1] + [0, 0.3, 0]
    scene["position"][:] += steps.cumsum(0)[:, scene["site_cell"][:]]
END
    ib-analyze diffusion run.nc --lag 2ms >table.tsv
    column dy_um2_s <table.tsv | near 20 0.12
    column dz_um2_s <table.tsv | near 5 0.12
    column dy_error_um2_s <table.tsv | between 0.3 1.5
    refuses 'over half' ib-analyze diffusion run.nc --lag 150ms
}

# bats test_tags=quick
@test "the outline of an ellipsoid is its ellipse" {
    box | cell-gen sphere --at 8,8,8 --stretch 2,0.7,1 --rotate y:30deg | ib-analyze cells >cells.tsv
    column projected_area_um2 <cells.tsv | near "pi * 6 * 3" 0.005
    column elongation_index <cells.tsv | near "1 / 3" 0.005
    column deformation <cells.tsv | near "1 - 2 * pi * sqrt(18) / 29.06534" 0.03
}
