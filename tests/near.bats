#!/usr/bin/env bats
# Surfaces that are nearer than the grid can see: films, contact under load, sharp walls, and real bonds.
load helpers

# floored SIDE FLOOR [OPTION]...: a cube at a spacing of 0.4 µm, whose floor is the box's own at 0, or immersed at 1.
floored() {
    cell-gen domain --size "$1,$1,$1" --spacing 0.4 "${@:3}" | if (($2)); then cell-gen endothelium --shape flat; else cat; fi
}

spin_of() {
    python_with netCDF4 -c 'import sys, netCDF4, numpy
file = netCDF4.Dataset(sys.argv[1])
r, u = (numpy.array(file[name][-1], float) for name in ("position", "velocity"))
r, u = r - r.mean(0), u - u.mean(0)
print(1e6 * (r[:, 1] * u[:, 0] - r[:, 0] * u[:, 1]).sum() / (r[:, :2] ** 2).sum())' "$1"
}

@test "a sphere 0.09 µm from a wall has Goldman's speed and spin, and Brenner's drag" {
    for floor in 0 1; do
        sphere=(sphere --rigid --radius 2 --at "8,$((2 + floor)).0906,8")
        floored 16 $floor --top "$((1600 - 100 * floor))um/s" --start steady | cell-gen "${sphere[@]}" | ibstep -q --for 1.5ms -o sheared.nc
        ib-analyze cells -q sheared.nc | column u_mm_s | near "$(calc '0.65375 * 0.20906')" 0.05
        spin_of sheared.nc | near "$(calc '0.67462 * 50')" 0.05
        floored 16 $floor | cell-gen "${sphere[@]}" --body-force 0,-0.002,0Pa | ibstep -q --for 0.6ms --dt 25us |
            ib-analyze cells -q | column v_mm_s | near "$(calc '-0.002 * 16 / (12 * 23.68)')" 0.05
    done
}

# Cox and Brenner (1967): F / (6 pi mu a U) = a / g + ln(a / g) / 5 + 0.9713.
# bats test_tags=quick
@test "a film drains as Reynolds' equation says under other spheres, in other fluids and at other steps" {
    for case in '1 0.03 1 10' '3 0.05 4 50' '1.5 0.12 0.7 25'; do
        read -r a gap viscosity step <<<"$case"
        floored 16 0 --viscosity "${viscosity}cP" | cell-gen sphere --rigid --radius "$a" --at "8.1,$(calc "$a + $gap"),8" --body-force 0,-0.001,0Pa |
            ibstep -q --for $((40 * step))us --dt "${step}us" --contact-range 0.01 | ib-analyze cells -q | column v_mm_s |
            near "$(calc "-0.001 * 4 * $a / (6 * $viscosity * ($a / $gap + log($a / $gap) / 5 + 0.9713))")" 0.07
    done
}

@test "two rigid spheres that pass within a tenth of a micron return to their streamlines" {
    cell-gen domain --size 32,16,12 --spacing 0.4 --top 0.8mm/s --bottom -0.8mm/s --start steady |
        cell-gen sphere --rigid --radius 2 --at 12,9.4,6 | cell-gen sphere --rigid --radius 2 --at 20,6.6,6 | ibstep -q --for 70ms --every 1ms -o run.nc
    ib-analyze gaps -q run.nc | column cell_gap_um | least | between 0.02 0.15
    ib-analyze cells -q run.nc | awk -F'\t' '$2 == "0" { x = $4; y = $5 } $2 == "1" && x - $4 >= 8 && !found++ { print y - $5 }' | near 2.8 0.02
}

# bats test_tags=quick
@test "a sphere that is pressed on a wall comes to rest, and so does the fluid" {
    cell-gen domain --size 12,12,12 --spacing 0.5 | cell-gen sphere --rigid --radius 2 --at 6,4,6 --body-force 0,-20,0Pa |
        ibstep -q --for 5ms --every 0.1ms -o run.nc
    ib-analyze gaps -q run.nc | column wall_gap_um | least | between 0 0.02
    ib-analyze cells -q run.nc --from 3ms | column v_mm_s | between -0.003 0.003
    ib-analyze probe -q run.nc --at 6,5,6 | column v_mm_s | between -0.003 0.003
}

