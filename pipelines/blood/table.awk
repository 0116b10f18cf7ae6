# Also writes the mean profiles to the file `curves`. The paper's numbers for the bumpy wall with
# red cells are not published, so that case is set beside its flat wall's.
report == "paper" {
    height[++heights] = get("y_um")
    paper["bumpy", heights] = paper["flat", heights] = get("flat_mm_s")
    paper["bare", heights] = get("bare_mm_s")
}

report == "profile" {
    rows = FNR - 1
    y[rows] = get("y_um")
    sum[group, rows] += get("speed_mm_s")
    starts[group] += rows == 1
}

report == "platelets" { keep_most(farthest, group, get("wall_distance_um")) }

report == "motion" && text("motion") == "tank-treading" && text("kind") == "rbc" {
    treading[group] += get("frequency_1_s")
    treaders[group]++
}

function speed(name, row) { return sum[name, row] / starts[name] }

function speed_at(name, where,    row, share) {
    for (row = 1; row < rows - 1 && y[row + 1] < where; row++)
        ;
    share = (where - y[row]) / (y[row + 1] - y[row])
    return (1 - share) * speed(name, row) + share * speed(name, row + 1)
}

END {
    print "case", "profile_difference_percent", "farthest_platelet_um", "paper_um", "treading_period_ms", "paper_ms"
    split("bumpy flat bare", names, " ")
    for (n = 1; n <= 3; n++) {
        name = names[n]
        for (i = 1; i <= heights; i++)
            keep_most(difference, name, 100 * abs(speed_at(name, height[i]) - paper[name, i]) / 12)
        print name, difference[name], farthest[name], (name == "bare" ? "nan" : 1.5),
            (treaders[name] ? 1000 * treaders[name] / treading[name] : "nan"), (name == "bare" ? "nan" : 40)
    }
    print "y_um", "bumpy", "flat", "bare" > curves
    for (row = 1; row <= rows; row++)
        print y[row], speed("bumpy", row), speed("flat", row), speed("bare", row) > curves
}
