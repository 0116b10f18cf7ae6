BEGIN {
    print "case", "target_percent", "shear_rate_1_s", "hematocrit", "relative_viscosity", "error", "quemada", "difference_percent",
        "n1_over_shear", "n2_over_shear", "dy_over_rate_um2", "dy_error", "dz_over_rate_um2", "dz_error", "volume_error_percent",
        "area_change_percent", "cell_gap_um", "self_crossings", "least_layer"
}

# Quemada's law, with Cokelet's fit of its three constants to the haematocrit h.
function quemada(h, rate,    slow, fast, root) {
    slow = exp(3.874 - 10.41 * h + 13.8 * h^2 - 6.738 * h^3)
    fast = exp(1.3435 - 2.803 * h + 2.711 * h^2 - 0.6479 * h^3)
    root = sqrt(rate / exp(-6.1508 + 27.923 * h - 25.6 * h^2 + 3.697 * h^3))
    return 1 / (1 - h / 2 * (slow + fast * root) / (1 + root))^2
}

{ split(run, name, "-") }

# The packing leaves areas a little off, so the first frame does not count.
report == "cells" && get("time_us") > 0 {
    keep_most(volume, run, 100 * abs(get("volume_um3") / 94.3975 - 1))
    keep_most(area, run, 100 * abs(get("area_um2") / 134.187 - 1))
}

report == "diffusion" {
    spreading[run] = get("dy_um2_s") / name[3] OFS get("dy_error_um2_s") / name[3] OFS get("dz_um2_s") / name[3] OFS get("dz_error_um2_s") / name[3]
}

report == "gaps" {
    keep_least(cell_gap, run, get("cell_gap_um"))
    crossings[run] += get("self_crossings")
}

# The haematocrit of the emptiest layer tells a box that has banded.
report == "profile" { keep_least(emptiest, run, get("hematocrit")) }

report == "rheology" {
    measured = quemada(get("hematocrit"), name[3])
    print name[1], name[2], name[3], get("hematocrit"), get("relative_viscosity"), get("relative_viscosity_error"), measured,
        100 * (get("relative_viscosity") / measured - 1), get("n1_pa") / get("shear_stress_pa"), get("n2_pa") / get("shear_stress_pa"),
        spreading[run], volume[run], area[run], cell_gap[run], crossings[run], emptiest[run] / get("hematocrit")
}
