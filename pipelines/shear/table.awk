BEGIN {
    print "shear_rate_1_s", "motion", "period_ms", "paper_motion", "paper_period_ms"
    # One period of each, from the figure of Kassen, Barrett, Shankar and Fogelson.
    paper[50] = "tumbling" OFS 400
    paper[1000] = "tank-treading" OFS 28
}

{
    frequency = get("frequency_1_s")
    print variant(run), text("motion"), (frequency > 0 ? 1000 / frequency : "nan"), paper[variant(run)]
}
