#!/usr/bin/env bats
# Bonds: their rates, their forces, and the scenes that hold them.
load helpers

# The reaches that leave a rest gap of 0.3 µm. near.bats has real bonds.
COARSE_GPIB=(--bond-reach 0.628)
COARSE_SELECTIN=(--bond selectin --bond-reach 0.527)

# A ball of radius 2 at a gap of 0.4 µm over the bottom wall. The first argument is the box's own options.
ball() {
    # shellcheck disable=SC2086
    cell-gen domain --size 8,8,8 --spacing 0.5 $1 | cell-gen wbc -q --radius 2 --at 4,2.4,4 "${@:2}"
}

# One platelet lies on a patch, and two more run into it.
pile() {
    cell-gen domain --size 14,6,6 --spacing "${SPACING:-0.5}" --top 6mm/s --start steady | cell-gen platelet -q --at 9,0.8,3 |
        cell-gen platelet -q --at 4.5,2,3.3 | cell-gen platelet -q --at 0.5,2.4,2.5 |
        cell-gen injury --at 9,0,3 --radius 2 "${COARSE_GPIB[@]}" --on-rate 1000/s --off-rate 100/s --site-density 10/um2 "$@"
}

last() { ib-analyze "$1" "$2" | column "$3" "${4:-1}" | tail -n 1; }

# How far the one cell goes after the first 10 ms.
way() { ib-analyze cells "$1" --from 10ms | column x_um | sed -n '1p;$p' | xargs | awk '{ print NF == 2 ? $2 - $1 : "nan" }'; }

# Within the reach of 0.6 µm lies a cap 0.2 µm high, of area 2 pi a 0.2.
@test "the bonds at rest are the sites within reach times the ratio of the rates, at any step" {
    sites=$(calc '400 * 2 * pi * 2 * 0.2')
    for rates in '1000 3000 500us' '1000 3000 100us' '2000 500 500us'; do
        read -r on off dt <<<"$rates"
        ball '' --fixed --data 1600 | cell-gen injury --everywhere --bond selectin --bond-length 600nm --site-density 400/um2 --on-rate "$on/s" --off-rate "$off/s" |
            ibstep -q --for 24ms --every 1ms --dt "$dt" | ib-analyze bonds --from 4ms >bonds.tsv
        column bonds <bonds.tsv | mean | near "$sites * $on / ($on + $off)" 0.04
        column force_pn <bonds.tsv | between 0 0
    done
}

# bats test_tags=quick
@test "lifetimes under a constant load follow Bell's law, and a catch bond's peak" {
    "$BUILD/tests/unit/adhesion" lifetimes
}

# bats test_tags=quick
@test "receptors lie evenly on a platelet, and at the same places whatever its sites" {
    "$BUILD/tests/unit/adhesion" receptors
}

# With its centre at y = 1.07 a, the drag is 1.65 x 6 pi mu a y rate, and the torque 0.95 x 4 pi mu a^3 rate (Goldman, Cox and
# Brenner). The tether must bear both. A wide contact rests on many sites, so it adds no torque.
@test "a sphere that one bond holds loads it with Goldman's drag and torque" {
    cell-gen domain --size 40,24,32 --spacing 0.5 --top 2.4mm/s --start steady | cell-gen wbc -q --at 20,4.32,16 --rigid --data 3000 |
        cell-gen injury --everywhere --bond selectin --bond-reach 0.38 --site-density 8/um2 --on-rate 1e4/s --off-rate 0 | ibstep -q --for 0.2ms -o caught.nc
    first=$(values caught.nc bond_injury | tr -cs '0-9-' '\n' | grep . | awk '$1 == 0 && !found++ { print NR - 1 }')
    ncap2 -s "bond_injury = bond_injury * 0 - 1; bond_injury(0, $first) = 0; resume_in_motion = 0; injury_on_rate(0) = 1e-20" caught.nc one.nc
    ibstep -q one.nc --for 17ms --contact-range 0.15 -o held.nc
    [[ $(last bonds held.nc bonds) == 1 ]]
    y=$(last cells held.nc y_um)
    near "-1.65 * 6 * pi * 4 * $y * 0.1" 0.04 "$(last bonds held.nc force_x_pn)"
    near "-($(last bonds held.nc force_x_pn))" 0.01 "$(last stress held.nc force_x_pn)"
    anchor=$(ncks -H -C -s '%.9g\n' -v bond_end -d receptor,"$first" -d axis,0 held.nc | head -n 1)
    moment=$(calc "($anchor - $(last cells held.nc x_um)) * $(last bonds held.nc force_y_pn) + $y * $(last bonds held.nc force_x_pn)")
    near '0.95 * 4 * pi * 4^3 * 0.1' 0.04 "$moment"
}

