#!/usr/bin/env python3
"""Fits a red cell's material to measurements, and prints it as options of cell-gen.

MEASUREMENTS is a table with a header and these columns, separated by blanks, commas or semicolons.
Comments start with #.

    experiment  at                 medium_cp  quantity                             value  deviation
    rest        -                  -          diameter_um, thickness_um, dimple_um
    tweezers    force in pN        -          length_um, width_um
    recovery    time in s          1          ratio, of length over width; the row at 0 is the start
    treading    shear rate in 1/s  28.9       turns, for each unit of strain; inclination_deg,
                                              length_um, width_um

The moduli are fitted to rest and tweezers, and then the viscosities to recovery and treading, by
Levenberg and Marquardt's method on their logarithms. It minimises the sum of the squares of
(ours - value) / deviation. Other options are those of `cell-gen rbc`: they give the first guess,
and all that is not fitted.
"""

import argparse
import math
import os
import re
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from experiments import QUANTITIES, STATIC, Laboratory, Measurement, RunError
from least_squares import minimise


class Parameter(NamedTuple):
    unit: str
    is_elastic: bool
    least: float = 0
    most: float = math.inf


PARAMETERS: dict[str, Parameter] = {
    "shear-modulus": Parameter("dyn/cm", True),
    "bending-modulus": Parameter("erg", True),
    "membrane-viscosity": Parameter("dyn.s/cm", False),
    "flow-index": Parameter("", False, 0.3, 1),
    "thinning-rate": Parameter("/s", False),
    "interior-viscosity": Parameter("cP", False),
}
USUAL_PARAMETERS: str = ",".join(list(PARAMETERS)[:5])
COLUMNS: list[str] = ["experiment", "at", "medium_cp", "quantity", "value", "deviation"]


def read_number(text: str, column: str, may_be_zero: bool = False) -> float:
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not (0 < number < math.inf or (may_be_zero and number == 0)):
        raise ValueError(f"{column} must be a positive number, not '{text}'")
    return number


def read_row(row: dict[str, str]) -> Measurement:
    experiment, quantity = row["experiment"], row["quantity"]
    if experiment not in QUANTITIES:
        raise ValueError(f"'{experiment}' is no experiment; they are {', '.join(QUANTITIES)}")
    if quantity not in QUANTITIES[experiment]:
        raise ValueError(f"{experiment} has {', '.join(QUANTITIES[experiment])}, not '{quantity}'")
    return Measurement(
        experiment,
        0 if experiment == "rest" else read_number(row["at"], "at", experiment != "treading"),
        0 if experiment in STATIC else read_number(row["medium_cp"], "medium_cp"),
        quantity,
        read_number(row["value"], "value"),
        read_number(row["deviation"], "deviation"),
    )


def decode(data: bytes) -> str:
    is_big_endian = data[:2] == b"\xfe\xff" or data[:1] == b"\0"
    encoding = "utf-8" if b"\0" not in data else "utf-16-be" if is_big_endian else "utf-16-le"
    return data.decode(encoding, "replace").lstrip("\ufeff")


def read_measurements(path: str) -> list[Measurement]:
    with open(path, "rb") as file:
        text = decode(file.read())
    header: list[str] = []
    measurements: list[Measurement] = []
    for number, line in enumerate(text.splitlines(), 1):
        words = [word.strip('"') for word in re.findall(r"[^\s,;]+", line.partition("#")[0].lower())]
        try:
            if words and not header:
                header = words
                if set(COLUMNS) - set(header):
                    raise ValueError(f"the header must name {', '.join(COLUMNS)}")
            elif words and len(words) != len(header):
                raise ValueError(f"there are {len(words)} columns, not {len(header)}")
            elif words:
                measurements.append(read_row(dict(zip(header, words))))
        except ValueError as error:
            raise ValueError(f"'{path}', line {number}: {error}") from None
    if not measurements:
        raise ValueError(f"'{path}' has no measurements")
    starts = [m.medium for m in measurements if m.experiment == "recovery" and m.at == 0]
    if any(starts.count(m.medium) != 1 for m in measurements if m.experiment == "recovery"):
        raise ValueError(f"'{path}': a recovery needs one row at the time 0")
    return measurements


