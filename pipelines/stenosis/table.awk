# The exposure is the integral of the shear stress over time, in plasma of 1 cP.
{
    cell = get("cell")
    if (cell in time)
        exposure[cell] += (get("time_us") - time[cell]) * (get("shear_rate_1_s") + rate[cell]) / 2e6
    else {
        start[order[++count] = cell] = get("time_us")
        radius[cell] = get("r_um")
    }
    keep_most(peak, cell, rate[cell] = get("shear_rate_1_s"))
    time[cell] = get("time_us")
    last[cell] = get("x_um")
}

END {
    print "platelet", "entry_radius_um", "transit_ms", "peak_shear_rate_1_s", "exposure_mpa_s", "through"
    for (i = 1; i <= count; i++) {
        cell = order[i]
        print cell, radius[cell], (time[cell] - start[cell]) / 1000, peak[cell], exposure[cell] + 0, (last[cell] > 50 ? "yes" : "no")
    }
}
