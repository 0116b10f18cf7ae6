#!/usr/bin/env bats
# Open vessels: their meshes and networks, their flow, and the cells that come and go.
# shellcheck disable=SC2154 # Bats sets stderr.
load helpers

mesh() { python_with math "$ROOT/tests/open_meshes.py" "$1" >"$1.stl"; }
at_opening() { ib-analyze openings "${@:3}" | column "$1" "c[\"opening\"] == $2"; }

# tube LENGTH DIAMETER SPACING [OPTION...]: from face to face of its box.
tube() {
    echo "0 $(calc "$2 / 2 + 1") $(calc "$2 / 2 + 1") $1 $(calc "$2 / 2 + 1") $(calc "$2 / 2 + 1") $2" >tube.txt
    cell-gen domain --size "$1,$(($2 + 2)),$(($2 + 2))" --spacing "$3" "${@:4}" | cell-gen vessel -q --network tube.txt
}

# flows SCENE LENGTH DIAMETER: in such a tube, from its fields, at a quarter and three quarters of its length.
flows() {
    awk -v l="$2" -v d="$3" 'BEGIN { for (i = 0; i < 2; i++) print i * l / 2, d / 2 + 1, d / 2 + 1, (i + 1) * l / 2, d / 2 + 1, d / 2 + 1, d }' >halves.txt
    ib-analyze segments "$1" --network halves.txt | column flow_rate_um3_s
}

# A coarse tube that blood has flowed through for some time.
setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    tube 32 10 1 | cell-gen opening 0 -q --flow-rate 3e5um3/s --hematocrit 0.2 --platelets 1e6/uL --develop 2 --label fed -o start.nc
    ibstep -q start.nc --for 32ms --every 1ms --fields-every 8ms -o run.nc
}

@test "a tube has Poiseuille's pressure, speed and stress, whichever is given and whatever the fluid" {
    tube 24 6 0.5 --viscosity 20cP >tube.nc
    fall=$(calc "8 * 0.02 * 24 * 2e4 / (pi * 3^4)")
    cell-gen opening 0 tube.nc --flow-rate 2e4um3/s | ibstep --for 0.2ms -o flow.nc
    at_opening pressure_pa 0 flow.nc | near "$fall" 0.02
    flows flow.nc 24 6 | near 2e4 0.01
    ib-analyze probe flow.nc --at 6,4,4 | column pressure_pa | near "$(calc "0.75 * $fall")" 0.02
    ib-analyze wall flow.nc | column pressure_pa 'c["x_um"] > 5.8 && c["x_um"] < 6.2' | mean | near "$(calc "0.75 * $fall")" 0.02
    ib-analyze wall flow.nc | column shear_stress_pa 'c["x_um"] > 6 && c["x_um"] < 18' | mean | near "$(calc "4 * 0.02 * 2e4 / (pi * 27)")" 0.02
    ib-export vtk flow.nc -o flow
    python_with vtk -c 'import vtk
reader = vtk.vtkXMLImageDataReader(); reader.SetFileName("flow-fluid-0000.vti"); reader.Update(); fluid = reader.GetOutput()
print(fluid.GetCellData().GetArray("pressure_Pa").GetValue(fluid.ComputeCellId((11, 8, 8))))' | near "$(calc "18.25 / 24 * $fall")" 0.02
    ib-analyze rheology flow.nc | column relative_viscosity | near 1 0.02
    ib-analyze radial flow.nc | column u_mm_s | most | near "$(calc "40 / (9 * pi)")" 0.03
    cell-gen opening 1 tube.nc --pressure "-${fall}Pa" | ibstep -n 2 --for 0.2ms -o sucked.nc
    at_opening flow_rate_um3_s 0 sucked.nc | near 2e4 0.02
    cell-gen opening 0 tube.nc --flow-rate 2e4um3/s | ibstep --for 50us --solver pcg --tolerance 1e-5 -o pcg.nc
    flows pcg.nc 24 6 | near 2e4 0.01
}

