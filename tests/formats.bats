#!/usr/bin/env bats
# Stored files of each released format. Those in data/format-1 were written by commit 67dd7b2.
load helpers

OLD=$ROOT/tests/data/format-1
SECOND=$ROOT/tests/data/format-2
THIRD=$ROOT/tests/data/format-3

# twin FILE [OPTION...]: the commands in its history, run by this release. The options go to the last.
twin() {
    local commands
    commands=$(python_with netCDF4 -c 'import sys, netCDF4; print(netCDF4.Dataset(sys.argv[1]).history.replace("\n", " -q | "))' "$1")
    # The oldest of the files had fewer sites by default.
    bash -e -o pipefail -c "${commands/--radius 1 -q/--radius 1 --data 72} -q ${*:2}"
}

use_empty_cache() { export RBFIB_CACHE=$PWD/cache; }

# bats test_tags=quick
@test "scenes of format 1 open whole: every variable comes through an edit unchanged" {
    for name in endothelium vessel periodic; do
        [[ $(parameter format_version "$OLD/$name.nc") == 1 ]]
        cell-gen remove -q --kind rbc "$OLD/$name.nc" -o new.nc
        [[ $(parameter format_version new.nc) == 3 ]]
        python_with netCDF4 "$ROOT/tests/outside.py" check_carried_over "$OLD/$name.nc" new.nc
    done
}

# That release's cells followed --reference to 0.001 µm. Its rigid wall rang, so only the run without a wall is the same today.
@test "their reports are those that their release gave, and their guards are unknown" {
    for name in endothelium vessel periodic; do
        twin "$OLD/$name.nc" --reference -o today.nc
        for measure in x_um y_um z_um area_um2 volume_um3; do
            paste <(ib-analyze cells -q "$OLD/$name.nc" | column $measure) <(ib-analyze cells today.nc | column $measure) |
                awk '{ print $1 / $2 }' | near 1 0.005
        done
        [[ $(ib-analyze guards "$OLD/$name.nc" 2>log | column volume | sort -u) == nan ]]
        grep -q 'did not record the guards' log
        ib-render "$OLD/$name.nc" --width 100 -o picture.png
        ib-export vtk -q "$OLD/$name.nc" -o export
    done
    between 0 1e-3 "$(distance "$OLD/periodic.nc" today.nc)"
    [[ $(ib-analyze flow "$OLD/endothelium.nc" | tail -n 1 | xargs) == '30 0 65364.38141227 1.835294675415' ]]
    [[ $(ib-analyze flow "$OLD/vessel.nc" | tail -n 1 | xargs) == '60 1000000 7561.450873646 0.9565390010383' ]]
    refuses 'has no wall stress in those frames' ib-analyze wall "$OLD/vessel.nc"
}

# The fluid forgets the old wall within a few steps, but the cell stays where that had taken it.
@test "they go on as today's would, on any number of ranks" {
    for pair in endothelium:auto vessel:5us periodic:1us; do
        name=${pair%:*}
        cell-gen remove -q --kind rbc "$OLD/$name.nc" | ibstep -q --until 200us --dt "${pair#*:}" -o converted.nc
        twin "$OLD/$name.nc" --reference | ibstep -q --until 200us --dt "${pair#*:}" -o today.nc
        ibstep -q -n 2 "$OLD/$name.nc" --until 200us --dt "${pair#*:}" -o old.nc
        between 0 1e-4 "$(distance old.nc converted.nc)"
        between 0.002 2 "$(distance old.nc "$OLD/$name.nc")"
        [[ $name == periodic ]] ||
            ib-analyze flow old.nc | column flow_rate_um3_s | near "$(ib-analyze flow today.nc | column flow_rate_um3_s)" 0.02
        ib-analyze guards old.nc | column volume | between 1 1
    done
    between 0 1e-3 "$(distance old.nc today.nc)"
}

@test "a half-finished checkpoint of format 1 goes on, and its output keeps the earlier frames and fields" {
    options=(--for 4ms --every 0.7ms --fields-every 1ms --dt 5us)
    ibstep -q "$OLD/checkpoint-input.nc" "${options[@]}" -o unbroken.nc
    ibstep -q "$OLD/checkpoint.nc" --until 4ms --dt 5us -o rest.nc
    for ranks in 1 2; do
        cp "$OLD/checkpoint.nc" state
        cp "$OLD/checkpoint-output.nc" run.nc
        command=(ibstep -n "$ranks" "$OLD/checkpoint-input.nc" "${options[@]}" --checkpoint state -o run.nc)
        refuses 'different options' "${command[@]}" --guards volume
        run -75 "${command[@]}" --max-wall-time 1ms
        [[ $output == *'going on from 2 ms'* ]]
        # As after a kill between the output's upgrade and the next checkpoint.
        cp "$OLD/checkpoint.nc" state
        "${command[@]}" -q
        [[ $(parameter format_version run.nc) == 3 && -z $(find . -name '.?*') ]]
        diff <(values run.nc time,field_time) <(values unbroken.nc time,field_time)
        between 0 1e-3 "$(distance run.nc rest.nc)"
        ncks -O -d time,0,2 -d field_time,0,2 run.nc early.nc
        ncks -O -d field_time,0,2 "$OLD/checkpoint-output.nc" before.nc
        diff <(values early.nc position,velocity,mean_u,wall_drag,u,v,w,p) <(values before.nc position,velocity,mean_u,wall_drag,u,v,w,p)
        [[ $(ib-analyze guards -q run.nc | column volume | xargs) == 'nan nan nan 1 1 1 1' ]]
    done
}

