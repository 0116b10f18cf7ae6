#!/usr/bin/env bats
# Pillars and other obstacles, against known drags.
load helpers

ball() { python_with math "$ROOT/tests/open_meshes.py" ball >ball.stl; }
flow_rate() { ibstep --for 1ms | ib-analyze flow | column flow_rate_um3_s; }

# Sangani and Acrivos (1982): at an area fraction of 0.2, the force for each length is 51.53 mu U.
# bats test_tags=quick
@test "a square array of pillars has its known drag, across the periodic faces and when tiled" {
    cell-gen domain --size 12,2,12 --spacing 0.5 --periodic --pressure-gradient 100kPa/m |
        cell-gen obstacle --pillar 0,11 --diameter "$(calc "24 * sqrt(0.2 / pi)")" -o array.nc
    expected=$(calc "100 * 12^2 / 51.53 * 24")
    flow_rate <array.nc | near "$expected" 0.02
    blood-init tile array.nc --copies 2,1,1 | flow_rate | near "$expected" 0.02
}

# Zick and Homsy (1982): at a volume fraction of 0.064, the force is 2.810 times Stokes's.
@test "a body from a file has the drag of an array of spheres" {
    ball
    radius=$(calc "12 * (0.048 / pi)^(1 / 3)")
    cell-gen domain --size 12,12,12 --spacing 0.5 --periodic --pressure-gradient 100kPa/m |
        cell-gen obstacle --stl ball.stl --scale "$(calc "$radius / 3")" --at 1,11,6 | flow_rate |
        near "$(calc "100 * 12^3 / (6 * pi * $radius * 2.81) * 144")" 0.02
}

@test "what obstacles hide of each other, of an endothelium and of the box is left out" {
    ball
    blood_volume() { cell-gen rbc -q --at 5,7,8 | parameter hematocrit - | awk '{ print 94.397 / $1 }'; }
    cell-gen domain --size 24,10,16 --spacing 0.5 -o box.nc
    cell-gen obstacle box.nc --pillar 16,6 --pillar 16,9 --diameter 6 | blood_volume |
        near "$(calc "3840 - 90 * (4 * pi / 3 + sqrt(3) / 2)")" 0.003
    cell-gen endothelium box.nc --shape flat | cell-gen obstacle --stl ball.stl --at 16,1,8 -o bump.nc
    blood_volume <bump.nc | near "$(calc "3456 - 18 * pi")" 0.002
    cell-gen set bump.nc --top 1mm/s | cell-gen obstacle -q --pillar 4,8 --diameter 4 | ibstep --for 0.5ms -o run.nc
    ib-analyze probe -q run.nc --at 16,2,8 | column u_mm_s | between -0.002 0.002
    ib-analyze wall -q run.nc | column area_um2 'c["part"] == "lining"' | awk '{ sum += $1 } END { print sum }' | near "$(calc "384 - 13 * pi")" 0.005
}

@test "a pillar in a vessel, periodic or open, resists the same" {
    cell-gen domain --size 24,10,10 --spacing 0.5 --flow-rate 1e4um3/s | cell-gen vessel --diameter 8 |
        cell-gen obstacle --pillar 12,5 --diameter 3 | ibstep --for 1ms | ib-analyze flow | column pressure_gradient_pa_m >gradient
    between 2e5 1e6 <gradient
    echo 0 5 5 24 5 5 8 >tube.txt
    cell-gen domain --size 24,10,10 --spacing 0.5 | cell-gen vessel -q --network tube.txt -o tube.nc
    cell-gen obstacle tube.nc --pillar 12,5 --diameter 3 | cell-gen opening 0 --pressure "$(calc "24e-6 * $(<gradient)")Pa" | flow_rate | near 1e4 0.02
    refuses 'stands in opening 0' cell-gen obstacle tube.nc --pillar 2,5 --diameter 3
    refuses 'lies outside the blood' cell-gen obstacle -q tube.nc --pillar 12,0 --diameter 1.5
    python_with struct "$ROOT/tests/meshes.py" hollow stl >hollow.stl
    refuses 'a piece inside another' cell-gen obstacle tube.nc --stl hollow.stl --at 12,5,5
    refuses 'not an x and a z' cell-gen obstacle tube.nc --pillar 12 --diameter 3
}

# Its film drains until it rests on the pillar.
# bats test_tags=quick
@test "a red cell that hangs on a pillar neither tears nor sinks in" {
    cell-gen domain --size 20,10,20 --spacing 0.625 --periodic --flow-rate 1e6um3/s | cell-gen obstacle -q --pillar 10,10 --diameter 3 |
        cell-gen rbc --at 5.5,5,10 --rotate z:90deg --preset fitted | ibstep -q --for 8ms --every 0.5ms -o run.nc
    ib-analyze gaps run.nc --from 4ms | column wall_gap_um | least | between 0.005 0.05
    ib-analyze cells -q run.nc | column area_um2 | near 134.187 0.06
}

@test "platelets are put by the floor as well as by an obstacle" {
    cell-gen domain --size 32,8,32 --spacing 0.5 | cell-gen obstacle --pillar 16,16 --diameter 3 | blood-init platelets --count 8 | ib-analyze cells >cells.tsv
    (($(column cell '(c["x_um"] - 16)^2 + (c["z_um"] - 16)^2 > 36 && c["y_um"] < 2.6' <cells.tsv | wc -l) >= 6))
}

@test "a held flow past pillars goes on at a far shorter step, and at a longer one" {
    cell-gen domain --size 16,4,16 --spacing 0.5 --periodic --flow-rate 64000um3/s | cell-gen obstacle --diameter 8 --pillar 8,4 |
        ibstep -q --for 2ms --dt 100us -o long.nc
    ibstep -q long.nc --for 0.2ms --dt 4us --every 20us -o short.nc
    ib-analyze flow short.nc | column flow_rate_um3_s | near 64000 0.01
    ibstep -q short.nc --for 10ms --dt 250us | ib-analyze flow | column flow_rate_um3_s | near 64000 0.01
}
