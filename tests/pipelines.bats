#!/usr/bin/env bats
# The experiments, at their quick size.
load helpers

OUT=$BATS_FILE_TMPDIR/out

pipeline() { env -u MAKEFLAGS -u MAKELEVEL make -C "$ROOT/pipelines" BIN="$BUILD/bin" OUT="$OUT" "$@"; }
result() { column "${@:2}" <"$OUT/$1/table.tsv"; }

setup_file() {
    pipeline -j2 all >"$BATS_FILE_TMPDIR/log" 2>&1 || { tail -n 20 "$BATS_FILE_TMPDIR/log"; false; }
}

@test "every experiment ends in a table and a figure" {
    for rules in "$ROOT"/pipelines/*/rules.mk; do
        name=$(basename "$(dirname "$rules")")
        (($(wc -l <"$OUT/$name/table.tsv") > 1))
        head -c 4 "$OUT/$name/figure.png" | grep -q PNG
    done
}

# The velocity still falls faster than first order on grids this coarse. The stretched cell's
# discrete energy is of second order, and its limit is the paper's.
@test "the relaxing cell converges at first order, and loses its energy as it should" {
    result relaxation order 'c["r"] == 2 && c["norm"] ~ /^x/' | between 0.95 1.3
    result relaxation order 'c["r"] == 2 && c["norm"] == "u_l2"' | between 1.6 2
    result relaxation order 'c["r"] == 2 && c["norm"] == "u_max"' | between 1.8 2.2
    result energy total_erg 'c["time_us"] == 0' | xargs | awk '{ print (9 * $2 - 4 * $1) / 5 }' | near 4.84709e-10 0.001
    result energy total_erg 'c["r"] == 2' | sort -c -gru
}

@test "a red cell tumbles at 50/s and tank-treads at 1000/s" {
    [[ $(result shear motion | xargs) == 'tumbling tank-treading' ]]
}

@test "the other quick runs give sound figures" {
    result collisions least_gap_um 'c["case"] != "edge_face"' | between 0.3 0.79
    # That edge starts 1.37 µm from the floor of the dimple.
    result collisions least_gap_um 'c["case"] == "edge_face"' | between 0.3 1.36
    result blood profile_difference_percent 'c["case"] == "bare"' | between 0 4
    result endurance volume_error_percent | between 0 0.1
}

@test "blood has the same viscosity and profile on a finer grid" {
    result grids viscosity_difference_percent 'c["spacing_um"] >= 0.5' | between -5 5
    result grids profile_difference_percent 'c["spacing_um"] >= 0.5' | between 0.01 2
    result grids cell_gap_um | between 0 1
    result grids self_crossings | between 0 0
}

@test "the capsule deforms as published, with and without the sub-grid terms" {
    result capsule difference_percent 'c["kernel"] == "default"' | between -5 5
    result capsule less_the_box_percent 'c["ca"] == 0.004 && c["kernel"] == "default"' | between -1 1
    result capsule difference_percent 'c["ca"] == 0.1 && c["kernel"] == "bspline"' | between -7 7
    result capsule difference_percent 'c["kernel"] == "bspline"' | between -13 13
    result capsule less_the_box_percent 'c["ca"] == 0.004 && c["kernel"] == "sharp"' | between -3 3
}

@test "every kernel's error falls with the spacing, and on membranes the sharp one's is less, and the default's the least" {
    error_of() { result kernels error_percent "c[\"case\"] == \"$1\" && c[\"kernel\"] == \"$2\"" | tr -d - | xargs; }
    for case in sphere capsule; do
        read -r coarse fine <<<"$(error_of $case bspline)"
        read -r sharp_coarse sharp_fine <<<"$(error_of $case sharp)"
        between 0 "$coarse" "$fine"
        between 0 "$sharp_coarse" "$sharp_fine"
        between 0 "$(calc "$fine / 2")" "$sharp_fine"
        read -r default_coarse default_fine <<<"$(error_of $case default)"
        between 0 "$sharp_coarse" "$default_coarse"
        between 0 "$sharp_fine" "$default_fine"
    done
    result kernels error_percent 'c["case"] == "tube"' | between -2 2
    result kernels cost_s_ms 'c["case"] == "sphere" && c["kernel"] == "sharp" && c["spacing_um"] == 0.3' |
        near "$(timing cost "$OUT/kernels/sphere-sharp-0.3.log")" 1e-4
}

@test "a rigid spheroid by a wall wobbles, pole-vaults or tumbles, as Mody and King found" {
    [[ $(result regimes motion | xargs) == 'wobbling pole-vaulting tumbling' ]]
    [[ $(result regimes mody_and_king) == "$(result regimes motion)" ]]
}

# Two boxes of two platelets, for 10 ms. In the first, one unicycles for 5 ms, and goes out to 2 µm.
@test "the platelets' statistics are the textbook's" {
    for box in 0 1; do
        printf 'time_us\tcell\twall_distance_um\tvorticity_angle_deg\taspect_change\n' >bumpy-$box.platelets.tsv
        printf '%s\t%s\t%s\t90\t0\n' 0 8 1 0 9 1 10000 8 $((2 - box)) 10000 9 1 >>bumpy-$box.platelets.tsv
        printf 'cell\tevent\tstart_us\tend_us\n0\tunicycling\t0\t9000\n' >bumpy-$box.events.tsv
    done
    printf '8\tunicycling\t1000\t6000\n' >>bumpy-0.events.tsv
    awk -f "$ROOT/pipelines/table.awk" -f "$ROOT/pipelines/platelets/table.awk" into=. bumpy-{0,1}.{platelets,events}.tsv >table.tsv
    figures() { awk -v key="$1" '$4 " " $5 == key { printf "%.1f %.1f %.1f", $6, $7, $8 }' table.tsv; }
    [[ $(figures 'unicycling histories_percent') == '25.0 4.6 69.9' ]]
    [[ $(figures 'beyond-1.5um histories_percent') == '25.0 4.6 69.9' ]]
    [[ $(figures 'unicycling-for-40ms histories_percent') == '0.0 0.0 49.0' ]]
    [[ $(figures 'unicycling time_percent') == '12.5 0.0 100.0' ]]
    [[ $(column time_ms <episode.tsv | xargs) == '1.5 2.5 3.5 4.5 5.5' ]]
}

# Tran-Son-Tay, Sutera and Rao (1984) measured 6.3 rad/s.
@test "the membrane tank-treads at the measured rate, and a viscous one more slowly" {
    [[ $(result treading motion | sort -u) == tank-treading ]]
    thin=$(result treading angular_rad_s 'c["membrane"] == "thin"')
    near 6.3 0.08 "$thin"
    result treading angular_rad_s 'c["membrane"] == "thick"' | between "$(calc "0.92 * 6.3")" "$(calc "0.99 * $thin")"
}

# The bounds at rest are Evans and Fung's spread.
@test "the real cell has its shape at rest, and keeps its area in a capillary, in plasma and in blood" {
    result rest diameter_um 'c["shape"] == "end"' | between 7.2 8.44
    result rest greatest_thickness_um 'c["shape"] == "end"' | between 2.31 2.85
    result rest least_thickness_um 'c["shape"] == "end"' | between 0.46 1.16
    for name in capillary plasma thinning; do
        result $name area_change_percent | between 0 2
    done
    result thinning volume_error_percent | between 0 0.1
    result thinning self_crossings | between 0 0
}

@test "the real cell meets what it is fitted to, and suspensions and the white cell their theories" {
    result fit deviations_off | between -1 1
    result dextran deviations_off | between -1 1
    result elongation elongation_index | near 0.6 0.1
    result suspensions difference_percent 'c["quantity"] ~ /viscosity|taylor/' | between -7 7
    result neutrophil difference_percent 'c["quantity"] == "rounding_time_s"' | between -10 10
    result neutrophil difference_percent 'c["quantity"] == "tongue_um_s"' | between -30 30
}

@test "the tube's wall bears the pressure's load, and its cells outrun the plasma" {
    ib-analyze rheology "$OUT/tubes/10-20.nc" --from 6ms >rheology.tsv
    column wall_shear_stress_pa <rheology.tsv | near 1 0.02
    result tubes relative_viscosity | near "$(calc "400 * pi * 5^4 / 8 / $(column flow_rate_um3_s <rheology.tsv)")" 0.001
    # A rigid core within the cell-free layer would resist more (Whitmore's axial train).
    result tubes relative_viscosity | between 1.05 "$(calc "1 / (1 - (1 - $(result tubes cell_free_layer_um) / 5)^4)")"
    # The Fåhræus ratio is the blood's mean speed over the cells'.
    result tubes tube_over_discharge | near "$(calc "$(column flow_rate_um3_s <rheology.tsv) / (pi * 5^2) / 1000 / \
        $(ib-analyze cells "$OUT/tubes/10-20.nc" --from 6ms | column u_mm_s | mean)")" 0.01
    result tubes tube_over_discharge | between 0.5 0.9
}

# The two walls bear G H = 2 Pa between them. At the top, du/dy = (9 u0 - u1) / (3 h), and µ is 1 cP.
# A membrane within the kernel's reach of a wall puts some of its force straight on it, so those cells are taken out.
@test "the channel's walls bear its load, and its platelets are carried along and counted where they are" {
    near_walls=$(ib-analyze cells "$OUT/margination/run.nc" --from 4ms | column cell '(c["y_um"] - 10)^2 > (8.3 - c["extent_y_um"] / 2)^2' | paste -sd,)
    cell-gen remove "$OUT/margination/run.nc" --cell "$near_walls" | ibstep -q --for 0.5ms -o clear.nc
    (($(parameter cells clear.nc) > 2))
    bottom=$(ib-analyze flow clear.nc | column wall_shear_stress_pa)
    ib-analyze profile clear.nc | column u_mm_s | tail -n 2 | xargs | awk -v bottom="$bottom" '{ print bottom + (9 * $2 - $1) / 1.5 }' | near 2 0.02
    ib-analyze profile "$OUT/margination/run.nc" --from 3ms >profile.tsv
    awk -F '\t' 'FNR == 1 { next } NR == FNR { speed[FNR - 2] = $2; next }
        $3 == "platelet" && $1 == 3000 { x[$2] = $4; y[$2] = $5 }
        $3 == "platelet" && $1 == 4000 {
            place = y[$2] + $5 - 0.5; row = int(place)
            print 10 - sqrt(($5 - 10)^2) - $10 / 2, ($4 - x[$2]) / (speed[row] + (place - row) * (speed[row + 1] - speed[row]))
        }' profile.tsv "$OUT/margination/run.cells.tsv" >carried
    awk '$1 > 1 { print $2 }' carried | between 0.8 1.2
    # Beside a wall a body lags: a sphere that all but touches one has 0.65 of the flow's speed (Goldman, Cox and Brenner).
    awk '{ print $2 }' carried | between 0.65 1.2
    near "$(column y_um 'c["kind"] == "platelet" && c["time_us"] == 0' <"$OUT/margination/run.cells.tsv" | awk '{ print ($1 < 2.5 || $1 > 17.5) }' | mean)" \
        0 "$(result margination within_2.5_um 'c["until_ms"] == 0')"
}

# Taylor's viscosity for drops as viscous as the plasma is 1 + 1.75 H.
@test "the swept blood thins with shear, whatever the seed" {
    result sweep relative_viscosity 'c["shear_rate_1_s"] == 1000' | near "$(calc "1 + 1.75 * $(result sweep hematocrit | mean)")" 0.06
    for seed in 1 2; do
        result sweep relative_viscosity "c[\"seed\"] == $seed" | xargs | awk '{ print $2 / $1 }' | between 0.75 0.98
    done
    result sweep relative_viscosity 'c["seed"] == 1' | paste - <(result sweep relative_viscosity 'c["seed"] == 2') | awk '{ print $1 / $2 }' | near 1 0.02
    read -r first second < <(result sweep relative_viscosity 'c["shear_rate_1_s"] == 1000' | xargs)
    result sweep mean_relative_viscosity 'c["shear_rate_1_s"] == 1000' | near "$(calc "($first + $second) / 2")" 1e-4
    half=$(calc "sqrt(($first - $second)^2) / 2")
    result sweep mean_relative_viscosity_error 'c["shear_rate_1_s"] == 1000' | between "$(calc "$half - 1e-4")" "$(calc "$half + 1e-4")"
}

@test "a solute meets the exact answers, sheared blood mixes it, cells feed their tissue, and platelets gather" {
    result transport error_percent | between -5 5
    (($(result transport case | wc -l) == 6))
    result mixing added_um2_s | between 50 1000
    result oxygen saturation_fall_per_100um | near "$(result oxygen from_use)" 0.25
    result oxygen swing_on_axis_mmhg | between "$(result oxygen swing_at_8um_mmhg)" 30
    result thrombus gathered | between 1 3
}

@test "a sphere by a wall has Brenner's drag, and a cell resists alike in a tube on two grids" {
    result films difference_percent | between -4 4
    result single difference_percent | between -10 10
    result slit least_gap_um | between 0 0.7
}

# The pillars stand in lines that slant towards z, so the fluid slides that way, but by less than they do.
@test "plasma in the network parts by Poiseuille's law, and drifts across the pillars" {
    paste <(result network plasma_share) <(result network poiseuille_share) | awk '{ print $1 / $2 }' | near 1 0.04
    result pillars fluid_shift_per_row_um | between 0.5 2
}

@test "a caught cell's bonds bear its drag, bonds last as they should, and a strong shear parts a stack" {
    drag=$(ib-analyze stress "$OUT/rolling/400-rigid.nc" --from 10ms | column force_x_pn | mean)
    # Goldman, Cox and Brenner's drag on a lone sphere is 223 pN, and its periodic images shelter this one.
    between 100 223 "$drag"
    column force_x_pn <"$OUT/rolling/400-rigid.bonds.tsv" | near "-$drag" 0.01
    result bonds lifetime_ms | between 2 3.2
    result translocation captured_ms | between 0 4
    [[ $(result rouleaux stacked) == 2 && $(result rouleaux parts_pa) == 1.5 ]]
}

@test "a table that lacks a column is refused, and a dry run with another setting remakes nothing" {
    printf 'time_us\tcell\n0\t0\n' >a-1.bonds.tsv
    run -2 awk -f "$ROOT/pipelines/table.awk" -f "$ROOT/pipelines/rolling/table.awk" a-1.bonds.tsv
    [[ $output == *'has no column bonds'* ]]
    [[ $(pipeline -n rolling ROLLING_RUN='--for 1ms') == *ibstep* && $(pipeline -n rolling) != *ibstep* ]]
}

# Of two platelets, one unicycles for 4 ms and is then caught. The other stays free for 10 ms.
@test "the captures are counted for the motion before them" {
    for group in bumpy bare; do
        printf 'time_us\tcell\tformed\n' >$group-0.bonds.tsv
        printf '%s\t%s\t%s\n' 0 8 0 0 9 0 4000 8 1 4000 9 0 10000 8 3 10000 9 0 >>$group-0.bonds.tsv
        printf 'time_us\tcell\twall_distance_um\tvorticity_angle_deg\n' >$group-0.platelets.tsv
        printf '%s\t%s\t1\t%s\n' 0 8 10 0 9 90 4000 8 90 4000 9 90 10000 8 90 10000 9 90 >>$group-0.platelets.tsv
    done
    awk -f "$ROOT/pipelines/table.awk" -f "$ROOT/pipelines/injury/table.awk" curves=curves.tsv {bumpy,bare}-0.{bonds,platelets}.tsv >table.tsv
    [[ $(sed -n 2,3p table.tsv | cut -f 4,5,7,8 | xargs) == 'unicycling 4 1 250 other 10 0 0' ]]
    [[ $(column with <curves.tsv | xargs) == '0 50 50' ]]
}

@test "a guard that never acts changes nothing, and without the volume guard cells leak" {
    result guards change_percent 'c["acted_percent"] == "0"' | between 0 0
    result guards volume_change_percent 'c["without"] == "nothing"' | between 0 0.05
    result guards volume_change_percent 'c["without"] == "volume"' | between 0.75 5
}

@test "nothing is made twice, and a changed setting makes only what depends on it" {
    run -0 pipeline all
    [[ $output != *ibstep* && $output != *gnuplot* ]]
    run -0 pipeline paper WOBBLE_RUN='--for 2ms --every 0.5ms'
    [[ $(grep -c '^ibstep -' <<<"$output") == 1 ]]
}

@test "a run that is added to a list is made, and joins the table" {
    pipeline pillars PILLARS_BODIES='5 6'
    [[ $(column body <"$OUT/pillars/table.tsv" | xargs) == '5 6' ]]
    pipeline pillars
    [[ $(column body <"$OUT/pillars/table.tsv") == 6 ]]
}

@test "an interrupted experiment goes on from its checkpoint" {
    env -u MAKEFLAGS -u MAKELEVEL setsid make -C "$ROOT/pipelines" BIN="$BUILD/bin" OUT="$OUT" wobble WOBBLE_RUN='--for 30ms --every 0.5ms' 3>&- &
    wait_until has_frames 8 "$OUT/wobble/endothelium.nc.part"
    kill -TERM -- -$!
    wait $! || true
    wait_until test -f "$OUT/wobble/endothelium.nc.checkpoint"
    run -0 pipeline wobble WOBBLE_RUN='--for 30ms --every 0.5ms'
    [[ $output == *'going on from'* ]]
    [[ $(parameter frames "$OUT/wobble/endothelium.nc") == 61 ]]
}

@test "plasma in the bed is Poiseuille's, the cytometer's shell is Mietke's, and both make a film" {
    paste <(result bed plasma_share) <(result bed poiseuille_share) | awk '{ print $1 / $2 }' | near 1 0.05
    result cytometer deformation 'c["place"] == "tube"' | near "$(result cytometer mietke_deformation | most)" 0.05
    for film in "$OUT"/bed/film.gif "$OUT"/cytometer/chip-*.gif; do
        [[ $(head -c 6 "$film") == GIF89a ]]
    done
}
