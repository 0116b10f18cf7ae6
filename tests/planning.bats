#!/usr/bin/env bats
# What a researcher does around a run: its cost, when it stops, another grid, error bars and provenance.
# shellcheck disable=SC2154 # Bats sets stderr.
load helpers

attribute() { python_with netCDF4 -c 'import sys, netCDF4; sys.stdout.write(str(netCDF4.Dataset(sys.argv[2]).getncattr(sys.argv[1])))' "$@"; }
last_flow() { ibstep -q --for 0.3ms | ib-analyze flow | column flow_rate_um3_s; }

open_tube() {
    echo '0 5 5 24 5 5 8' >tube.txt
    cell-gen domain --size 24,10,10 --spacing "$1" | cell-gen vessel -q --network tube.txt | cell-gen opening 0 --flow-rate 1e5um3/s
}

# bats test_tags=quick
@test "an estimate is one row with the run's step and size, and touches none of its files" {
    one_cell >start.nc
    options=(--for 4ms --every 0.1ms --fields-every 1ms --checkpoint state -o run.nc)
    ibstep -q start.nc "${options[@]}" --timing 2>log
    cp run.nc before.nc
    rm state
    ibstep -n 2 "${options[@]}" --estimate <start.nc >estimate.tsv
    cmp run.nc before.nc
    [[ ! -e state && $(head -n 1 estimate.tsv) == $'step_us\twall_time_s\tmemory_mb\toutput_mb' && $(wc -l <estimate.tsv) == 2 ]]
    column output_mb <estimate.tsv | near "$(calc "$(stat -c %s run.nc) / 1e6")" 0.05
    column step_us <estimate.tsv | near "$(timing mean_step log)" 0.2
    # A run of hours is estimated from its start, and none of its fields are written.
    (ulimit -f 100000 && timeout 100 ibstep start.nc --for 1000s --fields-every 1s --estimate) >long.tsv
    column wall_time_s <long.tsv | between 1000 1e7
    column output_mb <long.tsv | near "$(calc "1001 * 4 * 4 * 24 * 16 * 24 / 1e6")" 0.01
}

@test "a run stops once it is steady, with the result of a far longer one, and never while a cell tumbles" {
    sheared() { cell-gen domain --size 12,12,12 --spacing 0.6 --bottom -1mm/s --top 1mm/s; }
    sheared | ibstep -q --for 1s --stop-when steady -o plasma.nc
    between 50 5000 "$(parameter last_time plasma.nc)"
    ib-analyze rheology plasma.nc | column relative_viscosity | near 1 0.003
    sheared | cell-gen sphere --at 6,6,6 --radius 2.5 --bending-modulus 0 --bulk-modulus 2.5e-3dyn/cm -o start.nc
    run -0 ibstep -n 2 start.nc --for 150ms --stop-when steady -o steady.nc
    [[ $output == *': steady at'* && $(parameter finished steady.nc) == yes ]]
    between 1e4 5e4 "$(parameter last_time steady.nc)"
    ib-analyze cells steady.nc | column taylor | near "$(ibstep -q start.nc --for 150ms | ib-analyze cells | column taylor)" 0.01
    sheared | cell-gen rbc --at 6,6,6 -o start.nc
    run -0 ibstep start.nc --for 60ms --stop-when steady -o tumbling.nc
    [[ $output == *'not yet steady'* && $(parameter last_time tumbling.nc) == 60000 ]]
    # A real cell's membrane takes a tenth of a second to show that it is not at rest.
    cell-gen domain --size 12,12,12 --spacing 0.6 | cell-gen rbc --preset real --at 6,6,6 --pull 2pN | ibstep -q --for 50ms --stop-when steady -o slow.nc
    [[ $(parameter last_time slow.nc) == 50000 ]]
    cell-gen set start.nc --wall-period 1ms -o swinging.nc
    refuses 'the driving oscillates' ibstep swinging.nc --for 1ms --stop-when steady
}

# bats test_tags=quick
@test "a run stops once the last cell has left, and its checkpoint then has nothing left to do" {
    open_tube 1 | cell-gen sphere --radius 2 --at 8,5,5 | cell-gen sphere --radius 2 --at 16,5,5 -o start.nc
    options=(--for 1s --every 1ms --stop-when empty --checkpoint state -o run.nc)
    ibstep -q start.nc "${options[@]}"
    [[ $(parameter cells run.nc) == 0 && $(parameter finished run.nc) == yes ]]
    # The rearmost point has 14 to 18 µm to go, at between once and twice the mean speed of 2 mm/s.
    between 3500 9000 "$(parameter last_time run.nc)"
    cp run.nc first.nc
    ibstep -q start.nc "${options[@]}"
    cmp run.nc first.nc
    one_cell >box.nc
    refuses 'needs an open vessel' ibstep box.nc --for 1ms --stop-when empty
}

