#!/usr/bin/env bats
# The cell core: its results follow neither the step, nor the grid, nor what else is in the scene.
load helpers

box() { cell-gen domain --size 12,12,12 --spacing 0.5 "$@"; }
real() { cell-gen rbc -q --at 6,6,6 --preset real "$@"; }
# of_cell REPORT COLUMN [ARGUMENT]...: for the first cell.
of_cell() { ib-analyze "$1" -q "${@:3}" | column "$2" 'c["cell"] == 0'; }

# capsule BOUSSINESQ RATIO [OPTION]...: the error of its deformation, as a share, and of its
# inclination, in degrees, by the formula of rbfib-method(7). Ca is 0.02, and a light fluid keeps
# inertia out.
capsule() {
    cell-gen domain --size 24,24,24 --spacing 0.4 --top 12mm/s --bottom -12mm/s --start steady --density 0.05g/cm3 |
        cell-gen sphere -q --at 12,12,12 --law rubber --shear-modulus 0.15dyn/cm --bending-modulus 1e-11erg \
            --membrane-viscosity "$(calc "$1 * 3e-6")dyn.s/cm" --viscosity-ratio "$2" |
        ibstep -q --for "$(calc "int($1 + $2 + 5) / 10")ms" "${@:3}" -o capsule.nc
    python_with cmath -c "
import cmath
g, k = 50 + $1j, 150 + $1j
p, q, r = 4 * k + 1j * (6 + 6.5 * $2), 2 * k + 1j * (1 + 1.5 * $2), 6 * k + 4 * g + 5j * (1 + $2)
z = (5 * r + 15 * q) / (p * r - 6 * q * q)
print($(of_cell cells taylor capsule.nc) * 2 / abs(z) - 1, $(of_cell cells inclination_deg capsule.nc) - 45 - cmath.phase(z) * 90 / cmath.pi)"
}

@test "a capsule follows the formula within 3% at h = 0.4, with a thin or a thick interior, or a viscous membrane" {
    for case in '0 0.2' '0 10' '50 1'; do
        read -r boussinesq ratio <<<"$case"
        read -r error angle < <(capsule "$boussinesq" "$ratio")
        between -0.03 0.03 "$error"
        between -1 1 "$angle"
    done
}

@test "--no-subgrid makes a capsule act larger, and is recorded" {
    read -r error _ < <(capsule 0 1)
    between -0.02 0.02 "$error"
    [[ $(parameter subgrid capsule.nc) == yes ]]
    read -r error _ < <(capsule 0 1 --no-subgrid)
    between 0.04 0.08 "$error"
    [[ $(parameter subgrid capsule.nc) == no ]]
}

# The formula's p r - 6 q^2 has a slow root, at which a free capsule relaxes. Walls and images add
# to that time what does not depend on the interior, so the difference between ratios is tested.
@test "a viscosity ratio sets a capsule's time to relax, in a periodic box, between walls and in a tube" {
    # In ms, where E / (viscosity radius) is 7.5 for each ms.
    formula() {
        local a b
        a=$(calc "5 * (6 + 6.5 * $1) * (1 + $1) - 6 * (1 + 1.5 * $1)^2")
        b=$(calc "120 + 95 * $1")
        calc "2 * $a / (7.5 * ($b - sqrt($b^2 - 192 * $a)))"
    }
    measured() {
        cell-gen sphere "$1" --at 6,6,6 --radius 2 --stretch 1.03,0.97087,1 --law rubber --shear-modulus 0.015dyn/cm \
            --bending-modulus 0 --membrane-viscosity 0 --viscosity-ratio "$2" | ibstep -q --for 1ms --dt 5us --every 0.25ms |
            of_cell cells taylor --from 0.75ms | xargs | awk '{ print 0.25 / log($1 / $2) }'
    }
    box --density 0.05g/cm3 --periodic -o periodic.nc
    box --density 0.05g/cm3 -o walled.nc
    cell-gen vessel walled.nc --diameter 10 -o tube.nc
    for scene in periodic.nc walled.nc tube.nc; do
        plain=$(measured $scene 1)
        for ratio in 0.2 5; do
            near "$(calc "$(formula $ratio) - $(formula 1)")" 0.04 "$(calc "$(measured $scene $ratio) - $plain")"
        done
    done
}

