#!/usr/bin/env bats
# Viscous membranes, thin and thick interiors, stress-free shapes, and the real red cell.
# shellcheck disable=SC2154 # Bats sets output and stderr.
load helpers

box() { cell-gen domain --size 12,8,12 --spacing 0.5 "$@"; }
real() { cell-gen rbc -q --at 6,4,6 --preset real "$@"; }
last() { ib-analyze "$1" -q "${@:3}" | column "$2" | tail -n 1; }

@test "the implicit viscosity moves a cell and stresses the fluid as the reference's explicit one does" {
    one_cell --membrane-viscosity 4e-6dyn.s/cm --bulk-modulus 0.025dyn/cm --data 400 --sample 900 -o start.nc
    ibstep -q start.nc --for 0.2ms --guards none --no-subgrid --dt 2us -o implicit.nc
    ibstep -q start.nc --for 0.2ms --reference -o explicit.nc
    cell-gen set start.nc --membrane-viscosity 0 | ibstep -q --for 0.2ms --no-subgrid -o thin.nc
    between 0 "$(calc "0.15 * $(distance thin.nc explicit.nc)")" "$(distance implicit.nc explicit.nc)"
    last stress stresslet_xy_pn_um implicit.nc | near "$(last stress stresslet_xy_pn_um explicit.nc)" 0.05
}

# bats test_tags=quick
@test "a viscous cell only loses energy, and takes longer the more viscous it is" {
    for viscosity in 1e-4 1e-3; do
        box --periodic | cell-gen sphere --at 6,4,6 --stretch 1.15,0.87,1 --law rubber --bending-modulus 0 --shear-modulus 0.01dyn/cm \
            --membrane-viscosity ${viscosity}dyn.s/cm | ibstep -q --for "$(calc "1e5 * $viscosity")ms" --every "$(calc "1e4 * $viscosity")ms" -o run.nc
        ib-analyze energy run.nc | column total_erg | sort -gruc
        # Without the fluid, a share e^-s (3/2 - e^-2s / 2) of it is left at s = t E / nu.
        ib-analyze cells run.nc | column taylor | awk 'NR == 1 { first = $1 } END { print $1 / first }' |
            near "$(calc 'exp(-1) * (1.5 - exp(-2) / 2)')" 0.12
    done
}

@test "a run with viscous cells is the same in parts, on two ranks, and after going back" {
    cell-gen domain --size 12,8,24 --spacing 0.5 --top 8mm/s --start steady | real | real --at 6,4,18 --rotate z:0.4rad -o start.nc
    ibstep -q start.nc --for 1ms -o whole.nc
    ibstep -q start.nc --for 0.55ms | ibstep -q --for 0.45ms -o parts.nc
    [[ $(values whole.nc position,resume_edge_tension,resume_deforming_velocity) == "$(values parts.nc position,resume_edge_tension,resume_deforming_velocity)" ]]
    ibstep -q -n 2 start.nc --for 1ms -o ranks.nc
    between 0 1e-4 "$(distance whole.nc ranks.nc)"
    cell-gen set whole.nc --pull 400pN --membrane-viscosity 2e-5dyn.s/cm -o pulled.nc
    ibstep -q pulled.nc --for 0.5ms --timing -o whole.nc 2>log
    between 1 100 "$(timing rejected_cycles log)"
    ibstep -q pulled.nc --for 0.5ms --every 0.1ms -o frames.nc
    between 0 0 "$(distance whole.nc frames.nc)"
}

@test "the real cell rests in its shape, which is found once" {
    export RBFIB_CACHE=$PWD/cache
    box | cell-gen rbc --at 6,4,6 --preset real -o start.nc 2>first
    cell-gen domain --size 12,8,12 --spacing 0.4 | cell-gen rbc --at 6,4,6 --preset real -o finer.nc 2>second
    grep -q 'resting shape' first
    [[ ! -s second ]]
    truncate -s 5000 cache/resting-*
    box | cell-gen rbc --at 6,4,6 --preset real 2>third | cmp - start.nc
    grep -q 'replacing this cache entry' third
    ibstep -q start.nc --for 100ms --timing -o run.nc 2>log
    between 500 1600 "$(timing mean_step log)"
    between 0 0.1 "$(distance start.nc run.nc)"
    last cells volume_um3 run.nc | near 94.4 0.001
    last stress max_stretch run.nc | between 1.02 1.1
}

