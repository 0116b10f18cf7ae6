function add(name, t, z) {
    if (!(name in count))
        names[++name_count] = name
    time[name, ++count[name]] = t
    ratio[name, count[name]] = z
}

report == "paper" { add("measured-" text("cell"), get("time_s"), get("ratio")) }

report == "cells" {
    if (FNR == 2)
        release = get("time_us")
    add("ours", (get("time_us") - release) / 1e6, get("extent_x_um") / get("extent_z_um"))
}

# Hochmuth's curve: z = end (L + e) / (L - e), with e = exp(-t / tc) and L = (z0 + end) / (z0 - end).
function misfit(name, tc, end,    L, e, i, sum) {
    L = (ratio[name, 1] + end) / (ratio[name, 1] - end)
    for (i = 1; i <= count[name]; i++) {
        e = exp(-time[name, i] / tc)
        sum += (end * (L + e) / (L - e) - ratio[name, i])^2
    }
    return sqrt(sum / count[name])
}

END {
    print "cell", "first_ratio", "time_constant_s", "final_ratio", "misfit"
    for (n = 1; n <= name_count; n++) {
        least = 1e30
        for (tc = 0.02; tc < 0.5; tc += 0.002)
            for (end = 0.95; end < 1.4; end += 0.005)
                if ((error = misfit(names[n], tc, end)) < least) {
                    least = error
                    best = tc OFS end
                }
        print names[n], ratio[names[n], 1], best, least
    }
}
