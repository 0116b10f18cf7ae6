#!/usr/bin/env bats
# Dense, fast and touching cells, on grids that are too coarse for them.
load helpers

@test "whole blood keeps its volumes, its gaps and its wall" {
    blood 0.4 | ibstep -q -n 2 --for 8ms --every 0.2ms -o run.nc
    ib-analyze cells -q run.nc >cells.tsv
    column volume_um3 'c["kind"] == "rbc"' <cells.tsv | near 94.397 0.001
    column volume_um3 'c["kind"] == "platelet"' <cells.tsv | near 5.0318 0.001
    ib-analyze gaps run.nc >gaps.tsv
    column cell_gap_um <gaps.tsv | between 0.05 2
    column wall_gap_um <gaps.tsv | between 0.01 2
    column self_crossings <gaps.tsv | between 0 0
    column wall_displacement_um <gaps.tsv | between 0 0.1
    ib-analyze profile run.nc | awk 'NR > 1 { all += $4; if ($1 < 0.75) beneath += $4 } END { print beneath / all }' | between 0 0.01
}

# bats test_tags=quick
@test "contact parts a cell from a wall, and two cells across a periodic face" {
    cell-gen domain --size 12,6,6 --spacing 0.5 | cell-gen sphere --radius 1.5 --at 6,1.55,3 |
        cell-gen sphere --radius 1.5 --at 1.525,3,3 | cell-gen sphere --radius 1.5 --at 10.475,3,3 -o start.nc
    ibstep -q -n 2 start.nc --for 2ms --contact-range 0.15 | ib-analyze gaps >parted.tsv
    ibstep start.nc --for 2ms --no-contact | ib-analyze gaps >left.tsv
    for gap in cell_gap_um wall_gap_um; do
        column $gap <parted.tsv | between 0.12 0.15
        column $gap <left.tsv | between 0.04 0.06
    done
}

@test "a platelet that touches a red cell moves off, and does not burrow in" {
    cell-gen domain --size 14,8,10 --spacing 0.5 --periodic | cell-gen rbc --at 5,4,5 | cell-gen platelet --at 10.5,4,5 |
        ibstep -q --for 4ms --contact-range 0.15 -o run.nc
    ib-analyze gaps run.nc | column cell_gap_um | between 0.12 0.2
    ib-analyze cells -q run.nc | column x_um 'c["kind"] == "platelet"' | between 10.52 10.7
}

@test "the automatic step copes with a stiffer cell, and with 5000/s" {
    one_cell --bulk-modulus 5dyn/cm --bending-modulus 1e-10erg | ibstep -q --for 0.5ms | ib-analyze cells | column area_um2 | near 134.187 0.002
    cell-gen domain --size 16,8,10 --spacing 0.4 --top 40mm/s | cell-gen rbc --at 8,4,5 --rotate z:1rad |
        ibstep -q --for 3ms --every 0.5ms | ib-analyze cells | column volume_um3 | near 94.397 0.001
}

@test "blood too dense or too fast for its grid keeps its volumes and its gaps" {
    cell-gen domain --size 16,12,16 --spacing 0.5 --top 12mm/s | blood-init rbcs -q --hematocrit 0.45 -o dense.nc
    cell-gen domain --size 16,10,10 --spacing 0.5 --top 50mm/s --start steady |
        blood-init platelets --count 8 --scatter | blood-init rbcs -q --hematocrit 0.25 -o fast.nc
    for name in dense fast; do
        run -0 ibstep -n 2 $name.nc --for 4ms --every 0.1ms -o run.nc
        [[ $output == *'contact pushed'* && $(parameter rollbacks run.nc) == 0 ]]
        # The solver's volume and the report's are two quadratures, which part on a fold of 400 sites.
        ib-analyze cells -q run.nc | column volume_um3 'c["kind"] == "rbc"' | near 94.397 0.002
        ib-analyze gaps run.nc >gaps.tsv
        column cell_gap_um <gaps.tsv | between 0 2
        column wall_gap_um <gaps.tsv | between 0 2
        column self_crossings <gaps.tsv | between 0 0
    done
}
