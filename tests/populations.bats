#!/usr/bin/env bats
# Cells that settle, that differ from each other, or that have a cortex, cytoplasm and a nucleus; and the fit of a material.
# shellcheck disable=SC2154 # Bats sets stderr.
load helpers

box() { cell-gen domain --size 16,16,16 --spacing 0.8 --periodic "$@"; }
variation() { awk '{ sum += $1; squares += $1 * $1 } END { print sqrt(squares * NR / sum^2 - 1) }'; }
of_cells() { ib-analyze info "$2" | column value "c[\"name\"] ~ /^cell_[0-9]+_$1\$/"; }
fit() { python3 -B "$ROOT/pipelines/fit/fit.py" --spacing 0.8 --jobs 1 "$@"; }

# In a cubic array, with Hasimoto's correction for a rigid sphere, and Hadamard's speed with Sangani's for a drop.
@test "spheres and drops settle at Stokes's speed, and a cell as dense as the fluid stays" {
    speed() { box --gravity 0,-9810,0m/s2 | cell-gen sphere --at 8,8,8 "$@" | ibstep -q --for 30ms | ib-analyze cells | column v_mm_s; }
    stokes=$(calc "-2 / 9 * 100 * 9810 * 9e-12 / 1e-3 * 1e3")
    share=$(calc "4 / 3 * pi * 27 / 16^3")
    rigid=$(calc "$stokes * (1 - 1.7601 * $share^(1 / 3) + $share - 1.5593 * $share^2)")
    speed --interior-density 1.1g/cm3 --rigid | near "$rigid" 0.03
    speed --interior-density 0.9g/cm3 --shear-modulus 0.1dyn/cm | near "-($rigid)" 0.03
    for tension in 0.01 1; do
        speed --interior-density 1.1g/cm3 --cortical-tension ${tension}dyn/cm --shear-modulus 0 --bulk-modulus 0 --membrane-viscosity 0 |
            near "$stokes * (1.2 - 1.7601 * $share^(1 / 3) + 0.8 * $share)" 0.03
    done
    speed | between -1e-4 1e-4
}

@test "a real cell settles on a wall, whatever else floats, and rests there" {
    cell-gen domain --size 12,12,12 --spacing 0.6 --gravity 0,-981,0m/s2 --density 1.025g/cm3 | cell-gen rbc --at 6,2.5,6 --preset real |
        cell-gen platelet --at 6,9,6 | ibstep -q --for 1s --every 0.1s -o run.nc
    ib-analyze gaps run.nc --from 0.9s | column wall_gap_um | between 0 0.25
    ib-analyze cells run.nc --from 0.9s | column v_mm_s | between -3e-4 3e-4
    ib-analyze cells run.nc --from 1s | column y_um 'c["kind"] == "platelet"' | between 8.5 9.1
}

@test "a spread has its mean and its variation, repeats with its seed, and packs to the haematocrit" {
    draw() { cell-gen domain --size 64,64,64 --spacing 1 --periodic | blood-init rbcs -q --hematocrit 0.1 --data 100 --sample 200 "$@"; }
    draw --spread volume=13%,shear-modulus=30% -o both.nc
    ib-analyze cells both.nc | column volume_um3 >volumes
    mean <volumes | near 94.1 0.03
    variation <volumes | near 0.13 0.15
    awk '{ sum += $1 } END { print sum / 64^3 }' volumes | near 0.1 0.01
    of_cells shear_modulus both.nc | variation | near 0.3 0.15
    ib-analyze gaps both.nc | column cell_gap_um | between 0 1
    diff <(of_cells radius both.nc) <(of_cells radius <(draw --spread volume=13%))
    [[ $(of_cells radius both.nc) != "$(of_cells radius <(draw --spread volume=13% --seed 2))" ]]
}

@test "an inlet lets in a spread of cells" {
    echo 0 6 6 30 6 6 9 >tube
    cell-gen domain --size 32,12,12 --spacing 0.8 | cell-gen vessel -q --network tube |
        cell-gen opening 0 -q --flow-rate 10nL/min --hematocrit 0.2 --develop 1 --spread volume=20% | ibstep -q --for 12ms -o run.nc
    ib-analyze cells run.nc | column volume_um3 | variation | between 0.05 0.4
}