@test "a rate of zero changes nothing" {
    blood >plain.nc
    ibstep -q plain.nc --for 1ms -o expected.nc
    cell-gen injury plain.nc --everywhere --on-rate 0 | cell-gen set --aggregation 0 | ibstep -q --for 1ms -o run.nc
    [[ $(values run.nc position,u) == "$(values expected.nc position,u)" ]]
    ib-analyze bonds run.nc | column formed | between 0 0
}

@test "a bound platelet captures others, and their forces are equal and opposite" {
    SPACING=0.25 pile | ibstep -q --for 10ms --every 1ms -o run.nc
    ib-analyze bonds run.nc --from 10ms >bonds.tsv
    column bonds <bonds.tsv | between 5 1000
    column wall_bonds 'c["cell"] > 0' <bonds.tsv | between 0 0
    ib-analyze gaps run.nc | column cell_gap_um | between 0.3 2
    [[ $(ib-analyze events run.nc | column event 'c["event"] ~ /rolling|adhered/' | xargs) == 'adhered rolling'* ]]
    # What is left of the bonds' forces is that of those to the wall, which bears the drag of all three.
    drag=$(ib-analyze stress run.nc --from 10ms | column force_x_pn | awk '{ sum += $1 } END { print sum }')
    between 80 250 "$drag"
    column force_x_pn <bonds.tsv | awk '{ sum -= $1 } END { print sum }' | near "$drag" 0.02
    pile --capture-rate 0 | ibstep -q --for 8ms | ib-analyze bonds | column formed 'c["cell"] > 0' | between 0 0
}

@test "rigid platelets that hold each other do not wind their bonds up" {
    pile | cell-gen set -q --rigid | ibstep -q --for 12ms --every 1ms -o run.nc
    ib-analyze bonds run.nc --from 8ms | column force_pn 'c["cell"] == 1' | between 200 900
    ib-analyze gaps run.nc | column cell_gap_um | between 0.48 2
}

@test "a clump that is torn off the wall neither rolls nor adheres" {
    pile --off-rate 0 | ibstep -q --for 4ms -o held.nc
    ncap2 -s 'where(bond_partner < 0) bond_injury = -1; resume_in_motion = 0; injury_on_rate(0) = 0' held.nc torn.nc
    ibstep -q torn.nc --for 0.5ms --every 0.1ms -o run.nc
    ib-analyze bonds run.nc | column bonds 'c["cell"] < 2' | between 10 1000
    ib-analyze events run.nc -o events.tsv
    [[ $(<events.tsv) != *rolling* && $(<events.tsv) != *adhered* ]]
}

# bats test_tags=quick
@test "a platelet adheres to a wall that oscillates, however far apart the frames are" {
    cell-gen domain --size 8,6,6 --spacing 0.5 --top 1mm/s --bottom 1mm/s --wall-period 20ms | cell-gen platelet --at 4,0.9,3 |
        cell-gen injury --everywhere "${COARSE_GPIB[@]}" --on-rate 5000/s --off-rate 0 | ibstep -q --for 20ms --every 2ms | ib-analyze events >events.tsv
    [[ $(column end_us 'c["event"] == "adhered"' <events.tsv) == 20000 ]]
}

