report == "openings" {
    flow[run, get("opening")] = abs(get("flow_rate_um3_s"))
    cells[run, get("opening")] = get("rbc_count")
    hematocrit[run, get("opening")] = get("discharge_hematocrit")
}

report == "gaps" { keep_least(gap, run, get("wall_gap_um")) }
report == "stress" { keep_most(stretch, run, get("max_stretch")) }

# The counting error is the standard deviation of a binomial count, at Pries and Secomb's share.
END {
    print "blood_share", "cell_share", "counting_error", "pries_share", "cells", "inlet_hematocrit", "least_wall_gap_um", "most_stretch"
    for (i = 1; i <= run_count; i++) {
        run = runs[i]
        count = cells[run, 1] + cells[run, 2]
        blood = flow[run, 1] / flow[run, 0]
        pries = pries_share(blood, 8, 8, 10, 0.3)
        print blood, (count ? cells[run, 1] / count : "nan"), (count ? sqrt(pries * (1 - pries) / count) : "nan"), pries, count,
            hematocrit[run, 0], gap[run], stretch[run]
    }
}
