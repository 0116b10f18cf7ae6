"""The experiments on one red cell that fit.py simulates."""

import math
import os
import subprocess
import tempfile
from concurrent.futures import Executor
from typing import NamedTuple

QUANTITIES: dict[str, tuple[str, ...]] = {
    "rest": ("diameter_um", "thickness_um", "dimple_um"),
    "tweezers": ("length_um", "width_um"),
    "recovery": ("ratio",),
    "treading": ("turns", "inclination_deg", "length_um", "width_um"),
}
STATIC: tuple[str, ...] = ("rest", "tweezers")

# The viscosities do not change where a pulled cell comes to rest, and low ones get it there sooner.
THIN: list[str] = ["--membrane-viscosity=1e-5dyn.s/cm", "--flow-index=1", "--interior-viscosity=1cP"]

# In um. Walls 12 um apart would slow a tank-treading cell by up to a quarter; these do by 1%.
STILL_BOX: tuple[float, ...] = (24, 9.6, 12)
SHEARED_BOX: tuple[float, ...] = (24, 24, 16)

# The strain of a tank-treading run, and that before which it is not measured.
STRAIN: int = 55
START: int = 20

Row = dict[str, str]


class Measurement(NamedTuple):
    experiment: str
    at: float
    medium: float
    quantity: str
    value: float
    deviation: float


class RunError(Exception):
    def __init__(self, message: str, status: int) -> None:
        super().__init__(message)
        self.status = status


def run(*command: str) -> str:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise RunError(done.stderr.strip() or f"{command[0]} failed", max(done.returncode, 1))
    return done.stdout


def report(*arguments: str) -> list[Row]:
    header, *rows = (line.split("\t") for line in run("ib-analyze", "-q", *arguments).splitlines())
    return [dict(zip(header, row)) for row in rows]


def ratio_of(row: Row) -> float:
    return float(row["extent_x_um"]) / float(row["extent_z_um"])


def size_of(rows: list[Row]) -> dict[str, float]:
    return {name: sum(float(row[column]) for row in rows) / len(rows)
            for name, column in (("length_um", "extent_x_um"), ("width_um", "extent_z_um"))}


