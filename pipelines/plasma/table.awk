report == "cells" { keep_most(area, run, 100 * abs(get("area_um2") / 134.187 - 1)) }
report == "gaps" { crossings[run] += get("self_crossings") }

# The sites have equal areas. The short axis is the leading eigenvector of (trace - C), for their covariance C.
# A cup has more of its surface on one side of its middle, so the sites' heights along that axis are skewed.
function measure_shape(name,    i, a, b, mean, C, trace, axis, next_axis, size, height, second, third) {
    for (i = 1; i <= sites; i++)
        for (a = 1; a <= 3; a++)
            mean[a] += x[i, a] / sites
    for (i = 1; i <= sites; i++)
        for (a = 1; a <= 3; a++)
            for (b = 1; b <= 3; b++)
                C[a, b] += (x[i, a] - mean[a]) * (x[i, b] - mean[b]) / sites
    trace = C[1, 1] + C[2, 2] + C[3, 3]
    axis[1] = 0.3; axis[2] = 0.5; axis[3] = 0.8
    for (i = 0; i < 200; i++) {
        for (a = 1; a <= 3; a++)
            next_axis[a] = trace * axis[a] - C[a, 1] * axis[1] - C[a, 2] * axis[2] - C[a, 3] * axis[3]
        size = sqrt(next_axis[1]^2 + next_axis[2]^2 + next_axis[3]^2)
        for (a = 1; a <= 3; a++)
            axis[a] = next_axis[a] / size
    }
    for (i = 1; i <= sites; i++) {
        height = (x[i, 1] - mean[1]) * axis[1] + (x[i, 2] - mean[2]) * axis[2] + (x[i, 3] - mean[3]) * axis[3]
        second += height^2 / sites
        third += height^3 / sites
    }
    tilt[name] += atan2(sqrt(axis[1]^2 + axis[2]^2), abs(axis[3])) * 180 / PI
    thickness[name] += sqrt(2 * second / (trace - second))
    skew[name] += abs(third) / second^1.5
    shapes[name]++
    sites = 0
}

report == "sites" && $1 != "cell" {
    if (get("site") == 0 && sites)
        measure_shape(owner)
    owner = run
    x[++sites, 1] = get("x_um"); x[sites, 2] = get("y_um"); x[sites, 3] = get("z_um")
}

END {
    measure_shape(owner)
    print "run", "stress_pa", "axis_from_vorticity_deg", "short_over_long", "skewness", "area_change_percent", "self_crossings"
    for (i = 1; i <= run_count; i++) {
        run = runs[i]
        print run, 0.0012 * variant(run), tilt[run] / shapes[run], thickness[run] / shapes[run], skew[run] / shapes[run], area[run], crossings[run]
    }
}