# bats test_tags=quick
@test "a wrong spread, density, nucleus or fraction is refused by name" {
    box -o box.nc
    refuses "unknown name 'colour'" blood-init rbcs box.nc --count 2 --spread colour=10% -o out.nc
    refuses 'not NAME=PERCENT' blood-init rbcs box.nc --count 2 --spread volume -o out.nc
    refuses 'outside the limits' blood-init rbcs box.nc --count 2 --spread volume=13 -o out.nc
    refuses 'cannot vary cortical-tension' blood-init rbcs box.nc --count 2 --spread cortical-tension=10% -o out.nc
    refuses '--interior-density' cell-gen rbc box.nc --at 8,8,8 --interior-density -1g/cm3 -o out.nc
    refuses 'nucleus' cell-gen wbc box.nc --at 8,8,8 --nucleus-radius 4.5 -o out.nc
    refuses '--volume-fraction' blood-init spheres box.nc --volume-fraction 0.7 -o out.nc
}

@test "packed rigid spheres have a viscosity between Einstein's and Krieger's, and stay apart" {
    box --shear-rate 1000/s | blood-init spheres -q --volume-fraction 0.2 --radius 2.5 --rigid | ibstep -q --for 3ms --every 0.2ms -o run.nc
    share=$(calc "$(parameter cells run.nc) * 4 / 3 * pi * 2.5^3 / 16^3")
    near 0.2 0.04 "$share"
    ib-analyze rheology -q run.nc | column relative_viscosity | between "$(calc "1 + 2.5 * $share")" "$(calc "(1 - $share / 0.58)^-2")"
    ib-analyze gaps run.nc | column cell_gap_um | between 0 2
}

@test "a real white cell rounds up in the 12.7 s of a viscous drop, in any medium" {
    for medium in 1.2cP 300cP; do
        box --viscosity $medium | cell-gen wbc --at 8,8,8 --preset real --stretch 1.05,0.976,0.976 | ibstep -q --for 0.6s --every 0.3s -o run.nc
        ib-analyze cells run.nc --from 0.3s | column taylor | xargs | awk '{ print 0.3 / log($1 / $2) }' | near 12.67 0.06
    done
}

@test "a nucleus does nothing while it has room, and then keeps its cell wide" {
    width() {
        box --viscosity 10cP | cell-gen wbc --at 8,8,8 --preset real --interior-viscosity 10cP --stretch "$1" "${@:2}" |
            ibstep -q --for 0.3ms | ib-analyze cells | column extent_y_um
    }
    width 1.1,0.83,1.1 | near "$(width 1.1,0.83,1.1 --nucleus-radius 0)" 1e-6
    width 1.2,0.7,1.2 --nucleus-radius 3.5 | between "$(calc "$(width 1.2,0.7,1.2 --nucleus-radius 0) + 0.5")" 7.2
}

# bats test_tags=quick
@test "real-v1 is the material that real was in format 2" {
    box | cell-gen rbc -q --at 8,8,8 --preset real-v1 -o cell.nc
    near 4.5e-3 1e-9 "$(of_cells shear_modulus cell.nc)"
    near 0.6 1e-9 "$(of_cells flow_index cell.nc)"
}

@test "the fit finds the modulus that made its measurements, and reads them however they were saved" {
    printf '%s\n' 'experiment at medium_cp quantity value deviation' 'tweezers 40 - length_um 10 0.05' >guess.txt
    fit guess.txt --passes 0 --shear-modulus 8uN/m --table made.tsv
    sed "s/ 10 / $(column ours <made.tsv) /" guess.txt >measured.txt
    fit measured.txt --fit shear-modulus | sed 's/--shear-modulus=//; s/dyn.cm//' | near 8e-3 0.04
    saved_as measured.txt
    for copy in measured.txt.?; do
        [[ $(fit "$copy" --passes 0) == --shear-modulus=* ]]
    done
    sed -i s/length_um/girth/ measured.txt
    refuses "line 2: tweezers has length_um, width_um, not 'girth'" fit measured.txt
}