@test "a pulse, of the flow or of the pressure, is followed in each frame" {
    tube 16 8 1 >tube.nc
    pulse() { awk -F '\t' -v mean="$2" -v k="$1" 'NR > 2 { print $k / mean - 1 - 1.5 * sin(atan2(0, -1) * $1 / 50000) }'; }
    cell-gen opening 0 tube.nc --flow-rate 1e3um3/s --pulse-period 100ms --pulse-amplitude 1.5 | ibstep --for 100ms --every 10ms |
        ib-analyze flow | pulse 3 1e3 | between -1e-6 1e-6
    cell-gen opening 0 tube.nc --pressure 0.2Pa --pulse-period 100ms --pulse-amplitude 1.5 | ibstep --for 100ms --every 10ms |
        ib-analyze flow | pulse 2 12500 | between -0.03 0.03
}

# The table is as a spreadsheet saves it.
@test "plasma in a network splits as Poiseuille's resistances say" {
    printf '%s\r\n' '# a fork' 'x1,y1,z1,x2,y2,z2,diameter (um)' 0,4,4,12,4,4,5 12,4,4,78,4,4,5 12,4,4,12,4,44,4 >fork.csv
    run -0 --separate-stderr cell-gen vessel --network fork.csv -o fork.nc <(cell-gen domain --size 80,8,48 --spacing 0.5)
    [[ $stderr == *'opening 1 is at (12, 4, 44) um, 4 um wide'* ]]
    cell-gen opening 0 fork.nc --flow-rate 2e3um3/s | ibstep --for 1ms -o run.nc
    # The side branch starts at the wall of the other.
    share=$(calc "1 / (1 + 5^4 / 66 * (40 - 2.5) / 4^4)")
    at_opening flow_rate_um3_s 1 run.nc | near "$(calc "-2e3 * $share")" 0.03
    ib-analyze segments run.nc --network fork.csv | column flow_rate_um3_s 'c["segment"] == 2' | near "$(calc "2e3 * $share")" 0.03
    ib-analyze segments run.nc --network fork.csv | column flow_rate_um3_s | awk 'NR == 1 { given = $1 } NR > 1 { sum += $1 } END { print sum / given }' | near 1 0.005
}

@test "a table of segments is read however it is saved, and its faults are named" {
    cell-gen domain --size 12,6,6 --spacing 1 -o box.nc
    printf '%s\n' 'x1 y1 z1 x2 y2 z2 diameter' '0 3 3 12 3 3 4.5' >plain
    cell-gen vessel -q box.nc --network plain -o plain.nc
    saved_as plain
    printf '%s\n' 'id;diameter (um);x1;x2;y1;y2;z1;z2;name' '7;4.5;0;12;3;3;3;3;trunk' >plain.0
    for table in plain.?; do
        cell-gen vessel -q box.nc --network "$table" -o saved.nc
        [[ $(values saved.nc wall_anchor) == "$(values plain.nc wall_anchor)" ]]
    done
    bad() {
        printf '%s\n' "${@:2}" >bad
        refuses "$1" cell-gen vessel box.nc --network bad
    }
    bad 'line 1 has 6 values' '0 3 3 12 3 3'
    bad "line 1: 'n/a' is not a number" 'n/a 3 3 6 3 3 4' '6 3 3 12 3 3 4'
    bad "line 1: '#REF!' is not a number" '#REF!,3,3,6,3,3,4' '6,3,3,12,3,3,4'
    for header in 'x1 y1 z1 x2 y2 z2 radius' '# x1 y1 z1 x2 y2 z2 r_um' 'ax ay az bx by bz rad'; do
        bad 'the diameter, not the radius' "$header" '0 3 3 12 3 3 2'
    done
    bad 'or have all of those names' 'x1 x2 y1 y2 z1 z2 width' '0 12 3 3 3 3 4'
    bad 'line 1: the tube, 8 um wide at y = 3 um, leaves the box' '0 3 3 12 3 3 8'
    bad 'cannot resolve less than 4 um' '0 3 3 12 3 3 3'
    bad 'no rows' '# nothing'
}