@test "the seed alone decides the bonds: on any ranks, in parts, and from a checkpoint" {
    pile >start.nc
    bonds=bond_injury,bond_partner,bond_site,bonds_formed
    ibstep -q start.nc --for 5ms --seed 7 -o whole.nc
    (($(last bonds whole.nc bonds 'c["cell"] == 1') > 0))
    timeout -k 5 120 ibstep -q -n 3 start.nc --for 5ms --seed 7 -o ranks.nc
    [[ $(values ranks.nc $bonds) == "$(values whole.nc $bonds)" ]]
    ibstep -q start.nc --for 3.15ms --seed 7 | ibstep -q --until 5ms --seed 7 -o parts.nc
    [[ $(values parts.nc $bonds,position,bond_force) == "$(values whole.nc $bonds,position,bond_force)" ]]
    cell-gen remove whole.nc --cell 1,2 | timeout -k 5 120 ibstep -q -n 2 --reference --for 5us -o reference.nc
    run -75 ibstep -q start.nc --for 5ms --seed 7 --checkpoint state --max-wall-time 1ms -o resumed.nc
    run -2 ibstep -q start.nc --for 5ms --seed 8 --checkpoint state -o resumed.nc
    ibstep -q start.nc --for 5ms --seed 7 --checkpoint state -o resumed.nc
    [[ $(values resumed.nc $bonds,position) == "$(values whole.nc $bonds,position)" ]]
    ibstep -q start.nc --for 5ms --seed 8 -o other.nc
    [[ $(values other.nc bond_injury) != "$(values whole.nc bond_injury)" ]]
}

@test "a bond that snaps is no oscillation, and a step that is too long for bonds is noted" {
    cell-gen domain --size 9,6,6 --spacing 0.3 --top 18mm/s --start steady | cell-gen platelet --at 4,1.3,3 --rotate z:-30deg |
        cell-gen injury --everywhere "${COARSE_GPIB[@]}" --off-rate 500/s --on-rate 1e4/s -o start.nc
    ibstep -q start.nc --for 10ms --dt 5us -o run.nc
    (($(last bonds run.nc broken) > 20))
    run -0 ibstep start.nc --for 10ms --dt 16us -o run.nc
    [[ $output == *'that these bonds need'* ]]
}

@test "bonds outlast changes to the scene" {
    pile | ibstep -q --for 6ms -o run.nc
    held=$(ib-analyze bonds run.nc | column bonds | xargs)
    [[ $(ibstep -q run.nc --for 0 --frame-sites 100 | ib-analyze bonds) == "$(ib-analyze bonds run.nc)" ]]
    cell-gen platelet -q run.nc --at 3,4.5,3 | cell-gen injury --at 2,0,3 --radius 1 --site-density 20/um2 | cell-gen set -q --data 200 -o more.nc
    [[ $(ib-analyze bonds more.nc | column bonds | xargs) == "$held 0" ]]
    ibstep -q more.nc --for 0.5ms | ib-analyze bonds | column max_tension_pn | between 0 300
    cell-gen platelet -q run.nc --at 3,4.5,3 | ibstep -q --for 0 -o again.nc
    for name in adhesion_force adhesion_stresslet_shear; do
        second() { ncks -H -C -s '%.9g\n' -v $name -d time,-1 -d binder,1 -d axis,"$2" "$1" | head -n 1; }
        for axis in 0 2; do
            near "$(second run.nc $axis)" 0.001 "$(second again.nc $axis)"
        done
    done
    # Contact is taken up again too. Its films are not, and they bear a little.
    ib-analyze stress again.nc | column force_x_pn 'c["cell"] == 1' | near "$(ib-analyze stress run.nc | column force_x_pn 'c["cell"] == 1')" 0.1
    # The first platelet goes, and the bonds between the others follow their new numbers.
    cell-gen remove run.nc --cell 0 | ib-analyze bonds >rest.tsv
    [[ $(column bonds <rest.tsv | uniq | wc -l) == 1 ]]
    column wall_bonds <rest.tsv | between 0 0
    blood-init platelets -q run.nc --count 4 --scatter -o crowded.nc
    between 0 0 "$(distance run.nc <(cell-gen remove crowded.nc --cell 3,4,5,6))"
    blood-init tile -q run.nc --copies 2,1,1 -o tiled.nc
    [[ $(parameter injury_1_x tiled.nc) == 23 ]]
}

