# Krogh's cylinder has the block's section. With the consumption M, the tension falls from a radius a to r by
#     M / (4 D solubility) (2 R^2 ln(r / a) - r^2 + a^2).
# The cells' saturation falls along x by what that length of tissue uses, over the haem that flows past.
BEGIN {
    USE = 0.01
    print "hematocrit", "fall_mmhg", "krogh_mmhg", "error_percent", "saturation_fall_per_100um", "from_use", "swing_on_axis_mmhg", "swing_at_4um_mmhg", "swing_at_8um_mmhg"
}

report == "probe" {
    key = run SUBSEP get("r_um")
    tension[key] += get("oxygen_mmhg")
    frames[key]++
    keep_most(most, key, get("oxygen_mmhg"))
    keep_least(least, key, get("oxygen_mmhg"))
    if (!(run in began))
        began[run] = get("time_us")
    if (!swings++)
        print "hematocrit", "r_um", "time_ms", "tension_mmhg" >(folder "/swing.tsv")
    print run / 100, get("r_um"), (get("time_us") - began[run]) / 1000, get("oxygen_mmhg") >(folder "/swing.tsv")
}

# Each cell's own fall, between its first and last frames in the middle of the vessel.
report == "cells" && get("x_um") > long / 6 && get("x_um") < long * 5 / 6 {
    key = run SUBSEP get("cell")
    if (key in place) {
        way[run] += get("x_um") - place[key]
        fall[run] += saturation[key] - get("saturation")
    }
    place[key] = get("x_um")
    saturation[key] = get("saturation")
}

report == "openings" && get("opening") == 0 { flow[run] = get("flow_rate_um3_s") }

function krogh(r) { return USE / (4 * 2410 * 3.89e-5) * (2 * side^2 / PI * log(r / 4) - r^2 + 16) }
function mean(r) { return tension[run, r] / frames[run, r] }
function swing(r) { return most[run, r] - least[run, r] }

END {
    print "hematocrit", "r_um", "tension_mmhg", "krogh_mmhg" >(folder "/radial.tsv")
    for (k = 1; k <= run_count; k++) {
        run = runs[k]
        for (r = 4; r <= side / 2; r++)
            print run / 100, r, mean(r), mean(4) - krogh(r) >(folder "/radial.tsv")
        ours = mean(4) - mean(side / 2)
        print run / 100, ours, krogh(side / 2), 100 * (ours / krogh(side / 2) - 1), (way[run] > 0 ? 100 * fall[run] / way[run] : "nan"),
            100 * USE * 1e6 / 22414 * (side^2 - 9 * PI) / (flow[run] * run / 100 * 20.3), swing(0), swing(4), swing(8)
    }
}
