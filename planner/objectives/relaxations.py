"""Linear functions of the choices x that lie above f, row by row, and how to lower them."""

from typing import TYPE_CHECKING

import numpy as np

from planner.core.arrays import Floats, Ints
from planner.objectives.concave import phi
from planner.objectives.kernel import kernel

if TYPE_CHECKING:
    from planner.objectives.rows import Rows


class CoverageRelaxation:
    """For any mix m from 0 to 1:  row <= m * (members hired) + (1 - m) * (1 - x_root)."""

    def __init__(self, rows: "Rows", near: Ints) -> None:
        self._form = (*rows.members[:2], rows.roots, rows.stakes)
        # A row that the plan covers twice is full; one that it covers once could go either way.
        self._mixes = 1 - np.minimum(rows.exposure_to(near) / 2, 1)
        self.tighten(_all_of(near, rows.size))

    def tighten(self, shares: Floats) -> None:
        worths = np.zeros(len(shares) + 1)
        self.constant = _step_mixes(*self._form, np.append(shares, 0), self._mixes, worths)
        self.worths = worths[:-1]


class TangentRelaxation:
    """With phi's tangent at any t > 0, of height b at zero:  row <= b * (1 - x_root) + sum g(w) x.

    g follows the tangent's slope up to t, and is phi(w) - b beyond.
    """

    def __init__(self, rows: "Rows", near: Ints) -> None:
        starts, members, weights = *rows.members[:2], np.asarray(rows.members.weights)
        heights = weights**rows.exponent
        self._form = starts, members, weights, heights, rows.roots, rows.stakes, rows.exponent
        lightest = np.minimum.reduceat(weights, starts[:-1]) if len(weights) else weights
        self._points = np.maximum(rows.exposure_to(near), lightest / 2)
        self.tighten(_all_of(near, rows.size))

    def tighten(self, shares: Floats) -> None:
        worths = np.zeros(len(shares) + 1)
        self.constant = _step_points(*self._form, np.append(shares, 0), self._points, worths)
        self.worths = worths[:-1]


def _all_of(users: Ints, size: int) -> Floats:
    return np.bincount(users, minlength=size).astype(np.float64)


@kernel
def _step_mixes(
    starts: Ints,
    members: Ints,
    roots: Ints,
    stakes: Floats,
    shares: Floats,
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
            if slope > 2:  # the mix goes to zero whatever the rest add
                break
        mixes[row] = mix = min(max(mixes[row] - slope / 2, 0.0), 1.0)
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
    points: Floats,
    worths: Floats,
) -> float:
    """Move each point of contact towards the exposure at `shares`, by a factor since weights have
    any scale. Sum up the worths, and return the constant.
    """
    constant = 0.0
    for row in range(len(roots)):
        point, exposure = points[row], 0.0
        for entry in range(starts[row], starts[row + 1]):
            exposure += shares[members[entry]] * min(weights[entry], point)
        shortfall = exposure / point - (1 - shares[roots[row]])
        points[row] = point = point * np.exp(min(max(shortfall, -1.0), 1.0) / 4)

        height = phi(point, exponent)
        slope, intercept = exponent * height / point, (1 - exponent) * height
        constant += stakes[row] * intercept
        worths[roots[row]] -= stakes[row] * intercept
        for entry in range(starts[row], starts[row + 1]):
            weight = weights[entry]
            part = slope * weight if weight <= point else heights[entry] - intercept
            worths[members[entry]] += stakes[row] * part
    return constant
