# A row for each run. Its last two columns are the mean over the seeds at its rate, and the standard error of that mean.
{
    row[run] = group OFS variant(run) OFS get("hematocrit") OFS get("relative_viscosity") OFS get("cell_free_layer_um") OFS \
        sprintf("%.2g", get("relative_viscosity_error"))
    rate[run] = group
    seeds[group]++
    sum[group] += get("relative_viscosity")
    squares[group] += get("relative_viscosity")^2
}

END {
    print "shear_rate_1_s", "seed", "hematocrit", "relative_viscosity", "cell_free_layer_um", "relative_viscosity_error",
        "mean_relative_viscosity", "mean_relative_viscosity_error"
    for (r = 1; r <= run_count; r++) {
        g = rate[runs[r]]
        n = seeds[g]
        print row[runs[r]], sum[g] / n, (n > 1 ? sqrt(abs(squares[g] - sum[g]^2 / n) / (n * (n - 1))) : "nan")
    }
}