# bats test_tags=quick
@test "another spacing gives the cells, the wall and the flow that a scene made on it has" {
    scene() {
        cell-gen domain --size 16,12,12 --spacing "$1" --top 6mm/s | cell-gen endothelium --shape bumpy |
            cell-gen rbc --preset real --at 8,6,6 --rotate z:20deg | cell-gen platelet --rigid --at 2,9,2 | cell-gen sphere --radius 1.5 --at 2,9,9 --data 500
    }
    scene 0.5 | cell-gen set --spacing 0.25 | cell-gen remove --cell 2 -o moved.nc
    scene 0.25 | cell-gen remove --cell 2 -o made.nc
    between 0 0.01 "$(distance moved.nc made.nc)"
    [[ $(values moved.nc wall_anchor,data_sites,sample_sites) == "$(values made.nc wall_anchor,data_sites,sample_sites)" ]]
    scene 0.5 | ibstep -q --for 1ms -o run.nc
    cell-gen set run.nc --spacing 0.25 -o fine.nc
    [[ $(parameter cell_2_data_sites fine.nc) == 2000 && $(parameter last_time fine.nc) == 1000 ]]
    for name in u_mm_s v_mm_s; do
        ib-analyze probe fine.nc --at 4.3,7.6,6.2 | column $name | near "$(ib-analyze probe run.nc --at 4.3,7.6,6.2 | column $name)" 0.02
    done
    ibstep -q fine.nc --for 25us | ib-analyze flow | column flow_rate_um3_s | near "$(ib-analyze flow run.nc | column flow_rate_um3_s)" 0.005
    refuses 'does not divide' cell-gen set run.nc --spacing 0.7
}

@test "a vessel from a file keeps its openings, its obstacles and its blood on another grid" {
    scene() { open_tube "$1" | cell-gen obstacle -q --pillar 12,4 --diameter 3; }
    pressure() { ibstep -q --for 0.3ms | ib-analyze openings | column pressure_pa 'c["opening"] == 0'; }
    scene 0.5 | cell-gen set -q --spacing 0.4 | pressure | near "$(scene 0.4 | pressure)" 0.015
    pillars() { cell-gen domain --size 12,8,12 --spacing "$1" --pressure-gradient 100kPa/m | cell-gen obstacle -q --pillar 0.5,6 --diameter 4; }
    pillars 0.4 | cell-gen set -q --spacing 0.5 | last_flow | near "$(pillars 0.5 | last_flow)" 0.005
    open_tube 1 | cell-gen opening 0 -q --hematocrit 0.15 --develop 1 --radius 3 | ibstep -q --for 6ms -o coarse.nc
    cell-gen set -q coarse.nc --spacing 0.25 | ibstep -q --for 0.1ms -o fine.nc
    near "$(parameter hematocrit coarse.nc)" 0.03 "$(parameter hematocrit fine.nc)"
    [[ $(values fine.nc feed_data_sites) != *400* ]]
    cell-gen domain --size 12,12,12 --spacing 1 | cell-gen vessel -q --diameter 6 -o narrow.nc
    refuses 'cannot resolve less than 8 um' cell-gen set narrow.nc --spacing 2
}

@test "a wall with acute edges gains no surface on another grid" {
    pushed() { cell-gen domain --size 16,12,12 --spacing "$1" --pressure-gradient 100kPa/m; }
    grazed_tube() { pushed "$1" | cell-gen vessel -q --diameter 10 | cell-gen obstacle -q --pillar 8,3 --diameter 3; }
    joined_pillars() { pushed "$1" | cell-gen obstacle -q --pillar 6,6 --pillar 9.6,6.5 --diameter 4; }
    area() { python_with netCDF4 -c 'import sys, netCDF4; print(netCDF4.Dataset(sys.argv[1])["wall_area"][:].sum())' "$1"; }
    for scene in grazed_tube joined_pillars; do
        $scene 0.8 | cell-gen set -q --spacing 0.5 -o moved.nc
        $scene 0.5 >made.nc
        area moved.nc | near "$(area made.nc)" 0.02
        last_flow <moved.nc | near "$(last_flow <made.nc)" 0.01
    done
}

