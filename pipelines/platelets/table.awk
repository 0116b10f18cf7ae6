# Also writes to the file `trace` the history of the platelet that unicycles longest among red cells.
BEGIN {
    # What Kassen, Barrett, Shankar and Fogelson say of each.
    paper["bumpy", "unicycling"] = "seen"
    paper["flat", "unicycling"] = "seen, for over 40 ms"
    paper["bare", "unicycling"] = "for most of a run"
    paper["bumpy", "wall-contact"] = paper["flat", "wall-contact"] = "about as often on both walls"
    paper["bare", "wall-contact"] = "platelets leave the wall"
    paper["bumpy", "tumbling"] = paper["flat", "tumbling"] = paper["bare", "tumbling"] = "seen"
    paper["bumpy", "wobbling"] = paper["flat", "wobbling"] = "not seen"
}

{ who = run SUBSEP get("cell") }

report == "events" {
    owner[++episodes] = who
    kind[episodes] = group SUBSEP text("event")
    length_ms[episodes] = (get("end_us") - get("start_us")) / 1000
    if (text("event") == "unicycling")
        upright[who] += length_ms[episodes]
}

report == "platelets" {
    time = get("time_us") / 1000
    if (who in before) {
        watched[group] += time - before[who]
        flattened[group] += (time - before[who]) * (get("aspect_change") > 0.04)
    }
    before[who] = time
    history[who] = history[who] time OFS get("wall_distance_um") OFS (get("vorticity_angle_deg") < 45) OFS \
        get("min_speed_mm_s") OFS (get("aspect_change") > 0.04) ORS
    if (group != "bare" && (chosen == "" || upright[who] > upright[chosen]))
        chosen = who
}

END {
    for (e = 1; e <= episodes; e++)
        if (owner[e] in before) {
            count[kind[e]]++
            total[kind[e]] += length_ms[e]
            keep_most(longest, kind[e], length_ms[e])
        }
    print "case", "event", "episodes", "per_100_ms", "longest_ms", "time_percent", "paper"
    split("bumpy flat bare", names, " ")
    split("unicycling wall-contact tumbling wobbling", events, " ")
    for (n = 1; n <= 3; n++) {
        name = names[n]
        for (v = 1; v <= 4; v++) {
            key = name SUBSEP events[v]
            print name, events[v], count[key] + 0, 100 * count[key] / watched[name], longest[key] + 0,
                100 * total[key] / watched[name], (key in paper ? paper[key] : "-")
        }
        print name, "aspect-over-4%", "-", "-", "-", 100 * flattened[name] / watched[name], (name == "bare" ? "-" : "seen")
    }
    printf "time_ms\tdistance_um\tunicycling\tspeed_mm_s\tflattened\n%s", history[chosen] > trace
}
