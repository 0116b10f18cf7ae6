#!/usr/bin/env bats
# Rigid and fixed cells, the sharp kernel, and the reports on stresses, against exact solutions.
load helpers

# sheared SIDE SPACING [OPTION...]: a cube at 1000/s, at rest in its middle.
sheared() {
    cell-gen domain --size "$1,$1,$1" --spacing "$2" --top "$(($1 / 2))mm/s" --bottom "-$(($1 / 2))mm/s" --start steady "${@:3}"
}

step_of() { ibstep -q --for 1ms --timing "$@" 2>&1 >/dev/null | awk '$2 == "mean_step" { print $3 }'; }

@test "rigid spheroids turn in Jeffery's period, and keep their shape" {
    for case in 0.5:1:1,0.5,1:2 0.5:20:1,0.5,0.5:2 0.2:1:0.6,0.2,0.6:3; do
        IFS=: read -r spacing viscosity stretch ratio <<<"$case"
        period=$(calc "2 * pi * ($ratio + 1 / $ratio)")
        side=$([[ $ratio == 3 ]] && echo 10 || echo 16)
        sheared "$side" "$spacing" --viscosity "${viscosity}cP" |
            cell-gen sphere --at "$((side / 2)),$((side / 2)),$((side / 2))" --radius 2.5 --stretch "$stretch" --rigid |
            ibstep -q --for "$(calc "0.55 * $period")ms" --every 0.25ms -o run.nc
        ib-analyze motion run.nc >motion.tsv
        [[ $(column motion <motion.tsv) == tumbling ]]
        column frequency_1_s <motion.tsv | near "$(calc "1000 / $period")" 0.03
        ib-analyze cells -q run.nc | column area_um2 >areas
        first=$(head -n 1 areas)
        near "$first" 1e-5 <areas
    done
}

@test "fixed spheres in a cubic array have Zick and Homsy's drag, and stay put" {
    for case in 0.027:2.008:1 0.064:2.810:30 0.125:4.292:1; do
        IFS=: read -r share drag viscosity <<<"$case"
        radius=$(calc "12 * (3 * $share / (4 * pi))^(1 / 3)")
        cell-gen domain --size 12,12,12 --spacing 0.5 --periodic --pressure-gradient 10kPa/m --viscosity "${viscosity}cP" |
            cell-gen sphere --at 11.1,0.8,6 --radius "$radius" --fixed -o start.nc
        ibstep -q -n 2 start.nc --for 3ms -o run.nc
        force=$(ib-analyze stress -q run.nc | column force_x_pn)
        near 17.28 0.002 "$force"
        speed=$(calc "$(ib-analyze flow run.nc | column flow_rate_um3_s) / 144")
        near "$drag" 0.01 "$(calc "$force / (6 * pi * $viscosity * 1e-3 * $radius * $speed)")"
        between 0 0 "$(distance start.nc run.nc)"
    done
}

# bats test_tags=quick
@test "a rigid sphere has Einstein's viscosity and stresslet, and no net force" {
    for case in 2:1 1.5:20; do
        IFS=: read -r radius viscosity <<<"$case"
        sheared 16 0.5 --viscosity "${viscosity}cP" | cell-gen sphere --at 8,8,8 --radius "$radius" --rigid | ibstep -q --for 1ms -o run.nc
        volume=$(calc "4 * pi * $radius^3 / 3")
        near 2.5 0.03 "$(calc "($(ib-analyze rheology run.nc | column relative_viscosity) - 1) * 16^3 / $volume")"
        ib-analyze stress -q run.nc >stress.tsv
        column stresslet_xy_pn_um <stress.tsv | near "$(calc "2.5 * $viscosity * $volume")" 0.03
        column force_x_pn <stress.tsv | between -1e-4 1e-4
    done
}

@test "a stiff membrane has the stresslet of the rigid sphere, and a blown-up one its tension" {
    sheared 16 0.4 | cell-gen sphere --at 8,8,8 --radius 2 --law rubber --shear-modulus 0.25dyn/cm --bending-modulus 0 |
        ibstep -q --for 0.6ms --kernel sharp | ib-analyze stress -q | column stresslet_xy_pn_um | near "$(calc '2.5 * 4 * pi * 8 / 3')" 0.03
    cell-gen domain --size 8,8,8 --spacing 0.5 | cell-gen sphere --at 4,4,4 --radius 2 --stretch 1.05,1.05,1.05 --law rubber |
        ib-analyze stress -q >stress.tsv
    for name in max_tension_un_m mean_tension_un_m; do
        column $name <stress.tsv | near "$(calc '2.5 * (1 - 1.05^-6)')" 0.002
    done
    column max_stretch <stress.tsv | near 1.05 1e-3
    column max_area_change <stress.tsv | near 0.1025 0.002
}