# bats test_tags=quick
@test "a change that moves receptors, or takes some away, lets go of their bonds and says so" {
    cell-gen domain --size 12,6,12 --spacing 0.5 | cell-gen rbc --at 6,1.45,6 |
        cell-gen injury --everywhere "${COARSE_GPIB[@]}" --binds rbc --site-density 100/um2 --on-rate 200/s | ibstep -q --for 0.3ms -o run.nc
    held=$(last bonds run.nc bonds)
    cell-gen set run.nc --stress-free oblate -o oblate.nc 2>log
    [[ $(<log) == *"$held bonds are broken"* ]]
    ibstep -q oblate.nc --for 10us | ib-analyze bonds | column force_pn | between 0 200
    cell-gen set run.nc --radius 3.5 -o small.nc 2>log
    [[ $(<log) == *"$((held - $(last bonds small.nc bonds))) bonds are broken"* ]]
    ball '' --rigid --stretch 0.5,0.5,0.5 | cell-gen injury --everywhere --bond selectin 2>&1 >/dev/null | grep -E 'are 4(\.1)? times as dense'
}

@test "a cell rolls on a sliding wall as on one at rest, and on a vessel's" {
    rolls() { cell-gen injury --everywhere "${COARSE_SELECTIN[@]}" --site-density 25/um2 --on-rate 1000/s --off-rate 400/s | ibstep -q --for 40ms --every 1ms -o "$1"; }
    ball '--top 4mm/s --start steady' | rolls still.nc
    ball '--top 3mm/s --bottom -1mm/s --start steady' | rolls sliding.nc
    cell-gen domain --size 8,12,12 --spacing 0.5 --pressure-gradient 200kPa/m | cell-gen vessel --diameter 10 |
        cell-gen wbc -q --radius 2 --at 4,6,3.5 | rolls vessel.nc
    # The flow at its centre would carry it 35 µm.
    between 0.5 3 "$(way still.nc)"
    near "$(way still.nc)" 0.1 "$(calc "$(way sliding.nc) + 30")"
    between 0.5 3 "$(way vessel.nc)"
    for run in still sliding vessel; do
        [[ $(ib-analyze events $run.nc | column event 'c["event"] ~ /rolling|adhered/') == rolling ]]
    done
}

# The shear alone would allow 100 µs. The manual promises 2% of a bond's life, which here is 1 ms.
@test "the automatic step follows short-lived bonds in a slow flow" {
    ball '--top 0.8mm/s --start steady' --rigid |
        cell-gen injury --everywhere "${COARSE_SELECTIN[@]}" --site-density 25/um2 --on-rate 1000/s --off-rate 1000/s -o start.nc
    ibstep -q start.nc --for 70ms --every 10ms -o auto.nc
    ibstep start.nc --for 70ms --every 10ms --dt 5us -o short.nc 2>short.log
    near "$(way short.nc)" 0.15 "$(way auto.nc)"
    ibstep start.nc --for 0.1ms --dt 50us -o long.nc 2>long.log
    [[ $(<long.log) == *'than the 20 us that these bonds need'* && $(<short.log) != *bonds* ]]
}

@test "cells that an inlet lets in bind, and an outlet takes them away" {
    echo 0 5 5 20 5 5 7 >tube.txt
    cell-gen domain --size 20,10,10 --spacing 0.5 | cell-gen vessel -q --network tube.txt |
        cell-gen injury --everywhere --on-rate 1e4/s --off-rate 1e4/s --bond-length 1um --bond-reach 1.5 |
        cell-gen opening 0 -q --flow-rate 2e5um3/s --platelets 3e6/uL --develop 0 | ibstep -q --for 8ms --every 1ms -o run.nc
    (($(ib-analyze bonds run.nc | column formed | most) > 10))
    (($(ib-analyze openings run.nc | column platelet_count 'c["opening"] == 1' | tr -d -) > 0))
}

