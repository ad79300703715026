import numpy as np

from planner.core.workers import Workers
from planner.diffusion.pool import open_pool
from planner.diffusion.process import Spread
from planner.diffusion.rr_collection import Sample, Stream
from planner.network.network import Network
from planner.objectives.revenue import revenue

KINDS = [("cascade", 0), ("threshold", 0), ("revenue", 0.01), ("revenue", 0.5), ("revenue", 1)]


def spread_of(dataset, objective="cascade", values=None, **model):
    values = np.array([(values or {}).get(user, 1.0) for user in dataset.users["handle"]], float)
    threshold = objective == "threshold"
    return Spread(network=Network.of(dataset), values=values, threshold=threshold, **model)


def sample_of(spread, walks, threads=1):
    with open_pool(Workers(threads)) as pool:
        sample = Sample(spread, Stream.CHOICE, np.ones(spread.network.size, bool), pool)
        sample.grow(walks)
    return sample


def rows_of(tiny, objective, exponent):
    dataset = tiny.dataset()
    if objective == "revenue":
        return revenue(Network.of(dataset), np.arange(1.0, len(tiny.costs) + 1), exponent)
    return sample_of(spread_of(dataset, objective), 60).rows


def by_formula(rows, hired):
    """f straight from its definition."""
    starts, members, weights = rows.members
    total = 0.0
    for row, root in enumerate(rows.roots.tolist()):
        entries = [e for e in range(starts[row], starts[row + 1]) if members[e] in hired]
        if entries and root not in hired:
            exposure = 1 if weights is None else sum(weights[entries]) ** rows.exponent
            total += rows.stakes[row] * exposure
    return total


def as_array(users):
    return np.array(sorted(users), np.int64)
