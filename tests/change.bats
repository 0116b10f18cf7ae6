#!/usr/bin/env bats
# Changing a scene that is under way, labels, tiling, and driving that changes with time.
load helpers

# stokes SCENE TIME_US VISCOSITY_CP: the largest error of u, over the top wall's 1 mm/s, in a gap H of
# 20 µm and with a period of 400 µs. u = Re(e^(iwt) sinh(k y) / sinh(k H)), with k = (1 + i) sqrt(w / 2 nu).
stokes() {
    ib-analyze profile "$1" --from "$2us" --to "$2us" | awk -v t="$2" -v nu="$3" '
        function re(a) { return (exp(a) - exp(-a)) / 2 * cos(a) }
        function im(a) { return (exp(a) + exp(-a)) / 2 * sin(a) }
        BEGIN { w = 2 * atan2(0, -1) / 400; k = sqrt(w / 2 / nu); c = re(20 * k); d = im(20 * k) }
        NR > 1 { a = re(k * $1); b = im(k * $1)
                 e = $2 - ((a * c + b * d) * cos(w * t) - (b * c - a * d) * sin(w * t)) / (c * c + d * d)
                 if (e * e > most) most = e * e }
        END { print sqrt(most) }'
}

@test "an oscillating wall gives Stokes's layer, in either scheme and at any viscosity" {
    for case in 1:euler:0.008 0.3:euler:0.008 10:euler:0.008 1:rk2:0.001; do
        IFS=: read -r viscosity scheme bound <<<"$case"
        cell-gen domain --size 2,20,2 --spacing 0.25 --top 1mm/s --wall-period 400us --viscosity "${viscosity}cP" |
            ibstep --for 2ms --every 50us --scheme "$scheme" -o run.nc
        for time in 1650 1800 1900 2000; do
            between 0 "$bound" "$(stokes run.nc $time "$viscosity")"
        done
    done
}

@test "reports use an oscillating wall's present speed" {
    # The period is so long that the flow is Couette's at each moment.
    cell-gen domain --size 2,4,2 --spacing 0.5 --bottom -4mm/s --wall-period 100ms | ibstep --for 50ms --every 12.5ms -o run.nc
    ib-analyze flow run.nc | column wall_shear_stress_pa 'c["time_us"] == 12500' | near 0.7071 0.005
    ib-analyze flow run.nc | column wall_shear_stress_pa 'c["time_us"] == 50000' | near -1 0.005
    ib-analyze profile run.nc --from 50ms | column shear_rate_1_s | near -1000 0.005
    [[ $(ib-analyze rheology run.nc | column relative_viscosity) == nan ]]
}

# bats test_tags=quick
@test "a held flow rate finds Poiseuille's gradient, between walls and in a tube" {
    cell-gen domain --size 8,8,8 --spacing 0.25 --flow-rate 6nL/min | ibstep --for 1ms --every 0.5ms | ib-analyze flow --from 0.5ms >flow.tsv
    column flow_rate_um3_s <flow.tsv | near 1e5 1e-4
    column pressure_gradient_pa_m <flow.tsv | near 292969 0.002
    cell-gen domain --size 4,8,8 --spacing 0.5 --flow-rate 106um3/s --viscosity 30cP | cell-gen vessel --diameter 6 |
        ibstep --for 10ms --every 2ms -o tube.nc
    ib-analyze flow tube.nc --from 2ms | column flow_rate_um3_s | near 106 0.002
    ib-analyze flow tube.nc --from 2ms | column pressure_gradient_pa_m | near 1e5 0.02
    ib-analyze rheology tube.nc | column relative_viscosity | near 1 0.02
    ib-analyze probe tube.nc --at 1,4,4 | column pressure_pa | near 0.1 0.03
}

@test "a held flow rate pulsates, and passes a fixed sphere that resists fifty times the estimate" {
    cell-gen domain --size 8,8,8 --spacing 0.5 --periodic --flow-rate 1e4um3/s --viscosity 30cP --pulse-period 10ms |
        cell-gen sphere --at 4,4,4 --radius 3.6 --fixed | ibstep -q --for 3ms --every 50us | ib-analyze flow --from 1us |
        awk 'NR > 1 { print $3 / (1 + 0.5 * sin(2 * atan2(0, -1) * $1 / 10000)) }' | near 1e4 0.002
}

@test "a held flow rate finds the resistance that a given pressure does, in blood on a coarse grid" {
    cell-gen domain --size 16,12,12 --spacing 0.8 --flow-rate 1e5um3/s | cell-gen vessel -q --diameter 10 |
        blood-init rbcs -q --hematocrit 0.25 --viscosity-ratio 5 -o held.nc
    ibstep -q held.nc --for 10ms --every 1ms -o run.nc
    ib-analyze flow run.nc --from 1ms | column flow_rate_um3_s | near 1e5 1e-4
    gradient=$(ib-analyze flow run.nc --from 1ms | column pressure_gradient_pa_m | mean)
    cell-gen set held.nc --pressure-gradient "${gradient}Pa/m" | ibstep -q --for 10ms --every 1ms |
        ib-analyze flow --from 1ms | column flow_rate_um3_s | mean | near 1e5 0.01
}