@test "a thin interior hastens a large recovery as much in a periodic box as between walls" {
    share_left() {
        for ratio in 0.2 1; do
            box "$@" | cell-gen sphere --at 6,6,6 --stretch 1.2,0.8333,1 --viscosity-ratio $ratio | ibstep -q --for 2ms | of_cell cells taylor
        done | xargs | awk '{ print $1 / $2 }'
    }
    walled=$(share_left)
    between 0.78 0.86 "$walled"
    share_left --periodic | near "$walled" 0.05
}

# The last step is twelve times the longest automatic one. There the centre wanders by 3 nm with real-v1, and by 8 nm with
# the thinner membrane of real.
@test "a real cell at rest only loses energy, and stays put, at any step" {
    box | real -o start.nc
    for case in '4ms 0.5ms --dt 4us' '4ms 0.5ms --kernel sharp --no-subgrid' '20ms 2ms --dt 10us' '20ms 2ms' '160ms 20ms --dt 20ms'; do
        read -ra words <<<"$case"
        [[ $case != *'--dt 20ms' ]] || box | real --preset real-v1 -o start.nc
        ibstep -q start.nc --for "${words[0]}" --every "${words[@]:1}" -o run.nc
        ib-analyze energy run.nc | column total_erg >energies
        (($(wc -l <energies) > 8))
        sort -gruc energies
        of_cell stress max_tension_un_m run.nc | between 1 7
        between 0 0.03 "$(distance start.nc run.nc)"
        for axis in x y z; do
            of_cell cells ${axis}_um run.nc | between 5.995 6.005
        done
    done
}

@test "the short step of short-lived bonds leaves a real cell's tension as it is" {
    box --top 1.2mm/s --start steady | real -o alone.nc
    cell-gen platelet alone.nc --rigid --at 1.5,1.5,1.5 | cell-gen platelet --rigid --at 1.5,10.5,10 |
        cell-gen injury --everywhere --off-rate 5000/s -o beside.nc
    for name in alone beside; do
        ibstep -q $name.nc --for 4ms --timing -o $name-run.nc 2>$name.log
    done
    between 10 100 "$(calc "$(timing steps beside.log) / $(timing steps alone.log)")"
    of_cell stress max_tension_un_m beside-run.nc | near "$(of_cell stress max_tension_un_m alone-run.nc)" 0.02
}

# bats test_tags=quick
@test "a real cell's stresslet is 0 at rest, and in slow shear is what the walls feel" {
    box | real --rotate z:30deg | ibstep -q --for 40ms --every 8ms | of_cell stress stresslet_xy_pn_um --from 8ms | between -0.03 0.03
    box --top 0.12mm/s --start steady | real --rotate z:30deg | ibstep -q --for 40ms --every 8ms --fields-every 8ms -o run.nc
    for time in 8ms 24ms 40ms; do
        stress=$(ib-analyze flow run.nc --from $time --to $time | column wall_shear_stress_pa)
        of_cell stress stresslet_xy_pn_um run.nc --from $time --to $time | near "$(calc "($stress - 0.01) * 12^3")" 0.02
    done
}

@test "a cell's greatest tension is the same at any step" {
    box --top 1.2mm/s --start steady | cell-gen rbc --at 6,6,6 --rotate z:30deg -o start.nc
    short=$(ibstep -q start.nc --for 20ms --dt 5us | of_cell stress max_tension_un_m)
    between 0.9 1.1 "$short"
    for step in 50us auto; do
        ibstep -q start.nc --for 20ms --dt $step | of_cell stress max_tension_un_m | near "$short" 0.03
    done
}

# At a Boussinesq number of 1e5, it turns as a solid.
@test "a white cell of 0.4 dyn s/cm runs at the flow's step" {
    box --top 1.2mm/s --start steady | cell-gen wbc --at 6,6,6 --membrane-viscosity 0.4dyn.s/cm |
        ibstep -q --for 20ms --timing -o run.nc 2>log
    between 100 200 "$(timing mean_step log)"
    between 1 40 "$(timing membrane_iterations log)"
    [[ $(parameter rollbacks run.nc) == 0 ]]
    of_cell cells taylor run.nc | between 0 2e-4
    of_cell cells x_um run.nc | near 18 0.001
}

