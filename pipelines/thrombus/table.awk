# A platelet has gathered if it has a bond, and has moved at under 2% of the top wall's speed since the frame before.
# The table has the means over the seeds at the end, and the standard error of the first.
BEGIN { print "red_cells", "agonist", "shear_rate_1_s", "gathered", "error", "off_the_wall", "firm_bonds", "activation_of_gathered", "activation_of_others" }

{
    scene = run
    sub(/-[0-9]+$/, "", scene)
    split(run, part, "-")
    now = get("time_us")
    cell = run SUBSEP get("cell")
}

report == "cells" && text("kind") == "platelet" {
    if (!(scene in seeds))
        scenes[++scene_count] = scene
    seeds[scene] += !(run in of_scene)
    of_scene[run] = scene
    if (!(now in is_time))
        times[is_time[now] = ++time_count] = now
    activation[cell, now] = get("activation")
    is_slow[cell, now] = cell in place && get("x_um") - place[cell] < 0.02 * 12e-6 * part[3] * (now - before[cell])
    place[cell] = get("x_um")
    before[cell] = now
}

report == "bonds" && (cell, now) in activation {
    has_gathered = get("bonds") > 0 && is_slow[cell, now]
    gathered[scene, now] += has_gathered
    if (now == before[cell]) {
        in_run[run] += has_gathered
        above[scene] += has_gathered && get("wall_bonds") == 0
        firm[scene] += has_gathered * get("firm_bonds")
        active[scene, has_gathered] += activation[cell, now]
        count[scene, has_gathered]++
    }
}

function mean_activation(which) { return count[scene, which] ? active[scene, which] / count[scene, which] : "nan" }

END {
    print "scene", "time_ms", "gathered" >curves
    for (s = 1; s <= scene_count; s++) {
        split(scene = scenes[s], part, "-")
        n = seeds[scene]
        mean = count[scene, 1] / n
        squares = 0
        for (run in of_scene)
            squares += of_scene[run] == scene ? (in_run[run] - mean)^2 : 0
        print (part[1] == "whole" ? "with" : "without"), part[2], part[3], mean, (n > 1 ? sqrt(squares / (n * (n - 1))) : "nan"), above[scene] / n,
            firm[scene] / n, mean_activation(1), mean_activation(0)
        for (t = 1; t <= time_count; t++)
            print scene, times[t] / 1000, gathered[scene, times[t]] / n >curves
    }
}
