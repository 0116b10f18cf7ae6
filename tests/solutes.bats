#!/usr/bin/env bats
# Solutes and oxygen. The pipeline `transport` has the answers of Taylor, Graetz, Lévêque and Maxwell.
load helpers

dye() { cell-gen solute dye --diffusivity 250um2/s "$@"; }

# final COLUMN SCENE [SOLUTE]: in the last frame.
final() { ib-analyze solutes "$2" | column "$1" "c[\"solute\"] ~ /^${3-}/" | tail -n 1; }
probe() { ib-analyze probe -q "$2" --at "$3" | column "$1" | tail -n 1; }
numbers() { values "$1" "$2" | tr -s ' ,;\n' '\n' | grep '^-\?[0-9]'; }

# Each solute's amount changes by what its budget says, in every frame, and its fields are nowhere negative.
balances() {
    ib-analyze solutes "$1" | awk 'NR > 1 { left = $3 - $5 + $6 - $7 + $8; if ($2 in first) print (left - first[$2]) / ($3 + $5 + $6 + $7 + $8); else first[$2] = left }' |
        between -1e-11 1e-11
    numbers "$1" in_plasma | least | between 0 1e9
}

# A capillary with an inlet of red cells, at 1 mm/s.
capillary() {
    echo 0,6,6,24,6,6,7 >tube.csv
    cell-gen domain --size 24,12,12 --spacing 1 | cell-gen vessel -q --network tube.csv | cell-gen opening 0 -q --flow-rate 38000um3/s "$@"
}

# bats test_tags=quick
@test "a bolus is carried and sheared as theory has it, also across sliding images and ranks" {
    for y in 6 0.01; do
        cell-gen domain --size 30,12,12 --spacing 0.5 --periodic --shear-rate 500/s | dye | cell-gen source dye --at "4,$y,6" --radius 2 --initial 1uM |
            ibstep -q -n 2 --for 3ms --every 3ms -o run.nc
        final amount_amol run.nc | near "4 / 3 * pi * 8e-3" 0.01
        start=$(ib-analyze solutes run.nc | column var_y_um2 | head -n 1)
        near '4 / 5 + 0.25 / 12' 0.02 "$start"
        final x_um run.nc | near "4 + 1.5 * ($y - 6)" 0.01
        final var_y_um2 run.nc | near "$start + 1.5" 0.01
        final var_x_um2 run.nc | near "($start + 1.5) + 1.5^2 * ($start + 1.5 / 3)" 0.02
        balances run.nc
    done
}

# bats test_tags=quick
@test "sources make what they are told, and decay is exact at any step" {
    cell-gen domain --size 6,6,6 --spacing 0.5 | cell-gen obstacle -q --pillar 3,3 --diameter 3 | dye --decay 500/s | cell-gen source dye --at 0,3,0 --radius 0.3 --rate 1e-16mol/s |
        cell-gen solute wall --diffusivity 0 | cell-gen source wall --wall --flux 1e-6mol/m2/s -o start.nc
    for dt in 100us 4ms; do
        ibstep -q start.nc --for 4ms --every 4ms --dt $dt -o run.nc
        final made_amol run.nc dye | near 0.4 1e-6
        final amount_amol run.nc dye | near '100 / 500 * (1 - exp(-2))' 1e-6
        final made_amol run.nc wall | near '4e-3 * (2 * (36 - 2.25 * pi) + 3 * pi * 6)' 0.02
        balances run.nc
    done
    cell-gen source -q dye run.nc --at 0,3,0 --radius 0.3 --rate 0 | cell-gen source wall --none | ibstep -q --for 2ms -o off.nc
    final amount_amol off.nc dye | near "$(final amount_amol run.nc dye) * exp(-1)" 1e-9
    final amount_amol off.nc wall | near "$(final amount_amol run.nc wall)" 1e-9
}