@test "a rank needs no viscous cell of its own" {
    box --size 12,12,24 --top 12mm/s --start steady | real | cell-gen platelet --at 6,6,18 -o start.nc
    ibstep -q start.nc --for 0.5ms -o one.nc
    ibstep -q -n 3 start.nc --for 0.5ms -o three.nc
    between 0 1e-4 "$(distance one.nc three.nc)"
}

@test "a small obstacle does not add to the flow of dense blood" {
    python_with math "$ROOT/tests/open_meshes.py" ball >ball.stl
    box --pressure-gradient 200kPa/m | cell-gen endothelium --shape flat | blood-init rbcs -q --hematocrit 0.42 -o clear.nc
    cell-gen obstacle -q clear.nc --stl ball.stl --scale 0.16667 --at 1,1,1 -o obstructed.nc
    # The mean, as single frames scatter by more than the obstacle takes.
    flow_rate() { ibstep -q "$1" --for 4ms --every 0.25ms | ib-analyze rheology --from 1ms | column flow_rate_um3_s; }
    between 0.98 1 "$(calc "$(flow_rate obstructed.nc) / $(flow_rate clear.nc)")"
}

@test "blood has one viscosity at h = 0.5 and 0.4, with or without guards" {
    viscosity() {
        box --spacing "$1" --top 6mm/s --bottom -6mm/s --start steady | blood-init rbcs -q --hematocrit 0.3 |
            ibstep -q --for 8ms --every 0.5ms --fields-every 0.25ms "${@:2}" | ib-analyze rheology --from 2ms | column relative_viscosity
    }
    fine=$(viscosity 0.4)
    between 1.3 2 "$fine"
    viscosity 0.5 | near "$fine" 0.02
    viscosity 0.5 --guards none | near "$fine" 0.02
}

@test "a flexible platelet tumbles alike wherever it lies on the grid" {
    inclination() {
        box --top 12mm/s --start steady | cell-gen platelet --at "6,$1,6" --rotate z:30deg | ibstep -q --for 8ms |
            of_cell cells inclination_deg
    }
    first=$(inclination 6)
    between -45 -15 "$first"
    box | cell-gen platelet --at 6,6,6 | ibstep --for 0 2>&1 >/dev/null | grep 'too coarse for a flexible platelet'
    for place in 6.125 6.25; do
        inclination $place | between "$(calc "$first - 1")" "$(calc "$first + 1")"
    done
}

@test "a real cell that a duct stretches past 4% of its area gets one note, and a gentler flow none" {
    awk 'BEGIN {
        print "solid"
        for (axis = 0; axis < 3; axis++) for (side = 0; side < 2; side++) for (half = 0; half < 2; half++) {
            print "facet normal 0 0 0\nouter loop"
            for (k = 0; k < 3; k++) {
                corner = (2 * half + (side ? k : 2 - k)) % 4
                at[axis] = side; at[(axis + 1) % 3] = corner == 1 || corner == 2; at[(axis + 2) % 3] = corner > 1
                print "vertex", 20 * at[0], 20 * at[1], 20 * at[2]
            }
            print "endloop\nendfacet"
        }
        print "endsolid" }' >cube.stl
    in_duct() {
        cell-gen domain --size 20,22,22 --spacing 0.5 --viscosity "$1" --flow-rate 0.04uL/s | cell-gen vessel -q --stl cube.stl --scale 1 |
            real --at 10,11,11 | ibstep --for 0.3ms -o run.nc
    }
    run -0 in_duct 15cP
    [[ $(grep -c 'cell 0 (rbc) .* more area than without stress; a real membrane would tear at 4%' <<<"$output") == 1 ]]
    of_cell cells area_um2 run.nc | between "$(calc '1.04 * 134.187')" "$(calc '1.2 * 134.187')"
    run -0 in_duct 1cP
    [[ $output != *tear* ]]
    of_cell cells area_um2 run.nc | near 134.187 0.03
}