# bats test_tags=quick
@test "an operator file of format 1 is used" {
    use_empty_cache
    cell-gen domain --size 6,4,4 --spacing 1 | cell-gen platelet --at 3,2,2 --data 12 -o cell.nc
    ib-analyze cells cell.nc --operators "$OLD/operators.nc" >old.tsv
    [[ ! -e cache ]]
    ib-analyze cells -q cell.nc | column area_um2 | near "$(column area_um2 <old.tsv)" 1e-5
}

@test "a checkpoint of format 2 keeps its bonds and its stack, and goes on from them" {
    [[ $(ib-analyze bonds -q "$SECOND/checkpoint.nc" | column bonds | xargs) == '0 0 11 3' ]]
    ib-analyze bonds -q "$SECOND/checkpoint.nc" | column force_pn | most | near 18.468046 1e-6
    [[ $(ib-analyze aggregates -q "$SECOND/checkpoint.nc" | column largest) == 2 ]]
    # Its release gave 31.49, from the interpolant's weights; the triangles of 100 sites are coarser.
    ib-analyze aggregates -q "$SECOND/checkpoint.nc" | column contact_area_um2 | near 31.49 0.06
    cp "$SECOND/checkpoint.nc" state
    cp "$SECOND/checkpoint-output.nc" run.nc
    ibstep -q "$SECOND/checkpoint.nc" --until 1ms -o rest.nc
    ibstep -n 2 "$SECOND/checkpoint-input.nc" --for 1ms --every 0.5ms --checkpoint state -o run.nc 2>log
    grep -q 'going on from 400 us' log
    between 0 1e-3 "$(distance run.nc rest.nc)"
    diff <(report bonds run.nc --from 1ms | cut -f 1-3,5,6) <(report bonds rest.nc | cut -f 1-3,5,6)
}

# bats test_tags=quick
@test "an open vessel of format 2 opens whole, and goes on feeding its cells" {
    cell-gen remove -q --kind rbc "$SECOND/open.nc" -o new.nc
    diff <(report points new.nc) <(report points "$SECOND/open.nc")
    [[ $(ib-analyze cells "$SECOND/open.nc" --label fed | column cell) == 1 ]]
    ibstep -q "$SECOND/open.nc" --for 30ms | ib-analyze openings >openings.tsv
    column pressure_pa <openings.tsv | most | near "8 * 1e-3 * 16 * 5e4 / (pi * 3^4)" 0.03
    column platelet_count <openings.tsv | between 3 7
}

# bats test_tags=quick
@test "a checkpoint of format 3 keeps its stresses, and goes on as an unbroken run" {
    options=(--for 1ms --every 0.5ms)
    cp "$THIRD/checkpoint.nc" state
    cp "$THIRD/checkpoint-output.nc" run.nc
    ibstep -n 2 "$THIRD/checkpoint-input.nc" "${options[@]}" --checkpoint state -o run.nc 2>log
    grep -q 'going on from' log
    ibstep -q "$THIRD/checkpoint-input.nc" "${options[@]}" -o unbroken.nc
    between 0 1e-3 "$(distance run.nc unbroken.nc)"
    ib-analyze guards run.nc --from 1ms | column contact | between 1 1
    ib-analyze stress -q run.nc --from 1ms | column max_tension_un_m | most |
        near "$(ib-analyze stress -q unbroken.nc --from 1ms | column max_tension_un_m | most)" 0.02
}

@test "a scene of format 3 keeps its solutes, its oxygen and its activation, and goes on as its twin" {
    cell-gen remove -q --kind sphere "$THIRD/chemistry.nc" -o new.nc
    python_with netCDF4 "$ROOT/tests/outside.py" check_carried_over "$THIRD/chemistry.nc" new.nc
    ibstep -q "$THIRD/chemistry.nc" --for 1ms --dt 20us -o old.nc
    twin "$THIRD/chemistry.nc" | ibstep -q --for 1ms --dt 20us -o today.nc
    last() { ib-analyze "$1" -q "$2" --from 2ms | column "$3" | grep -v nan | most; }
    for measure in cells:saturation cells:activation cells:stress_dose_pa_s solutes:inside_amol solutes:made_amol solutes:used_amol; do
        last "${measure%:*}" old.nc "${measure#*:}" | near "$(last "${measure%:*}" today.nc "${measure#*:}")" 0.01
    done
}

@test "an operator file of format 3 serves the solver" {
    use_empty_cache
    cell-gen domain --size 6,4,4 --spacing 1 --top 4mm/s | cell-gen sphere --at 3,2,2 --radius 1 --data 100 --sample 100 -o cell.nc
    ibstep -q cell.nc --for 0.2ms --operators "$THIRD/operators.nc" -o old.nc
    [[ ! -e cache ]]
    ibstep -q cell.nc --for 0.2ms -o new.nc
    between 0 1e-5 "$(distance old.nc new.nc)"
}

# bats test_tags=quick
@test "a newer file is refused by its version, and one of this format must be complete" {
    one_cell | ibstep -q --for 10us -o scene.nc
    ncatted -a format_version,global,o,i,4 scene.nc newer.nc
    refuses "'newer.nc' has format version 4, from a newer release" ib-analyze info newer.nc
    ncatted -a format_version,global,o,i,4 "$OLD/operators.nc" newer-operators.nc
    refuses 'format version 4, from a newer release' ibstep scene.nc --for 1us --operators newer-operators.nc -o out.nc
    ncks -x -v kinks_share scene.nc lacking.nc
    refuses 'lacks the variable kinks_share' ib-analyze guards lacking.nc
    ncap2 -s 'rollback_count=65' scene.nc long.nc
    refuses 'rollback_count is 65' ib-analyze info long.nc
}
