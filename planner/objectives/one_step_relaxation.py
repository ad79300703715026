"""A linear function above the one-step objective, from tangents to phi(x) = 1 - exp(-x)."""

import math

import numpy as np

from planner.core.arrays import Floats, Ints
from planner.objectives.csr import CSR
from planner.objectives.kernel import kernel
from planner.objectives.relaxations import indicator
from planner.objectives.rows import Rows

LEAST_MISS = 2.0**-60  # a chance of 1 misses this often, so that w is finite; 1 - this is 1
SURE_START = 1.7  # a tangent here weighs "one member is enough" and "count them all" about equally
LAST_POINT = 12.0


class _Tangents:
    """For rows 1 - product of (1 - p_u x_u), with w = -log(1 - p) and any point t >= 0:

    row <= b * (1 - x_root) + sum of g(p_u) * x_u,

    where b = 1 - (1 + t) exp(-t), and g(p) is exp(-t) * w up to w = t, and p - b beyond.
    """

    def __init__(self, rows: Rows, near: Floats) -> None:
        indptr, members, chances = rows.members
        self._rows, self._w = rows, -np.log(np.maximum(1 - chances, LEAST_MISS))
        lengths, w = np.diff(indptr), np.minimum(self._w, SURE_START)
        row_of = np.repeat(np.arange(len(lengths)), lengths)
        exposure, total = (np.bincount(row_of, w * x, len(lengths)) for x in (near[members], 1))
        # At t = 0 a row with one member and no root is exact, and steps by a factor leave it there.
        linear = (lengths <= 1) & (rows.roots == rows.size)
        least = total / np.maximum(lengths, 1) / 10
        self._points = np.where(linear, 0, np.clip(exposure, least, LAST_POINT))

    def step(self, x: Floats) -> None:
        """Move each t towards where its row's bound at x is least."""
        _step_points(self._rows, self._w, np.append(x, 0), self._points)

    def linear(self, weights: Floats) -> tuple[Floats, Floats, Floats]:
        """With these weights a: b by row; by user, the sum of a * g, and of a * b as a root."""
        intercepts, slopes = np.empty(len(weights)), np.zeros(self._rows.size)
        _sum_slopes(self._rows.members, self._w, weights, self._points, intercepts, slopes)
        rooted = np.bincount(self._rows.roots, weights * intercepts, self._rows.size + 1)
        return intercepts, slopes, rooted[:-1].astype(np.float64)


class OneStepRelaxation:
    """Tangents at two levels: people by creators, and each creator's Q by its offers.

    Let M_u be Q_u with every offer bought. g is convex with g(0) = 0, so g(t Q_u) is at most
    g(t M_u) Q_u / M_u: the first level is linear in the shares Q_u / M_u. Each Q_u is itself a row
    of the same kind, over the creator's offers, and the second level bounds it.
    """

    def __init__(self, rows: Rows, offers: CSR, near: Ints) -> None:
        size, count = len(offers.indices), rows.size
        self._offers, self._weights = offers, rows.weights
        self._owner_of = np.repeat(np.arange(count), np.diff(offers.indptr))  # by entry
        x = indicator(near, size)
        self._most = np.maximum(self._pool_shares(np.ones(size)), LEAST_MISS)
        chances = rows.members.data * self._most[rows.members.indices]
        people = rows._replace(members=rows.members._replace(data=chances))
        self._people = _Tangents(people, self._pool_shares(x) / self._most)
        self._pools = _Tangents(Rows(size, offers, np.full(count, size, np.int32), self._most), x)
        self.tighten(x)

    def tighten(self, fractions: Floats) -> None:
        self._pools.step(fractions)
        least_shares, share_slopes, _ = self._pools.linear(1 / self._most)
        least_shares /= self._most
        numbers = self._offers.indices
        added = np.bincount(self._owner_of, (share_slopes * fractions)[numbers], len(self._most))
        self._people.step(least_shares + added)

        intercepts, slopes, rooted = self._people.linear(self._weights)
        self.constant = float(self._weights @ intercepts + slopes @ least_shares)
        self.coefficients = np.empty(len(fractions))
        owners = self._owner_of
        self.coefficients[numbers] = slopes[owners] * share_slopes[numbers] - rooted[owners]

    def _pool_shares(self, x: Floats) -> Floats:
        """By creator: Q at these 0/1 choices."""
        _, numbers, chances = self._offers
        logs = np.log1p(-np.minimum(chances * x[numbers], 1 - 2.0**-53))
        return -np.expm1(np.bincount(self._owner_of, logs, len(self._offers.indptr) - 1))


@kernel
def _step_points(rows: Rows, w: Floats, x: Floats, points: Floats) -> None:
    """The bound's slope in t has the sign of t (1 - x_root) - sum x min(w, t); step against it.

    w goes by entry, points by row, and x by user with a last place for the unhireable root.
    """
    _, (indptr, members, _), roots, _ = rows
    for row in range(len(roots)):
        point = points[row]
        if point > 0:
            exposure = 0.0
            for entry in range(indptr[row], indptr[row + 1]):
                exposure += x[members[entry]] * min(w[entry], point)
            excess = exposure / point - (1 - x[roots[row]])
            points[row] = min(point * (1 + min(max(excess, -1.0), 1.0) / 3), LAST_POINT)


@kernel
def _sum_slopes(
    matrix: CSR, w: Floats, weights: Floats, points: Floats, intercepts: Floats, slopes: Floats
) -> None:
    """Set intercepts (by row) to b, and add weights * g to slopes (by user). matrix holds p."""
    indptr, members, chances = matrix
    for row, point in enumerate(points):
        miss = math.exp(-point)
        intercepts[row] = intercept = max(-math.expm1(-point) - point * miss, 0.0)
        for entry in range(indptr[row], indptr[row + 1]):
            slope = miss * w[entry] if w[entry] <= point else chances[entry] - intercept
            slopes[members[entry]] += weights[row] * slope