@test "a stress-free shape may come from a file, or be set later without straining the area" {
    python_with struct "$ROOT/tests/meshes.py" oblate ply >oblate.ply
    box | real -o named.nc
    box | real --stress-free oblate.ply -o read.nc
    last energy elastic_erg read.nc | near "$(last energy elastic_erg named.nc)" 0.02
    box | cell-gen rbc --at 6,4,6 | cell-gen set --preset real -o set.nc
    cell-gen set named.nc --preset paper -o back.nc
    [[ $(parameter cell_0_stress_free set.nc) == oblate && $(parameter cell_0_viscosity_ratio back.nc) == 1 ]]
    for scene in set.nc back.nc; do
        last stress max_area_change $scene | between 0 0.01
        ibstep -q $scene --for 0.1ms | last cells volume_um3 | near 94.4 0.001
    done
    refuses 'is not for platelets' cell-gen platelet named.nc --at 2,1,2 --stress-free oblate -o out.nc
}

# bats test_tags=quick
@test "the real cell's interior keeps its viscosity, whatever the medium" {
    box --viscosity 1.2cP | real -o cell.nc
    parameter cell_0_viscosity_ratio cell.nc | near 5 1e-9
    cell-gen set cell.nc --viscosity 30cP | parameter cell_0_viscosity_ratio - | near 0.2 1e-9
    cell-gen set cell.nc --viscosity-ratio 2 | cell-gen set --viscosity 30cP | parameter cell_0_viscosity_ratio - | near 2 1e-9
    refuses 'ratio of 0.03, outside the limits of 0.05 to 1e+06' cell-gen set cell.nc --viscosity 200cP -o out.nc
}

@test "a cell's own faces are kept apart, and one that passes through itself is refused" {
    thickness() { ib-analyze points "$1" | column y_um 'c["site"] == 0 || c["site"] == 899' | xargs | awk '{ print $2 - $1 }'; }
    dent() { ncap2 -s "*k=array(0.0,1.0,\$site); position(0,:,1)=position(0,:,1)+$1*(exp(-k/60)-exp((k-899)/60))" cell.nc "$2"; }
    box --periodic | cell-gen rbc --at 6,4,6 --data 900 -o cell.nc
    # This leaves the dimples' triangles 0.01 µm apart.
    dent 0.43 flat.nc
    ibstep -q flat.nc --for 0.2ms --guards contact --contact-range 0.04 -o kept.nc
    ibstep -q flat.nc --for 0.2ms --guards none -o free.nc
    last guards contact kept.nc | between 0.5 1
    between 0.01 0.15 "$(calc "$(thickness kept.nc) - $(thickness free.nc)")"
    last gaps self_crossings kept.nc | between 0 0
    dent 0.5 crossed.nc
    last gaps self_crossings crossed.nc | between 1 1
    refuses 'cell 0 (rbc) passes through itself near' ibstep crossed.nc --for 1us -o out.nc
}

@test "a thinning membrane is plain below its rate, and follows a power above it" {
    sheared() {
        cell-gen domain --size 12,12,12 --spacing 0.5 --top 6mm/s --bottom -6mm/s --start steady |
            cell-gen sphere --at 6,6,6 --law rubber --shear-modulus 0.01dyn/cm --bending-modulus 0 "$@" | ibstep -q --for 8ms | last cells taylor
    }
    plain=$(sheared --membrane-viscosity 2e-4dyn.s/cm)
    sheared --membrane-viscosity 2e-4dyn.s/cm --flow-index 0.5 --thinning-rate 1e4/s | near "$plain" 0.002
    thinned=$(sheared --membrane-viscosity 2e-4dyn.s/cm --flow-index 0.5 --thinning-rate 8/s)
    between "$(calc "2 * $plain")" 1 "$thinned"
    sheared --membrane-viscosity 8e-4dyn.s/cm --flow-index 0.5 --thinning-rate 0.5/s | near "$thinned" 0.02
    box | real -o real.nc
    refuses 'flow-index 1' ibstep real.nc --reference --for 1us -o out.nc
}
