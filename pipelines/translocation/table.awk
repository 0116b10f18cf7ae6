# The speed, the bonds and the pauses are those from 0.1 s after the capture. In a pause the centre
# stays within 0.02 µm, for 10 ms or more. A row counts the seeds that are captured, and those that stay
# bound to the end. It has the means over the latter, and the standard error of the speed's.
BEGIN { print "bond", "shear_rate_1_s", "captures", "captured_ms", "flips", "bonds", "speed_um_s", "error_um_s", "paused_percent", "mean_pause_ms", "stay" }

report == "bonds" {
    if (get("bonds") > 0 && !(run in caught))
        caught[run] = get("time_us")
    bonds[run, get("time_us")] = last_bonds[run] = get("bonds")
}

function over(sum, count) { return count ? sum / count : "nan" }

function end_pause(run, now) {
    pauses[run] += now - paused_from[run] >= 1e4
    paused[run] += (now - paused_from[run] >= 1e4) * (now - paused_from[run])
}

# The inclination is folded, so it jumps up as the platelet passes through the upright.
report == "cells" {
    now = get("time_us")
    flips[run] += run in inclination && get("inclination_deg") - inclination[run] > 45
    inclination[run] = get("inclination_deg")
    if (!(run in caught) || now < caught[run] + 1e5)
        next
    if (!frames[run]++) {
        from[run] = paused_from[run] = now
        start[run] = paused_at[run] = get("x_um")
    }
    if (abs(get("x_um") - paused_at[run]) > 0.02) {
        end_pause(run, to[run])
        paused_from[run] = now
        paused_at[run] = get("x_um")
    }
    held[run] += bonds[run, now]
    to[run] = now
    end[run] = get("x_um")
}

END {
    for (r = 1; r <= run_count; r++) {
        run = name = runs[r]
        sub(/-[0-9]*$/, "", name)
        if (!seeds[name]++)
            names[++name_count] = name
        if (!(run in caught))
            continue
        captures[name]++
        all_caught[name] += caught[run]
        if (!last_bonds[run])
            continue
        stay[name]++
        all_flips[name] += flips[run]
        time = to[run] - from[run]
        if (!time)
            continue
        end_pause(run, to[run])
        measured[name]++
        speeds[name] += speed = 1e6 * (end[run] - start[run]) / time
        squares[name] += speed^2
        all_held[name] += held[run] / frames[run]
        all_time[name] += time
        all_paused[name] += paused[run]
        all_pauses[name] += pauses[run]
    }
    for (i = 1; i <= name_count; i++) {
        name = names[i]
        n = measured[name]
        print substr(name, 1, index(name, "-") - 1), variant(name), captures[name] + 0, over(all_caught[name] / 1000, captures[name]),
            over(all_flips[name], stay[name]), over(all_held[name], n), over(speeds[name], n),
            (n > 1 ? sqrt((squares[name] - speeds[name]^2 / n) / (n * (n - 1))) : "nan"),
            over(100 * all_paused[name], all_time[name]), over(all_paused[name] / 1000, all_pauses[name]), stay[name] + 0
    }
}