def as_options(values: dict[str, float]) -> list[str]:
    return [f"--{name}={value:.3g}{PARAMETERS[name].unit}" for name, value in values.items()]


def fit(laboratory: Laboratory, measurements: list[Measurement], known: dict[str, float],
        start: dict[str, float], passes: int) -> dict[str, float]:
    """Returns the best values of the parameters in `start`, with those in `known` as they are."""
    names = list(start)

    def values_of(logarithms: list[float]) -> dict[str, float]:
        return {name: math.exp(x) for name, x in zip(names, logarithms)}

    def residuals(logarithms: list[float]) -> list[float]:
        options = as_options(known | values_of(logarithms))
        found = [(ours - m.value) / m.deviation
                 for ours, m in zip(laboratory.predict(options, measurements), measurements)]
        print(f"fit: misfit {sum(r * r for r in found):.3f} with", *options, file=sys.stderr)
        return found

    limits = [(math.log(PARAMETERS[n].least or 1e-300), math.log(PARAMETERS[n].most)) for n in names]
    best, errors = minimise(residuals, [math.log(start[name]) for name in names], limits, passes)
    for name, error in zip(names, errors):
        print(f"fit: the data fix --{name} within a factor of {math.exp(min(error, 99)):.3g}",
              file=sys.stderr)
    return values_of(best)


def fit_all(laboratory: Laboratory, measurements: list[Measurement], names: list[str],
            passes: int) -> list[str]:
    given = laboratory.parameters()
    stages = [([m for m in measurements if (m.experiment in STATIC) == elastic],
               {n: given[n] for n in names if PARAMETERS[n].is_elastic == elastic})
              for elastic in (True, False)]
    for rows, start in stages:
        if passes > 0 and len(rows) < len(start):
            raise ValueError(f"{len(rows)} measurements cannot fix {', '.join(start)}; see --fit")
        if 0 in start.values():
            raise ValueError(f"--{min(start, key=start.__getitem__)} needs a first guess above 0")
    values: dict[str, float] = {}
    for rows, start in stages:
        values |= fit(laboratory, rows, values, start, passes) if start and passes > 0 else start
    return as_options(values)


def write_table(path: str, measurements: list[Measurement], predictions: list[float]) -> None:
    with open(path, "w", encoding="utf-8") as file:
        print(*COLUMNS, "ours", "deviations_off", sep="\t", file=file)
        for m, ours in zip(measurements, predictions):
            print(m.experiment, f"{m.at:g}", f"{m.medium:g}", m.quantity, f"{m.value:g}",
                  f"{m.deviation:g}", f"{ours:.4g}", f"{(ours - m.value) / m.deviation:.2f}",
                  sep="\t", file=file)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("measurements", metavar="MEASUREMENTS")
    parser.add_argument("--fit", default=USUAL_PARAMETERS, metavar="NAME,...",
                        help=f"some of {', '.join(PARAMETERS)} (default: all but the last)")
    parser.add_argument("--spacing", type=float, default=0.4, help="in um (default: 0.4)")
    parser.add_argument("--passes", type=int, default=8, help="the most for each stage (default: 8)")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="runs at once (default: all cores)")
    parser.add_argument("--table", metavar="FILE", help="write ours beside each measurement")
    arguments, cell_options = parser.parse_known_args()
    names = arguments.fit.split(",")
    if set(names) - set(PARAMETERS):
        parser.error(f"--fit takes {', '.join(PARAMETERS)}, not '{min(set(names) - set(PARAMETERS))}'")
    if not (arguments.spacing > 0 and arguments.jobs > 0):
        parser.error("--spacing and --jobs must be positive")
    try:
        measurements = read_measurements(arguments.measurements)
        with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(arguments.jobs) as pool:
            laboratory = Laboratory(["--preset", "real", *cell_options], arguments.spacing, folder, pool)
            options = fit_all(laboratory, measurements, names, arguments.passes)
            print(*options, flush=True)
            if arguments.table:
                write_table(arguments.table, measurements, laboratory.predict(options, measurements))
    except (ValueError, OSError, RunError) as error:
        print(f"fit: {error}", file=sys.stderr)
        return error.status if isinstance(error, RunError) else 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
