#!/usr/bin/env bats
# What ibstep computes.
load helpers

relaxing_cell() {
    cell-gen domain --size 16,16,16 --spacing 0.4 |
        cell-gen rbc --at 8,8,8 --stretch 0.90909090909,1,1.1 --data 500 --sample 2000 --bending-modulus 0 --membrane-viscosity 0
}

# bats test_tags=quick
@test "the relaxing cell starts with the paper's energy, to five digits" {
    relaxing_cell | ib-analyze energy -q | column total_erg | between 4.84705e-10 4.84715e-10
}

# The curve is from a separate implementation of the method. The paper gives only finer grids' curves.
@test "the relaxing cell's energy follows the known curve at r = 2" {
    printf '%se-11\n' 10.711 4.860 3.535 3.172 3.042 2.972 2.918 2.869 2.823 2.778 >known
    ratios() {
        relaxing_cell | ibstep -q --for 180us --dt 90ns --kernel roma --every 18us "$1" | ib-analyze energy --from 18us | column total_erg |
            paste - known | awk '{ print $1 / $2 }'
    }
    ratios --reference | between 0.995 1.005
    # The first 100 µs even out the area, which 500 sites' triangles measure more coarsely than the interpolant.
    ratios --no-subgrid >tuned
    head -n 5 tuned | between 1 1.07
    tail -n 5 tuned | between 0.995 1.005
}

@test "the two schemes and three kernels relax the cell alike" {
    relaxing_cell >cell.nc
    for method in '--scheme rk2 --kernel roma' '--scheme rk2 --kernel cosine' '--scheme euler --kernel bspline'; do
        # shellcheck disable=SC2086
        ibstep -q cell.nc --for 180us --dt 0.5us --no-subgrid $method | ib-analyze energy | column total_erg | near 2.778e-11 0.02
    done
}

# bats test_tags=quick
@test "Couette and Poiseuille flow come out exactly" {
    cell-gen domain --size 2,4,2 --spacing 0.25 --top 3mm/s --bottom -1mm/s --flow-angle 90deg \
        --viscosity 2cP --pressure-gradient 1e6Pa/m | ibstep --for 1ms | ib-analyze profile >profile.tsv
    awk 'NR > 1 { print $2 - $1 * (4 - $1) / 4; print $3 - ($1 - 1); print $5 / 1000 - 1 }' profile.tsv | between -1e-10 1e-10
}

@test "a periodic box keeps the momentum that a body force gives it" {
    cell-gen domain --size 8,8,8 --spacing 0.5 --periodic --density 2g/cm3 |
        cell-gen sphere --at 0,0,0 --radius 2 --body-force 1,0,0Pa --shear-modulus 0 --bulk-modulus 0 |
        ibstep -q --for 100us | ib-analyze profile >profile.tsv
    column u_mm_s <profile.tsv | mean | near "$(calc '4 * pi * 4 * 100 / (2 * 512)')" 0.001
}

@test "the tests' own measure of distance tells unlike scenes apart" {
    one_cell >one.nc
    cell-gen platelet one.nc --at 1,1.2,1 -o two.nc
    ncap2 -s 'position(0,7,1)=position(0,7,1)+0.25' one.nc moved.nc
    near 0.25 1e-9 "$(distance one.nc moved.nc)"
    [[ $(distance one.nc two.nc) == unlike && $(distance two.nc one.nc) == unlike && $(distance one.nc absent.nc) == unlike ]]
}

@test "1, 2, 3 and 4 ranks agree" {
    blood >start.nc
    ibstep -q start.nc --for 200us -o 1.nc
    between 0.5 5 "$(distance start.nc 1.nc)"
    for ranks in 2 3 4; do
        ibstep -n $ranks start.nc --for 200us -o $ranks.nc
        between 0 1e-4 "$(distance 1.nc $ranks.nc)"
    done
}

@test "1, 2, 3 and 4 ranks agree with --reference" {
    blood >start.nc
    ibstep -q start.nc --reference --for 50us -o 1.nc
    for ranks in 2 3 4; do
        ibstep -n $ranks start.nc --reference --for 50us -o $ranks.nc
        between 0 1e-9 "$(distance 1.nc $ranks.nc)"
    done
}

# bats test_tags=quick
@test "ranks that divide both x and z agree with one" {
    cell-gen domain --size 12,6,3 --spacing 0.5 --top 6mm/s | cell-gen endothelium --shape flat |
        cell-gen sphere --at 6,3.5,0 --radius 1 -o start.nc
    ibstep -q start.nc --reference --for 50us -o 1.nc
    ibstep -n 4 start.nc --reference --for 50us -o 4.nc
    between 0 1e-9 "$(distance 1.nc 4.nc)"
}

@test "ranks that share memory, all or some, give the numbers of ranks that send messages" {
    cell-gen domain --size 12,6,3 --spacing 0.5 --top 6mm/s | cell-gen sphere --at 6,3.5,0 --radius 1 -o start.nc
    local sent=()
    for apart in 0123 0 none; do
        # shellcheck disable=SC2016 # Each rank expands it.
        on_ranks 4 bash -c '[[ $0 != *${OMPI_COMM_WORLD_RANK:-$PMI_RANK}* ]] || export RBFIB_SHARE_MEMORY=0; exec "$@"' \
            $apart ibstep start.nc --for 100us --every 20us --fields-every 20us --timing -o out.nc 2>timing
        ncdump -p 9,17 out.nc >$apart.txt
        sent+=("$(awk '$2 == "sent" { print $3 }' timing)")
    done
    cmp 0123.txt 0.txt
    cmp 0123.txt none.txt
    between "$(calc "1.05 * ${sent[2]}")" "$(calc "0.95 * ${sent[0]}")" "${sent[1]}"
}

