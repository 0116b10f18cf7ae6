#!/usr/bin/env bats
# The guards: each can be turned off, and none acts unseen.
load helpers

GUARDS=(strain aliasing contact creases kinks volume)

# Coarse, dense blood, once it has folded so far that every guard has work.
setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    cell-gen domain --size 16,12,16 --spacing 0.5 --top 12mm/s | blood-init rbcs -q --hematocrit 0.45 |
        ibstep -q --for 1.6ms -o dense.nc
}

@test "each guard works alone, changes the result, and is the only one recorded and noted" {
    deeds=('strain was relaxed' 'aliasing was damped' 'contact pushed' 'creases were stiffened' 'kinks were ironed' 'volume was corrected')
    run -0 ibstep "$BATS_FILE_TMPDIR/dense.nc" --for 40us --dt 1us --guards none -o none.nc
    [[ $output != *guards* && $(parameter guards none.nc) == none ]]
    for g in "${!GUARDS[@]}"; do
        run -0 ibstep "$BATS_FILE_TMPDIR/dense.nc" --for 40us --dt 1us --guards "${GUARDS[g]}" -o one.nc
        [[ $(parameter guards one.nc) == "${GUARDS[g]}" ]]
        between 1e-5 0.5 "$(distance one.nc none.nc)"
        ib-analyze guards one.nc >guards.tsv
        for other in "${!GUARDS[@]}"; do
            if ((other == g)); then
                column "${GUARDS[other]}" <guards.tsv | most | between 0.1 1
                [[ $output == *"${deeds[other]}"* ]]
            else
                column "${GUARDS[other]}" <guards.tsv | between 0 0
                [[ $output != *"${deeds[other]}"* ]]
            fi
        done
    done
}

@test "a guard that did not act can be turned off with no change" {
    one_cell | cell-gen platelet --at 1,1.2,1 -o start.nc
    ibstep -q start.nc --for 100us -o all.nc
    ib-analyze guards all.nc | awk 'NR > 1 { print $4 + $5 + $6 + $7 }' | between 0 0
    ibstep -q start.nc --for 100us --guards 'volume, strain' -o two.nc
    [[ $(distance all.nc two.nc) == 0 ]]
}

@test "the volume guard stops the leak, and the kink guard keeps fast blood alive" {
    one_cell >cell.nc
    ibstep -q cell.nc --for 8ms | ib-analyze cells | column volume_um3 | near 94.397 0.0005
    ibstep -q cell.nc --for 8ms --guards strain,aliasing,contact,creases,kinks | ib-analyze cells | column volume_um3 |
        awk '{ print sqrt(($1 / 94.397 - 1)^2) }' | between 0.003 0.05
    cell-gen domain --size 16,10,10 --spacing 0.5 --top 50mm/s --start steady |
        blood-init platelets --count 8 --scatter | blood-init rbcs -q --hematocrit 0.25 -o fast.nc
    ibstep -q fast.nc --for 2ms -o run.nc
    run -3 ibstep fast.nc --for 2ms --guards strain,aliasing,contact,creases,volume -o run.nc
    [[ ${lines[-1]} == *'the guards that are off' ]]
}

@test "the shares are of the time since the last frame, on any number of ranks, and the note is their mean" {
    run -0 ibstep "$BATS_FILE_TMPDIR/dense.nc" --for 200us --dt 2us --every 50us -o frames.nc
    ibstep -q -n 3 "$BATS_FILE_TMPDIR/dense.nc" --for 200us --dt 2us -o last.nc
    ib-analyze guards frames.nc --to 1.6ms | cut -f 3- | sed 1d | tr '\t' '\n' | between 0 0
    ib-analyze guards frames.nc --from 1.65ms >frames.tsv
    for cell in 0 5 14; do
        for guard in contact creases; do
            mean=$(column $guard "c[\"cell\"] == $cell" <frames.tsv | mean)
            ib-analyze guards last.nc | column $guard "c[\"cell\"] == $cell" | between "$(calc "$mean - 0.081")" "$(calc "$mean + 0.081")"
        done
    done
    [[ $output =~ creases\ were\ stiffened\ ([0-9.]+)% ]]
    near "${BASH_REMATCH[1]}" 0.005 "$(calc "100 * $(column creases <frames.tsv | mean)")"
}

@test "a stiffened crease is noted, stored, and counted in the energy and the exported forces" {
    cell-gen domain --size 16,12,12 --spacing 0.5 --top 24mm/s --start steady | cell-gen rbc --at 8,6,6 --data 1200 --sample 6000 -o cell.nc
    run -0 ibstep cell.nc --for 10ms --every 0.5ms -o run.nc
    [[ $output == *'creases were stiffened'* ]]
    ib-analyze guards run.nc | column creases | most | between 0.2 1
    time=$(ib-analyze energy run.nc | sed 1d | sort -g -k 5 | tail -n 1 | cut -f 1)us
    ncap2 -s 'guards(:)=0' run.nc plain.nc
    added=$(ib-analyze energy run.nc --from "$time" --to "$time" | column guard_erg)
    plain=$(ib-analyze energy plain.nc --from "$time" --to "$time" | column total_erg)
    between 1e-13 1e-9 "$added"
    ib-analyze energy run.nc --from "$time" --to "$time" | column total_erg | awk -v plain="$plain" '{ print $1 - plain }' | near "$added" 1e-4
    ib-export vtk run.nc --time "$time" -o guarded
    ib-export vtk plain.nc --time "$time" -o plain
    python_with vtkmodules "$ROOT/tests/outside.py" check_guard_forces guarded-cells-*.vtp plain-cells-*.vtp
}

# The sums over a sphere of radius a, with the depth d = 1 - gap / range, are in unit/guards.c.
@test "contact is counted in the energy and the exported forces" {
    cell-gen domain --size 8,8,8 --spacing 0.25 | cell-gen sphere --radius 2 --at 4,2.1,4 --data 600 --bending-modulus 0 -o start.nc
    ibstep -q start.nc --for 0 -o run.nc
    ib-analyze energy run.nc | column total_erg | near "$(calc '2 * pi * 2 * 0.02 * 0.5^2 * 0.8^4 / 12 * 1e-8')" 0.01
    ibstep -q start.nc --for 0 --no-contact | ib-analyze energy | column guard_erg | between 0 0
    ib-export vtk run.nc -o run
    python_with vtkmodules "$ROOT/tests/outside.py" check_contact_pressure run-cells-0000.vtp
}

@test "--guards is refused where it is wrong, or could do nothing" {
    one_cell >cell.nc
    refuses "'kink', which is not one of" ibstep cell.nc --for 1us --guards volume,kink -o out.nc
    refuses 'all or none alone' ibstep cell.nc --for 1us --guards all,volume -o out.nc
    refuses "has ''" ibstep cell.nc --for 1us --guards volume, -o out.nc
    refuses 'needs commas' ibstep cell.nc --for 1us --guards 'volume kinks' -o out.nc
    refuses '--reference has no guards' ibstep cell.nc --for 1us --guards volume --reference -o out.nc
    refuses 'names contact' ibstep cell.nc --for 1us --guards contact --no-contact -o out.nc
    ibstep -q cell.nc --for 10us --no-contact -o out.nc
    [[ $(parameter guards out.nc) == strain,aliasing,creases,kinks,volume ]]
}