@test "a mesh may face any way, with caps or holes, and a duct has the flow of its section" {
    flow_of() {
        mesh "$1"
        cell-gen domain --size "$2" --spacing 0.5 | cell-gen vessel -q --stl "$1.stl" --open | cell-gen opening 0 --pressure 1Pa |
            ibstep --for 0.5ms -o "$1.nc"
        at_opening flow_rate_um3_s 0 "$1.nc"
    }
    poiseuille=$(calc "pi * 3^4 / (8e-3 * 20)")
    flow_of slanting 20,18,16 | near "$poiseuille" 0.03
    flow_of upright 8,20,8 | near "$poiseuille" 0.03
    flow_of duct 24,6,12 | near "$(calc "10 * 5^3 / 12e-3 * (1 - 0.6302 * 0.5 * 0.9963) / 24")" 0.03
    [[ $(ib-analyze openings upright.nc | column y_um | xargs printf '%.1f ') == '0.0 20.0 ' ]]
}

@test "a fault in a mesh or in its openings is named, with its place" {
    cell-gen domain --size 24,12,12 --spacing 0.5 -o box.nc
    for shape in holed warped two ball duct; do mesh $shape; done
    refuses 'has a hole in its wall near (8, 3.333, 0)' cell-gen vessel box.nc --open --stl holed.stl
    refuses 'an opening must be flat' cell-gen vessel box.nc --open --stl warped.stl
    refuses 'more than one piece' cell-gen vessel box.nc --open --stl two.stl
    refuses 'has no openings' cell-gen vessel box.nc --open --stl ball.stl
    refuses 'only one opening' cell-gen vessel box.nc --open --stl duct.stl --shut 1
    refuses 'is 48 by 10 by 20 um, and the box only 24 by 12 by 12' cell-gen vessel box.nc --open --stl duct.stl --scale 2
    refuses 'has no openings' cell-gen opening 0 box.nc --pressure 1Pa
    cell-gen vessel -q box.nc --open --stl duct.stl | cell-gen opening 0 --flow-rate 1nL/min -o duct.nc
    refuses 'names no opening: there are 2' cell-gen opening 2 duct.nc --pressure 1Pa
    refuses 'no cells can enter' cell-gen opening 1 duct.nc --flow-rate -1nL/min --hematocrit 0.2
    refuses 'driven at its openings' cell-gen set duct.nc --pressure-gradient 1kPa/m
    refuses 'does not repeat' blood-init tile duct.nc --copies 2,1,1
    refuses 'needs --scheme euler' ibstep duct.nc --for 1us --scheme rk2
    cell-gen opening 1 duct.nc --flow-rate 1nL/min -o both.nc
    refuses 'sum to 3.333e+04 um3/s, not 0' ibstep both.nc --for 1us
}

@test "blood enters as it was asked for, and every cell is counted, apart and whole" {
    run=$BATS_FILE_TMPDIR/run.nc
    # Over forty cells pass in this time, so one more or less is within the bound.
    ibstep -q "$BATS_FILE_TMPDIR/start.nc" --for 80ms --every 1ms | ib-analyze openings --from 11ms | column discharge_hematocrit | near 0.2 0.05
    at_opening platelet_count 0 "$run" --from 2ms | between 8 10
    ib-analyze cells -q "$run" >cells.tsv
    column volume_um3 'c["kind"] == "rbc"' <cells.tsv | near 94.397 0.005
    ib-analyze gaps "$run" >gaps.tsv
    column cell_gap_um 'c["time_us"] > 4000' <gaps.tsv | between 0.01 10
    column wall_gap_um 'c["time_us"] > 4000' <gaps.tsv | between 0.05 10
    # Each number is in one run of frames. It starts at the inlet, and ends at the outlet or with the run.
    awk -F '\t' 'NR > 1 { if (!($2 in last)) bad += $4 > 10; else bad += $1 != last[$2] + 1000 || $4 < x[$2]; last[$2] = $1; x[$2] = $4 }
        END { for (c in last) bad += last[c] < 32000 && x[c] < 22; exit bad || length(last) < 25 }' cells.tsv
    inside=$(column cell 'c["time_us"] == 32000 && c["kind"] == "rbc" && c["x_um"] > 4 && c["x_um"] < 28' <cells.tsv | wc -l)
    between "$((inside - 1))" "$((inside + 1))" "$(($(at_opening rbc_count 0 "$run") - $(at_opening rbc_count 1 "$run")))"
}