# Both are of first order, with different errors, so the step is short.
@test "the tuned path follows the reference" {
    blood | ibstep -q --for 0.4ms --no-subgrid -o start.nc
    ibstep -q start.nc --for 200us --dt 1us --no-contact --no-subgrid -o tuned.nc
    ibstep -q start.nc --for 200us --dt 1us --reference -o reference.nc
    between 1e-9 0.02 "$(distance tuned.nc reference.nc)"
}

@test "a shift by whole grid cells across the periodic faces changes nothing" {
    scene() {
        cell-gen domain --size 12,8,12 --spacing 0.5 --top 8mm/s --flow-angle 30deg |
            cell-gen rbc --at "$1,4,$2" --rotate z:0.3rad | cell-gen platelet --at "$1,1.2,$2"
    }
    for path in '--kernel bspline 1e-4' '--reference -q 1e-9'; do
        read -r a b tolerance <<<"$path"
        scene 6 6 | ibstep -q --for 200us "$a" "$b" -o middle.nc
        scene 11.5 -0.5 | ibstep -q --for 200us "$a" "$b" -o corner.nc
        between 0 "$tolerance" "$(distance middle.nc corner.nc 5.5 -6.5)"
    done
}

# The split is on a whole step of each method.
@test "A | B equals one long call, bit for bit" {
    blood >start.nc
    for method in '--dt auto' '--reference' '--scheme rk2 --dt 0.5us'; do
        # shellcheck disable=SC2086
        ibstep -q start.nc --for 50us $method | ibstep -q --until 100us $method -o parts.nc
        # shellcheck disable=SC2086
        ibstep -q start.nc --for 100us $method -o whole.nc
        diff <(values parts.nc position,u,p) <(values whole.nc position,u,p) >/dev/null
    done
}

@test "--solver pcg agrees with the direct solver, and goes on from its files" {
    one_cell | ibstep -q --for 40us --reference -o start.nc
    ibstep start.nc --for 40us --reference -o direct.nc
    ibstep -n 2 start.nc --for 20us --reference --solver pcg | ibstep --for 20us --reference -o pcg.nc
    between 0 1e-8 "$(distance direct.nc pcg.nc)"
}

# bats test_tags=quick
@test "frames come at the start, at each interval, and at the end" {
    one_cell | ibstep -q --for 25us --every 10us --dt 3us --fields-every 20us -o run.nc
    [[ $(ib-analyze energy run.nc | column time_us | xargs) == '0 10 20 25' ]]
    ncdump -v field_time run.nc | grep -q 'field_time = 0, 20, 25 ;'
    [[ $(ibstep run.nc --until 40us | ib-analyze energy | column time_us) == 40 ]]
}

# bats test_tags=quick
@test "an unstable run exits 3, says when and where, and keeps its good frames" {
    one_cell >cell.nc
    for ranks in 1 2; do
        run -3 ibstep -n $ranks cell.nc --for 20ms --dt 500us --every 500us -o run.nc
        [[ ${lines[-1]} =~ unstable\ at\ .*s,.*near\ \(.*\)\ um ]]
        ib-analyze cells run.nc | column volume_um3 | near 94.4 0.1
    done
}

@test "--stop-on-force applies the paper's condition, and only when asked" {
    relaxing_cell >cell.nc
    ibstep -q cell.nc --for 8us --dt 4us -o run.nc
    run -3 ibstep cell.nc --for 8us --dt 4us --stop-on-force -o run.nc
    [[ $output == *'allows only a step of'* ]]
    ibstep cell.nc --for 1us --dt 0.1us --stop-on-force -o run.nc
}

# bats test_tags=quick
@test "the paper's springs hold the wall at their short step, and the automatic step finds it" {
    cell-gen domain --size 4,4,4 --spacing 0.2 --top 4mm/s |
        cell-gen endothelium --shape flat --stiffness 2.5dyn/cm --damping 2.5e-7dyn.s/cm |
        ibstep --for 30us --no-subgrid --timing -o run.nc 2>timing
    awk '$2 == "mean_step" { print $3 }' timing | between 0.03 0.15
    # The kernel moves the wall a third of a spacing into the flow. The 1,000 springs share 16 µm².
    stress=$(calc '4 / (3 - 0.2 / 3)')
    ib-analyze flow run.nc | column wall_shear_stress_pa | near "$stress" 0.01
    ib-analyze gaps run.nc | column wall_displacement_um | awk -v stress="$stress" '{ print $1 * 2.5 / (stress * 16e-6) }' | between 1 1.2
}

@test "a platelet on a coarse grid goes with the flow, however few its sites" {
    for sites in 400 144; do
        cell-gen domain --size 6,6,6 --spacing 0.5 --top 6mm/s --start steady | cell-gen platelet --at 3,3,3 --data $sites |
            ibstep -q --for 6ms --every 1ms -o run.nc
        ib-analyze cells run.nc --from 6ms | column x_um | near 21 0.01
        ib-analyze stress run.nc | column force_x_pn | between -1 1
    done
}