@test "a membrane and a wall reach their partitions, and a wall passes its permeability's flux" {
    cell-gen domain --size 8,8,8 --spacing 0.5 | cell-gen vessel --diameter 7 | cell-gen sphere --at 4,4,4 --radius 2 --fixed |
        dye --initial 1uM --permeability 1mm/s --partition 3 --wall-permeability 1mm/s --wall-partition 0.5 |
        cell-gen solute slow --diffusivity 2000um2/s --initial 1uM --wall-permeability 1um/s | ibstep -q --for 0.1s --every 10ms --dt 2ms -o run.nc
    cell=$(calc '32 / 3 * pi')
    tube=$(calc '98 * pi')
    level=$(calc "($tube - $cell) / ($tube + 2 * $cell + 0.5 * (512 - $tube))")
    probe dye_umol_l run.nc 0,4,4 | near "$level" 0.005
    probe dye_umol_l run.nc 4,4,4 | near "3 * $level" 0.005
    probe dye_umol_l run.nc 4,0.2,0.2 | near "0.5 * $level" 0.005
    ib-analyze solutes run.nc --from 10ms --to 10ms | column tissue_amol 'c["solute"] == "slow"' | near '1e-3 * 56 * pi * 0.01' 0.03
    balances run.nc
}

@test "nothing passes a slanted wall that is one spacing thick" {
    echo 0 0 20 0 24 -3 28 -3 30 2 28 8 24 8 20 4.5 0 4.5 | awk 'function at(i) { return 6 + cos(0.4) * $i - sin(0.4) * $(i + 1) " 4.1 " 5 + sin(0.4) * $i + cos(0.4) * $(i + 1) }
        { for (k = 1; k <= 15; k += 2) print at(k), at(k + 2), 4 }' >hairpin.txt
    cell-gen domain --size 40,8,30 --spacing 0.5 | cell-gen vessel -q --network hairpin.txt | dye | cell-gen source dye --at 13.4,4.1,8.1 --radius 1.9 --initial 1uM |
        ibstep -q --for 20ms --dt 2ms -o run.nc
    probe dye_umol_l run.nc 13.4,4.1,8.1 | between 0.2 0.4
    probe dye_umol_l run.nc 11.65,4.1,12.24 | between 0 1e-5
}

@test "a cell's exchange is the same at rest and when it is carried across the grid" {
    for flow in 0 600000; do
        cell-gen domain --size 12,10,10 --spacing 0.5 --periodic --flow-rate ${flow}um3/s --start steady | cell-gen rbc --at 6,5,5 --rotate 1,0,1:40deg |
            dye --inside 1uM --permeability 100um/s | ibstep -q --for 4ms --dt 50us -o $flow.nc
    done
    final inside_amol 0.nc | between 0.06 0.075
    final inside_amol 600000.nc | near "$(final inside_amol 0.nc)" 0.01
}

@test "sealed cells in a crowd each keep their own, and uniform plasma stays uniform" {
    cell-gen domain --size 12,12,12 --spacing 0.5 --periodic --shear-rate 2000/s | blood-init rbcs -q --hematocrit 0.35 -o blood.nc
    centre=$(ib-analyze points blood.nc | awk 'NR == 2 { print ($3 + 12) % 12 "," ($4 + 12) % 12 "," ($5 + 12) % 12 }')
    dye blood.nc --initial 2uM | cell-gen source dye --at "$centre" --radius 1 --inside 9uM | ibstep -q --for 0 -o start.nc
    ibstep -q start.nc --for 1.5ms -o run.nc
    numbers start.nc cell_concentration | least | between 0 0
    numbers start.nc cell_concentration | most | between 1e-5 1e-3
    paste <(numbers start.nc cell_concentration) <(numbers run.nc cell_concentration) | awk '{ print $2 - $1 }' | between -1e-15 1e-15
    numbers run.nc in_plasma | near 2e-3 1e-4
    # The field itself, and not only its booked mean, has the cells' amount.
    paste <(numbers run.nc in_cells) <(numbers run.nc cell_fraction) | awk '{ sum += $1 * $2 / 8 } END { print sum }' | near "$(final inside_amol start.nc)" 0.15
}

