#!/usr/bin/env bats
# The dose of stress, and the platelets' activation.
load helpers

last() { ib-analyze "$1" -q "$2" | column "$3" "${4:-1}" | tail -n 1; }

# sheared RATE OPTION...: a platelet in the middle of a box.
sheared() { cell-gen domain --size 8,8,8 --spacing 0.5 --top "$((8 * $1))um/s" --start steady "${@:2}" | cell-gen platelet --at 4,4,4; }

# bats test_tags=quick
@test "a cell's dose is the shear stress times the time, in any box and by a wall" {
    sheared 1000 --viscosity 3cP | ibstep -q --for 2ms -o walls.nc
    last cells walls.nc stress_dose_pa_s | near 6e-3 0.1
    cell-gen domain --size 12,12,12 --spacing 0.5 --periodic --shear-rate 500/s | cell-gen rbc --at 6,0,6 | ibstep -q -n 2 --for 2ms -o images.nc
    last cells images.nc stress_dose_pa_s | near 1e-3 0.1
    cell-gen domain --size 8,7,8 --spacing 0.5 --top 6mm/s | cell-gen endothelium --shape flat | cell-gen platelet --at 4,1.8,4 --rigid | ibstep -q --for 4ms -o lining.nc
    last cells lining.nc stress_dose_pa_s | near 4e-3 0.1
    cell-gen domain --size 8,8,8 --spacing 0.5 --top 5mm/s --bottom 5mm/s --start steady | cell-gen sphere --at 4,4,4 --radius 2 --rigid | ibstep -q --for 2ms -o plug.nc
    last cells plug.nc stress_dose_pa_s | between 0 2e-5
    cell-gen sphere walls.nc --at 0,1.5,0 --radius 1 | ibstep -q --for 0 -o more.nc
    [[ $(ib-analyze cells -q more.nc | column stress_dose_pa_s | xargs) == "$(last cells walls.nc stress_dose_pa_s) 0" ]]
}

# bats test_tags=quick
@test "an agonist activates at its rate, and an active platelet releases its store" {
    sheared 0 | cell-gen solute adp --diffusivity 250um2/s --initial 6uM -o start.nc
    cell-gen activation start.nc --agonist adp --release 0 | ibstep -q --for 1s --dt 10ms -o slow.nc
    last cells slow.nc activation | near '1 - exp(-0.34 * 6 / 8)' 1e-4
    cell-gen activation start.nc --agonist adp --rate 1e5/s --release-time 0.1s | ibstep -q --for 0.1s --dt 0.5ms -o quick.nc
    last solutes quick.nc made_amol | near '20 * (1 - exp(-1))' 0.005
    last solutes quick.nc amount_amol | near "$(last solutes slow.nc amount_amol) + $(last solutes quick.nc made_amol)" 1e-9
}

@test "shear activates above its threshold, in proportion to the dose" {
    for case in '1500 2Pa' '3000 2Pa' '3000 2000/s'; do
        read -r rate threshold <<<"$case"
        sheared "$rate" | cell-gen activation --shear-threshold "$threshold" --shear-time 5ms | ibstep -q --for 1ms -o run.nc
        last cells run.nc activation | near "($rate > 2000) * $(last cells run.nc stress_dose_pa_s) / (2 * 5e-3)" 1e-9
    done
}

# A fixed platelet over an injured floor, whose bonds bear no load.
held() {
    cell-gen domain --size 8,6,8 --spacing 0.5 --top "$((6 * $1))um/s" --start steady | cell-gen platelet --at 4,0.6,4 --fixed |
        cell-gen injury --at 4,0,4 --radius 3 --bond-length 600nm "${@:2}"
}

@test "a bound platelet activates and then binds firmly, and a resting one does not" {
    held 0 --on-rate 1e5/s | cell-gen activation --bound-rate 100/s --on-rate 1e4/s | ibstep -q --for 20ms --dt 100us -o active.nc
    last cells active.nc activation | near '1 - exp(-2)' 0.01
    # Five times as many receptors are for the firm bond, and the active share of them is bound.
    firm=$(last bonds active.nc firm_bonds)
    near "5 * (1 - exp(-2)) * ($(last bonds active.nc bonds) - $firm)" 0.2 "$firm"
    held 0 --on-rate 1e5/s | cell-gen activation --bound-rate 0 --on-rate 1e4/s | ibstep -q --for 20ms --dt 100us -o resting.nc
    last bonds resting.nc firm_bonds | between 0 0
    last bonds resting.nc bonds | between 10 30
}

@test "GPIb binds twenty times as readily in high shear" {
    formed() {
        held "$1" --site-density 500/um2 --on-rate 100/s --off-rate 1e5/s | cell-gen activation --bound-rate 0 "${@:2}" | ibstep -q --for 1ms --dt 5us -o run.nc
        last bonds run.nc formed
    }
    low=$(formed 1000)
    formed 10000 | near "20 * $low" 0.15
    formed 10000 --shear-gain 1 | near "$low" 0.15
}

@test "active platelets bind each other with no injury, alike in parts and on two ranks" {
    pair() {
        cell-gen domain --size 8,8,8 --spacing 0.5 --periodic --shear-rate 200/s | cell-gen platelet --at 4,3.35,3.9 --rigid | cell-gen platelet --at 4,4.65,4.1 --rigid |
            cell-gen solute adp --diffusivity 250um2/s --initial "$1" | cell-gen activation --agonist adp --rate 1e4/s --on-rate 1e4/s --bond-reach 0.4
    }
    pair 0 | ibstep -q --for 2ms -o resting.nc
    last bonds resting.nc formed | between 0 0
    pair 1mM >start.nc
    ibstep -q start.nc --for 2ms -o whole.nc
    last bonds whole.nc firm_bonds | between 5 200
    ibstep -q start.nc --for 0.25ms | ibstep -q --until 2ms -o parts.nc
    [[ $(values parts.nc position,bond_force) == "$(values whole.nc position,bond_force)" ]]
    ibstep -q -n 2 start.nc --for 2ms -o ranks.nc
    last bonds ranks.nc formed | near "$(last bonds whole.nc formed)" 0.05
}
