#!/usr/bin/env bats
# Placing cells and walls.
load helpers

paper_box() {
    cell-gen domain --size 16,12,16 --spacing 0.2 --top 12mm/s | cell-gen endothelium --shape "$1"
}

@test "site counts are the paper's at its spacing, and scale with 1/H^2" {
    paper_box flat | blood-init rbcs -q --count 8 | blood-init platelets --count 2 -o paper.nc
    one_cell >coarse.nc
    [[ $(ib-analyze info paper.nc | column value 'c["name"] ~ /wall_points|cell_[08]_.*_sites/' | xargs) == '16000 2500 10000 900 900' ]]
    [[ $(parameter cell_0_data_sites coarse.nc) == 400 ]]
    near 0.268 0.002 "$(parameter hematocrit paper.nc)"
}

# bats test_tags=quick
@test "a cell is stretched, then turned, with its short axis first along y" {
    cell-gen domain --size 16,16,16 --spacing 0.5 -o box.nc
    cell-gen platelet box.nc --at 8,7,6 | ib-analyze cells -q | column extent_y_um | near 1 0.02
    cell-gen sphere box.nc --at 8,7,-6 --radius 2 --stretch 1.5,1,0.5 --rotate z:90deg --rotate x:90deg | ib-analyze cells -q >cell.tsv
    for pair in z_um:-6 extent_x_um:4 extent_y_um:2 extent_z_um:6 volume_um3:25.1327; do
        column "${pair%:*}" <cell.tsv | near "${pair#*:}" 0.005
    done
    cell-gen sphere box.nc --at 8,8,8 --stretch 1.5,1,1 --rotate z:30deg | ib-analyze cells -q >cell.tsv
    column taylor <cell.tsv | near 0.2 1e-4
    column inclination_deg <cell.tsv | near 30 1e-4
}

@test "the bumpy wall is the paper's" {
    paper_box bumpy >wall.nc
    ncks --trd -H -C -v wall_anchor -s '%.12f\n' wall.nc | grep . | paste - - - | awk '{
        pi = atan2(0, -1); phi = 2 * pi * (NR - 1) / 16000; theta = 127 * phi
        print sin(theta / 2 - pi * $1 / 16); print $3 - 8 * phi / pi; print $2 - 0.75 - (cos(theta - phi) * sin(phi / 2))^2 }' | between -1e-9 1e-9
}

@test "red cells lie in two staggered rows, 2h apart, as the seed says" {
    paper_box bumpy >box.nc
    for seed in 1 2 3; do
        blood-init rbcs -q box.nc --count 8 --seed $seed -o $seed.nc
        ib-analyze gaps $seed.nc | column cell_gap_um | between 0.399 1
        ib-analyze gaps $seed.nc | column wall_gap_um | between 0.399 2
    done
    blood-init rbcs -q box.nc --count 8 --seed 1 | cmp - 1.nc
    between 0.1 5 "$(distance 1.nc 2.nc)"
    blood | ib-analyze cells -q | awk '$3 == "rbc" { print $4 - 4 - 8 * ($2 % 2); print $5 - 6; print $6 - 1 - 2 * $2 }' | between -1.3 1.3
}

@test "platelets keep the paper's distances, among deformed cells, for any seed" {
    blood 0.4 | cell-gen remove --kind platelet | blood-init settle -q --for 3ms -o settled.nc
    for seed in 1 2 3 4 5 6 7 8; do
        blood-init platelets settled.nc --count 4 --seed $seed -o with.nc
        ib-analyze platelets with.nc | column wall_distance_um | between 0.299 1.001
        ib-analyze gaps with.nc | column cell_gap_um | between 0.399 2
    done
    cell-gen remove with.nc --kind platelet -o without.nc
    [[ $(distance without.nc settled.nc) == 0 ]]
}

@test "settle leaves numbered starts, at seeded times with the mean interval" {
    cell-gen domain --size 2,2,2 --spacing 0.5 -o box.nc
    blood-init settle box.nc --for 1ms --starts 60 --interval 3ms --seed 4 -o 'start-%02d.nc'
    for start in start-*.nc; do parameter last_time "$start"; done >stamps
    [[ $(sed -n 1p stamps) == 1000 && $(wc -l <stamps) == 60 ]]
    awk 'NR > 1 { gap = $1 - last; sum += gap; squares += gap^2 } { last = $1 }
        END { mean = sum / 59; print mean / 3000; print sqrt(squares / 59 - mean^2) / mean }' stamps | between 0.65 1.35
    blood-init settle -n 2 --for 1ms --starts 2 --interval 3ms --seed 4 -o 'again-%d.nc' <box.nc
    [[ $(parameter last_time again-1.nc) == "$(sed -n 2p stamps)" ]]
    refuses '%d' blood-init settle box.nc --for 1ms --starts 2 -o start.nc
}