@test "a light sphere between two heavy ones holds them apart at the flow's step, on any ranks and across a restart" {
    cell-gen domain --size 12,16,12 --spacing 0.5 --top 2mm/s | cell-gen sphere --rigid --radius 2 --at 6,2.2,6 |
        cell-gen sphere --rigid --radius 1 --at 6,5.4,6 | cell-gen sphere --rigid --radius 2 --at 6,8.6,6 --body-force 0,-20,0Pa -o start.nc
    ibstep start.nc --for 0.5ms --every 50us -o whole.nc 2>notes
    run -1 grep -E 'going back|passed' notes
    ib-analyze gaps -q whole.nc | column cell_gap_um | least | between 0 0.03
    ibstep -q start.nc --for 0.25ms --every 50us | ibstep -q --until 0.5ms --every 50us -o parts.nc
    [[ $(distance whole.nc parts.nc) == 0 ]]
    ibstep -q -n 2 start.nc --for 0.5ms --every 50us -o two.nc
    between 0 0.02 "$(distance whole.nc two.nc)"
}

@test "a rigid sphere two spacings across has Stokes's drag, and a smaller one gets a note" {
    for at in 12 12.25; do
        cell-gen domain --size 24,24,24 --spacing 0.5 | cell-gen sphere --rigid --radius 0.5 --at "12,$at,$at" --body-force 0,0,1Pa |
            ibstep --for 1ms --dt 25us 2>notes | ib-analyze cells -q | column w_mm_s | near "$(calc '1 / 3')" 0.06
        run -1 grep 'spacings across' notes
    done
    cell-gen domain --size 8,8,8 --spacing 0.5 | cell-gen sphere --rigid --radius 0.4 --at 4,4,4 | ibstep --for 0 2>&1 >/dev/null |
        grep 'a rigid sphere is under two spacings across.*a spacing of 0.4 um'
}

@test "a cell hangs on a fork's crotch and slides off it" {
    printf '%s\n' 0,4.8,12,14,4.8,12,8 14,4.8,12,34,4.8,4,7 14,4.8,12,34,4.8,20,7 >fork.csv
    cell-gen domain --size 36,9.6,24 --spacing 0.6 | cell-gen vessel -q --network fork.csv | cell-gen rbc --preset fitted --radius 3.3 --at 17,4.8,11.9 --rotate z:90deg |
        cell-gen opening 0 --flow-rate 3nL/min | ibstep -q --for 32ms --every 1ms -o run.nc
    ib-analyze gaps -q run.nc | column wall_gap_um | least | between 0 0.1
    ib-analyze gaps -q run.nc | column self_crossings | between 0 0
    ib-analyze cells -q run.nc | column x_um | most | between 29 40
}

# Their sites are those of two cells of dense blood, after 1.5 s at 10/s. In still fluid they relax smoothly.
@test "two interlocked cells that lie on a wall do not ring, however high the box" {
    for height in 12 18; do
        cell-gen domain --size 15,$height,12 --spacing 0.3 | cell-gen rbc -q --preset real --at 7,2,6 | cell-gen rbc -q --preset real --at 7,6,6 -o start.nc
        python_with netCDF4 -c 'import sys, netCDF4, numpy
with netCDF4.Dataset("start.nc", "a") as file:
    file["position"][0] = numpy.loadtxt(sys.argv[1]) + [0, float(sys.argv[2]), 0]' "$ROOT/tests/data/interlocked.txt" $height
        ibstep -q start.nc --for 3ms --dt 100us --every 100us | ib-analyze cells -q --from 2.5ms | column v_mm_s 'c["cell"] == 1' >speeds
        last=$(tail -n 1 speeds)
        near "$last" 0.05 <speeds
    done
}

