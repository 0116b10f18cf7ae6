report == "paper" {
    low[get("speed_um_s")] = get("low_um")
    high[get("speed_um_s")] = get("high_um")
}

# A run has 21 frames. Its result is the mean of the last five, and the five before show if it is steady.
report == "cells" {
    if (FNR > 17) {
        speed[run] += get("u_mm_s") / 5
        size[run] += get("extent_x_um") / 5
    } else if (FNR > 12) {
        before[run] += get("extent_x_um") / 5
    }
    if (FNR > 7)
        keep_most(area, run, 100 * abs(get("area_um2") / 134.187 - 1))
}

report == "guards" { ironed[run] += 100 * get("kinks") / 20 }

END {
    print "speed_mm_s", "length_um", "length_before_um", "measured_um", "inside", "area_change_percent", "ironed_percent"
    for (i = 1; i <= run_count; i++) {
        run = runs[i]
        aim = variant(run)
        print speed[run], size[run], before[run], low[aim] " to " high[aim],
            (size[run] >= low[aim] && size[run] <= high[aim] ? "yes" : "no"), area[run], ironed[run]
    }
}
