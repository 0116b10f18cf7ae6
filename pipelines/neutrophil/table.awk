# A drop of radius R = 4 µm, viscosity mu = 100 Pa s and tension T = 30 Pa µm, in a far thinner medium, rounds up in the time
# 19 mu R / (20 T). Its tongue enters a pipette of radius a at the speed (Needham and Hochmuth, 1990)
#
#     dL/dt = (P - 2 T (1 / a - 1 / R)) a / (6 mu (1 - a / R)),
#
# where P is the pressure across the cell: the whole, less Poiseuille's along the rest of the pipette.
# Our speed is from frame 2 to frame 5, as the law leaves out the first rush and the last.
BEGIN { MOUTH = 14.6; END_OF_PIPETTE = 29.6 }

function row(quantity, ours, theory) { print run, quantity, ours, theory, 100 * (ours / theory - 1) }

group == "round" {
    time[run, ++frames[run]] = get("time_us") / 1e6
    shape[run, frames[run]] = get("taylor")
}

report == "openings" && get("opening") == 0 { flow[run] = get("flow_rate_um3_s") }

report == "sites" && text("frame") != "frame" { keep_most(front, run SUBSEP get("frame"), get("x_um")) }

END {
    print "run", "quantity", "ours", "theory", "difference_percent"
    print "run", "x", "y" >curves
    for (r = 1; r <= run_count; r++) {
        split(run = runs[r], name, "-")
        if (name[1] == "round") {
            last = frames[run]
            half = int((last + 1) / 2)
            row("rounding_time_s", (time[run, last] - time[run, half]) / log(shape[run, half] / shape[run, last]), 19 * 100 * 4 / (20 * 30))
            for (i = 1; i <= last; i++)
                print run, time[run, i] - time[run, 1], shape[run, i] / shape[run, 1] >curves
        } else {
            a = name[3]
            across = name[4] - 8e-3 * name[6] * flow[run] * (END_OF_PIPETTE - front[run, 4]) / (PI * a^4)
            row("tongue_um_s", (front[run, 5] - front[run, 2]) / (3 * impulse / name[4]),
                (across - 60 * (1 / a - 1 / 4)) * a / (600 * (1 - a / 4)))
            for (i = 0; i <= name[7]; i++)
                print run, i * impulse, front[run, i] - MOUTH >curves
        }
    }
}