# Alone, the sphere would move at 0.667 mm/s. On fine grids the rigid one has 0.662 here, and the soft one 0.69.
@test "the fluid's force on a cell balances its body force, rigid or not" {
    for motion in --rigid --quiet; do
        cell-gen domain --size 10,10,10 --spacing 0.5 | cell-gen sphere --at 5,5,5 --radius 2 --body-force 0,0,0.5Pa $motion |
            ibstep -q --for 0.2ms -o run.nc
        ib-analyze stress -q run.nc | column force_z_pn | near "$(calc '-0.5 * 16 * pi')" 0.01
        ib-analyze cells -q run.nc | column w_mm_s | between 0.65 0.7
    done
}

@test "a sphere held against a wall feels Goldman's force" {
    cell-gen domain --size 20,12,20 --spacing 0.25 --top 12mm/s --start steady | cell-gen sphere --at 10,1.51,10 --radius 1.5 --fixed |
        ibstep -q -n 2 --for 0.3ms | ib-analyze stress -q | column force_x_pn | near "$(calc '1.7005 * 6 * pi * 1.5 * 1.51')" 0.03
}

@test "rigid and fixed cells do not shorten the step" {
    sheared 16 0.5 | cell-gen rbc --at 8,8,8 -o cell.nc
    cell-gen platelet cell.nc --at 2,2,2 --rigid | cell-gen sphere --at 14,13,14 --radius 1.5 --fixed -o more.nc
    # The first steps follow the sudden start.
    near "$(ibstep -q cell.nc --for 0.5ms | step_of)" 0 "$(ibstep -q more.nc --for 0.5ms | step_of)"
    sheared 8 0.125 >box.nc
    near "$(step_of box.nc --for 0.1ms)" 0 "$(cell-gen platelet box.nc --at 4,4,4 --rigid | step_of --for 0.1ms)"
}

@test "runs with rigid cells and the sharp kernel split bit for bit, and agree across ranks" {
    cell-gen domain --size 12,8,12 --spacing 0.5 --top 8mm/s --start steady | cell-gen endothelium --shape bumpy | cell-gen rbc --at 6,5.5,6 |
        cell-gen platelet --at 11.5,3,0.2 --rigid --rotate z:20deg | cell-gen sphere --at 3,3.2,11 --radius 1 --fixed -o start.nc
    for kernel in bspline sharp; do
        options=(-q --kernel "$kernel" --dt 5us)
        ibstep start.nc "${options[@]}" --for 130us | ibstep "${options[@]}" --until 300us -o parts.nc
        ibstep start.nc "${options[@]}" --for 300us -o whole.nc
        diff <(values parts.nc position,u,p,wall_traction) <(values whole.nc position,u,p,wall_traction) >/dev/null
        timeout -k 5 120 ibstep -n 3 start.nc "${options[@]}" --for 300us -o three.nc
        between 0 1e-4 "$(distance whole.nc three.nc)"
    done
}

@test "rigid cells are packed without bending, and flow in a tube without touching" {
    cell-gen domain --size 14,11,11 --spacing 0.5 --pressure-gradient 400kPa/m | cell-gen vessel --diameter 10 |
        blood-init rbcs -q --hematocrit 0.26 --rigid | ibstep -q --for 10ms --every 1ms -o run.nc
    ib-analyze cells -q run.nc | column area_um2 | near 134.1 0.005
    ib-analyze gaps run.nc >gaps.tsv
    # Contact starts at 0.02 µm.
    column cell_gap_um <gaps.tsv | between 0.01 5
    column wall_gap_um <gaps.tsv | between 0.01 5
    ib-analyze flow run.nc --from 1ms | column flow_rate_um3_s | between "$(calc '0.25 * 400 * pi * 5^4 / 8')" "$(calc '400 * pi * 5^4 / 8')"
}

@test "what a rigid cell cannot do is refused or noted" {
    sheared 8 0.25 >box.nc
    refuses 'cannot stretch a rigid cell' cell-gen sphere box.nc --at 4,4,4 --rigid --pull 10pN -o out.nc
    refuses '--body-force' cell-gen sphere box.nc --at 4,4,4 --fixed --body-force 1,0,0Pa -o out.nc
    cell-gen sphere box.nc --at 4,4,4 --rigid --data 72 -o sparse.nc
    refuses 'rigid cell 0 would leak' ibstep sparse.nc --for 1ms -o out.nc
    cell-gen sphere box.nc --at 4,4,4 --rigid --shear-modulus 1dyn/cm 2>&1 >/dev/null | grep 'changes nothing'
}

