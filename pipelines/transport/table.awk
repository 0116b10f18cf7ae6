# Each case's measure is a change from its last row but one to its last. Lengths are in um, and times in s.
BEGIN { D = 250; print "case", "spacing_um", "quantity", "exact", "ours", "error_percent" }

function keep(value) { before[run] = last[run]; last[run] = value }

report == "probe" { keep(log(get("dye_umol_l"))) }

report == "solutes" {
    began[run] = ended[run]
    ended[run] = get("time_us") / 1e6
    keep(group ~ /taylor|aris/ ? get("var_x_um2") : group ~ /sphere|sealed/ ? log(get("inside_amol")) : get("used_amol") * 1e3)
}

function put(quantity, exact, ours) { print group, variant(run), quantity, exact, ours, 100 * (ours / exact - 1) }

END {
    for (r = 1; r <= run_count; r++) {
        group = run = runs[r]
        sub(/-.*/, "", group)
        change = last[run] - before[run]
        rate = run in ended ? change / (ended[run] - began[run]) : 0
        if (group == "taylor")
            put("dispersion over D", 1 + (1000 * 4 / D)^2 / 48, rate / 2 / D)
        else if (group == "aris")
            put("dispersion over D", 1 + (1250 * 8 / D)^2 / 210, rate / 2 / D)
        else if (group == "graetz")
            put("Sherwood number", 3.657, -change / 20 * 2000 * 8^2 / (4 * D))
        else if (group == "slot")
            put("Sherwood number", 7.541, -change / 20 * 2000 * 8^2 / D)
        else if (group ~ /leveque|lining/)
            put("flux over c D", 1.5 * 0.538 * (1000 * 20^2 / D)^(1 / 3), rate / (2 * D))
        else if (group == "maxwell")
            put("flux that is lost", 1 - (1 - 0.036 * PI) / (1 + 0.018 * PI), 1 - rate / (10 * D))
        else if (group == "sphere")
            put("rate of emptying (1/s)", 3 * 1 / 3, -rate)
        else
            put("share that is kept", 1, exp(change))
    }
}
