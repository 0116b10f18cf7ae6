#!/usr/bin/env bats
# Rigid walls: steady at any viscosity, and right against exact solutions.
load helpers

vessels() { python3 "$ROOT/tests/vessels.py" "$@"; }

# vessel BOX VISCOSITY SHAPE...: at 0.1 Pa/µm and a spacing of 0.5 µm.
vessel() {
    vessels stl "${@:3}" >vessel.stl
    cell-gen domain --size "$1" --spacing "${SPACING:-0.5}" --pressure-gradient 100kPa/m --viscosity "$2cP" |
        cell-gen vessel --stl vessel.stl --scale 1
}

# steady SCENE FROM: the flow rate and the wall's stress stay within 0.5% of their last values.
steady() {
    ib-analyze flow "$1" --from "$2" >flow.tsv
    for name in flow_rate_um3_s wall_shear_stress_pa; do
        column $name <flow.tsv | near "$(column $name <flow.tsv | tail -n 1)" 0.005
    done
}

# as_lubrication SCENE VISCOSITY SHAPE...: the flow within 3%, and the stress within 5%.
as_lubrication() {
    local flow stress
    read -r flow stress < <(vessels theory "${@:3}")
    ib-analyze flow "$1" | tail -n 1 | cut -f 3 | near "$(calc "100 * $flow / $2")" 0.03
    ib-analyze flow "$1" | tail -n 1 | cut -f 4 | near "$(calc "0.1 * $stress")" 0.05
}

@test "a tube of 6 µm has Poiseuille's flow from its tenth step, at any viscosity and place on the grid" {
    for case in 8:0.3:12.5 8:1:25 8.5:5:100 8:30:500 9.5:1000:500; do
        IFS=: read -r side viscosity step <<<"$case"
        cell-gen domain --size "4,$side,8" --spacing 0.5 --pressure-gradient 100kPa/m --viscosity "${viscosity}cP" |
            cell-gen vessel --diameter 6 | ibstep --for "$(calc "100 * $step")us" --every "${step}us" -o run.nc
        steady run.nc "$(calc "10 * $step")us"
        column flow_rate_um3_s <flow.tsv | near "$(calc "100 * pi * 3^4 / 8 / $viscosity")" 0.02
        column wall_shear_stress_pa <flow.tsv | near 0.15 0.01
    done
}

@test "a stenosis stays steady for a second, and nothing in its wall grows" {
    vessel 12,10,10 10 cosine 12 4 3 | ibstep -q --for 10ms -o early.nc
    ibstep -q early.nc --until 1s --every 50ms -o run.nc
    steady run.nc 0
    ib-analyze gaps run.nc | column wall_displacement_um | between 0 1e-3
    python_with netCDF4 -c '
import netCDF4
early, late = netCDF4.Dataset("early.nc"), netCDF4.Dataset("run.nc")
for name in "resume_wall_load", "resume_wall_guess", "wall_traction", "p":
    print(abs(late[name][...]).max() / abs(early[name][...]).max())' | near 1 0.05
}

@test "gentle stenoses and bulges follow lubrication theory" {
    for case in '1 48 4 3' '30 48 3 4.5'; do
        read -r viscosity length end middle <<<"$case"
        vessel 48,11,11 "$viscosity" cosine "$length" "$end" "$middle" | ibstep --for "$((2 * viscosity))ms" --every "$((viscosity * 250))us" -o run.nc
        steady run.nc 1us
        as_lubrication run.nc "$viscosity" cosine "$length" "$end" "$middle"
    done
}

# Its pressure is up to 100 times its shear stress.
@test "a long stenosis does not leak, even as it pulsates about a cell" {
    shape=(cosine 200 3.4 2)
    vessel 200,8,8 30 "${shape[@]}" | ibstep -n 2 --for 8ms --every 1ms -o run.nc
    steady run.nc 5ms
    as_lubrication run.nc 30 "${shape[@]}"
    cell-gen domain --size 200,8,8 --spacing 0.5 --pressure-gradient 100kPa/m --pulse-period 4ms --pulse-amplitude 1 |
        cell-gen vessel --stl vessel.stl --scale 1 | cell-gen sphere --at 5,4,4 --radius 1 | ibstep -q -n 2 --for 2ms --every 0.5ms |
        ib-analyze flow --from 0.5ms | awk -v flow="$(ib-analyze flow run.nc | tail -n 1 | cut -f 3)" \
        'NR > 1 { print $3 / (30 * flow) - $2 / 1e5 }' | between -0.02 0.02
}

