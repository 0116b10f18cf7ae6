BEGIN { print "r", "time_us", "total_erg", "paper_r", "paper_erg", "difference_percent" }

report == "paper" {
    paper[5, get("time_us")] = get("r5_erg")
    paper[6, get("time_us")] = get("r6_erg")
}

report == "energy" {
    theirs = paper[4 + run_count, get("time_us")]
    print variant(run), get("time_us"), get("total_erg"), 4 + run_count, theirs,
        sprintf("%.2f", 100 * (get("total_erg") / theirs - 1))
}
