#!/usr/bin/env bats
# What a cluster does to a run, as far as one machine can show it. cluster/ has Slurm and two hosts.
# shellcheck disable=SC2154 # Bats sets stderr.
load helpers


@test "another MPI's launcher, or an srun without MPI, is refused" {
    one_cell >start.nc
    run ! timeout -k 5 60 mpiexec.mpich -n 2 ibstep start.nc --for 0.1ms -o run.nc
    [[ $output == *'2 separate copies'*--mpi=* && ! -e run.nc ]]
    step=(env SLURM_STEP_ID=0 SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=3)
    refuses 'srun started 4 separate copies*--mpi=pmix' "${step[@]}" ibstep start.nc --for 0.1ms -o run.nc
    refuses 'separate copies' "${step[@]}" ibstep -n 4 start.nc --for 0.1ms -o run.nc
    "${step[@]}" ibstep start.nc --for 0.1ms -o run-03.nc
    "${step[@]}" ibstep -n 1 start.nc --for 0.1ms -o run.nc
    # A batch script is no step.
    SLURM_JOB_ID=1 SLURM_NTASKS=4 SLURM_PROCID=0 ibstep -n 2 start.nc --for 0.1ms -o run.nc
}

@test "a step that is started from an interactive shell is one run, and that shell is no step" {
    one_cell >start.nc
    # Open MPI's launcher stands in for srun --mpi=pmix.
    # shellcheck disable=SC2016 # The inner shell expands these.
    on_ranks 2 bash -c 'export SLURM_PTY_PORT=1 SLURM_STEP_ID=1 SLURM_STEP_NUM_TASKS=2 SLURM_PROCID=$PMIX_RANK SLURM_TASK_PID=$$
        exec env -u OMPI_COMM_WORLD_SIZE "$@"' task ibstep start.nc --for 0.1ms -o run.nc
    [[ $(ncdump -h run.nc) == *':ranks = 2 ;'* ]]
    shell=(env SLURM_PTY_PORT=1 SLURM_STEP_ID=0 SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=0)
    "${shell[@]}" ibstep start.nc --for 0.1ms -o run.nc
    refuses 'srun started 4 separate copies' "${shell[@]}" SLURM_PROCID=1 ibstep start.nc --for 0.1ms -o run.nc
}

@test "-n gives the launcher only the options of the MPI standard" {
    one_cell >start.nc
    # shellcheck disable=SC2016 # The script expands these.
    printf '#!/bin/sh\necho "$1 $2 $3 $4 $(basename "$5")" >%s/given\nexec %s "$@"\n' "$PWD" "$MPIEXEC" >launcher
    chmod +x launcher
    RBFIB_MPIEXEC=$PWD/launcher ibstep -n 2 start.nc --for 0.1ms -o run.nc
    [[ $(<given) == '-n 2 -host localhost ibstep' ]]
}

# bats test_tags=quick
@test "a launcher's one task can run solvers in turn, and ranks of its own" {
    one_cell >start.nc
    on_ranks 1 bash -o pipefail -c 'ibstep start.nc --for 0.1ms | ibstep -n 2 --for 0.1ms | ibstep --for 0.1ms -o run.nc'
    [[ $(parameter last_time run.nc) == 300 ]]
}

@test "cells change their ranks as they travel, which no split or stop can tell" {
    blood | cell-gen set --cell 8 --rigid -o start.nc
    long=(--for 4ms --every 0.5ms --frame-sites 150)
    for ranks in 2 6; do
        timeout -k 5 200 ibstep -q -n $ranks start.nc "${long[@]}" --timing -o whole.nc 2>log
        between 1 10 "$(timing migrations log)"
        timeout -k 5 200 ibstep -q -n $ranks start.nc --for 2.525ms | timeout -k 5 200 ibstep -q -n $ranks --for 1.475ms --frame-sites 150 -o split.nc
        [[ $(distance whole.nc split.nc) == 0 ]]
    done
    ibstep -q start.nc "${long[@]}" -o one.nc
    between 0 0.1 "$(distance whole.nc one.nc)"
}

@test "ranks give the same bytes whether or not they share memory" {
    blood >start.nc
    timeout -k 5 100 ibstep -q -n 3 start.nc --for 0.2ms -o shared.nc
    RBFIB_SHARE_MEMORY=0 timeout -k 5 100 ibstep -q -n 3 start.nc --for 0.2ms -o apart.nc
    cmp shared.nc apart.nc
}

