BEGIN {
    print "shear_rate_1_s", "end_ms", "hematocrit", "relative_viscosity", "core_hematocrit", "core_viscosity", "volume_error_percent",
        "area_change_percent", "cell_gap_um", "wall_gap_um", "self_crossings", "ironed_percent", "rollbacks"
}

# The packing leaves areas a little off, so the first frame does not count.
report == "cells" && get("time_us") > 0 {
    end[run] = get("time_us") / 1000
    keep_most(volume, run, 100 * abs(get("volume_um3") / 94.3975 - 1))
    keep_most(area, run, 100 * abs(get("area_um2") / 134.187 - 1))
}

report == "guards" && get("time_us") > 0 {
    ironed[run] += 100 * get("kinks")
    rows[run]++
}

report == "gaps" {
    keep_least(cell_gap, run, get("cell_gap_um"))
    keep_least(wall_gap, run, get("wall_gap_um"))
    crossings[run] += get("self_crossings")
}

report == "info" && text("name") == "rollbacks" { rollbacks[run] = get("value") }

# The core leaves out 3 µm at each wall, where the plasma lets the blood slip.
report == "profile" && abs(get("y_um") - 9) < 6 {
    core_rows[run]++
    core_rate[run] += get("shear_rate_1_s")
    core_cells[run] += get("hematocrit")
}

report == "rheology" {
    viscosity = get("relative_viscosity")
    print variant(run), end[run], get("hematocrit"), viscosity, core_cells[run] / core_rows[run],
        viscosity * variant(run) * core_rows[run] / core_rate[run], volume[run], area[run], cell_gap[run], wall_gap[run],
        crossings[run], ironed[run] / rows[run], rollbacks[run]
}
