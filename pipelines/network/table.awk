# The segments run downstream, and each comes after those that feed it.
FILENAME ~ /csv$/ {
    split($0, row, ",")
    from[n = FNR - 2] = row[1] "," row[3]
    to[n] = row[4] "," row[6]
    width[n] = row[7]
    conductance[n] = row[7]^4 / sqrt((row[4] - row[1])^2 + (row[6] - row[3])^2)
}

report == "segments" {
    flow[run, get("segment")] = get("flow_rate_um3_s")
    tube[run, get("segment")] = get("hematocrit")
    discharge[run, get("segment")] = get("discharge_hematocrit")
}

# Kirchhoff's law at each node, by Jacobi's sweeps, with the inlet at 1 and the outlet at 0.
function solve(    sweep, s, node, pull, all) {
    for (sweep = 0; sweep < 2000; sweep++) {
        pressure[from[0]] = 1
        pressure[to[n]] = 0
        split("", pull)
        split("", all)
        for (s = 0; s <= n; s++) {
            share[s] = conductance[s] * (pressure[from[s]] - pressure[to[s]])
            pull[from[s]] -= share[s]
            pull[to[s]] += share[s]
            all[from[s]] += conductance[s]
            all[to[s]] += conductance[s]
        }
        for (node in pull)
            pressure[node] += 0.9 * pull[node] / all[node]
    }
}

# The red cells of that network, which part at each fork by Pries and Secomb's law.
function part(    s, o, other, feeder) {
    red[from[0]] = 0.25 * (blood[from[0]] = share[0])
    for (s = 0; s <= n; s++) {
        other = feeder = -1
        for (o = 0; o <= n; o++) {
            other = o != s && from[o] == from[s] ? o : other
            feeder = to[o] == from[s] ? o : feeder
        }
        carried[s] = red[from[s]] * (other < 0 ? 1 : \
            pries_share(share[s] / blood[from[s]], width[s], width[other], width[feeder], red[from[s]] / blood[from[s]]))
        red[to[s]] += carried[s]
        blood[to[s]] += share[s]
    }
}

END {
    solve()
    part()
    print "segment", "diameter_um", "poiseuille_share", "plasma_share", "blood_share", "hematocrit", "discharge_hematocrit", "pries_discharge_hematocrit"
    for (s = 0; s <= n; s++)
        print s, width[s], share[s] / share[0], flow["plasma", s] / flow["plasma", 0], flow["blood", s] / flow["blood", 0],
            tube["blood", s], discharge["blood", s], carried[s] / share[s]
}