# Its orbit is symmetric about zero tilt, and closed.
# The pipeline `regimes` has the same motion over the box's own wall.
@test "a rigid platelet 0.3 µm above an endothelium wobbles, and comes back to its height" {
    cell-gen domain --size 6.4,5.8,6.4 --spacing 0.2 --top 4.8mm/s --start steady | cell-gen endothelium --shape flat |
        cell-gen platelet --at 3,1.8,3 --rigid | ibstep -q --for 140ms --every 0.5ms -o run.nc
    [[ $(ib-analyze events run.nc | column event | grep -v wall-contact) == wobbling ]]
    ib-analyze cells -q run.nc --from 50ms >cells.tsv
    column y_um <cells.tsv | least | between 1.79 1.81
    near "$(column inclination_deg <cells.tsv | most)" 0.03 "$(calc "-($(column inclination_deg <cells.tsv | least))")"
}

# Goldman, Cox and Brenner give 0.76692 at this height. The plain kernel is 9% too slow.
@test "the sharp kernel moves a sphere 0.19 µm from a wall at the right speed, the box's wall or an immersed one" {
    for floor in 0 1; do
        cell-gen domain --size "12,$((10 + floor)),12" --spacing 0.2 --top 10mm/s --start steady -o box.nc
        ((floor == 0)) || { cell-gen endothelium box.nc --shape flat -o wall.nc && mv wall.nc box.nc; }
        for material in --rigid '--law rubber --shear-modulus 0.25dyn/cm --bending-modulus 0'; do
            # shellcheck disable=SC2086 # options and their values
            cell-gen sphere box.nc --at "6,$((1 + floor)).6914,6" --radius 1.5 $material | ibstep -q --for 0.3ms --kernel sharp |
                ib-analyze cells -q | column u_mm_s | near "$(calc '0.76692 * 1.6914')" 0.03
        done
    done
}

@test "the sharp kernel leaves a capsule under half of the error, and the sub-grid terms under a sixth" {
    error_with() {
        sheared 36 0.45 | cell-gen sphere --at 18,18,18 --radius 3 --law rubber --shear-modulus 0.25dyn/cm --bending-modulus 0 --membrane-viscosity 0 |
            ibstep -q --for 0.6ms "$@" | ib-analyze cells -q | column taylor | awk '{ print $1 / 0.025 - 1 }'
    }
    plain=$(error_with --no-subgrid)
    between 0 "$(calc "$plain / 2")" "$(error_with --no-subgrid --kernel sharp)"
    between 0 "$(calc "$plain / 6")" "$(error_with --kernel bspline)"
}

# bats test_tags=quick
@test "the probe reads Poiseuille's and Couette's flow anywhere, at each stored field" {
    cell-gen domain --size 6,4,2 --spacing 0.25 --top 3mm/s --flow-angle 90deg --viscosity 2cP --pressure-gradient 1MPa/m |
        ibstep --for 1ms --fields-every 0.25ms -o run.nc
    ib-analyze probe run.nc --at 1.03,0.93,1.99 --from 0.5ms >probe.tsv
    [[ $(head -n 1 probe.tsv | xargs) == 'time_us u_mm_s v_mm_s w_mm_s pressure_pa shear_rate_1_s' ]]
    [[ $(column time_us <probe.tsv | xargs) == '500 750 1000' ]]
    column u_mm_s <probe.tsv | near "$(calc '0.93 * (4 - 0.93) / 4')" 1e-6
    column w_mm_s <probe.tsv | near "$(calc '0.75 * 0.93')" 1e-6
    column pressure_pa <probe.tsv | near 1.97 1e-6
    column shear_rate_1_s <probe.tsv | near "$(calc '1000 * sqrt(0.535^2 + 0.75^2)')" 1e-6
    refuses 'outside the box' ib-analyze probe run.nc --at 1,5,1
}

# A sphere in a strain E makes the pressure -5 mu a^3 x.E.x / r^5.
@test "the probe reads the pressure around a sphere" {
    sheared 24 0.4 | cell-gen sphere --at 12,12,12 --radius 2 --rigid | ibstep -q --for 0.5ms -o run.nc
    ib-analyze probe run.nc --at 14.5,14.5,12 | column pressure_pa | near "$(calc '-5 * 8 * 2.5^2 / (2 * 2.5^2)^2.5')" 0.05
}
