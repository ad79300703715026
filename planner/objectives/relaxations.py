"""Linear functions of the choices x that lie above f, row by row, and how to lower them."""

import numpy as np

from planner.arrays import Floats, Ints
from planner.objectives.kernel import kernel
from planner.objectives.selection import phi
from planner.objectives.table import Table

STEP = 0.5


class CoverageRelaxation:
    """For any mix m from 0 to 1:  row <= m * (members hired) + (1 - m) * (1 - x_root)."""

    def __init__(
        self, size: int, members: Table, roots: Ints, stakes: Floats, exposure: Floats
    ) -> None:
        self._rows = members.starts, members.items, roots, stakes
        # A row that the plan covers twice is full; one that it covers once could go either way.
        self._mixes = 1 - np.minimum(exposure / 2, 1)
        self._step(np.zeros(size), 0.0)

    def tighten(self, shares: Floats) -> None:
        self._step(shares, STEP)

    def _step(self, shares: Floats, length: float) -> None:
        worths = np.zeros(len(shares) + 1)
        self.constant = _step_mixes(*self._rows, np.append(shares, 0), length, self._mixes, worths)
        self.worths = worths[:-1]


class TangentRelaxation:
    """With phi's tangent at any t > 0, of height b at zero:  row <= b * (1 - x_root) + sum g(w) x.

    g follows the tangent's slope up to t, and is phi(w) - b beyond.
    """

    def __init__(
        self,
        size: int,
        members: Table,
        roots: Ints,
        stakes: Floats,
        exposure: Floats,
        exponent: float,
    ) -> None:
        weights = np.asarray(members.weights)
        self._rows = *members[:2], weights, weights**exponent, roots, stakes, exponent
        lightest = np.minimum.reduceat(weights, members.starts[:-1]) if len(roots) else weights
        self._points = np.maximum(exposure, lightest / 4)
        self._step(np.zeros(size), 0.0)

    def tighten(self, shares: Floats) -> None:
        self._step(shares, STEP)

    def _step(self, shares: Floats, length: float) -> None:
        worths = np.zeros(len(shares) + 1)
        self.constant = _step_points(
            *self._rows, np.append(shares, 0), length, self._points, worths
        )
        self.worths = worths[:-1]


@kernel
def _step_mixes(
    starts: Ints,
    members: Ints,
    roots: Ints,
    stakes: Floats,
    shares: Floats,
    length: float,
    mixes: Floats,
    worths: Floats,
) -> float:
    """Move each mix against its slope at `shares`; sum up the worths, and return the constant."""
    constant = 0.0
    for row in range(len(roots)):
        in_row = members[starts[row] : starts[row + 1]]
        slope = shares[roots[row]] - 1
        for member in in_row:
            slope += shares[member]
        mixes[row] = mix = min(max(mixes[row] - length * slope, 0.0), 1.0)
        constant += stakes[row] * (1 - mix)
        worths[roots[row]] -= stakes[row] * (1 - mix)
        if mix > 0:
            for member in in_row:
                worths[member] += stakes[row] * mix
    return constant


@kernel
def _step_points(
    starts: Ints,
    members: Ints,
    weights: Floats,
    heights: Floats,
    roots: Ints,
    stakes: Floats,
    exponent: float,
    shares: Floats,
    length: float,
    points: Floats,
    worths: Floats,
) -> float:
    """As `_step_mixes`. Points of contact move by factors, since weights have any scale."""
    constant = 0.0
    for row in range(len(roots)):
        point, exposure = points[row], 0.0
        for entry in range(starts[row], starts[row + 1]):
            exposure += shares[members[entry]] * min(weights[entry], point)
        shortfall = exposure / point - (1 - shares[roots[row]])
        points[row] = point = point * np.exp(length * min(max(shortfall, -1.0), 1.0))

        height = phi(point, exponent)
        slope, intercept = exponent * height / point, (1 - exponent) * height
        constant += stakes[row] * intercept
        worths[roots[row]] -= stakes[row] * intercept
        for entry in range(starts[row], starts[row + 1]):
            weight = weights[entry]
            part = slope * weight if weight <= point else heights[entry] - intercept
            worths[members[entry]] += stakes[row] * part
    return constant
