#!/usr/bin/env bats
# Vessels, capsules and viscous interiors, against exact solutions.
# shellcheck disable=SC2154 # Bats sets stderr.
load helpers

# 0.4 Pa/µm along a tube of 4 µm radius carries this many µm³/s.
POISEUILLE=$(awk 'BEGIN { print 400 * atan2(0, -1) * 4^4 / 8 }')

driven_box() {
    cell-gen domain --size 6,10,10 --spacing "$1" --pressure-gradient 400kPa/m "${@:2}"
}

# tube_stl RADIUS_AT_THE_FAR_END: a capped tube of 48 sides, 3 long, of radius 2 at the near end.
tube_stl() {
    awk -v far="$1" '
        function corner(x, r, k) { return sprintf("  vertex %g %.7f %.7f\n", x, r * cos(k % 48 * step), r * sin(k % 48 * step)) }
        function facet(corners) { printf "facet normal 0 0 0\n outer loop\n%s endloop\nendfacet\n", corners }
        BEGIN {
            step = atan2(0, -1) / 24
            print "solid tube"
            for (k = 0; k < 48; k++) {
                facet(corner(0, 2, k) corner(0, 2, k + 1) corner(3, far, k))
                facet(corner(0, 2, k + 1) corner(3, far, k) corner(3, far, k + 1))
                facet(corner(0, 0, 0) corner(0, 2, k) corner(0, 2, k + 1))
                facet(corner(3, 0, 0) corner(3, far, k) corner(3, far, k + 1))
            }
            print "endsolid tube"
        }'
}

@test "an empty tube carries Poiseuille's flow, at better than first order" {
    for h in 0.5 0.25; do
        driven_box $h | cell-gen vessel --diameter 8 | ibstep -n 2 --for 0.6ms -o $h.nc
        ib-analyze rheology $h.nc | column flow_rate_um3_s >$h
        near "$POISEUILLE" 0.03 <$h
    done
    between 2 1000 "$(calc "sqrt((($(<0.5) - $POISEUILLE) / ($(<0.25) - $POISEUILLE))^2)")"
    ib-analyze rheology 0.25.nc | column relative_viscosity | near 1 0.01
    ib-analyze flow 0.25.nc | column wall_shear_stress_pa | near 0.8 0.01
    ib-analyze radial 0.25.nc | awk 'NR > 1 && $1 < 3.5 { print $2 - (16 - $1^2) / 10; print $3 / 1000 - $1 / 5 }' | between -0.01 0.01
}

@test "a slow pulse gives Poiseuille's flow at each moment" {
    driven_box 0.5 --pulse-period 8ms --pulse-amplitude 0.5 | cell-gen vessel --diameter 8 |
        ibstep --for 8ms --every 1ms | ib-analyze flow --from 1ms >flow.tsv
    awk -v steady="$POISEUILLE" 'NR > 1 { print $3 / steady / (1 + 0.5 * sin($1 / 4000 * atan2(0, -1))) }' flow.tsv | between 0.97 1.03
    column pressure_gradient_pa_m 'c["time_us"] == 2000' <flow.tsv | near 6e5 1e-9
}

# bats test_tags=quick
@test "an STL tube, wound either way, carries the same flow" {
    tube_stl 2 >tube.stl
    driven_box 0.5 | cell-gen vessel --stl tube.stl | ibstep --for 0.6ms | ib-analyze rheology | column flow_rate_um3_s | near "$POISEUILLE" 0.03
    driven_box 0.25 | cell-gen vessel -q --stl tube.stl --scale 1.5 | ibstep --for 0.6ms | ib-analyze rheology |
        column flow_rate_um3_s | near "$(calc "$POISEUILLE * 0.75^4")" 0.03
}

@test "STL files are read as people save them, binary too" {
    driven_box 0.5 >box.nc
    tube_stl 2 >tube
    wall_of() { cell-gen vessel box.nc --stl "$1" -o out.nc && values out.nc wall_anchor; }
    wall_of tube >expected
    saved_as tube
    for variant in tube.?; do
        wall_of "$variant" | cmp - expected
    done
    python_with struct -c '
import struct, sys
numbers = [float(word) for line in open("tube") if "vertex" in line for word in line.split()[1:]]
facets = [struct.pack("<12fH", 0, 0, 0, *numbers[i:i + 9], 0) for i in range(0, len(numbers), 9)]
sys.stdout.buffer.write(b"solid but binary".ljust(80) + struct.pack("<I", len(facets)) + b"".join(facets))' >binary.stl
    cell-gen vessel box.nc --stl binary.stl | ibstep --for 0.6ms | ib-analyze rheology | column flow_rate_um3_s | near "$POISEUILLE" 0.03
    head -c -70 binary.stl >cut.stl
    refuses 'facets need' cell-gen vessel box.nc --stl cut.stl -o new.nc
}

