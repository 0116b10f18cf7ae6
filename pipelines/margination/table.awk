# The share of the platelets in each band of distance from the nearer wall: at the start, and then
# over each quarter of the run.
text("kind") == "platelet" {
    time[++seen] = get("time_us") / 1000
    band[seen] = int((10 - abs(get("y_um") - 10)) / 2.5)
}

END {
    for (i = 1; i <= seen; i++) {
        window = time[i] == 0 ? 0 : 1 + int(3.9999 * time[i] / time[seen])
        count[window, band[i]]++
        total[window]++
    }
    print "until_ms", "within_2.5_um", "2.5_to_5_um", "5_to_7.5_um", "7.5_to_10_um"
    for (window = 0; window <= 4; window++) {
        printf "%g", window * time[seen] / 4
        for (b = 0; b < 4; b++)
            printf "\t%.2f", count[window, b] / total[window]
        print ""
    }
}
