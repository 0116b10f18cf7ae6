BEGIN { print "shear_rate_1_s", "motion", "turns_per_strain", "tank_treading_percent", "area_change_percent", "ironed_percent", "self_crossings" }

report == "cells" {
    keep_most(area, run, 100 * abs(get("area_um2") / 134.187 - 1))
    end[run] = get("time_us")
    steps[run] = FNR - 2
}

report == "guards" { ironed[run] += 100 * get("kinks") / steps[run] }
report == "gaps" { crossings[run] += get("self_crossings") }
report == "events" && text("event") == "tank-treading" { treading[run] += get("end_us") - get("start_us") }

report == "motion" {
    print variant(run), text("motion"), get("frequency_1_s") / variant(run), 100 * treading[run] / end[run], area[run],
        ironed[run], crossings[run]
}
