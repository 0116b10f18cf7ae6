BEGIN { print "shape", "diameter_um", "greatest_thickness_um", "least_thickness_um", "area_um2", "volume_um3" }

report == "cells" { for (name in column) cell[run, name] = get(name) }

# Each face's floor is at its site nearest to the axis.
report == "points" {
    r = sqrt((get("x_um") - cell[run, "x_um"])^2 + (get("z_um") - cell[run, "z_um"])^2)
    upper = get("y_um") > cell[run, "y_um"]
    keep_least(nearest, run SUBSEP upper, r)
    if (r == nearest[run, upper])
        floor[run, upper] = get("y_um")
}

END {
    for (i = 1; i <= run_count; i++) {
        run = runs[i]
        print run, (cell[run, "extent_x_um"] + cell[run, "extent_z_um"]) / 2, cell[run, "extent_y_um"],
            floor[run, 1] - floor[run, 0], cell[run, "area_um2"], cell[run, "volume_um3"]
    }
    # Evans and Fung (1972): the means, and their standard deviations.
    print "measured", 7.82, 2.58, 0.81, 135, 94
    print "spread", 0.62, 0.27, 0.35, 16, 14
}
