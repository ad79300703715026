"""Linear functions of the choices x that lie above f, row by row, and how to lower them."""

from typing import TYPE_CHECKING

import numpy as np

from planner.arrays import Floats, Ints
from planner.objectives.kernel import kernel
from planner.objectives.selection import phi

if TYPE_CHECKING:
    from planner.objectives.rows import Rows

MOMENTUM = 0.7


class CoverageRelaxation:
    """For any mix m from 0 to 1:  row <= m * (members hired) + (1 - m) * (1 - x_root)."""

    def __init__(self, rows: "Rows", near: Ints) -> None:
        self._rows = rows
        self._form = (*rows.members[:2], rows.roots, rows.stakes)
        self._mixes = np.ones(len(rows.roots))
        self._worths = rows.alone.copy()
        self.constant, self.worths = 0.0, self._worths[:-1]
        # A row that the plan covers twice is full; one that it covers once could go either way.
        self._heading = np.minimum(rows.exposure_to(near) / 2, 1)
        self._move(1.0)
        self._heading[:] = 0

    def tighten(self, hired: Floats, excess: float) -> None:
        """One projected subgradient step, of Polyak's length."""
        rows = self._rows
        steepness = _steer(
            *rows.of_user[:2],
            rows.roots,
            rows.stakes,
            np.append(hired, 0),
            self._mixes,
            self._heading,
        )
        if steepness > 0:
            self._move(excess / steepness)

    def _move(self, length: float) -> None:
        self.constant = _move_mixes(*self._form, self._heading, length, self._mixes, self._worths)


class TangentRelaxation:
    """With phi's tangent at any t > 0, of height b at zero:  row <= b * (1 - x_root) + sum g(w) x.

    g follows the tangent's slope up to t, and is phi(w) - b beyond.
    """

    def __init__(self, rows: "Rows", near: Ints) -> None:
        self._rows = rows
        weights = np.asarray(rows.members.weights)
        self._form = (*rows.members[:2], weights, rows.roots)
        lightest = np.minimum.reduceat(weights, rows.members.starts[:-1]) if len(weights) else 0
        self._points = np.maximum(rows.exposure_to(near), lightest / 4)
        self._heights = weights**rows.exponent
        self._steps = 0
        self._draw_tangents()

    def tighten(self, hired: Floats, excess: float) -> None:
        self._steps += 1
        _slide_points(*self._form, np.append(hired, 0), self._steps**-0.5, self._points)
        self._draw_tangents()

    def _draw_tangents(self) -> None:
        rows, worths = self._rows, np.zeros(self._rows.size + 1)
        self.constant = _sum_tangents(
            *self._form, self._heights, rows.stakes, rows.exponent, self._points, worths
        )
        self.worths = worths[:-1]


@kernel
def _steer(
    starts: Ints,
    rows: Ints,
    roots: Ints,
    stakes: Floats,
    hired: Floats,
    mixes: Floats,
    heading: Floats,
) -> float:
    """Turn `heading` towards the slope in each mix; return its squared length."""
    for user in range(len(starts) - 1):
        if hired[user] > 0:
            for entry in range(starts[user], starts[user + 1]):
                heading[rows[entry]] += hired[user]
    steepness = 0.0
    for row in range(len(roots)):
        slope = heading[row] - (1 - hired[roots[row]])
        blocked = ((slope > 0) & (mixes[row] == 0)) | ((slope < 0) & (mixes[row] == 1))
        heading[row] = 0.0 if blocked else slope
        steepness += stakes[row] * heading[row] ** 2
    return steepness


@kernel
def _move_mixes(
    starts: Ints,
    members: Ints,
    roots: Ints,
    stakes: Floats,
    heading: Floats,
    length: float,
    mixes: Floats,
    worths: Floats,
) -> float:
    constant = 0.0
    for row in range(len(roots)):
        if heading[row] != 0:
            mix = min(max(mixes[row] - length * heading[row], 0.0), 1.0)
            change = stakes[row] * (mix - mixes[row])
            mixes[row] = mix
            heading[row] *= MOMENTUM
            worths[roots[row]] += change
            for entry in range(starts[row], starts[row + 1]):
                worths[members[entry]] += change
        constant += stakes[row] * (1 - mixes[row])
    return constant


@kernel
def _slide_points(
    starts: Ints,
    members: Ints,
    weights: Floats,
    roots: Ints,
    hired: Floats,
    length: float,
    points: Floats,
) -> None:
    for row in range(len(roots)):
        exposure = 0.0
        for entry in range(starts[row], starts[row + 1]):
            exposure += hired[members[entry]] * min(weights[entry], points[row])
        slope = exposure / points[row] - (1 - hired[roots[row]])
        points[row] *= np.exp(length * min(slope, 1.0))


@kernel
def _sum_tangents(
    starts: Ints,
    members: Ints,
    weights: Floats,
    roots: Ints,
    heights: Floats,
    stakes: Floats,
    exponent: float,
    points: Floats,
    worths: Floats,
) -> float:
    constant = 0.0
    for row in range(len(roots)):
        point, height = points[row], phi(points[row], exponent)
        slope, intercept = exponent * height / point, (1 - exponent) * height
        constant += stakes[row] * intercept
        worths[roots[row]] -= stakes[row] * intercept
        for entry in range(starts[row], starts[row + 1]):
            weight = weights[entry]
            part = slope * weight if weight <= point else heights[entry] - intercept
            worths[members[entry]] += stakes[row] * part
    return constant
