BEGIN {
    print "first_gap_um", "least_gap_um", "last_gap_um", "motion", "frequency_1_s", "paper_motion", "paper_1_s"
    # Kassen, Barrett, Shankar and Fogelson.
    paper[0] = "wobbling" OFS 10
    paper[1] = "tumbling" OFS 30
}

{ cell = get("cell") }

report == "platelets" {
    last[cell] = get("wall_distance_um")
    if (!(cell in first))
        first[cell] = sprintf("%.2f", last[cell])
    keep_least(least, cell, last[cell])
}

report == "motion" { print first[cell], least[cell], last[cell], text("motion"), get("frequency_1_s"), paper[cell] }