# The flow of plasma in a channel is given noise, whose correlation time is known.
@test "standard errors allow for the correlation of frames, and convergence tells a difference from noise" {
    noisy() {
        cell-gen domain --size 4,4,4 --spacing "$2" --pressure-gradient 100kPa/m --start steady | ibstep -q --for 2ms --every 1us -o "$1"
        python_with netCDF4 -c 'import sys, netCDF4, numpy
random, noise = numpy.random.default_rng(int(sys.argv[2])), [0.0]
with netCDF4.Dataset(sys.argv[1], "a") as file:
    for _ in file["time"][1:]:
        noise.append(0.9 * noise[-1] + 0.01 * random.normal())
    y = file["y"][:]
    file["mean_u"][:] = numpy.outer(1 + numpy.array(noise), y * (4 - y) / (y * (4 - y)).mean() * float(sys.argv[3]) * 1e-4 * 16 / 12)' "$1" "$3" "$4"
    }
    noisy 1.nc 1 1 1
    noisy 2.nc 0.5 2 1
    noisy 3.nc 0.5 3 1.05
    noisy 4.nc 0.5 2 1.002
    # The mean of n such values has the error 0.01 / (1 - 0.9) / sqrt(n), which is 4.4 times that of independent ones.
    for run in 1 2 3; do
        ib-analyze rheology $run.nc | tee row-$run.tsv | awk 'NR == 2 { print $7 / $2; print $11 / $5 }'
    done | mean | near "$(calc "0.1 / sqrt(2000)")" 0.25
    [[ $(ib-analyze rheology 2.nc --to 20us 2>&1) == *'errors may be too small: viscosity'* ]]
    [[ $(ib-analyze rheology 2.nc --from 1999us | column relative_viscosity_error) == nan ]]
    ib-analyze convergence 2.nc 4.nc 3.nc >table.tsv
    [[ $(column flow_rate_differs <table.tsv | xargs) == 'no yes' && $(column relative_viscosity_differs <table.tsv | xargs) == 'no yes' ]]
    [[ $(column coarse_relative_viscosity_error <table.tsv | head -n 1) == "$(column relative_viscosity_error <row-2.tsv)" ]]
    ibstep -q 2.nc --for 4us --every 1us -o later.nc
    [[ $(ib-analyze convergence -q 1.nc later.nc | column u_max_mm_s) == nan ]]
}

# bats test_tags=quick
@test "a file records what wrote it, and the checksums of the files that went into it" {
    python_with math "$ROOT/tests/open_meshes.py" ball >$'odd\\ na\nme.stl'
    open_tube 1 | cell-gen obstacle -q --stl odd* --scale 0.5 --at 12,5,5 | cell-gen sphere --radius 1 --at 18,5,5 -o start.nc
    options=(--for 2ms --every 0.1ms --checkpoint state -o run.nc)
    run -75 ibstep -n 2 start.nc "${options[@]}" --max-wall-time 1us
    attribute input_checksums run.nc >sums
    [[ $(sha256sum --check sums | grep -c OK) == 2 ]]
    [[ $(attribute ranks run.nc) == 2 && $(ibstep --version) == *" $(attribute rbfib_version run.nc)" ]]
    [[ $(attribute rbfib_commit run.nc) == "$(<"$BUILD/commit")" ]]
    [[ $(attribute options run.nc) == 'ibstep --for 2ms --every 0.1ms # defaults:'*' --kernel bspline '* ]]
    ibstep -q start.nc "${options[@]}"
    [[ $(attribute resumed_by run.nc) == *', ranks 1' && $(parameter frames run.nc) == 21 ]]
    rbf-precompute -q --data 100 --sample 400 -o operators.nc
    [[ $(attribute rbfib_commit operators.nc) == "$(<"$BUILD/commit")" ]]
}

@test "the closing note is silent on a sound run, and beads that touch nothing do not change it" {
    one_cell | ibstep --for 0.2ms -o run.nc 2>log
    [[ ! -s log ]]
    cell-gen domain --size 12,12,12 --spacing 0.5 | cell-gen sphere --rigid --radius 2 --at 6,2.03,6 --body-force 0,-20,0Pa | ibstep -q --for 1ms -o resting.nc
    ibstep resting.nc --for 0.2ms -o run.nc 2>alone
    grep -q 'contact pushed 1 cell for 100% of the time.*--contact-range' alone
    cell-gen sphere resting.nc --rigid --radius 1 --at 2,9,2 | cell-gen sphere --rigid --radius 1 --at 9,9,9 | ibstep --for 0.2ms -o run.nc 2>among
    cmp alone among
    [[ $(one_cell | ibstep --for 30ms --guards none --no-subgrid -o run.nc 2>&1) == *'the volume of 1 cell is off by'*'the volume guard'* ]]
}
