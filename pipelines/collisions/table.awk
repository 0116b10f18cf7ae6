report == "gaps" {
    keep_least(gap, run, get("cell_gap_um"))
    end[run] = get("time_us") / 1000
}

report == "cells" {
    if (get("time_us") == 0)
        area[run] = get("area_um2")
    keep_most(strain, run, abs(get("area_um2") / area[run] - 1))
}

END {
    print "case", "end_ms", "least_gap_um", "area_change_percent", "cells", "paper_cells"
    for (i = 1; i <= run_count; i++) {
        run = runs[i]
        print run, end[run], gap[run], 100 * strain[run], (gap[run] > 0 ? "distinct" : "crossed"), "distinct"
    }
}
