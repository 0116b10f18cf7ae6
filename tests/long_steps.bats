#!/usr/bin/env bats
# The automatic step follows the flow, and gives what a short one gives.
load helpers

slow_box() { cell-gen domain --size 12,8,12 --spacing 0.5 "$@"; }

# long_and_short SCENE DURATION SHORT-STEP LEAST-MEAN-STEP: leaves long.nc and short.nc.
long_and_short() {
    ibstep -q "$1" --for "$2" --timing -o long.nc 2>log
    ibstep -q "$1" --for "$2" --dt "$3" -o short.nc
    between "$4" 1600 "$(timing mean_step log)"
}

@test "a cell at 20/s takes long steps to the same place, with or without a viscous interior" {
    for ratio in 1 10; do
        slow_box --top 0.16mm/s --spacing 0.4 | cell-gen rbc --at 6,4,6 --rotate z:0.4rad --viscosity-ratio $ratio -o start.nc
        long_and_short start.nc 40ms 25us 300
        between 0 0.02 "$(distance long.nc short.nc)"
        ib-analyze cells long.nc | column area_um2 | near "$(ib-analyze cells short.nc | column area_um2)" 2e-4
    done
}

@test "so do cells in contact, a platelet and an endothelium, within the stated error" {
    slow_box --top 0.16mm/s | cell-gen endothelium --shape bumpy | cell-gen rbc --at 6,6.03,6 | cell-gen rbc --at 7,3.4,6 |
        cell-gen platelet --at 1,2.3,1 | ibstep -q --for 0.5ms -o start.nc
    long_and_short start.nc 10ms 12.5us 100
    # The tolerance is for the root mean square over a cell's sites, in each eight steps.
    paste <(ib-analyze points long.nc) <(ib-analyze points short.nc) |
        awk 'NR > 1 { sum[$1] += ($3 - $8)^2 + ($4 - $9)^2 + ($5 - $10)^2; n[$1]++ } END { for (c in n) print sqrt(sum[c] / n[c]) }' |
        between 0 "$(calc "0.005 * $(timing steps log) / 8")"
    ibstep -q start.nc --for 10ms --step-tolerance 0.001 -o tight.nc
    between 0 0.02 "$(distance tight.nc short.nc)"
    ib-analyze guards long.nc | column contact | most | between 0.5 1
    ib-analyze flow long.nc | column wall_shear_stress_pa | near "$(ib-analyze flow short.nc | column wall_shear_stress_pa)" 0.02
}

@test "a given flow rate holds as the step grows" {
    slow_box --flow-rate 1e4um3/s | cell-gen rbc --at 6,3,6 -o start.nc
    long_and_short start.nc 20ms 12.5us 200
    ib-analyze flow long.nc | column flow_rate_um3_s | near 1e4 0.002
    between 0 0.02 "$(distance long.nc short.nc)"
}

@test "a small capsule's small deformation is not slowed" {
    slow_box --top 0.16mm/s | cell-gen sphere --radius 2 --at 6,4,6 --law rubber --shear-modulus 2.5e-2dyn/cm -o start.nc
    long_and_short start.nc 20ms 10us 200
    ib-analyze cells long.nc | column taylor | near "$(ib-analyze cells short.nc | column taylor)" 0.01
}

@test "a membrane 20 times as stiff takes about as many steps" {
    for factor in 1 20; do
        slow_box --top 0.08mm/s | cell-gen rbc --at 6,4,6 --rotate z:0.4rad --shear-modulus "$(calc "2.5e-3 * $factor")dyn/cm" \
            --bulk-modulus "$(calc "0.25 * $factor")dyn/cm" | ibstep -q --for 100ms --timing -o $factor.nc 2>$factor.log
    done
    between 0.8 1.25 "$(calc "$(timing steps 20.log) / $(timing steps 1.log)")"
    # It is midway between the walls, and so has half the top one's speed.
    ib-analyze cells 20.nc | column x_um | near 10 0.002
}