class Laboratory:
    """Runs the experiments on a cell of the given options, with its scenes in `folder`."""

    def __init__(self, options: list[str], spacing: float, folder: str, pool: Executor) -> None:
        self.options, self.spacing, self.folder, self.pool = options, spacing, folder, pool
        self.stretched: dict[tuple[object, ...], str] = {}

    def scene(self, *command: str) -> str:
        handle, path = tempfile.mkstemp(".nc", dir=self.folder)
        os.close(handle)
        run(*command, "-q", "-o", path)
        return path

    def cell(self, box: tuple[float, ...], domain: list[str], options: list[str], spacing: float) -> str:
        sides = [4 * spacing * round(side / (4 * spacing)) for side in box]
        empty = self.scene("cell-gen", "domain", f"--spacing={spacing}", *domain,
                           "--size", ",".join(f"{side:.10g}" for side in sides))
        return self.scene("cell-gen", "rbc", empty, *self.options, *options,
                          "--at", ",".join(f"{side / 2:.10g}" for side in sides))

    def parameters(self) -> dict[str, float]:
        rows = report("info", self.cell(STILL_BOX, [], [], self.spacing))
        return {row["name"][len("cell_0_"):].replace("_", "-"): float(row["value"])
                for row in rows if row["name"].startswith("cell_0_") and row["unit"] != "-"}

    def rest(self, options: list[str]) -> dict[str, float]:
        """A new cell has its resting shape. A fine grid gives it a site near the floor of each dimple."""
        scene = self.cell(STILL_BOX, [], options, 0.2)
        cell = report("cells", scene)[0]
        points = [[float(row[a]) - float(cell[a]) for a in ("x_um", "y_um", "z_um")]
                  for row in report("points", scene)]
        floors = [min((math.hypot(x, z), abs(y)) for x, y, z in points if side * y > 0)[1]
                  for side in (1, -1)]
        return {"diameter_um": sum(size_of([cell]).values()) / 2,
                "thickness_um": float(cell["extent_y_um"]), "dimple_um": sum(floors)}

    def pulled(self, options: list[str], force: float) -> str:
        start = self.cell(STILL_BOX, ["--periodic"], [*options, *THIN, f"--pull={force}pN"], self.spacing)
        return self.scene("ibstep", start, "--for=30ms")

    def stretched_to(self, options: list[str], ratio: float) -> str:
        """Finds the pull by taking the ratio's excess over 1 to be in proportion to it."""
        key = (ratio, *(option for option in options if "modulus" in option))
        force = 50 * (ratio - 1)
        for _ in range(0 if key in self.stretched else 8):
            self.stretched[key] = self.pulled(options, force)
            found = ratio_of(report("cells", self.stretched[key])[0])
            if abs(found / ratio - 1) < 0.003:
                break
            force *= (ratio - 1) / (found - 1)
        return self.stretched[key]

    def recovery(self, options: list[str], rows: list[Measurement]) -> dict[float, float]:
        given = self.parameters()
        viscous = [f"--membrane-viscosity={given['membrane-viscosity']}dyn.s/cm",
                   f"--flow-index={given['flow-index']}",
                   f"--interior-viscosity={given['interior-viscosity'] or rows[0].medium}cP"]
        scene = self.scene("cell-gen", "set", self.stretched_to(options, min(rows).value), "--pull=0",
                           f"--viscosity={rows[0].medium}cP", *viscous, *options)
        ratios, now = {}, 0.0
        for time in sorted({row.at for row in rows}):
            scene = self.scene("ibstep", scene, f"--for={time - now:.9f}s") if time > now else scene
            ratios[time], now = ratio_of(report("cells", scene)[-1]), time
        return ratios

    def treading(self, options: list[str], rate: float, medium: float) -> dict[str, float]:
        speed = rate * 2 * self.spacing * round(SHEARED_BOX[1] / (4 * self.spacing))
        start = self.cell(SHEARED_BOX, [f"--viscosity={medium}cP", f"--top={speed}um/s",
                                        f"--bottom={-speed}um/s", "--start=steady"],
                          [*options, "--rotate=z:20deg"], self.spacing)
        scene = self.scene("ibstep", start, f"--for={STRAIN / rate}s", f"--every={1 / rate}s", "--compact")
        late = [scene, f"--from={START / rate}s"]
        frames, motion = report("cells", *late), report("motion", *late)[0]
        os.remove(scene)
        found = size_of(frames)
        found["inclination_deg"] = sum(float(row["inclination_deg"]) for row in frames) / len(frames)
        found["turns"] = float(motion["frequency_1_s"]) / rate if motion["motion"] == "tank-treading" else 0
        return found

    def simulate(self, options: list[str], rows: list[Measurement]) -> list[float]:
        """Returns our values for measurements that one run gives."""
        first = rows[0]
        if first.experiment == "recovery":
            ratios = self.recovery(options, rows)
            return [ratios[row.at] for row in rows]
        found = (self.rest(options) if first.experiment == "rest" else
                 self.treading(options, first.at, first.medium) if first.experiment == "treading" else
                 size_of(report("cells", self.pulled(options, first.at))))
        return [found[row.quantity] for row in rows]

    def predict(self, options: list[str], measurements: list[Measurement]) -> list[float]:
        runs: dict[tuple[str, float, float], list[Measurement]] = {}
        for m in measurements:
            runs.setdefault((m.experiment, 0 if m.experiment == "recovery" else m.at, m.medium), []).append(m)
        # The resting shape is cached before the runs that would each search for it.
        self.cell(STILL_BOX, [], options, self.spacing)
        results = self.pool.map(lambda rows: self.simulate(options, rows), runs.values())
        ours = {m: value for rows, values in zip(runs.values(), results) for m, value in zip(rows, values)}
        return [ours[m] for m in measurements]
