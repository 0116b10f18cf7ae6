# Each row of pillars lies 4 µm further in z than the last, 16 µm before it. A body that is displaced
# follows that slope, and one that zigzags follows the fluid. Its slope is fitted by least squares.
report == "cells" {
    n[run]++
    x[run] += get("x_um")
    z[run] += get("z_um")
    xx[run] += get("x_um")^2
    xz[run] += get("x_um") * get("z_um")
}

report == "gaps" { keep_least(gap, run, get("wall_gap_um")) }

# The array has no side walls, so the fluid itself drifts along z. That lessens the shift that it meets.
report == "profile" {
    u += get("u_mm_s")
    w += get("w_mm_s")
}

END {
    print "body", "shift_per_row_um", "path", "least_gap_um", "fluid_shift_per_row_um", "davis_critical_um"
    for (i = 1; i <= run_count; i++) {
        run = runs[i]
        shift = 16 * (n[run] * xz[run] - x[run] * z[run]) / (n[run] * xx[run] - x[run]^2)
        print variant(run), shift, (shift > 3 ? "displaced" : shift < 2 ? "zigzag" : "mixed"), gap[run], 16 * w / u,
            1.4 * 8 * (0.25 - w / u)^0.48
    }
}