# bats test_tags=quick
@test "a sudden change shortens a long step, and a tighter tolerance follows it more closely" {
    slow_box | cell-gen rbc --at 6,4,6 | ibstep -q --for 10ms | cell-gen set --pull 30pN -o start.nc
    values start.nc resume_step | grep -q 'resume_step = 800 '
    ibstep -q start.nc --for 0.1ms --dt 0.5us -o short.nc
    ibstep -q start.nc --for 0.1ms --timing -o usual.nc 2>log
    ibstep -q start.nc --for 0.1ms --step-tolerance 0.0002 -o tight.nc
    between 1 5 "$(timing rejected_cycles log)"
    between 0 0.05 "$(distance usual.nc short.nc)"
    between 0 "$(calc "$(distance usual.nc short.nc) / 3")" "$(distance tight.nc short.nc)"
    [[ $(parameter rollbacks usual.nc) == 0 ]]
}

@test "a cell that is let go recovers at its true rate, and the step grows again" {
    slow_box | cell-gen rbc --at 6,4,6 --stretch 1.25,1,0.8 -o start.nc
    long_and_short start.nc 4ms 2us 12.5
    between 0 0.03 "$(distance long.nc short.nc)"
    ibstep -q long.nc --for 20ms -o later.nc
    values later.nc resume_step | grep -Eq 'resume_step = (400|800|1600) '
}

# bats test_tags=quick
@test "frames between long steps change nothing, and are where the cell then is" {
    slow_box --top 0.16mm/s | cell-gen endothelium --shape flat | cell-gen rbc --at 6,4,6 | ibstep -q --for 10ms -o start.nc
    ibstep -q start.nc --for 2ms -o plain.nc
    ibstep -q start.nc --for 2ms --every 30us --fields-every 0.7ms -o dense.nc
    [[ $(distance plain.nc dense.nc) == 0 && $(parameter frames dense.nc) == 68 ]]
    ib-analyze cells dense.nc --to 11.98ms | column x_um | awk 'NR > 1 { print $1 - last } { last = $1 }' |
        near "$(calc "0.03 * $(ib-analyze cells plain.nc | column u_mm_s)")" 0.02
}

# The step doubles after every eight, up to 800 µs at 6.3 ms. So each part ends on a whole step.
@test "long steps split bit for bit, and agree across ranks" {
    slow_box --top 0.16mm/s | cell-gen rbc --at 6,4,4 | cell-gen platelet --at 3,4,10 -o start.nc
    for ranks in 1 2; do
        ibstep -q -n $ranks start.nc --for 12.7ms -o whole-$ranks.nc
        ibstep -q -n $ranks start.nc --for 0.7ms | ibstep -q -n $ranks --for 6.4ms --compact | ibstep -q -n $ranks --for 5.6ms -o parts.nc
        [[ $(distance whole-$ranks.nc parts.nc) == 0 ]]
    done
    between 0 1e-3 "$(distance whole-1.nc whole-2.nc)"
}

@test "a tolerance needs the automatic step, and one that cannot be met is noted" {
    one_cell >cell.nc
    run -0 ibstep cell.nc --for 10us --step-tolerance 1e-12 -o noted.nc
    [[ $(grep -c 'misses --step-tolerance; the run goes on' <<<"$output") == 1 ]]
    refuses 'step-tolerance is for --dt auto' ibstep cell.nc --for 1ms --dt 5us --step-tolerance 0.01 -o run.nc
    refuses 'step-tolerance' ibstep cell.nc --for 1ms --step-tolerance 0 -o run.nc
}

# Euler's step and the sub-grid slip leak too, whatever the kernel.
@test "the composite kernel leaks under a third as much, and leaves a wall as it is" {
    one_cell >cell.nc
    for kernel in bspline composite; do
        ibstep -q cell.nc --for 4ms --dt 2us --scheme rk2 --no-subgrid --kernel $kernel --guards none -o $kernel.nc
        calc "sqrt(($(ib-analyze cells $kernel.nc | column volume_um3) / $(ib-analyze cells cell.nc | column volume_um3) - 1)^2)" >$kernel.leak
        slow_box --top 8mm/s | cell-gen endothelium --shape bumpy | ibstep --for 0.2ms --kernel $kernel | ib-analyze profile >$kernel.tsv
    done
    between 0 "$(calc "$(<bspline.leak) / 3")" "$(<composite.leak)"
    cmp bspline.tsv composite.tsv
}
