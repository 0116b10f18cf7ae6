#!/usr/bin/env bats
# A real Slurm of one node, with its defaults. run.sh gives it namespaces of its own.
# shellcheck disable=SC2016 # The inner shells expand these.
load ../helpers

RUN=(--until 12ms --every 0.5ms)
KIND=$([[ $MPIEXEC == *mpich* ]] && echo pmi2 || echo pmix)

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    export SLURM_CONF=$PWD/slurm.conf
    cat >slurm.conf <<CONF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SlurmdParameters=config_overrides
StateSaveLocation=$PWD
SlurmdSpoolDir=/run/slurmd
SlurmctldLogFile=$PWD/slurmctld.log
SlurmdLogFile=$PWD/slurmd.log
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4
PartitionName=all Nodes=ALL Default=YES
CONF
    # The C library finds no address at all on a machine that has only the loopback's.
    ip link add stub type veth peer name end
    ip address add 192.0.2.1/24 dev stub
    ip link set stub up
    slurmctld 3>&-
    slurmd 3>&-
    wait_until eval '[[ $(sinfo -h -o %T) == idle ]]'
    blood >start.nc
    ibstep -q -n 2 start.nc "${RUN[@]}" -o unbroken.nc
}

teardown_file() {
    scontrol shutdown
    wait_until eval '[[ ! -e /run/slurmctld.pid ]] || ! grep -qs "^State:.[RS]" "/proc/$(</run/slurmctld.pid)/status"'
}

has_state() { [[ $(squeue -h -t all -j "$2" -o %T) == "$1" ]]; }

@test "srun without --mpi is refused by that name, and with it the ranks give the bytes of -n" {
    run -2 srun -n 4 ibstep "$BATS_FILE_TMPDIR/start.nc" --for 1ms -o run.nc
    [[ $output == *'4 separate copies'*--mpi=pmix* && ! -e run.nc ]]
    run -2 srun -n 2 blood-init settle -n 2 "$BATS_FILE_TMPDIR/start.nc" --for 1ms -o run.nc
    srun --mpi="$KIND" -n 2 ibstep "$BATS_FILE_TMPDIR/start.nc" "${RUN[@]}" -o run.nc
    cmp run.nc "$BATS_FILE_TMPDIR/unbroken.nc"
}

@test "tasks with a job each are left to run" {
    one_cell >start.nc
    srun -n 2 bash -c 'ibstep start.nc --for 0.1ms -o "run-$SLURM_PROCID.nc"'
    srun -n 2 bash -c 'mkdir "$SLURM_PROCID" && ibstep -n 1 start.nc --for 0.1ms -o "$SLURM_PROCID/run.nc"'
    cmp run-0.nc 1/run.nc
}

@test "inside a step, solvers run in a pipe and start ranks of their own" {
    cp "$BATS_FILE_TMPDIR/start.nc" .
    ibstep -q start.nc --for 0.2ms | ibstep -q -n 2 --for 0.2ms | ibstep -q --for 0.2ms -o expected.nc
    for mpi in pmix pmi2 none; do
        srun --mpi=$mpi -n 1 -c 2 bash -o pipefail -c \
            'ibstep start.nc --for 0.2ms | ibstep -n 2 --for 0.2ms | ibstep --for 0.2ms -o run.nc'
        cmp run.nc expected.nc
        rm run.nc
    done
}

@test "an interactive shell runs alone, and the steps that it starts are one run each" {
    one_cell >start.nc
    printf '%s\n' 'ibstep start.nc --for 0.1ms -o alone.nc' "srun --overlap --mpi=$KIND -n 2 ibstep start.nc --for 0.1ms -o step.nc" >typed
    timeout 60 script -qec "srun --mpi=$KIND -n 2 --pty bash -c '[[ \$SLURM_PROCID != 0 ]] || bash -e typed'" /dev/null
    [[ $(ncdump -h alone.nc) == *':ranks = 1 ;'* && $(ncdump -h step.nc) == *':ranks = 2 ;'* ]]
}

@test "ranks take their scene from a pipe, and give it to one" {
    srun --mpi="$KIND" -n 2 --input=0 ibstep -q "${RUN[@]}" <"$BATS_FILE_TMPDIR/start.nc" >run.nc
    cmp run.nc "$BATS_FILE_TMPDIR/unbroken.nc"
}

# Slurm looks at its limits twice a minute, and the run is far longer than that.
@test "the example job saves at the warning signal, requeues itself and goes on" {
    job=$(SLURM_MPI_TYPE=$KIND sbatch --parsable --ntasks=2 --time=2 --signal=USR1@115 -o log "$ROOT/pipelines/slurm.sbatch" \
        "$BATS_FILE_TMPDIR/start.nc" run.nc --until 10s --every 2ms)
    wait_until has_state RUNNING "$job"
    wait_until grep -q 'stopped at' log
    wait_until has_state PENDING "$job"
    frames=$(parameter frames run.nc)
    # The second turn need not wait, as requeued jobs do.
    scontrol update JobId="$job" TimeLimit=30 StartTime=now
    wait_until grep -q 'going on from' log || wait_until grep -q 'going on from' log
    wait_until has_frames $((frames + 2)) run.nc
    scancel "$job"
    wait_until has_state CANCELLED "$job"
    [[ $(parameter finished run.nc) == no ]]
    ib-analyze flow run.nc | column time_us | awk '$1 != 2000 * (NR - 1) { exit 1 }'
    diff <(ib-analyze points -q run.nc --to 12ms) <(ib-analyze points "$BATS_FILE_TMPDIR/unbroken.nc")
}

@test "the example job ends when its run does" {
    SLURM_MPI_TYPE=$KIND sbatch --wait --ntasks=2 -o log "$ROOT/pipelines/slurm.sbatch" "$BATS_FILE_TMPDIR/start.nc" run.nc "${RUN[@]}"
    [[ $(parameter finished run.nc) == yes && $(distance run.nc "$BATS_FILE_TMPDIR/unbroken.nc") == 0 ]]
}

@test "after scancel -s KILL, the next run removes what was left" {
    command=(ibstep "$BATS_FILE_TMPDIR/start.nc" --for 1s -o run.nc)
    job=$(sbatch --parsable --ntasks=2 -o /dev/null --wrap "srun --mpi=$KIND ${command[*]}")
    wait_until eval '(($(find . -name ".run.nc*" | wc -l) >= 3))'
    scancel -s KILL "$job"
    wait_until has_state CANCELLED "$job"
    "${command[@]}" --for 0.1ms
    [[ -z $(find . -name '.run.nc*') ]]
}
