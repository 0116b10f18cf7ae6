#!/usr/bin/env bats
# The guards: each can be turned off, and none acts unseen.
load helpers

GUARDS=(contact volume)

# Coarse, dense blood, once its cells press on each other.
setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    cell-gen domain --size 16,12,16 --spacing 0.5 --top 12mm/s | blood-init rbcs -q --hematocrit 0.45 |
        ibstep -q --for 4ms -o dense.nc
}

@test "each guard works alone, changes the result, and is the only one recorded" {
    run -0 ibstep "$BATS_FILE_TMPDIR/dense.nc" --for 40us --dt 4us --guards none -o none.nc
    [[ $output != *guards* && $(parameter guards none.nc) == none ]]
    for g in 0 1; do
        ibstep -q "$BATS_FILE_TMPDIR/dense.nc" --for 40us --dt 4us --guards "${GUARDS[g]}" -o one.nc
        [[ $(parameter guards one.nc) == "${GUARDS[g]}" ]]
        between 1e-5 0.5 "$(distance one.nc none.nc)"
        ib-analyze guards one.nc | column "${GUARDS[g]}" | most | between 0.1 1
        ib-analyze guards one.nc | column "${GUARDS[1 - g]}" | between 0 0
    done
}

@test "a guard that did not act can be turned off with no change" {
    one_cell | cell-gen platelet --at 1,1.2,1 -o start.nc
    ibstep -q start.nc --for 100us -o all.nc
    ib-analyze guards all.nc | column contact | between 0 0
    ibstep -q start.nc --for 100us --guards volume -o one.nc
    [[ $(distance all.nc one.nc) == 0 ]]
}

@test "the volume guard stops the leak" {
    one_cell >cell.nc
    ibstep -q cell.nc --for 8ms | ib-analyze cells | column volume_um3 | near 94.397 0.0005
    ibstep -q cell.nc --for 8ms --guards contact | ib-analyze cells | column volume_um3 |
        awk '{ print sqrt(($1 / 94.397 - 1)^2) }' | between 0.003 0.05
}

@test "the shares are of the time since the last frame, on any number of ranks, and the note is their mean over the cells concerned" {
    run -0 ibstep "$BATS_FILE_TMPDIR/dense.nc" --for 400us --dt 10us --every 100us -o frames.nc
    ibstep -q -n 3 "$BATS_FILE_TMPDIR/dense.nc" --for 400us --dt 10us -o last.nc
    ib-analyze guards frames.nc --to 4ms | cut -f 3- | sed 1d | tr '\t' '\n' | between 0 0
    ib-analyze guards frames.nc --from 4.1ms >frames.tsv
    ib-analyze guards last.nc >last.tsv
    column contact 'c["contact"] > 0 && c["contact"] < 1' <last.tsv | between 0.02 0.98
    for cell in $(column cell <last.tsv); do
        mean=$(column contact "c[\"cell\"] == $cell" <frames.tsv | mean)
        column contact "c[\"cell\"] == $cell" <last.tsv | between "$(calc "$mean - 0.026")" "$(calc "$mean + 0.026")"
    done
    [[ $output =~ contact\ pushed\ ([0-9]+)\ cells\ for\ ([0-9.]+)% ]]
    paste <(column cell <frames.tsv) <(column contact <frames.tsv) | awk '{ share[$1] += $2 / 4 } END { for (c in share) if (share[c] > 0.1001) print 100 * share[c] }' >pushed
    [[ $(wc -l <pushed) == "${BASH_REMATCH[1]}" ]]
    near "${BASH_REMATCH[2]}" 0.005 "$(mean <pushed)"
}

# At x = gap / range the pressure is P0 (1 - x)^2 / x. A sphere that is pressed on the wall comes to rest
# where that bears its load, and the energy is then summed over its rings.
@test "contact is counted in the energy and the exported forces" {
    cell-gen domain --size 8,8,8 --spacing 0.25 |
        cell-gen sphere --radius 2 --at 4,2.3,4 --data 2400 --rigid --body-force 0,-10,0Pa -o start.nc
    ibstep -q start.nc --for 1ms --contact-range 0.5 -o run.nc
    expected=$(awk -v gap="$(ib-analyze gaps run.nc | column wall_gap_um)" 'BEGIN {
        for (y = gap + 0.0005; (x = y / 0.5) < 1; y += 0.001)
            sum += -log(x) - 2 * (1 - x) + (1 - x^2) / 2
        print 4 * atan2(0, -1) * 0.001 * 0.5 * 0.5 * sum * 1e-8 }')
    for energy in elastic_erg guard_erg; do
        ib-analyze energy run.nc | column $energy | near "$expected" 0.01
    done
    ibstep -q start.nc --for 0.001us --no-contact | ib-analyze energy | column guard_erg | between 0 0
    cell-gen domain --size 8,8,8 --spacing 0.25 |
        cell-gen sphere --radius 2 --at 4,2.3,4 --data 600 --law rubber --shear-modulus 1dyn/cm --body-force 0,-10,0Pa |
        ibstep -q --for 2ms --contact-range 0.5 -o run.nc
    ib-export vtk run.nc -o run
    python_with vtkmodules - <<'PYTHON'
import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader

reader = vtkXMLPolyDataReader()
reader.SetFileName("run-cells-0000.vtp")
reader.Update()
cells = reader.GetOutput()
force, added = (vtk_to_numpy(cells.GetPointData().GetArray(name)) for name in ("force_Pa", "guard_force_Pa"))
points = vtk_to_numpy(cells.GetPoints().GetData())
triangles = vtk_to_numpy(cells.GetPolys().GetConnectivityArray()).reshape(-1, 3)
a, b, c = points[triangles.T]
shares = np.cross(b - a, c - a) / 6
area = np.zeros(len(points))
for corner in triangles.T:
    np.add.at(area, corner, np.linalg.norm(shares, axis=1))
x = points[:, 1] / 0.5
expected = 500 * np.maximum(1 - x, 0) ** 2 / x
pressure = np.linalg.norm(added, axis=1)
# A site answers for its disc, which is up to 0.045 µm nearer.
most = 500 * np.maximum(1.09 - x, 0) ** 2 / (x - 0.09)
assert expected.max() > 100 and (pressure > 0.99 * expected - 0.5).all() and (pressure <= most).all()
# Contact bears the whole load, so the fluid gets none of it.
assert (added[:, 1] >= 0).all() and abs(area @ pressure / (10 * area.sum()) - 1) < 0.02
assert abs(area @ force[:, 1]) < 0.02 * 10 * area.sum()
PYTHON
}

@test "--guards is refused where it is wrong, or could do nothing" {
    one_cell >cell.nc
    refuses "'kink', which is not one of" ibstep cell.nc --for 1us --guards volume,kink -o out.nc
    refuses 'all or none alone' ibstep cell.nc --for 1us --guards all,volume -o out.nc
    refuses "has ''" ibstep cell.nc --for 1us --guards volume, -o out.nc
    refuses 'needs commas' ibstep cell.nc --for 1us --guards 'volume kinks' -o out.nc
    refuses '--reference has no guards' ibstep cell.nc --for 1us --guards volume --reference -o out.nc
    refuses 'names contact' ibstep cell.nc --for 1us --guards contact --no-contact -o out.nc
    ibstep -q cell.nc --for 10us --no-contact -o out.nc
    [[ $(parameter guards out.nc) == strain,aliasing,creases,kinks,volume ]]
}
