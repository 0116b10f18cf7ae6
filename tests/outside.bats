#!/usr/bin/env bats
# Pictures and exports, as other programs read them.
load helpers

outside() { python_with "$1" "$ROOT/tests/outside.py" "${@:2}"; }

# bats test_tags=quick
@test "xarray finds the coordinates, the staggering and the units" {
    one_cell | ibstep -q --for 100us --every 50us -o run.nc
    outside xarray check_xarray run.nc
}

# bats test_tags=quick
@test "VTK reads the surfaces and fields, with the right values, whatever the name" {
    cell-gen domain --size 10,8,9 --spacing 0.5 --top 8mm/s --start steady | cell-gen endothelium --shape flat |
        cell-gen sphere --at 14,4,4 --radius 2 --stretch 1.05,1.05,1.05 --data 300 --law rubber --bending-modulus 0 --membrane-viscosity 0 |
        ibstep -q --for 10us --every 10us --fields-every 10us -o run.nc
    mkdir out
    ib-export vtk run.nc -o "out/a <b> & \"c\" 100%d"
    outside vtkmodules check_vtk out/*.pvd
}

@test "the wall's stress and pressure are in VTK and in pictures" {
    cell-gen domain --size 6,8,8 --spacing 0.5 --pressure-gradient 400kPa/m | cell-gen vessel --diameter 6 -o start.nc
    ibstep start.nc --for 0.4ms --every 0.2ms -o run.nc
    ib-export vtk run.nc -o tube
    outside vtkmodules check_wall_map tube-wall.vtp
    for color in kind wall-stress wall-pressure; do
        ib-render run.nc --width 200 --color $color | cksum
    done | sort -u | wc -l | between 3 3
    refuses 'has no wall stress' ib-render start.nc --color wall-stress -o out.png
}

@test "--cutaway leaves out the cell in front of the one that is followed, and no other" {
    cell-gen domain --size 12,8,16 --spacing 0.5 | cell-gen platelet --at 6,4,8 -o platelet.nc
    red_with_cell_at() {
        cell-gen rbc platelet.nc --at "6,4,$1" --rotate x:90deg | ib-render --view z --follow 0 --width 200 "${@:2}" -o out.png
        outside vtkmodules red_pixels out.png | awk '{ print $3 + $4 }'
    }
    between 3000 20000 "$(red_with_cell_at 12)"
    between 0 400 "$(red_with_cell_at 12 --cutaway)"
    near "$(red_with_cell_at 4)" 0 "$(red_with_cell_at 4 --cutaway)"
}

# bats test_tags=quick
@test "VTK reads the STL as a closed surface" {
    one_cell | ib-export stl -o cell
    outside vtkmodules check_stl cell.stl
}

# bats test_tags=quick
@test "a picture shows a shaded cell on both sides of a periodic face, or follows it" {
    cell-gen domain --size 16,8,12 --spacing 0.5 | cell-gen rbc --at 33,4,6 -o cell.nc
    ib-render cell.nc --view top --width 400 >split.png
    read -r width height left right shades < <(outside vtkmodules red_pixels split.png)
    [[ "$width $height" == '400 300' ]]
    # The disc, at 21.5 pixels to the µm, with 34% of it beyond the face.
    near "$(calc 'pi * (3.91 * 21.5)^2')" 0.02 $((left + right))
    near 0.339 0.03 "$(calc "$right / ($left + $right)")"
    ((shades > 50))
    ib-render cell.nc --view top --width 400 --follow 0 -o whole.png
    read -r _ _ left right _ < <(outside vtkmodules red_pixels whole.png)
    near "$left" 0.02 "$right"
}

@test "--all numbers the frames, and each view and colouring gives its own picture" {
    one_cell | ibstep -q --for 200us --every 100us -o run.nc
    ib-render run.nc --all --width 100 -o film.png
    ib-render run.nc --all --width 100 --from 100us -o 'part-%02d.png'
    [[ $(echo ./*.png) == './film-0000.png ./film-0001.png ./film-0002.png ./part-00.png ./part-01.png' ]]
    ib-render run.nc --time 90us --width 100 | cmp - film-0001.png
    for option in --view={side,top,front} --color={kind,tension,speed,material} --zoom=2; do
        # shellcheck disable=SC2086 # an option and its value
        ib-render run.nc --width 100 $option | cksum
    done | sort -u | wc -l | between 8 8
    refuses 'names no cell' ib-render run.nc --follow 1 -o out.png
    refuses 'no frame near' ib-render run.nc --time 1ms -o out.png
}