@test "blood takes up a held flow rate, and goes on from a split run to the same bytes" {
    cell-gen domain --size 16,12,12 --spacing 0.5 --pressure-gradient 1MPa/m | cell-gen vessel --diameter 10 |
        blood-init rbcs -q --hematocrit 0.3 --viscosity-ratio 5 | ibstep -q --for 0.5ms | cell-gen set --flow-rate 1e5um3/s -o held.nc
    ibstep -q -n 2 held.nc --for 1ms --every 0.1ms -o whole.nc
    ib-analyze flow whole.nc --from 0.6ms | column flow_rate_um3_s | near 1e5 1e-4
    ibstep -q -n 2 held.nc --for 0.35ms | ibstep -q -n 2 --for 0.65ms -o split.nc
    [[ $(distance whole.nc split.nc) == 0 ]]
}

# bats test_tags=quick
@test "set with the values that a scene has changes no result, and stopping the shear lets a cell relax" {
    one_cell --label a | cell-gen set --wall-period 50ms | ibstep -q --for 1.03ms -o first.nc
    ibstep -q first.nc --for 1ms -o expected.nc
    cell-gen set first.nc --top 8mm/s --label a --shear-modulus 2.5e-3dyn/cm | ibstep -q --for 1ms -o same.nc
    [[ $(distance same.nc expected.nc) == 0 ]]
    cell-gen set first.nc --top 0 -o stopped.nc
    diff <(report probe --at 1,6,1 stopped.nc) <(report probe --at 1,6,1 first.nc)
    ibstep -q stopped.nc --for 2ms --every 0.5ms -o second.nc
    ib-analyze energy first.nc second.nc | column total_erg | sort -c -g -r
    ib-analyze flow first.nc second.nc | column wall_shear_stress_pa | sed -n '1p' | between 1 2
    ib-analyze flow first.nc second.nc --from 1.1ms | column wall_shear_stress_pa | between -0.05 0.05
}

@test "tweezers can be put on a cell that has turned, and released" {
    cell-gen domain --size 16,10,10 --spacing 0.5 --periodic -o box.nc
    turned=(--at '8,5,5' --rotate y:50deg --rotate x:0.4rad)
    cell-gen rbc box.nc "${turned[@]}" --pull 50pN | ibstep -q --for 1ms -o made.nc
    cell-gen rbc box.nc "${turned[@]}" | cell-gen set --pull 50pN | ibstep -q --for 1ms -o pulled.nc
    between 0 0.02 "$(distance made.nc pulled.nc)"
    cell-gen set pulled.nc --pull 0 | ibstep -q --for 3ms --every 0.5ms -o released.nc
    ib-analyze cells pulled.nc released.nc | column extent_x_um >lengths
    sort -c -g -r lengths
    between 0.5 5 "$(calc "$(most <lengths) - $(least <lengths)")"
}

@test "set changes the chosen cells alone" {
    blood | cell-gen set --cell 1,3-4 --new-label 'stiff & "old" µ' | cell-gen set --label 'stiff & "old" µ' --shear-modulus 20uN/m |
        cell-gen set --kind platelet --rigid | cell-gen set --cell 0 --data 500 | ibstep -q --for 0.1ms -o run.nc
    [[ $(ib-analyze cells run.nc | column cell 'c["label"] == "stiff & \"old\" µ"' | xargs) == '1 3 4' ]]
    [[ $(ib-analyze cells run.nc | column label 'c["cell"] == 2') == - ]]
    ib-analyze cells run.nc | column volume_um3 'c["kind"] == "rbc"' | near 94.4 0.002
    ib-analyze info run.nc >info.tsv
    [[ $(column value 'c["name"] ~ /[0-4]_shear_modulus/' <info.tsv | xargs) == '0.0025 0.02 0.0025 0.02 0.02' ]]
    [[ $(column value 'c["name"] ~ /_(7|8)_motion|_0_(data|sample)_sites/' <info.tsv | xargs) == '500 2000 flexible rigid' ]]
    cell-gen set run.nc --cell 9 --flexible | cell-gen remove --label 'stiff & "old" µ' | ibstep -q --for 0.1ms -o fewer.nc
    [[ $(parameter cells fewer.nc) == 7 && $(parameter cell_6_shear_modulus fewer.nc) == 0.1 ]]
    ib-render run.nc --color label --width 200 -o labels.png
    ib-render run.nc --width 200 | { ! cmp -s - labels.png; }
    python_with xarray -c '
import xarray
assert xarray.open_dataset("run.nc").label.values[1] == "stiff & \"old\" µ"'
}

