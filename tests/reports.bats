#!/usr/bin/env bats
# The reports, on motions and flows whose answer is known.
# shellcheck disable=SC2154 # Bats sets stderr.
load helpers

# prescribed MOTION FREQUENCY KIND [FLOW_ANGLE]: the cell's centre is 2 µm above a flat wall.
prescribed() {
    cell-gen domain --size 8,6,8 --spacing 0.4 --top 6mm/s --flow-angle "${4:-0}" | cell-gen endothelium --shape flat |
        cell-gen "$3" --at 4,3,4 --radius 1.55 -o start.nc
    "$BUILD/tests/unit/prescribe" "$1" "$2" start.nc run.nc
}

has_motion() {
    ib-analyze motion run.nc >motion.tsv
    [[ $(column motion <motion.tsv) == "$1" ]]
    column frequency_1_s <motion.tsv | near "$2" 0.01
    [[ $(ib-analyze events run.nc | column event | grep -v wall-contact | xargs) == "$1" ]]
}

# bats test_tags=quick
@test "the reports' first columns are the promised ones" {
    one_cell >cell.nc
    while read -r report header; do
        [[ $(ib-analyze "$report" -q cell.nc | sed -n 1p | tr '\t' ' ') == "$header"* ]]
    done <<'HEADERS'
info name value unit
energy time_us kinetic_erg elastic_erg total_erg guard_erg
guards time_us cell strain aliasing contact creases kinks volume
cells time_us cell kind x_um y_um z_um area_um2 volume_um3 extent_x_um extent_y_um extent_z_um taylor inclination_deg u_mm_s v_mm_s w_mm_s label
points cell site x_um y_um z_um
profile y_um u_mm_s w_mm_s speed_mm_s shear_rate_1_s hematocrit
gaps time_us cell_gap_um wall_gap_um wall_displacement_um
platelets time_us cell wall_distance_um vorticity_angle_deg aspect_change min_speed_mm_s
events cell event start_us end_us
motion cell kind motion frequency_1_s
rheology hematocrit relative_viscosity cell_free_layer_um
stress time_us cell max_tension_un_m mean_tension_un_m max_stretch max_area_change force_x_pn force_y_pn force_z_pn
HEADERS
}

@test "an uneven tumble is tumbling, at any flow angle" {
    for angle in 0 45deg; do
        prescribed tumble 33 platelet $angle
        has_motion tumbling 33
        ib-analyze platelets run.nc | column vorticity_angle_deg | near 90 0.002
    done
}

# bats test_tags=quick
@test "a swing is wobbling" {
    prescribed wobble 25 platelet
    has_motion wobbling 25
}

@test "rocking that does not repeat itself is not wobbling" {
    prescribed rock 40 platelet
    ib-analyze cells -q run.nc | column inclination_deg | awk '{ turns += ($1 - last) * rise < 0; rise = $1 - last; last = $1 } END { print turns }' | between 8 30
    [[ $(ib-analyze motion run.nc | column motion) == none ]]
}

# bats test_tags=quick
@test "a membrane that goes round a fixed shape is tank-treading" {
    prescribed tread 28 sphere
    has_motion tank-treading 28
    ib-analyze cells -q run.nc | column inclination_deg | near 17.189 0.002
}

@test "a cell that spins about its own axis is not tank-treading, however it leans" {
    for kind in platelet rbc; do
        for motion in spin roll; do
            prescribed $motion 40 $kind
            ib-analyze events run.nc >events.tsv
            run -1 grep tank-treading events.tsv
        done
    done
    cell-gen domain --size 12,8,12 --spacing 0.5 --top 8mm/s | cell-gen platelet --at 6,1.9,6 --rotate x:80deg |
        ibstep -q --for 50ms --every 0.5ms | ib-analyze events | column event >found
    grep -q unicycling found
    run -1 grep tank-treading found
}

@test "frames too far apart to follow a cell are noted" {
    prescribed tumble 700 platelet
    run -0 ib-analyze motion run.nc
    [[ $output == *'record more often'* ]]
}

@test "rolling on the edge is unicycling, about the vorticity of the flow angle" {
    prescribed roll 40 platelet 45deg
    has_motion unicycling 40
    ib-analyze platelets run.nc >platelets.tsv
    column vorticity_angle_deg <platelets.tsv | between 0 0.2
    column wall_distance_um <platelets.tsv | near 0.45 0.03
    column min_speed_mm_s <platelets.tsv | near "$(calc '2 - 2 * pi * 0.04 * 1.55')" 0.01
}

@test "unicycling starts and ends at 45 degrees" {
    prescribed topple 5 platelet
    ib-analyze events run.nc >events.tsv
    column start_us 'c["event"] == "unicycling"' <events.tsv | near 25000 0.005
    column end_us 'c["event"] == "unicycling"' <events.tsv | near 75000 0.005
}

