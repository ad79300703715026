"""Linear functions of the 0/1 choices x that lie above f, with one dual variable for each row.

Each satisfies `solve.objective.Relaxation`, whatever its dual variables are.
"""

import numpy as np

from planner.core.arrays import Floats, Ints
from planner.objectives.kernel import kernel, unsigned
from planner.objectives.rows import Rows, power


class CoverageRelaxation:
    """A row is at most min(members hired, 1 - x_root), and so at most any mix of the two:

    row <= m * (sum of x over its members) + (1 - m) * (1 - x_root),  0 <= m <= 1.
    """

    def __init__(self, rows: Rows, near: Ints) -> None:
        self._rows = rows
        # A row that the plan covers twice is full; one that it covers once could go either way.
        self._mixes = 1 - np.minimum(rows.exposure_to(near) / 2, 1)
        self.tighten(indicator(near, rows.size))

    def tighten(self, fractions: Floats) -> None:
        coefficients = np.zeros(len(fractions) + 1)
        self.constant = _step_mixes(self._rows, np.append(fractions, 0), self._mixes, coefficients)
        self.coefficients = coefficients[:-1]


class TangentRelaxation:
    """phi is concave, so it lies below its tangent at any t > 0, of height b at zero:

    row <= b * (1 - x_root) + sum of g(w_u) * x_u,

    where g(w) = phi'(t) * w up to t. Beyond t it is phi(w) - b, which is lower and, x being 0 or 1,
    still enough.
    """

    def __init__(self, rows: Rows, exponent: float, near: Ints) -> None:
        indptr, _, w = rows.members
        self._form = rows, exponent, w**exponent
        lightest = np.minimum.reduceat(w, indptr[:-1]) if len(w) else w
        self._points = np.maximum(rows.exposure_to(near), lightest / 2)
        self.tighten(indicator(near, rows.size))

    def tighten(self, fractions: Floats) -> None:
        x, coefficients = np.append(fractions, 0), np.zeros(len(fractions) + 1)
        self.constant = _step_points(*self._form, x, self._points, coefficients)
        self.coefficients = coefficients[:-1]


def indicator(users: Ints, size: int) -> Floats:
    return np.bincount(users, minlength=size).astype(np.float64)


@kernel
def _step_mixes(rows: Rows, x: Floats, mixes: Floats, coefficients: Floats) -> float:
    """Take a projected gradient step in each row's m. Sum the coefficients; return the constant.

    x and coefficients go by user, with a last place for the unhireable root; mixes go by row.
    """
    _, (indptr, members, _), roots, weights = rows
    constant = 0.0
    for row in range(len(roots)):
        in_row = members[indptr[row] : indptr[row + 1]]
        slope = x[roots[row]] - 1
        for member in in_row:
            slope += x[unsigned(member)]
            if slope > 2:  # the mix goes to zero whatever the rest add
                break
        mixes[row] = mix = min(max(mixes[row] - slope / 2, 0.0), 1.0)
        constant += weights[row] * (1 - mix)
        coefficients[roots[row]] -= weights[row] * (1 - mix)
        if mix > 0:
            part = weights[row] * mix
            for member in in_row:
                coefficients[unsigned(member)] += part
    return constant


@kernel
def _step_points(
    rows: Rows, exponent: float, phis: Floats, x: Floats, points: Floats, coefficients: Floats
) -> float:
    """Move each row's t towards where its bound at x is least: sum x min(w, t) = t (1 - x_root).

    The step is a factor, since w may have any scale. phis is phi(w) by entry, and the other arrays
    are as in `_step_mixes`. Sums the coefficients, and returns the constant.
    """
    _, (indptr, members, w), roots, weights = rows
    constant = 0.0
    for row in range(len(roots)):
        point, exposure = points[row], 0.0
        for entry in range(indptr[row], indptr[row + 1]):
            exposure += x[members[entry]] * min(w[entry], point)
        excess = exposure / point - (1 - x[roots[row]])
        points[row] = point = point * np.exp(min(max(excess, -1.0), 1.0) / 4)

        height = power(point, exponent)
        slope, intercept = exponent * height / point, (1 - exponent) * height
        constant += weights[row] * intercept
        coefficients[roots[row]] -= weights[row] * intercept
        for entry in range(indptr[row], indptr[row + 1]):
            part = slope * w[entry] if w[entry] <= point else phis[entry] - intercept
            coefficients[members[entry]] += weights[row] * part
    return constant