@test "solutes set no step, change no flow, and go on exactly, on any ranks" {
    one_cell | cell-gen platelet --at 1,1.5,1 -o plain.nc
    dye plain.nc --diffusivity 1e5um2/s --inside 1uM --permeability 10um/s | cell-gen solute oxygen --tension 20mmHg --inside 90mmHg |
        cell-gen activation --agonist dye --rate 1e4/s --threshold 1nM --site-density 0 -o start.nc
    ibstep -q plain.nc --for 0.6ms -o without.nc
    ibstep -q start.nc --for 0.6ms -o whole.nc
    [[ $(values whole.nc position) == "$(values without.nc position)" ]]
    ibstep -q start.nc --for 0.25ms --every 50us --fields-every 0.1ms --compact | ibstep -q --until 0.6ms -o parts.nc
    all=in_plasma,in_cells,local_saturation,amount,made_amount,saturation,platelet_activation,stress_dose,amount_centre
    [[ $(values parts.nc $all) == "$(values whole.nc $all)" ]]
    timeout -k 5 120 ibstep -q -n 6 start.nc --for 0.6ms -o ranks.nc
    for name in inside_amol x_um var_z_um2; do
        final $name ranks.nc oxygen | near "$(final $name whole.nc oxygen)" 1e-4
        final $name ranks.nc dye | near "$(final $name whole.nc dye)" 1e-4
    done
}

@test "an inlet brings its flow times its concentration, and the outlet passes that on" {
    capillary | dye | cell-gen source dye --opening 0 --concentration 2uM | cell-gen solute old --diffusivity 250um2/s --initial 1uM |
        ibstep --for 0.2s --every 40ms --dt 200us -o run.nc 2>notes
    grep -q 'the plasma that enters has no old' notes
    final entered_amol run.nc dye | near '38000 * 2e-3 * 0.2' 1e-9
    ib-analyze openings run.nc --from 160ms | column dye_amol_s 'c["opening"] == 1' | near -76 0.005
    final left_amol run.nc old | near '1e-3 * 24 * 12.25 * pi' 0.02
    probe dye_umol_l run.nc 12,6,6 | near 2 0.001
    balances run.nc
}

@test "cells enter with the inlet's saturation, give oxygen to tissue, and a checkpoint goes on exactly" {
    capillary --hematocrit 0.25 --develop 0 | cell-gen solute oxygen --tension 20mmHg --consumption 0.05ml/ml/s |
        cell-gen source oxygen --opening 0 --concentration 54mmHg | dye --initial 1uM | cell-gen source dye --opening 0 --concentration 1uM -o start.nc
    options=(-q start.nc --for 40ms --every 2ms)
    ibstep "${options[@]}" -o run.nc
    balances run.nc
    ib-analyze cells -q run.nc >cells.tsv
    column saturation 'c["x_um"] < -2' <cells.tsv | near '1 / (1 + 2^-2.64)' 0.002
    column saturation 'c["x_um"] > 18' <cells.tsv | between 0.6 0.85
    probe dye_umol_l run.nc 20,6,9 | near 1 1e-4
    run -75 ibstep "${options[@]}" --checkpoint state --max-wall-time 0.4s -o parts.nc
    ibstep "${options[@]}" --checkpoint state -o parts.nc
    cmp run.nc parts.nc
}

# bats test_tags=quick
@test "haem has Hill's equilibrium, and lets go at Clark's rate" {
    cell() { cell-gen domain --size 10,6,10 --spacing 0.5 | cell-gen rbc --at 5,3,5 | cell-gen platelet --at 0,1,0; }
    cell | cell-gen solute oxygen --tension 40mmHg --p50 47.9mmHg | ibstep -q --for 5ms -o rest.nc
    hill=$(calc '1 / (1 + (47.9 / 40)^2.64)')
    ib-analyze cells rest.nc | column saturation 'c["kind"] == "rbc"' | near "$hill" 1e-5
    [[ $(ib-analyze cells rest.nc | column saturation 'c["kind"] == "platelet"') == nan ]]
    final inside_amol rest.nc | near "94.1 * 20.3 * $hill + 100 * 40 * 3.38e-5 * 1e6 / 22414" 0.01
    probe oxygen_mmhg rest.nc 5,3,7.5 | near 40 1e-4
    # So little haem cannot keep up the tension, and rebinds nothing.
    cell | cell-gen solute oxygen --heme 1uM | cell-gen source oxygen --wall --concentration 0 | ibstep -q --for 40ms --every 20ms --dt 400us |
        ib-analyze cells --from 20ms | column saturation 'c["kind"] == "rbc"' | xargs | awk '{ print log($1 / $2) / 0.02 }' | near 44 0.02
}