@test "a tube carries the same flow in a wide box" {
    for side in 8 30; do
        cell-gen domain --size "4,$side,$side" --spacing 0.5 --pressure-gradient 100kPa/m --viscosity 30cP | cell-gen vessel --diameter 5 |
            ibstep --for 5ms | ib-analyze flow | column flow_rate_um3_s | near "$(calc '100 * pi * 2.5^4 / 8 / 30')" 0.01
    done
}

@test "the paper's projection, whose walls lag, is steady in a stenosis too" {
    vessel 48,10,10 10 cosine 48 4 3 | ibstep --reference --for 40us --every 5us -o run.nc
    steady run.nc 10us
    as_lubrication run.nc 10 cosine 48 4 3
}

@test "random smooth vessels follow lubrication theory, on any number of ranks" {
    for seed in 1 2 3 4; do
        vessel 36,11,11 3 chance 36 3 $seed | ibstep -n $((1 + seed % 2)) --for 8ms --every 1ms -o run.nc
        steady run.nc 1ms
        as_lubrication run.nc 3 chance 36 3 $seed
    done
}

@test "a vessel that turns right back carries the flow of its length, and its stress follows it" {
    vessel 40,23,7 30 bends 2.5 4 | ibstep --for 20ms --every 5ms -o run.nc
    steady run.nc 5ms
    as_lubrication run.nc 30 bends 2.5 4
    # Between the two bends, the blood flows against x.
    ib-analyze wall run.nc --from 5ms | column shear_x_pa 'c["x_um"] > 9 && c["x_um"] < 11 && (c["y_um"] - 11.5)^2 < 7' | between -0.08 -0.03
}

# Sampson's pressure at an orifice, 3 mu Q / R^3, bounds what the two edges add.
@test "sharp edges hold, and cost less than an orifice" {
    vessel 24,12,12 1 step 24 5 3 | ibstep --for 20ms --every 1ms -o coarse.nc
    SPACING=0.25 vessel 24,12,12 30 step 24 5 3 | ibstep -n 2 --for 2ms -o fine.nc
    steady coarse.nc 1ms
    read -r flow _ < <(vessels theory step 24 5 3)
    column flow_rate_um3_s <flow.tsv | between "$(calc "100 / (1 / $flow + 3 / 27 / 24)")" "$(calc "100 * $flow")"
    column flow_rate_um3_s <flow.tsv | near "$(calc "30 * $(ib-analyze flow fine.nc | column flow_rate_um3_s)")" 0.02
    column wall_shear_stress_pa <flow.tsv | near "$(ib-analyze flow fine.nc | column wall_shear_stress_pa)" 0.05
}

# Womersley's number is 1.3, 2.5 and 5.0. The errors are over the swing's own amplitude.
@test "pulsating flow is Womersley's" {
    for period in 64 16 4; do
        cell-gen domain --size 2,10,10 --spacing 0.25 --pressure-gradient 100kPa/m --pulse-period ${period}us --pulse-amplitude 1 |
            cell-gen vessel --diameter 8 | ibstep --for 32us | ibstep --for ${period}us --every "$(calc "$period / 20")us" | ib-analyze flow >flow.tsv
        column time_us <flow.tsv | vessels womersley 4 $period >exact
        mean=$(column flow_rate_um3_s <flow.tsv | tail -n 20 | mean)
        near "$(calc "100 * pi * 4^4 / 8")" 0.01 "$mean"
        column flow_rate_um3_s <flow.tsv | paste - exact | awk -v mean="$mean" -v swing="$(most <exact)" '{ print ($1 / mean - 1 - $2) / swing }' |
            between -0.03 0.03
    done
}

