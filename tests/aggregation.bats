#!/usr/bin/env bats
# The aggregation of red cells.
load helpers

# pair ENERGY [OPTION...]: two red cells, face to face and a little off one axis.
pair() {
    cell-gen domain --size 12,12,12 --spacing 0.5 --aggregation "$1" | cell-gen rbc --at 5.5,4.5,6 "${@:2}" | cell-gen rbc --at 6.5,7.5,6 "${@:2}"
}

# bats test_tags=quick
@test "parting two flat surfaces takes the given work for each area, whatever the grid and the sites" {
    "$BUILD/tests/unit/adhesion" work_of_parting
}

# bats test_tags=quick
@test "two red cells stack, slide into line and keep their gap, on any ranks and in parts" {
    pair 1uJ/m2 >start.nc
    ibstep -q start.nc --for 100ms --every 20ms -o run.nc
    [[ $(ib-analyze aggregates run.nc --from 20ms | cut -f 2-4,6 | sed 1d | sort -u | xargs) == '1 2 2 1' ]]
    ib-analyze aggregates run.nc --from 100ms | column contact_area_um2 | between 10 55
    ib-analyze gaps run.nc --from 100ms | column cell_gap_um | between 0.005 0.1
    ib-analyze cells run.nc --from 100ms | column x_um | xargs | awk '{ print $2 - $1 }' | between -0.5 0.97
    ib-analyze energy run.nc | column total_erg | awk 'NR > 1 { print $1 - before } { before = $1 }' | between -1 0
    ibstep -q start.nc --for 10ms --dt 200us -o whole.nc
    ibstep -q start.nc --for 4.2ms --dt 200us | ibstep -q --until 10ms --dt 200us -o parts.nc
    between 0 0 "$(distance parts.nc whole.nc)"
    # In double precision, where the order of the sums hardly counts.
    for ranks in 1 2; do ibstep -q -n $ranks start.nc --for 2ms --dt 200us --solver pcg -o $ranks.nc; done
    between 0 1e-9 "$(distance 1.nc 2.nc)"
    ib-analyze stress whole.nc | column force_y_pn | awk '{ sum += $1 } END { print sum }' | between -0.01 0.01
    [[ $(pair 0 | ibstep -q --for 20ms | ib-analyze aggregates | cut -f 2-4 | sed 1d | xargs) == '0 1 1' ]]
}

# Derjaguin's force between two balls is at most pi a W.
@test "two rigid balls part under Derjaguin's force, and not under less" {
    python_with struct "$ROOT/tests/meshes.py" ball obj >ball.obj
    gap_under() {
        stress=$(calc "$1 * pi * 3 * 2 / (4 * pi * 9)")
        cell-gen domain --size 10,24,10 --spacing 0.5 --periodic --aggregation 2uJ/m2 |
            cell-gen rbc -q --shape ball.obj --radius 3 --rigid --at 5,8.98,5 --body-force "0,-$stress,0Pa" |
            cell-gen rbc -q --shape ball.obj --radius 3 --rigid --at 5,15.02,5 --body-force "0,$stress,0Pa" |
            ibstep -q --for 60ms --every 20ms | ib-analyze gaps | column cell_gap_um | most
    }
    between 0.01 0.06 "$(gap_under 0.9)"
    between 1.6 8 "$(gap_under 1.25)"
}
