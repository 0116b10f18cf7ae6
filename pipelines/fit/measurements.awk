# Gathers the other experiments' measurements into a table for fit.py.
BEGIN {
    print "experiment", "at", "medium_cp", "quantity", "value", "deviation"
    # Evans and Fung (1972).
    print "rest", "-", "-", "diameter_um", 7.82, 0.62
    print "rest", "-", "-", "thickness_um", 2.58, 0.27
    print "rest", "-", "-", "dimple_um", 0.81, 0.35
}

function bar(quantity, name) {
    print "tweezers", get("force_pn"), "-", quantity, (get(name "_high") + get(name "_low")) / 2, (get(name "_high") - get(name "_low")) / 2
}

# Every third force, as neighbouring ones are of the same cells.
FILENAME ~ /tweezers/ && FNR % 3 == 0 && get("force_pn") > 0 {
    bar("length_um", "axial")
    bar("width_um", "transverse")
}

# The mean of the two cells, at four times and the start. Neither is round at rest, so each one's ratio
# is divided by the final one of Hochmuth's law, which `recovery` finds.
FILENAME ~ /recovery/ {
    time = int(20 * get("time_s") + 0.5) / 20
    stretch = get("ratio") / (text("cell") == 1 ? 1.11 : 1.19)
    if (time in first && index(" 0 0.05 0.1 0.2 0.3 ", " " time " "))
        print "recovery", time, 1, "ratio", (first[time] + stretch) / 2, 0.05
    first[time] = stretch
}

FILENAME ~ /fit/ { print "treading", get("shear_rate_1_s"), 23.9, "inclination_deg", get("inclination_deg"), get("deviation") }

FILENAME ~ /dextran/ { print "treading", get("shear_rate_1_s"), 28.9, "turns", get("turns"), get("deviation") }

# These are young cells alone, and vary by only 4%. They get the 15% by which Fischer's vary.
FILENAME ~ /treading/ && FNR % 2 == 1 {turns = get("angular_rad_s") / (2 * PI * get("shear_rate_1_s"))
    print "treading", get("shear_rate_1_s"), 35, "turns", turns, 0.15 * turns
}
