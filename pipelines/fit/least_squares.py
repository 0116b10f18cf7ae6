"""Levenberg and Marquardt's method, for a few parameters and residuals that are costly and a little noisy.

Each pass solves (J'J + damping I) step = -J'r.
"""

import math
from typing import Callable

Vector = list[float]

# In units of the parameters: the step of the finite differences, which must outweigh the noise;
# the longest step; and a step that is short enough to end on.
DIFFERENCE: float = 0.15
LONGEST_STEP: float = 1
SHORTEST_STEP: float = 0.02

# A pass that lowers the sum of squares by less than this is the last. A change of 1 is one standard error.
LEAST_GAIN: float = 0.05


def dot(a: Vector, b: Vector) -> float:
    return sum(x * y for x, y in zip(a, b))


def solve(columns: list[Vector], damping: float, right: Vector) -> Vector:
    """Solves (J'J + damping I) x = right by Gauss and Jordan's elimination, for J's columns."""
    rows = [[dot(a, b) + damping * (a is b) for b in columns] + [r] for a, r in zip(columns, right)]
    for i in range(len(rows)):
        pivot = [x / rows[i][i] for x in rows[i]]
        rows = [pivot if k == i else [x - row[i] * p for x, p in zip(row, pivot)]
                for k, row in enumerate(rows)]
    return [row[-1] for row in rows]


def jacobian(residuals: Callable[[Vector], Vector], x: Vector, r: Vector,
             limits: list[tuple[float, float]]) -> list[Vector]:
    columns = []
    for i, (_, most) in enumerate(limits):
        step = DIFFERENCE if x[i] + DIFFERENCE <= most else -DIFFERENCE
        moved = residuals([value + step * (k == i) for k, value in enumerate(x)])
        columns.append([(a - b) / step for a, b in zip(moved, r)])
    return columns


def minimise(residuals: Callable[[Vector], Vector], x: Vector, limits: list[tuple[float, float]],
             passes: int) -> tuple[Vector, Vector]:
    """Returns the parameters with the least sum of squares within the limits, and their standard errors."""
    r, damping = residuals(x), 0.1
    columns: list[Vector] = []
    for _ in range(passes):
        columns, before = jacobian(residuals, x, r, limits), dot(r, r)
        # A parameter that presses against its limit is left out of the step.
        free = [[0.0] * len(c) if value == (least if dot(c, r) > 0 else most) else c
                for c, value, (least, most) in zip(columns, x, limits)]
        while dot(r, r) == before:
            step = solve(free, damping, [-dot(column, r) for column in free])
            longest = max(map(abs, step))
            if longest < SHORTEST_STEP:
                break
            trial = [min(max(value + s * min(1, LONGEST_STEP / longest), least), most)
                     for value, s, (least, most) in zip(x, step, limits)]
            found = residuals(trial)
            if dot(found, found) < before:
                x, r, damping = trial, found, damping / 3
            else:
                damping = 10 * damping + 1
        if before - dot(r, r) < LEAST_GAIN:
            break
    units = [[float(k == i) for k in range(len(x))] for i in range(len(x))]
    return x, [math.sqrt(solve(columns, 1e-6, unit)[i]) for i, unit in enumerate(units)]
