BEGIN { print "membrane", "shear_rate_1_s", "motion", "angular_rad_s", "measured_rad_s", "difference_percent" }

report == "paper" { per_shear[int(get("shear_rate_1_s") + 0.5)] = get("angular_rad_s") / get("shear_rate_1_s") }

report == "motion" {
    ours = 2 * PI * get("frequency_1_s")
    theirs = per_shear[variant(run)] * variant(run)
    print group, variant(run), text("motion"), ours, theirs, sprintf("%.1f", 100 * (ours / theirs - 1))
}