# bats test_tags=quick
@test "a vessel that cannot be used is refused by name" {
    driven_box 0.5 >box.nc
    tube_stl 1.5 >cone.stl
    refuses "ends of 'cone.stl' do not match" cell-gen vessel box.nc --stl cone.stl -o out.nc
    tube_stl 2 | sed 2,8d >holed.stl
    refuses 'has a hole' cell-gen vessel box.nc --stl holed.stl -o out.nc
    tube_stl 2 | sed '5s/vertex 0/vertex zero/' >typo.stl
    refuses "line 5: 'zero'" cell-gen vessel box.nc --stl typo.stl -o out.nc
    tube_stl 2 | sed -n 1,50p >cut.stl
    refuses 'cut off' cell-gen vessel box.nc --stl cut.stl -o out.nc
    refuses 'at least 11 um' cell-gen vessel box.nc --diameter 10 -o out.nc
}

@test "red cells in a tube lie off the wall, raise the viscosity and outrun the plasma" {
    cell-gen domain --size 18,11,11 --spacing 0.5 --pressure-gradient 200kPa/m | cell-gen vessel --diameter 10 |
        blood-init rbcs -q --hematocrit 0.2 | ibstep -q -n 2 --for 20ms --every 1ms -o run.nc
    ib-analyze rheology run.nc --from 10ms >rheology.tsv
    # Blood of this discharge haematocrit is twice as viscous as plasma in bulk (Pries et al., 1992).
    column relative_viscosity <rheology.tsv | between 1.05 2
    column cell_free_layer_um <rheology.tsv | between 0.5 2.5
    column discharge_hematocrit <rheology.tsv | between 0.23 0.36
    ib-analyze radial run.nc --from 10ms | column hematocrit 'c["r_um"] > 4.5' | between 0 0.002
    ib-analyze radial run.nc --from 10ms | column hematocrit 'c["r_um"] < 2' | mean | between 0.3 0.7
    ib-analyze gaps run.nc | column wall_gap_um | between 0.2 3
}

# Taylor (1934): a drop without tension strains at 5 / (2 ratio + 3) of the rate of the flow around it.
# The kernel smears the surface, which is an error of first order; two grids remove it.
@test "a viscous sphere strains at the exact rate" {
    strain_rate() {
        cell-gen domain --size 22,22,22 --spacing "$1" --top 11mm/s --bottom -11mm/s --start steady |
            cell-gen sphere --at 11,11,11 --radius 3 --data 600 --viscosity-ratio "$2" \
                --shear-modulus 0 --bulk-modulus 0 --bending-modulus 0 --membrane-viscosity 0 |
            ibstep -q -n 2 --for 200us --every 100us | ib-analyze cells --from 100us | column taylor | xargs |
            awk '{ print ($2 - $1) / 0.1 * 2 }'
    }
    for ratio in 0.05 2 10; do
        near "$(calc "5 / (2 * $ratio + 3)")" 0.04 "$(calc "2 * $(strain_rate 0.275 $ratio) - $(strain_rate 0.55 $ratio)")"
    done
}

@test "an interior five times as viscous stops the tank-treading at 500/s" {
    for ratio in 1 5; do
        cell-gen domain --size 16,16,16 --spacing 0.5 --top 4mm/s --bottom -4mm/s --start steady |
            cell-gen rbc --at 8,8,8 --viscosity-ratio $ratio | ibstep -q --for 80ms --every 0.5ms -o $ratio.nc 3>&- &
    done
    wait
    [[ $(ib-analyze motion 1.nc | column motion) == tank-treading ]]
    [[ $(ib-analyze motion 5.nc | column motion) == tumbling ]]
}

@test "tweezers stretch the fitted cell less than the paper's" {
    for preset in paper fitted; do
        cell-gen domain --size 24,8,12 --spacing 0.5 --periodic | cell-gen rbc --at 12,4,6 --pull 68pN --preset $preset |
            ibstep -q --for 8ms | ib-analyze cells >$preset.tsv
    done
    # The error bars of Mills et al. (2004) at this force.
    column extent_x_um <fitted.tsv | between 10.90 13.80
    column extent_z_um <fitted.tsv | between 3.87 6.07
    column extent_x_um <paper.tsv | between 13.80 16
    column x_um <paper.tsv | near 12 0.002
}

@test "a vessel along another axis is taken with --axis, which the refusal suggests" {
    driven_box 0.5 -o box.nc
    tube_stl 2 >x.stl
    cell-gen vessel box.nc --stl x.stl -o expected.nc
    awk '$1 == "vertex" { $0 = "vertex " $4 " " $2 " " $3 } 1' x.stl >y.stl
    awk '$1 == "vertex" { $0 = "vertex " $3 " " $4 " " $2 } 1' x.stl >z.stl
    for axis in y z; do
        refuses "give --axis $axis" cell-gen vessel box.nc --stl $axis.stl -o out.nc
        cell-gen vessel box.nc --stl $axis.stl --axis $axis -o turned.nc
        diff <(values turned.nc wall_anchor,wall_normal) <(values expected.nc wall_anchor,wall_normal)
    done
    tube_stl 0 >cone.stl
    refuses 'only one flat end, at its least x' cell-gen vessel box.nc --stl cone.stl -o out.nc
    refuses 'limits of 0.05 to 1e+06' cell-gen rbc box.nc --at 3,5,5 --viscosity-ratio 0.02 -o out.nc
    [[ $stderr == *'0.05 to 1e+06' ]]
}
