# A layer's diffusivity is half the slope of its mean square distance from where it began. At rest a free solute
# has its own D, and a sealed one Maxwell's D / (1 + share / 2). Zydney and Colton's radius is that of a sphere of
# the cell's volume.
BEGIN {
    D = 250
    RADIUS = 2.82
    print "hematocrit", "shear_rate_1_s", "spacing_um", "solute", "diffusivity_um2_s", "error_um2_s", "added_um2_s", "zydney_colton_um2_s"
}

{
    layer = run SUBSEP text("solute")
    if (++frame[layer] == 1)
        start[layer] = get("y_um")
    spread = get("var_y_um2") + (get("y_um") - start[layer])^2
    if (frame[layer] == 2) {
        first[layer] = spread
        since[layer] = get("time_us")
    }
    if (frame[layer] == 4) {
        key = run
        sub(/[0-9]+$/, "", key)
        key = key substr(text("solute"), 1, index(text("solute"), "-") - 1)
        if (!(key in count))
            keys[++key_count] = key
        ours = 1e6 * (spread - first[layer]) / (2 * (get("time_us") - since[layer]))
        count[key]++
        sum[key] += ours
        squares[key] += ours^2
    }
}

END {
    for (k = 1; k <= key_count; k++) {
        split(keys[k], part, "-")
        share = part[1] / 100
        n = count[keys[k]]
        ours = sum[keys[k]] / n
        print share, part[2], part[3] + 0, part[4], ours, sqrt((squares[keys[k]] / n - ours^2) / (n - 1)),
            ours - (part[4] == "free" ? D : D / (1 + share / 2)), 0.15 * RADIUS^2 * part[2] * share * (1 - share)^0.8
    }
}