@test "a cell unloads alike in short steps and in long ones" {
    for dt in 0.2ms 2ms; do
        cell-gen domain --size 10,8,10 --spacing 0.5 | cell-gen rbc --at 5,4,5 | cell-gen solute oxygen | cell-gen source oxygen --wall --concentration 0mmHg |
            ibstep -q --for 40ms --every 40ms --dt $dt -o $dt.nc
        balances $dt.nc
    done
    final used_amol 0.2ms.nc | between 300 1000
    final used_amol 2ms.nc | near "$(final used_amol 0.2ms.nc)" 0.015
}

# bats test_tags=quick
@test "tissue around a tube has Krogh's profile, and runs out without a negative tension" {
    tissue() { cell-gen domain --size 2,24,24 --spacing 0.5 | cell-gen vessel --diameter 6 | cell-gen solute oxygen --tension 50mmHg "$@"; }
    tissue --consumption 0.02ml/ml/s | cell-gen source oxygen --wall --concentration 50mmHg | ibstep -q --for 5s --dt 10ms --stop-when steady -o run.nc
    parameter last_time run.nc | between 1e5 2e6
    for r in 5 9; do
        probe oxygen_mmhg run.nc "1,$(calc "12 + $r * 0.92388"),$(calc "12 + $r * 0.38268")" | awk '{ print 50 - $1 }' |
            near "0.02 / (4 * 2410 * 3.89e-5) * (2 * 576 / pi * log($r / 3) - $r^2 + 9)" 0.05
    done
    tissue --consumption 4461.5uM/s | ibstep -q --for 60ms --every 5ms --dt 1ms -o dry.nc
    ib-analyze solutes dry.nc --from 5ms --to 5ms | column used_amol | near '4.4615 * 0.005 * 2 * (576 - 9 * pi)' 0.005
    final amount_amol dry.nc | between 0 1e-3
    balances dry.nc
}

@test "a solute outlasts edits of its scene" {
    one_cell | dye --inside 2uM | cell-gen source dye --at 1,2,1 --radius 2 --initial 3uM | ibstep -q --for 0.3ms -o run.nc
    amount=$(final amount_amol run.nc)
    after() { "$@" run.nc | ibstep -q --for 25us -o edited.nc; }
    for edit in 'set --spacing 0.4' 'set --start rest' 'solute oxygen'; do
        # shellcheck disable=SC2086
        after cell-gen $edit
        final amount_amol edited.nc dye | near "$amount" 1e-9
        final var_y_um2 edited.nc dye | near "$(final var_y_um2 run.nc)" 0.02
    done
    after blood-init tile --copies 2,1,3
    final amount_amol edited.nc | near "6 * $amount" 1e-9
    after cell-gen remove --kind rbc
    final amount_amol edited.nc | near "$amount - $(final inside_amol run.nc)" 0.05
    after cell-gen sphere --at 9,6.5,11 --radius 1
    final inside_amol edited.nc | near "$(final inside_amol run.nc) + 2e-3 * 4 / 3 * pi" 1e-4
    after cell-gen solute -q dye --initial 2uM
    final amount_amol edited.nc | near '2e-3 * 12 * 8 * 12' 1e-9
    ibstep -q run.nc --for 50us --every 25us -o more.nc
    ncks -d time,0,1 more.nc cut.nc
    refuses 'no field of dye at its last frame' ibstep cut.nc --for 1us -o out.nc
}

