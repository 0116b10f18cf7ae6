# Each run is set beside the last of its case. The profiles are compared at the coarser one's rows,
# in per cent of the speed of one wall past the other.
BEGIN { sliding["dense"] = 16; sliding["box"] = 12 }

report == "profile" {
    finest[group] = run
    y[run, rows[run] = FNR - 1] = get("y_um")
    speed[run, FNR - 1] = get(group == "dense" ? "u_mm_s" : "speed_mm_s")
}

report == "rheology" { viscosity[run] = get("relative_viscosity") }

report == "gaps" {
    keep_least(gap, run, get("cell_gap_um"))
    crossings[run] += get("self_crossings")
}

function speed_at(name, where,    row, share) {
    for (row = 1; row < rows[name] - 1 && y[name, row + 1] < where; row++)
        ;
    share = (where - y[name, row]) / (y[name, row + 1] - y[name, row])
    return (1 - share) * speed[name, row] + share * speed[name, row + 1]
}

END {
    print "case", "spacing_um", "relative_viscosity", "viscosity_difference_percent", "profile_difference_percent", "cell_gap_um",
        "self_crossings"
    for (i = 1; i <= run_count; i++) {
        split(run = runs[i], parts, "-")
        fine = finest[parts[1]]
        for (row = 1; row <= rows[run]; row++)
            keep_most(apart, run, 100 * abs(speed[run, row] - speed_at(fine, y[run, row])) / sliding[parts[1]])
        print parts[1], parts[2], viscosity[run],
            (run == fine ? "nan" : sprintf("%.2f", 100 * (viscosity[run] / viscosity[fine] - 1))),
            (run == fine ? "nan" : sprintf("%.2f", apart[run])), gap[run], crossings[run]
    }
}