@test "contact is a distance under 2h, and the change of aspect ratio is measured" {
    prescribed bounce 10 platelet
    ib-analyze events run.nc >events.tsv
    [[ $(column event <events.tsv) == wall-contact ]]
    # The gap is 1 + cos(phase) / 2, and 2h is 0.8.
    column start_us <events.tsv | near "$(calc '1e5 * atan2(sqrt(0.84), -0.4) / (2 * pi)')" 0.005
    ib-analyze platelets run.nc --from 25ms --to 25ms | column aspect_change | between 0.057 0.063
    [[ $(ib-analyze motion run.nc | column motion) == none ]]
}

# bats test_tags=quick
@test "gaps are signed, and seen across periodic faces" {
    cell-gen domain --size 10,8,10 --spacing 0.4 | cell-gen sphere --at 0.5,4,5 --radius 1.5 | cell-gen sphere --at 17,5,5 --radius 1.5 -o two.nc
    ib-analyze gaps two.nc >gaps.tsv
    column cell_gap_um <gaps.tsv | near "$(calc 'sqrt(3.5^2 + 1) - 3')" 0.01
    column wall_gap_um <gaps.tsv | near 1.5 0.005
    ncap2 -s 'position(:,:,1)=position(:,:,1)+1.8' two.nc high.nc
    ib-analyze gaps high.nc | column wall_gap_um | near -0.3 0.02
}

# bats test_tags=quick
@test "the profile's haematocrit is the cells' cross-section, and gives the cell-free layer" {
    cell-gen domain --size 10,12,10 --spacing 0.25 | cell-gen rbc --at 5,6,5 --rotate x:90deg -o cell.nc
    ib-analyze profile cell.nc >profile.tsv
    column hematocrit 'c["y_um"] < 2 || c["y_um"] > 10' <profile.tsv | between 0 1e-9
    # The middle section of the shape of Evans and Fung is pi R^2 (0.105 + 1/4 - 0.07).
    column hematocrit 'c["y_um"] == 6.125' <profile.tsv | near "$(calc 'pi * 3.91^2 * 0.285 / 100')" 0.01
    ib-analyze rheology cell.nc | column cell_free_layer_um | between 2.09 2.5
}

# A platelet of radius 2 that is stretched 3.1 times in y is a sphere.
@test "each row and each ring has its exact share of a sphere" {
    cell-gen domain --size 6,8,8 --spacing 0.25 | cell-gen vessel --diameter 7 | cell-gen platelet --at 3,4,4 --radius 2 --stretch 1,3.1,1 -o ball.nc
    ib-analyze profile ball.nc | awk 'NR > 1 { y = $1 - 4; print $7 - (y^2 < 4 ? atan2(0, -1) * (4 - y^2 - 0.25^2 / 12) / 48 : 0) }' | between -0.002 0.002
    ib-analyze radial ball.nc | awk 'function cap(r) { return r < 2 ? (4 - r^2)^1.5 : 0 }
        NR > 1 { print $5 - 2 / 3 * (cap($1 - 0.125) - cap($1 + 0.125)) / ($1 * 0.25 * 6) }' | between -0.005 0.005
}

@test "haematocrits are of the volume that the cells have, not the one that they were given" {
    one_cell | ibstep -q --for 0.2ms --every 0.1ms -o run.nc
    ncap2 -s 'position=(position+4)/2' run.nc cut.nc
    ncap2 -s 'resume_time=-1.0' cut.nc small.nc
    share=$(calc '94.397 / 8 / (12 * 8 * 12)')
    ib-analyze profile small.nc | column hematocrit | mean | near "$share" 0.001
    ib-analyze rheology small.nc >small.tsv
    column hematocrit <small.tsv | near "$share" 0.001
    near "$share" 0.001 "$(parameter hematocrit small.nc)"
    # It also travels half as far.
    column discharge_hematocrit <small.tsv | near "$(calc "$(ib-analyze rheology run.nc | column discharge_hematocrit) / 16")" 0.001
    run -0 ibstep small.nc --for 0 -o out.nc
    [[ $output == *'cell 0 has 0.125 times the volume'* ]]
}

# bats test_tags=quick
@test "plasma has a relative viscosity of one, and a dilute stiff sphere Einstein's" {
    for drive in '--top 8mm/s' '--pressure-gradient 1e5Pa/m'; do
        # shellcheck disable=SC2086
        cell-gen domain --size 2,8,2 --spacing 0.5 $drive | ibstep --for 1ms | ib-analyze rheology | column relative_viscosity | near 1 1e-9
    done
    cell-gen domain --size 14,14,14 --spacing 0.35 --top 1mm/s --start steady |
        cell-gen sphere --at 7,7,7 --radius 3 --law rubber --shear-modulus 0.1dyn/cm | ibstep -q --for 1ms |
        ib-analyze rheology | column relative_viscosity | awk '{ print ($1 - 1) / (113.097 / 14^3) }' | between 2.5 3.2
}

