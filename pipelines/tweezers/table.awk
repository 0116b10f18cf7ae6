BEGIN { print "preset", "force_pn", "axial_um", "measured_axial_um", "transverse_um", "measured_transverse_um", "inside" }

report == "paper" { for (name in column) bar[get("force_pn"), name] = get(name) }

function range(name) { return bar[variant(run), name "_low"] " to " bar[variant(run), name "_high"] }
function inside(name, x) { return x >= bar[variant(run), name "_low"] && x <= bar[variant(run), name "_high"] }

report == "cells" {
    axial = get("extent_x_um")
    transverse = get("extent_z_um")
    print group, variant(run), axial, range("axial"), transverse, range("transverse"),
        (inside("axial", axial) && inside("transverse", transverse) ? "yes" : "no")
}
