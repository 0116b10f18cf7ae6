report == "plasma" { plasma[run] = get("relative_viscosity") }
report == "rheology" { blood[run] = get("relative_viscosity") }
report == "gaps" { keep_least(gap, run, get("wall_gap_um")) }

# The runs come in pairs, the coarse one first.
END {
    print "diameter_um", "spacing_um", "added_resistance", "difference_percent", "least_gap_um"
    for (i = 1; i <= run_count; i++) {
        split(run = runs[i], parts, "-")
        fine = runs[i + i % 2]
        added = blood[run] / plasma[run] - 1
        print parts[1], parts[2], added, sprintf("%.1f", 100 * (added / (blood[fine] / plasma[fine] - 1) - 1)), gap[run]
    }
}
