# The slit runs from x = 12 to 14 µm.
report == "cells" {
    if (!(run in area))
        area[run] = get("area_um2")
    keep_most(gain, run, get("area_um2") / area[run] - 1)
    if (!(run in passed) && get("x_um") > 16.5)
        passed[run] = get("time_us") / 1000
}

report == "gaps" {
    keep_least(gap, run, get("wall_gap_um"))
    crossed[run] += get("self_crossings")
}

END {
    print "pressure_pa", "passed_ms", "area_gain_percent", "least_gap_um", "self_crossings"
    for (i = 1; i <= run_count; i++) {
        run = runs[i]
        print run, (run in passed ? passed[run] : "nan"), sprintf("%.1f", 100 * gain[run]), gap[run], crossed[run]
    }
}
