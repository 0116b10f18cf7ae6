# Each curve is compared at its last published point; the smallest Ca with (25/4) Ca, at its end.
report == "paper" {
    when[get("ca")] = 1000 * get("strain")
    expected[get("ca")] = get("taylor")
}

report == "cells" && (!(variant(run) in when) || get("time_us") <= when[variant(run)] + 10) { taylor[run] = get("taylor") }

END {
    print "ca", "taylor", "expected", "difference_percent", "source"
    for (i = 1; i <= run_count; i++) {
        ca = variant(runs[i])
        theirs = ca in expected ? expected[ca] : 25 / 4 * ca
        print ca, taylor[runs[i]], theirs, sprintf("%.1f", 100 * (taylor[runs[i]] / theirs - 1)),
            (ca in when ? "Ramanujan and Pozrikidis" : "small-strain theory")
    }
}
