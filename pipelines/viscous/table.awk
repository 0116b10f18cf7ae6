BEGIN { print "boussinesq", "viscosity_ratio", "kernel", "taylor", "expected", "difference_percent", "inclination_deg", "expected_deg" }

# The formula of rbfib-method(7). Each of p, q and r is a real part and an imaginary one.
report == "cells" {
    split(run, parts, "-")
    B = parts[2]; l = parts[3]
    p = 600; pi = 4 * B + 6 + 6.5 * l
    q = 300; qi = 2 * B + 1 + 1.5 * l
    r = 1100; ri = 10 * B + 5 * (1 + l)
    above = 5 * r + 15 * q; above_i = 5 * ri + 15 * qi
    below = p * r - pi * ri - 6 * (q^2 - qi^2); below_i = p * ri + pi * r - 12 * q * qi
    taylor = sqrt((above^2 + above_i^2) / (below^2 + below_i^2)) / 2
    print B, l, parts[1], get("taylor"), taylor, sprintf("%.1f", 100 * (get("taylor") / taylor - 1)), get("inclination_deg"),
        45 + (atan2(above_i, above) - atan2(below_i, below)) * 90 / PI
}