@test "a captured platelet that reaches the outlet does not drag its captor off the wall" {
    echo 0 5 5 20 5 5 7 >tube.txt
    cell-gen domain --size 20,10,10 --spacing 0.5 | cell-gen vessel -q --network tube.txt | cell-gen opening 0 -q --flow-rate 4e4um3/s |
        cell-gen platelet -q --at 13,2.9,5 | cell-gen platelet -q --at 14.5,4.5,5 |
        cell-gen injury --at 13,1.5,5 --radius 2 --on-rate 1e5/s --off-rate 0 --site-density 5/um2 --bond-length 0.5um --bond-reach 1 |
        ibstep -q -n 2 --for 3ms --every 1ms -o run.nc
    (($(last bonds run.nc broken 'c["cell"] == 1') > 20 && $(last bonds run.nc wall_bonds 'c["cell"] == 0') > 20))
    ib-analyze bonds run.nc | column force_pn | between 0 200
}

@test "pictures and VTK show the injury and the bonds" {
    pile | ibstep -q --for 2ms -o run.nc
    ib-render run.nc --width 300 -o run.png
    python_with PIL -c 'from PIL import Image
pixels = list(Image.open("run.png").convert("RGB").getdata())
assert sum(b > r + 5 > g + 20 for r, g, b in pixels) > 100 and sum(g > r + 40 for r, g, b in pixels) > 10'
    ib-export vtk run.nc -o run
    python_with vtk -c 'import vtk
def read(name):
    reader = vtk.vtkXMLPolyDataReader(); reader.SetFileName(name); reader.Update(); return reader.GetOutput()
bonds, area = read("run-bonds-0000.vtp"), read("run-injury.vtp").GetNumberOfPolys() * 0.125
assert abs(area / 12.566 - 1) < 0.1 and bonds.GetPointData().GetArray("tension_pN").GetRange()[1] > 1
print(bonds.GetNumberOfLines())' >lines
    # The report counts a bond between two cells for both.
    [[ $(<lines) == "$(ib-analyze bonds run.nc | awk 'NR > 1 { ends += $3 + $7 } END { print ends / 2 }')" ]]
}

@test "a wrong injury is refused by its cause" {
    ball '--top 1mm/s' >ball.nc
    refuses 'say where' cell-gen injury ball.nc --at 4,0,4
    refuses 'the nearest is 3 um' cell-gen injury ball.nc --at 4,3,4 --radius 2
    refuses 'top wall while that slides' cell-gen injury ball.nc --at 4,8,4 --radius 2
    refuses 'names no kind' cell-gen injury ball.nc --everywhere --binds none
    refuses 'the nearest is' cell-gen obstacle --pillar 6,4 --diameter 5 <(cell-gen domain --size 12,8,8 --spacing 0.5 | cell-gen injury --at 6,0,4 --radius 1)
    refuses 'needs both' cell-gen injury ball.nc --everywhere --catch-rate 100/s
    refuses 'a number per area' cell-gen injury ball.nc --everywhere --site-density 5/s
    refuses 'limit of 200000 receptors' cell-gen injury ball.nc --everywhere --bond selectin --site-density 1e5/um2
    cell-gen injury ball.nc --at 4,0,4 --radius 2 --bond selectin -o injured.nc
    refuses 'bottom wall while that slides' cell-gen set injured.nc --bottom 1mm/s
    refuses 'the nearest is' cell-gen endothelium --shape flat <(cell-gen domain --size 4,4,4 --spacing 0.5 | cell-gen injury --at 2,0,2 --radius 0.5)
    ncap2 -s 'injury_site_density(0) = 50' injured.nc edited.nc
    refuses 'pass the scene through cell-gen set' ibstep edited.nc --for 1us
    ncap2 -s 'bond_injury(0, 0) = 1' injured.nc broken.nc
    refuses 'a bond has injury 1' ib-analyze bonds broken.nc
    cell-gen domain --size 4,4,4 --spacing 1 --periodic >box.nc
    refuses 'no wall to injure' cell-gen injury box.nc --everywhere
    cell-gen injury ball.nc --everywhere | ibstep --for 0 2>&1 >/dev/null | grep 'no cell has receptors'
}