@test "a run with cells that come and go is the same when it is split or resumed, and on other ranks" {
    start=$BATS_FILE_TMPDIR/start.nc
    ibstep -q "$start" --for 5ms | ibstep -q --for 4ms -o split.nc
    ibstep -q "$start" --for 9ms -o whole.nc
    [[ $(distance split.nc whole.nc) == 0 ]]
    ibstep -q -n 2 "$start" --for 9ms --every 1ms --compact -o unbroken.nc
    ibstep -q -n 2 "$start" --for 9ms --every 1ms --compact --checkpoint state -o resumed.nc &
    wait_until has_frames 5 resumed.nc
    kill -USR1 $!
    wait $! || (($? == 75))
    ibstep -q -n 2 "$start" --for 9ms --every 1ms --compact --checkpoint state -o resumed.nc
    cmp resumed.nc unbroken.nc
    between 0 0.3 "$(distance unbroken.nc whole.nc)"
}

@test "reports, pictures, exports and edits follow the identities" {
    run=$BATS_FILE_TMPDIR/run.nc
    for report in info energy guards points profile radial flow platelets events motion rheology stress wall; do
        ib-analyze -q $report "$run" -o report.tsv
        (($(wc -l <report.tsv) > 1))
    done
    ib-analyze cells -q "$run" --from 32ms | column cell >last
    [[ $(ib-analyze motion -q "$run" --label fed | column cell | most) == "$(most <last)" ]]
    [[ $(ib-analyze stress -q "$run" --from 32ms | column cell) == "$(<last)" ]]
    ib-render "$run" --follow 3 --color label --width 64 -o film.gif
    refuses 'names no cell of those frames' ib-render "$run" --follow 3 -o last.png
    ib-export vtk "$run" -o run
    ib-export stl "$run" --all -o run
    [[ -s run-cells-0000.vtp && -s run-cells-0032.vtp && -s run-0032.stl ]]
    cell-gen remove "$run" --cell "$(most <last)" | cell-gen set --kind rbc --new-label later | ibstep -q --for 4ms --every 1ms -o more.nc
    ib-analyze cells -q more.nc >more.tsv
    run -1 grep -x "$(most <last)" <(column cell <more.tsv)
    [[ $(column label "c[\"kind\"] == \"rbc\" && c[\"cell\"] > $(most <last)" <more.tsv | sort -u) == later ]]
}

@test "a filled vessel takes a feeder's rigid spheres, also through a flow that reverses" {
    cell-gen domain --size 12,10,10 --spacing 1 --flow-rate 1e5um3/s | cell-gen vessel --diameter 8 |
        cell-gen sphere --rigid --radius 2 --at 6,5,5 | ibstep -q --for 1ms -o feeder.nc
    tube 24 8 1 | blood-init rbcs -q --count 1 --radius 2.5 |
        cell-gen opening 0 --flow-rate 1e5um3/s --pulse-period 8ms --pulse-amplitude 1.5 --feeder feeder.nc |
        ibstep -q --for 16ms --every 1ms -o run.nc
    ib-analyze gaps run.nc | column cell_gap_um | grep -v inf | between 0.2 30
    ib-analyze cells -q run.nc --from 16ms >cells.tsv
    [[ $(column kind <cells.tsv | sort -u) == sphere ]]
    column y_um <cells.tsv | near 5 0.02
    column volume_um3 <cells.tsv | near "$(calc "32 * pi / 3")" 0.001
}
