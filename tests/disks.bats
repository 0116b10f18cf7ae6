#!/usr/bin/env bats
# A cluster's file system at its worst, as a library that stands in for some of the C library's calls.
# shellcheck disable=SC2154 # Bats sets stderr.
load helpers

RUN=(--for 0.4ms --every 0.1ms --fields-every 0.1ms)

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    cat >faults.c <<'C'
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>
static int is_output(int file) {
    char link[64], path[4096] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", file);
    return readlink(link, path, sizeof path - 1) > 0 && strstr(path, "run.nc");
}
static int fails(int error) { return errno = error, -1; }
int flock(int file, int how) { return getenv("NO_LOCKS") ? fails(ENOSYS) : (int)syscall(SYS_flock, file, how); }
int fcntl(int file, int command, ...) {
    va_list rest;
    va_start(rest, command);
    const long value = va_arg(rest, long);
    const int locks = command == F_SETLK || command == F_SETLKW || command == F_OFD_SETLK || command == F_OFD_SETLKW;
    return locks && getenv("NO_LOCKS") && is_output(file) ? fails(ENOSYS) : (int)syscall(SYS_fcntl, file, command, value);
}
int fallocate(int file, int mode, off_t offset, off_t length) { return fails(EOPNOTSUPP); }
ssize_t pwrite(int file, const void *bytes, size_t size, off_t offset) {
    if (is_output(file) && getenv("FULL_AT") && offset + (off_t)size > atol(getenv("FULL_AT")))
        return fails(ENOSPC);
    if (is_output(file) && getenv("LOSES") && offset <= atol(getenv("LOSES")) && offset + (off_t)size > atol(getenv("LOSES")))
        return (ssize_t)size;
    FILE *log = is_output(file) && getenv("WRITES") ? fopen(getenv("WRITES"), "a") : NULL;
    if (log)
        fprintf(log, "%d %ld %zu\n", getpid(), (long)offset, size), fclose(log);
    return syscall(SYS_pwrite64, file, bytes, size, offset);
}
C
    cc -w -shared -fPIC faults.c -o faults.so
    # One cell leaves two of three ranks with none of it to write.
    cell-gen domain --size 24,12,16 --spacing 0.5 --top 8mm/s | cell-gen rbc --at 6,6,6 -o start.nc
    ibstep -q -n 3 start.nc "${RUN[@]}" -o sound.nc
}

faulty() { env LD_PRELOAD="$BATS_FILE_TMPDIR/faults.so" "$1" timeout -k 5 100 ibstep -q "$BATS_FILE_TMPDIR/start.nc" "${RUN[@]}" -o run.nc "${@:2}"; }
size_of_run() { stat -c %s "$BATS_FILE_TMPDIR/sound.nc"; }

@test "ranks need no locks, as each page of the file has one writer" {
    WRITES=$PWD/writes faulty NO_LOCKS=1 -n 3
    cmp run.nc "$BATS_FILE_TMPDIR/sound.nc"
    [[ $(cut -d ' ' -f 1 writes | sort -u | wc -l) == 3 ]]
    awk '{ for (page = int($2 / 65536); page * 65536 < $2 + $3; page++) { if (page in writer && writer[page] != $1) exit 1; writer[page] = $1 } }' writes
}

@test "a full disk ends the run with status 1, and the checkpoint goes on to the whole file" {
    options=(-n 3 --checkpoint state --checkpoint-every 0s)
    run -1 faulty FULL_AT=$(($(size_of_run) - 20000)) "${options[@]}"
    [[ $output == *"cannot write 'run.nc': No space left"* && $(parameter finished run.nc) == no ]]
    between 100 399 "$(parameter last_time state)"
    faulty NO_FAULT=1 "${options[@]}"
    cmp run.nc "$BATS_FILE_TMPDIR/sound.nc"
}

# bats test_tags=quick
@test "a write that the file system loses is found before the run calls itself finished" {
    run -1 faulty LOSES=$(($(size_of_run) - 60000))
    [[ $output == *"'run.nc' does not hold what was written"* && $(values run.nc finished) == *'finished = 0'* ]]
    run -1 faulty LOSES=1500000 -n 2
    [[ $output == *"'run.nc' does not hold what was written"* ]]
}

@test "an output that is removed, or written to by another program, is no finished run" {
    one_cell >start.nc
    spoiled_by() {
        rm -f run.nc
        ibstep -q start.nc --for 10s --every 1ms -o run.nc 2>log 3>&- &
        wait_until has_frames 3 run.nc
        "$@"
        kill -USR1 $!
        wait $! || (($? == 1))
    }
    spoiled_by rm run.nc
    grep -q "'run.nc' was removed or replaced" log
    spoiled_by dd if=/dev/urandom of=run.nc bs=1 seek=100000 count=8 conv=notrunc status=none
    grep -q "does not hold what was written" log
}
