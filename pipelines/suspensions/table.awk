# A drop relaxes in the time tau. It adds to the viscosity, over mu and its volume fraction, the part `viscous` at once, and
# the part `elastic` through a Maxwell element of that time (Oldroyd, 1953). At rest they sum to Taylor's (5 l + 2) / (2 l + 2).
# In a steady shear it turns while it relaxes, so the rate then stands for the frequency.
BEGIN { print "body", "ratio", "period_us", "step_us", "quantity", "ours", "theory", "difference_percent" }

function row(quantity, ours, theory) { print name[1], l, name[3], 4 in name ? name[4] : "auto", quantity, ours, theory, 100 * (ours / theory - 1) }

report == "info" && text("name") == "size_x" { fraction = 4 / 3 * PI * (3 / get("value"))^3 }

report == "cells" {
    taylor[run] += get("taylor")
    frames[run]++
}

report == "rheology" {
    split(run, name, "-")
    l = name[2]
    tau = (2 * l + 3) * (19 * l + 16) / (40 * (l + 1)) * 100
    viscous = 5 * (l - 1) / (2 * l + 3)
    elastic = (5 * l + 2) / (2 * l + 2) - viscous
    frequency = name[3] > 0 ? 2 * PI / name[3] : 1e-4
    lag = tau * frequency
    row("intrinsic_viscosity", (get("relative_viscosity") - 1) / fraction, name[1] == "rigid" ? 2.5 : viscous + elastic / (1 + lag^2))
    if (name[3] > 0) {
        row("storage_over_fraction_pa", get("storage_modulus_pa") / fraction, 1e3 * frequency * elastic * lag / (1 + lag^2))
    } else if (name[1] == "drop") {
        row("n1_over_fraction_pa", get("n1_pa") / fraction, 0.2 * elastic * lag / (1 + lag^2))
        row("taylor", taylor[run] / frames[run], 0.01 * (19 * l + 16) / (16 * l + 16) / sqrt(1 + lag^2))
    }
}