# It has the haematocrit to within half a cell, whole cells, and nothing that crosses.
is_packed() {
    ib-analyze cells -q "$1" >cells.tsv
    column volume_um3 'c["kind"] == "rbc"' <cells.tsv | near 94.397 0.001
    column area_um2 'c["kind"] == "rbc"' <cells.tsv | near 134.187 0.03
    ib-analyze gaps "$1" | column cell_gap_um | between 0.1 10
    ib-analyze gaps "$1" | column wall_gap_um | sed s/inf/1/ | between 0.1 10
    near "$2" "$(calc "0.5 / $(parameter rbcs "$1")")" "$(parameter hematocrit "$1")"
}

@test "--hematocrit packs boxes and vessels, and says what it reached" {
    cell-gen domain --size 14,14,14 --spacing 0.5 --periodic | blood-init rbcs --hematocrit 0.45 --seed 2 -o box.nc 2>log
    grep -q 'added 13 red cells; the haematocrit is 0.447' log
    is_packed box.nc 0.45
    cell-gen domain --size 24,11,11 --spacing 0.5 | cell-gen vessel --diameter 10 -o tube.nc
    blood-init rbcs -q tube.nc --hematocrit 40% | blood-init platelets --count 3 --scatter -o packed.nc
    is_packed packed.nc 0.4
    blood-init rbcs -q tube.nc --count 3 | blood-init platelets --count 3 -o few.nc
    is_packed few.nc 0.15
    refuses 'limit of 0.45' blood-init rbcs tube.nc --hematocrit 40 -o out.nc
}

# bats test_tags=quick
@test "--positions places cells as the file says, in both of its forms" {
    cell-gen domain --size 24,16,16 --spacing 0.5 -o box.nc
    printf '2\n5 8 8 0 0 30\n17.5 8 7 90 90 0\n' >rbc.pos
    printf '2\n1\n5 8 8 0 0 30\n17.5 8 7 90 90 0\n11 2 2 90 0 90\n' >both.pos
    blood-init rbcs -q box.nc --positions rbc.pos -o new.nc
    cell-gen rbc box.nc --at 5,8,8 --rotate z:30deg | cell-gen rbc --at 17.5,8,7 --rotate x:90deg --rotate y:90deg -o by-hand.nc
    between 0 1e-11 "$(distance new.nc by-hand.nc)"
    blood-init rbcs -q box.nc --positions both.pos | blood-init platelets --positions both.pos -o old.nc
    cell-gen platelet by-hand.nc --at 11,2,2 --rotate x:90deg --rotate z:90deg -o with-platelet.nc
    between 0 1e-11 "$(distance old.nc with-platelet.nc)"
}

# bats test_tags=quick
@test "--positions relaxes overlaps, and drops no cell silently" {
    cell-gen domain --size 16,12,16 --spacing 0.5 -o box.nc
    printf '4\n5 6 8 0 0 0\n5 6 8 0 0 0\n10 6 8 90 0 0\n12 0.5 2 0 0 60\n' >tight.pos
    blood-init rbcs -q box.nc --positions tight.pos | blood-init platelets --positions tight.pos -o relaxed.nc
    [[ $(parameter cells relaxed.nc) == 8 ]]
    is_packed relaxed.nc 0.123
    printf '3\n5 6 8 0 0 0\n20 6 8 0 0 0\n5 -1 8 0 0 0\n' >outside.pos
    refuses '2 of the 3 cells' blood-init rbcs box.nc --positions outside.pos -o out.nc
    blood-init rbcs box.nc --positions outside.pos --drop-outside -o out.nc 2>log
    grep -q 'left out 2 of the 3' log
}

@test "position files are read as people save them, or refused by line" {
    cell-gen domain --size 24,16,16 --spacing 0.5 -o box.nc
    printf '2\n5.5 8 8 0 0 -3e1\n17.5 8 7 90 90 0\n' >cells
    blood-init rbcs -q box.nc --positions cells -o expected.nc
    saved_as cells
    for variant in cells.?; do
        blood-init rbcs -q box.nc --positions "$variant" -o out.nc
        [[ $(distance out.nc expected.nc) == 0 ]]
    done
    # shellcheck disable=SC2016
    for pair in 's/\./,/:line 2 has 7 numbers' '$d:after 1 of its 2' '1d:start with the count' "s/90/9O/:line 3: '9O'"; do
        sed "${pair%%:*}" cells >bad.pos
        refuses "${pair#*:}" blood-init rbcs box.nc --positions bad.pos -o new.nc
    done
}