# bats test_tags=quick
@test "convergence recovers known differences and orders" {
    for r in 1 2 3; do
        h=$(calc "1 / $r")
        cell-gen domain --size 8,8,8 --spacing "$h" --top "$(calc "1 + $h^2")mm/s" --bottom "$(calc "1 + $h^2")mm/s" --start steady |
            cell-gen sphere --at "$(calc "4 + $h"),4,4" --radius 2 --data $((100 * r)) --sample 400 | ibstep -q --for 0 -o $r.nc
    done
    ib-analyze convergence 1.nc 2.nc 3.nc >table.tsv
    column u_l2_mm_s 'NR == 2' <table.tsv | near 0.75 1e-5
    column x_max_um 'NR == 2' <table.tsv | near 0.5 1e-5
    column x_l2_um 'NR == 2' <table.tsv | near "$(calc 'sqrt(pi)')" 1e-5
    column u_max_order 'NR == 3' <table.tsv | near 2 1e-3
    column x_l2_order 'NR == 3' <table.tsv | near 1 1e-3
    refuses 'coarsest first' ib-analyze convergence 2.nc 1.nc
}

@test "--from and --to choose the frames" {
    one_cell | ibstep -q --for 0.4ms --every 0.1ms -o run.nc
    [[ $(ib-analyze gaps run.nc --from 0.1ms --to 300us | column time_us | xargs) == '100 200 300' ]]
    refuses 'no frame lies between' ib-analyze cells run.nc --from 1ms
}

@test "rheology has no discharge haematocrit without a net flow, and says why it has no viscosity" {
    one_cell | cell-gen set --bottom -8mm/s --start steady | ibstep -q --for 0.2ms --every 0.1ms -o opposed.nc
    [[ $(ib-analyze rheology opposed.nc | column discharge_hematocrit) == nan ]]
    one_cell | cell-gen set --wall-period 0.4ms | ibstep -q --for 0.8ms --every 0.05ms -o swinging.nc
    run -0 --separate-stderr ib-analyze rheology swinging.nc --from 0.45ms
    [[ $stderr == *'no relative viscosity, as the walls oscillate'* && $(column discharge_hematocrit <<<"$output") == nan ]]
}

@test "profiles have the share of every kind of cell, and a deformation may be taken in any plane" {
    cell-gen domain --size 20,12,12 --spacing 0.5 | cell-gen wbc --at 5,6,6 --label white |
        cell-gen sphere --radius 2 --stretch 2,1,0.5 --at 15,3,6 --label bead -o scene.nc
    ib-analyze profile scene.nc --label white | column wbc_fraction | mean | near "$(calc "$(ib-analyze cells scene.nc --label white | column volume_um3) / 2880")" 0.001
    ib-analyze profile scene.nc --label bead >bead.tsv
    column sphere_fraction 'c["y_um"] == 2.75' <bead.tsv | near "$(calc "4 * pi * (1 - 0.5^2 / 12) / 240")" 0.01
    column wbc_fraction <bead.tsv | between 0 0
    for case in shear:1/3 xy:1/3 xz:3/5 yz:1/3; do
        ib-analyze cells scene.nc --label bead --plane "${case%:*}" | column taylor | near "$(calc "${case#*:}")" 0.001
    done
}

@test "each chunk of a compressed run is read once" {
    cell-gen domain --size 60,48,60 --spacing 0.5 --top 1mm/s | ibstep -q --for 20us --fields-every 10us -o run.nc
    # The chunks of one set of fields are larger than the library's own cache.
    nccopy -d 1 -c field_time/3,y/96,z/60,x/60 run.nc packed.nc
    # shellcheck disable=SC2016 # The inner shell expands these.
    bytes_read() { bash -c 'ib-analyze probe "$0" --at 30,47,30 -o "$0.tsv"; awk "/^rchar/ { print \$2 }" /proc/$$/io' "$1"; }
    bytes_read run.nc >/dev/null
    between 0 "$((2 * $(stat -c %s packed.nc) + 500000))" "$(bytes_read packed.nc)"
    cmp run.nc.tsv packed.nc.tsv
}

@test "an export has every part at every time" {
    one_cell | cell-gen endothelium --shape flat | ibstep -q --for 0.4ms --every 0.1ms --fields-every 0.25ms -o run.nc
    run -0 ib-export vtk run.nc -o run
    [[ $output == *'shows the nearest one'* ]]
    for part in cells wall fluid; do
        [[ $(sed -n "s/.*timestep=\"\([0-9]*\)\".*name=\"$part\".*/\1/p" run.pvd | xargs) == '0 100 200 250 300 400' ]]
    done
    [[ $(grep -o 'fluid-[0-9]*' run.pvd | cut -c 10 | xargs) == '0 0 1 1 1 2' ]]
}
