# Each row of pillars lies 4 µm further in z than the last, 16 µm before it. A body that is displaced
# follows that slope, and one that zigzags has none. It is taken over the last whole period of 64 µm.
report == "cells" {
    x[run, rows[run] = FNR] = get("x_um")
    z[run, FNR] = get("z_um")
}

report == "gaps" { keep_least(gap, run, get("wall_gap_um")) }

END {
    print "body", "shift_per_row_um", "path", "least_gap_um", "davis_critical_um"
    for (i = 1; i <= run_count; i++) {
        last = rows[run = runs[i]]
        for (first = last; first > 2 && x[run, last] - x[run, first] < 64; first--)
            ;
        shift = 16 * (z[run, last] - z[run, first]) / (x[run, last] - x[run, first])
        print variant(run), shift, (shift > 3 ? "displaced" : shift < 1 ? "zigzag" : "mixed"), gap[run], 1.4 * 8 * 0.25^0.48
    }
}