@test "the map of a stenosis has the stress and the pressure of lubrication theory" {
    vessel 48,10,10 1 cosine 48 4 3 | ibstep --for 1ms -o run.nc
    ib-analyze wall run.nc >wall.tsv
    [[ $(head -n 1 wall.tsv | cut -f 1-5 | xargs) == 'x_um y_um z_um shear_stress_pa pressure_pa' ]]
    read -r flow _ < <(vessels theory cosine 48 4 3)
    awk -v flow="$flow" 'NR > 1 { print $4 / (0.4 * flow / atan2(0, -1) / (($2 - 5)^2 + ($3 - 5)^2)^1.5) }' wall.tsv >ratios
    mean <ratios | near 1 0.02
    between 0.8 1.2 <ratios
    # The pressure falls from the middle by the integral of 8 mu Q / (pi R^4).
    for x in 6 12 18 30 36 42; do
        exact=$(awk -v flow="$flow" -v to=$x 'BEGIN { pi = atan2(0, -1); d = (to - 24) / 100
            for (i = 0.5; i < 100; i++) p -= 0.8 * flow / pi / (3.5 + cos(pi * (24 + i * d) / 24) / 2)^4 * d; print p }')
        column pressure_pa "(c[\"x_um\"] - $x)^2 < 0.25" <wall.tsv | mean | near "$exact" 0.03
    done
}

# bats test_tags=quick
@test "a flat endothelium lies where it is put, whatever the kernel, and bears Couette's stress" {
    for case in 0.2:bspline 0.4:sharp 0.3:roma 0.6:cosine; do
        cell-gen domain --size 4.8,6,4.8 --spacing "${case%:*}" --top 5mm/s --viscosity 2cP | cell-gen endothelium --shape flat |
            ibstep --for 0.3ms --kernel "${case#*:}" -o run.nc
        ib-analyze flow run.nc | column wall_shear_stress_pa | near 2 0.015
        ib-analyze rheology run.nc | column relative_viscosity | near 1 0.005
        ib-analyze profile run.nc | awk 'NR > 1 && $1 > 2.5 { print $2 - ($1 - 1) }' | between -0.015 0.015
    done
    ib-analyze wall run.nc | column shear_stress_pa | mean | near 2 0.02
}

@test "a cell in a thick medium gives the same viscosity at the automatic step and at a short one" {
    cell-gen domain --size 12,11,11 --spacing 0.5 --pressure-gradient 1MPa/m --viscosity 30cP | cell-gen vessel --diameter 9 |
        cell-gen rbc --at 6,5.5,5.5 --radius 3.5 --rotate z:90deg -o start.nc
    viscosity() { ibstep -q start.nc --for 20ms --every 2ms "$@" | ib-analyze rheology --from 10ms | column relative_viscosity; }
    near "$(viscosity --dt 10us)" 0.01 "$(viscosity)"
}

@test "a tube holds where a cell stirs it far faster than the pressure drives it" {
    cell-gen domain --size 12,11,11 --spacing 0.5 --pressure-gradient 0.1Pa/m | cell-gen vessel --diameter 10 |
        cell-gen rbc --at 6,5.5,5.5 --stretch 1.2,1,0.85 | ibstep -q --for 1ms -o run.nc
    [[ $(parameter rollbacks run.nc) == 0 ]]
}

@test "a wall that cannot hold ends the run with a message" {
    cell-gen domain --size 8,6,8 --spacing 0.5 --top 6mm/s -o box.nc
    cell-gen endothelium box.nc --shape flat --points 30 -o sparse.nc
    refuses 'the wall would leak' ibstep sparse.nc --for 1ms -o out.nc
    vessel 12,10,10 1 cosine 12 4 3 >whole.nc
    ncap2 -s 'wall_area(0:300)=1e-6' whole.nc holed.nc
    refuses 'leave a hole' ibstep holed.nc --for 1ms -o out.nc
    # Single precision cannot resolve the flow through a wall whose pressure is 1000 times its shear stress.
    vessel 2000,4,4 30 cosine 2000 1.5 1 >long.nc
    run -3 ibstep long.nc --for 0.5ms --dt 0.5ms -o out.nc
    [[ $output == *'the wall fails to meet the no-slip condition'* ]]
}