@test "a red cell that a heavy bead presses flat crosses neither itself nor the bead, at the flow's step and on any ranks" {
    cell-gen domain --size 9.6,9.6,9.6 --spacing 0.6 | cell-gen rbc --at 4.8,1.6,4.8 --preset fitted |
        cell-gen sphere --rigid --radius 1 --at 4.8,3.8,4.8 --body-force 0,-60,0Pa -o start.nc
    for ranks in 2 1; do
        ibstep -n $ranks start.nc --for 2ms --every 0.1ms -o whole.nc 2>notes
        run -1 grep -E 'going back|passe' notes
        ib-analyze gaps -q whole.nc >gaps.tsv
        column cell_gap_um <gaps.tsv | least | between 0 0.1
        column self_crossings <gaps.tsv | between 0 0
    done
    ib-analyze cells -q whole.nc | awk '$3 == "sphere" { y = $5 } END { print y }' | between 1 1.6
    ibstep -q start.nc --for 1ms --every 0.1ms | ibstep -q --until 2ms --every 0.1ms -o parts.nc
    [[ $(distance whole.nc parts.nc) == 0 ]]
    ibstep -q start.nc --for 2ms --every 0.1ms --no-contact | ib-analyze gaps -q | column self_crossings | most | between 1 1
}

@test "a fold that the sites cannot resolve gets a note, with a spacing at which it gets none" {
    folded() {
        cell-gen domain --size 12,6,6 --spacing "$1" --pressure-gradient 4000kPa/m | cell-gen vessel -q --diameter 5 |
            blood-init rbcs -q --count 1 --radius 3 --preset fitted | ibstep -n 2 --for 3ms -o run.nc 2>&1
    }
    [[ $(folded 0.5) =~ too\ sharp\ for\ its\ sites.*spacing\ of\ ([0-9.]+)\ um ]]
    between 0.2 0.3 "${BASH_REMATCH[1]}"
    [[ $(folded 0.2) != *'too sharp'* ]]
}

@test "red cells aggregate at a gap below 50 nm, at the longest steps" {
    cell-gen domain --size 12,12,12 --spacing 0.5 --aggregation 2uJ/m2 | cell-gen rbc --at 6,4.5,6 | cell-gen rbc --at 6.3,7.5,6 |
        ibstep -q --for 0.6s --every 0.1s --timing -o run.nc 2>timing
    ib-analyze gaps -q run.nc --from 0.3s | column cell_gap_um | between 0 0.05
    ib-analyze aggregates -q run.nc --from 0.3s | column largest | between 2 2
    awk '$2 == "mean_step" { print $3 }' timing | between 400 1600
}

@test "a real bond holds a platelet within its own length of the wall, and a coarse one keeps it off" {
    for material in --rigid '--label flexible'; do
        # shellcheck disable=SC2086 # an option and its value
        cell-gen domain --size 12,8,8 --spacing 0.4 --top 8mm/s --start steady | cell-gen platelet $material --at 3,0.6,4 -o free.nc
        cell-gen injury free.nc --everywhere --on-rate 1000/s --site-density 10/um2 | ibstep -q --for 8ms --every 1ms -o real.nc
        ib-analyze cells -q real.nc --from 8ms | column u_mm_s | between -0.02 0.02
        ib-analyze gaps -q real.nc --from 3ms | column wall_gap_um | between 0 0.128
        values real.nc injury_bond_reach | grep -F 0.128
        cell-gen injury free.nc --everywhere --on-rate 1000/s --site-density 10/um2 --bond-reach 0.6 | ibstep -q --for 8ms --every 1ms |
            ib-analyze gaps -q --from 3ms | column wall_gap_um | between 0.26 0.6
    done
    refuses "is less than the bond's length" cell-gen injury free.nc --everywhere --bond-reach 0.1
    cell-gen injury free.nc --everywhere | ibstep --for 0 --contact-range 0.15 2>&1 >/dev/null | grep 'few or none will form'
}