@test "slices, films and ParaView's files show a solute" {
    one_cell | dye --inside 2uM | cell-gen solute oxygen | ibstep -q --for 0.2ms --every 0.1ms --fields-every 0.1ms -o run.nc
    ib-render run.nc --slice z=6 --color solute:dye --width 200 -o slice.png
    ib-render run.nc --slice z=6 --color solute:dye --width 200 -o film.gif
    ib-render run.nc --color saturation --width 200 -o cells.png
    python_with PIL -c '
from PIL import Image
picture = Image.open("slice.png").convert("RGB")
assert sum(picture.getpixel((110, 75))) > 2 * sum(picture.getpixel((100, 35))), "the cell is no brighter than the plasma"
assert Image.open("film.gif").n_frames == 3'
    ib-export vtk -q run.nc -o run
    python_with vtk -c '
import vtk
reader = vtk.vtkXMLImageDataReader()
reader.SetFileName("run-fluid-0002.vti")
reader.Update()
data = reader.GetOutput().GetCellData()
assert data.GetArray("dye_uM").GetRange()[0] == 0 and abs(data.GetArray("dye_uM").GetRange()[1] - 2) < 1e-3
assert abs(data.GetArray("oxygen_mmHg").GetRange()[0] - 90) < 0.01'
    refuses "no solute 'ink'; it has dye, oxygen" ib-render run.nc --slice z=6 --color solute:ink -o out.png
    refuses 'needs a --slice' ib-render run.nc --color solute:dye -o out.png
}

# bats test_tags=quick
@test "bad solutes and sources are refused by name" {
    cell-gen domain --size 10,10,10 --spacing 0.5 | cell-gen vessel --diameter 8 | cell-gen sphere --at 5,5,5 | dye -o scene.nc
    cell-gen domain --size 4,4,4 --spacing 0.5 --periodic -o empty.nc
    while IFS='|' read -r message command; do
        # shellcheck disable=SC2086
        refuses "$message" cell-gen $command scene.nc -o out.nc
    done <<'END'
needs a --diffusivity|solute ink
--diffusivity '-1um2/s' must not be negative|solute ink --diffusivity -1um2/s
--diffusivity '1m2/s' is above the limit|solute ink --diffusivity 1m2/s
--initial '2' needs a unit|solute dye --initial 2
--initial '40mmHg' is a tension|solute dye --initial 40mmHg
--partition '0' must be above zero|solute dye --partition 0
--p50 is for the solute oxygen|solute dye --p50 27mmHg
--tension '1e9mmHg' is above the limit|solute oxygen --tension 1e9mmHg
the name is oxygen|solute Oxygen --diffusivity 1um2/s
'=1+1' must be a letter|solute =1+1 --diffusivity 1um2/s
no solute 'ink'; it has dye|source ink --wall --flux 0
outside the fluid: x goes from 0 to 10|source dye --at 11,5,5 --radius 1 --initial 1uM
behind the wall|source dye --at 5,0.5,0.5 --radius 1 --rate 1e-18mol/s
within cell 0|source dye --at 5,5,5 --radius 1 --initial 1uM
this grid needs at least 0.125 um|source dye --at 0,5,5 --radius 0.01 --rate 1e-18mol/s
either --initial or --rate|source dye --at 0,5,5 --radius 1
--rate does not go with --wall|source dye --wall --rate 1e-18mol/s
no wall is within 1 um|source dye --wall --at 0,5,5 --radius 1 --concentration 0
--opening 0 names no opening|source dye --opening 0 --concentration 1uM
no solute 'adp'|activation --agonist adp
--release needs an --agonist|activation --release 1e-17mol
--rate '-1/s' must not be negative|activation --agonist dye --rate -1/s
END
    dye empty.nc -o periodic.nc
    refuses 'a --periodic box has none' cell-gen source dye periodic.nc --wall --concentration 0 -o out.nc
    refuses 'has no solute' ib-analyze solutes empty.nc
    ncap2 -s 'solute_diffusivity(0) = -1.0' scene.nc damaged.nc
    refuses 'solute_diffusivity is -1' ibstep damaged.nc --for 1us -o out.nc
}
