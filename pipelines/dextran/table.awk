BEGIN { print "shear_rate_1_s", "motion", "turns_per_strain", "measured", "deviations_off", "extent_x_um", "case" }

report == "paper" {
    mean[get("shear_rate_1_s")] = get("turns")
    deviation[get("shear_rate_1_s")] = get("deviation")
}

report == "cells" {
    length_sum[run] += get("extent_x_um")
    frames[run]++
}

report == "motion" {
    rate = variant(variant(run))
    turns = get("frequency_1_s") / rate
    print rate, text("motion"), turns, mean[rate], sprintf("%.2f", (turns - mean[rate]) / deviation[rate]),
        length_sum[run] / frames[run], group "-" (variant(run) + 0)
}