# bats test_tags=quick
@test "set refuses what cannot be, and what would do nothing" {
    blood >blood.nc
    cell-gen domain --size 4,8,8 --spacing 0.5 | cell-gen vessel --diameter 6 -o tube.nc
    while IFS='|' read -r words options; do
        # shellcheck disable=SC2086
        refuses "$words" cell-gen set $options -o out.nc
    done <<'CASES'
names no cell|blood.nc --cell 10 --rigid
such as 0,3,5-7|blood.nc --cell 1,,2 --rigid
no such cell|blood.nc --label none --rigid
only choose cells|blood.nc --label new
not for platelets|blood.nc --preset fitted
start with a letter|blood.nc --new-label =1+1
cannot stretch a rigid|blood.nc --rigid --pull 1pN
--bottom cannot move|blood.nc --bottom 1mm/s
--size|blood.nc --size 8,8,8
cannot drive a vessel|tube.nc --top 1mm/s
--wall-period needs|tube.nc --wall-period 1ms
no cell to change|tube.nc --shear-modulus 1uN/m
--flow-rate|tube.nc --flow-rate 1nL/min --pressure-gradient 1Pa/m
CASES
}

@test "a tiled scene moves as its tile does" {
    ibstep -q --for 0.5ms -o tile.nc < <(blood)
    blood-init tile tile.nc --copies 2,1,2 | ibstep -q -n 2 --for 0.3ms -o large.nc
    ibstep -q tile.nc --for 0.3ms -o small.nc
    [[ $(parameter cells large.nc) == 40 && $(parameter size_z large.nc) == 32 ]]
    paste <(ib-analyze cells large.nc | column y_um) <(for _ in 1 2 3 4; do ib-analyze cells small.nc | column y_um; done) |
        awk '{ print $1 - $2 }' | between -0.01 0.01
    ib-analyze flow large.nc | column wall_shear_stress_pa | near "$(ib-analyze flow small.nc | column wall_shear_stress_pa)" 0.01
    cell-gen domain --size 12,12,12 --spacing 0.5 --periodic | blood-init rbcs -q --hematocrit 0.4 | blood-init tile --copies 1,3,2 -o dense.nc
    ib-analyze gaps dense.nc | column cell_gap_um | between 0.1 0.5
    refuses 'walls in y' blood-init tile tile.nc --copies 2,2,2 -o out.nc
    refuses 'no whole number' blood-init tile tile.nc --copies 1.5,1,1 -o out.nc
}

@test "a steady start has the flow rate of its moment, and an endothelium ends the bottom wall's period" {
    held() { cell-gen domain --size 8,8,4 --spacing 0.5 --flow-rate 16000um3/s "$@" | ibstep -q --for 0.5ms | cell-gen set --start steady | ib-analyze flow | column flow_rate_um3_s; }
    held --top 1mm/s --wall-period 1ms | near 16000 1e-6
    held --top 1mm/s --pulse-period 2ms | near 24000 1e-6
    held --periodic --pulse-period 2ms | near 24000 1e-6
    cell-gen domain --size 8,8,4 --spacing 0.5 --bottom 1mm/s --wall-period 1ms | cell-gen endothelium -q --shape flat | cell-gen set --top 5mm/s -o still.nc
    [[ $(parameter wall_period still.nc) == 0 ]]
}

@test "a label can be removed, and rheology follows a new label or viscosity from run to run" {
    one_cell --label A | ibstep -q --for 1ms --every 0.5ms -o a.nc
    [[ $(cell-gen set a.nc --new-label '' | ib-analyze cells | column label) == - ]]
    cell-gen set a.nc --new-label B | ibstep -q --for 1ms --every 0.5ms -o b.nc
    ib-analyze rheology a.nc b.nc --label B | column discharge_hematocrit | near "$(ib-analyze rheology a.nc b.nc | column discharge_hematocrit) / 2" 0.01
    cell-gen domain --size 4,8,4 --spacing 0.5 --pressure-gradient 100kPa/m | ibstep -q --for 1ms -o thin.nc
    cell-gen set thin.nc --viscosity 3.6cP | ibstep -q --for 1ms -o thick.nc
    ib-analyze rheology thin.nc thick.nc | column relative_viscosity | near 1 0.001
}

@test "a share of no cells removes nothing, and says so" {
    cell-gen domain --size 8,8,8 --spacing 0.5 -o empty.nc
    run -0 cell-gen remove empty.nc --share 10% -o out.nc
    [[ $output == *'the scene has no such cell to remove' ]]
}