@test "the note on tearing starts at 4%, and is only for membranes that keep their area" {
    swollen() { box | cell-gen sphere --at 6,6,6 --stretch "$1,$1,$1" "${@:2}" | ibstep --for 0.2ms -o run.nc; }
    run -0 swollen 1.022
    [[ $output == *'has 4.4% more area'* ]]
    run -0 swollen 1.018
    [[ $output != *tear* ]]
    run -0 swollen 1.1 --law rubber
    [[ $output != *tear* ]]
}

# The force fades as the square of what is left of the range, so a gap nears it slowly. A tilted
# site feels a little further, by under 0.01 µm here.
@test "--contact-range sets the gap to a wall and between cells, on any grid, and is recorded" {
    for range in 0.15 0.3; do
        for spacing in 0.5 0.25; do
            box --size 6,6,6 --spacing $spacing | cell-gen sphere -q --radius 1.5 --at "3,$(calc "1.5 + $range / 2"),3" --shear-modulus 0.1dyn/cm |
                ibstep -q --for 4ms --dt 50us --contact-range $range | ib-analyze gaps -q | column wall_gap_um >wall-$spacing
            box --size 6,6,6 --spacing $spacing --periodic |
                cell-gen sphere -q --radius "$(calc "3 - $range / 4")" --at 3,3,3 --data 600 --shear-modulus 0.1dyn/cm |
                ibstep -q --for 4ms --dt 50us --contact-range $range -o run.nc
            ib-analyze gaps -q run.nc | column cell_gap_um >cell-$spacing
            parameter contact_range run.nc | near $range 0
        done
        for gap in wall cell; do
            between "$(calc "0.8 * $range")" "$(calc "$range + 0.01")" <$gap-0.25
            near "$(<$gap-0.25)" 0.03 <$gap-0.5
        done
    done
}

@test "contact lets go at its range, also at long steps" {
    box --size 6,6,6 | cell-gen sphere --radius 1.5 --at 3,1.575,3 --shear-modulus 0.1dyn/cm -o start.nc
    for step in '--dt 100us' '--step-tolerance 0.001'; do
        # shellcheck disable=SC2086 # an option and its value
        ibstep -q start.nc --for 40ms --contact-range 0.15 $step | ib-analyze gaps | column wall_gap_um | near 0.15 0.15
    done
    # The film lets it go ever more slowly, and the automatic step does not carry it too far.
    ibstep -q start.nc --for 200ms --every 50ms --contact-range 0.15 -o run.nc
    ib-analyze gaps run.nc --from 200ms | column wall_gap_um | between 0.14 0.2
}

@test "--contact-range is refused outside its limits, or where it could do nothing" {
    one_cell >cell.nc
    for range in 0 0.009 0.51 -0.1 1mm; do
        refuses 'contact-range' ibstep cell.nc --for 1us --contact-range $range -o out.nc
    done
    refuses 'outside the limits of 0.01 to 0.5 um' ibstep cell.nc --for 1us --contact-range 600nm -o out.nc
    refuses 'contact-range' ibstep cell.nc --for 1us --contact-range 3Pa -o out.nc
    refuses 'which is off' ibstep cell.nc --for 1us --contact-range 0.1 --no-contact -o out.nc
    refuses 'which is off' ibstep cell.nc --for 1us --contact-range 0.1 --guards volume -o out.nc
    refuses 'contact-range' ibstep cell.nc --for 1us --contact-range 0.1 --reference -o out.nc
    ibstep -q cell.nc --for 1us --contact-range 10nm | parameter contact_range - | near 0.01 1e-9
    ibstep -q cell.nc --for 1us | parameter contact_range - | near 0.02 0
}

@test "a guard with nothing to do is taken with a note, changes nothing, and reads 0" {
    one_cell >cell.nc
    run -0 ibstep cell.nc --for 0.5ms --guards volume -o plain.nc
    [[ $output != *'have no effect'* ]]
    for guard in strain aliasing creases kinks; do
        run -0 ibstep cell.nc --for 0.5ms --guards "$guard, volume" -o idle.nc
        [[ $output == *$guard*'have no effect'* && $(distance plain.nc idle.nc) == 0 ]]
        of_cell guards $guard idle.nc | between 0 0
    done
}
