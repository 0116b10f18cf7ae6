# Typical of healthy blood, and not from one source.
BEGIN { typical[1] = 0.2; typical[3] = 0.4; typical[30] = 0.6 }

report == "cells" {
    sum[run] += get("elongation_index")
    frames[run]++
    keep_most(area, run, 100 * (get("area_um2") / 134.187 - 1))
}

END {
    print "material", "stress_pa", "elongation_index", "typical", "area_change_percent"
    for (i = 1; i <= run_count; i++) {
        run = runs[i]
        stress = variant(run)
        print substr(run, 1, index(run, "-") - 1), stress, sum[run] / frames[run], (stress in typical ? typical[stress] : "nan"), area[run]
    }
}
