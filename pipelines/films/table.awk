function sinh(x) { return (exp(x) - exp(-x)) / 2 }

# Brenner's (1961) drag over Stokes's, for a centre this many radii from the wall.
function brenner(height,    a, n, sum) {
    a = log(height + sqrt(height^2 - 1))
    for (n = 1; n * a < 20; n++)
        sum += n * (n + 1) / ((2 * n - 1) * (2 * n + 3)) * \
            ((2 * sinh((2 * n + 1) * a) + (2 * n + 1) * sinh(2 * a)) / (4 * sinh((n + 0.5) * a)^2 - ((2 * n + 1) * sinh(a))^2) - 1)
    return 4 / 3 * sinh(a) * sum
}

{ speed[run] = -get("v_mm_s") }

# The force is 0.002 Pa on the sphere's area, in 1 cP.
END {
    print "radius_um", "gap_um", "drag", "brenner", "difference_percent"
    for (i = 1; i <= run_count; i++) {
        split(run = runs[i], parts, "-")
        drag = 0.002 * 4 * parts[1] / (6 * speed[run])
        exact = brenner(1 + parts[2] / parts[1])
        print parts[1], parts[2], drag, exact, sprintf("%.1f", 100 * (drag / exact - 1))
    }
}