@test "each rank reads and holds only its share" {
    blood | ibstep -q --for 10us | blood-init tile --copies 5,1,6 -o large.nc
    for ranks in 1 4; do
        timeout -k 5 200 ibstep -q -n $ranks large.nc --for 10us --timing -o run.nc 2>"log-$ranks"
    done
    between 0.2 0.45 "$(calc "$(timing rank_own_memory log-4) / $(timing rank_own_memory log-1)")"
    between 0.2 0.7 "$(calc "$(timing rank_read log-4) / $(timing rank_read log-1)")"
}

@test "cells that cross are found on whichever ranks they lie" {
    blood >start.nc
    for cell in 1 4 7; do
        ncap2 -O -s "position(0,$((cell * 400)):$((cell * 400 + 399)),2)=position(0,$((cell * 400)):$((cell * 400 + 399)),2)+2.5" start.nc crossed.nc
        run -2 ibstep crossed.nc --for 10us -o run.nc
        [[ $output == *"cell $cell (rbc)"* && $output == *overlaps* ]]
        refuses "${output#ibstep: }" timeout -k 5 100 ibstep -n 5 crossed.nc --for 10us -o run.nc
    done
}

@test "under a limit on address space, the tools answer or refuse, and never hang" {
    one_cell >start.nc
    limited() { (ulimit -v "$1" && env -u OPENBLAS_NUM_THREADS timeout -k 1 20 "${@:2}"); }
    limited 250000 cell-gen --version
    run -2 limited 250000 ibstep start.nc --reference --for 10us -o run.nc
    [[ $output == *'ulimit leaves'* ]]
    limited 1000000 ibstep start.nc --for 10us -o run.nc
}

@test "ranks that one machine cannot hold together are refused" {
    # Each rank's share is a third of the machine's memory.
    side=$(awk '$1 == "MemTotal:" { printf "%d", 8 * int(($2 * 1024 * 4 / 3 / 280) ^ (1 / 3) / 8) }' /proc/meminfo)
    ((side <= 1256)) || skip 'no grid is large enough for this machine'
    cell-gen domain --size "$side,$side,$side" --spacing 1 -o huge.nc
    run -2 on_ranks 4 ibstep huge.nc --for 1us -o run.nc
    [[ $output == *'for 4 ranks on one machine'* ]]
}

@test "a second run cannot take an output from the first, even where locks need a file open for writing" {
    one_cell >start.nc
    cat >nfs.c <<'C'
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>
int flock(int file, int how) {
    errno = getenv("NO_LOCKS") ? ENOLCK : EBADF;
    return getenv("NO_LOCKS") || (fcntl(file, F_GETFL) & O_ACCMODE) == O_RDONLY ? -1 : (int)syscall(SYS_flock, file, how);
}
C
    cc -shared -fPIC nfs.c -o nfs.so
    export LD_PRELOAD=$PWD/nfs.so
    ibstep -q start.nc --for 10s -o run.nc 3>&- &
    wait_until compgen -G '.run.nc.*[0-9a-f]'
    run -2 ibstep start.nc --for 10us -o run.nc
    kill $!
    wait $! || (($? == 75))
    [[ $output == *"another run is writing 'run.nc'"* ]]
    [[ $(NO_LOCKS=1 ibstep start.nc --for 10us -o run.nc 2>&1) == *'has no locks'* ]]
}

# bats test_tags=quick
@test "what a killed job left is removed by the next run" {
    one_cell >start.nc
    ibstep -q start.nc --for 10s -o run.nc 3>&- &
    wait_until compgen -G '.run.nc.*[0-9a-f]'
    # shellcheck disable=SC2046 # The run's sweepers die first, as under a batch system.
    kill -9 $(pgrep -P $!) $!
    wait $! || true
    compgen -G '.run.nc.*'
    ibstep start.nc --for 10us -o run.nc
    run ! compgen -G '.run.nc.*'
}

@test "the programs ask nothing of the C library that glibc 2.28 lacks" {
    # Later versions of these are only moves into libc, or new variants that the headers choose.
    old='__libc_start_main|f?stat|lstat|nftw|hypot|fmod|exp2?|log2?|pow|__isoc23_.*'
    for tool in "$BUILD"/bin/*; do
        objdump -T "$tool" | awk '/UND.*GLIBC_2\.(29|[3-9][0-9])/ { print $NF }'
    done | sort -u >symbols
    grep -q __libc_start_main symbols
    run -1 grep -vxE "$old" symbols
}
