"""Whom a plan reaches: by community, on a map, and how far its leading seeds overlap."""

import numpy as np

from planner.campaign.instance import Instance
from planner.campaign.scores import Measurement
from planner.core.arrays import Floats, Ints
from planner.core.record import Community, CommunityReach, MapUser, SeedRecord
from planner.network import drawing

NAMED_COMMUNITIES = 8
SMALLEST_NAMED = 0.005  # of the users who count
OVERLAP_SEEDS = 8
MAP_SEEDS = 20
MAP_FOLLOWERS = 260


def community_reach(
    instance: Instance, measured: Measurement, seeds: dict[int, SeedRecord], reach_chances: Floats
) -> CommunityReach:
    strongest = sorted(seeds, key=lambda user: -seeds[user].alone)
    groups, named = _largest_groups(instance)
    users, ties = _map(
        instance, {user: seeds[user] for user in strongest[:MAP_SEEDS]}, reach_chances
    )
    points = drawing.positions(len(users), ties[:, 0], ties[:, 1])
    communities = _communities(instance, measured, groups, named)
    leaders = [user for user in strongest[:OVERLAP_SEEDS] if seeds[user].alone > 0]
    return CommunityReach(
        communities=communities,
        users=tuple(
            MapUser(
                user=instance.handle(user),
                x=round(x, 4),
                y=round(y, 4),
                community=int(groups[user]),
                hired=user in seeds,
                chance=1.0 if user in seeds else float(reach_chances[user]),
            )
            for user, (x, y) in zip(users, points.tolist(), strict=True)
        ),
        ties=tuple((source, target) for source, target in ties.tolist()),
        overlap=_overlap(measured, leaders),
        leaders=tuple(map(instance.handle, leaders)),
    )


def _largest_groups(instance: Instance) -> tuple[Ints, int]:
    """Number the communities by how many of their members count; the small ones share the last."""
    labels = drawing.communities(instance.network) - drawing.NO_COMMUNITY
    sizes = np.bincount(labels[instance.counted], minlength=labels.max() + 1)
    sizes[0] = 0
    sizes[sizes < SMALLEST_NAMED * np.count_nonzero(instance.counted)] = 0
    named = np.argsort(-sizes, kind="stable")[: min(NAMED_COMMUNITIES, np.count_nonzero(sizes))]
    groups = np.full(len(sizes), len(named))
    groups[named] = np.arange(len(named))
    return groups[labels], len(named)


def _communities(
    instance: Instance, measured: Measurement, groups: Ints, named: int
) -> tuple[Community, ...]:
    hired = np.array(measured.users, np.int64)
    values = measured.objective.value_by_root(hired)
    reached = (
        values / np.where(instance.counted, instance.values, 1)
        if instance.options.spec.unit.is_people
        else values > 0
    )
    communities = []
    for group in range(groups.max() + 1):
        members = groups == group
        counting = np.count_nonzero(members & instance.counted)
        communities.append(
            Community(
                leaders=tuple(map(instance.handle, np.flatnonzero(members)[:3].tolist()))
                if group < named
                else (),
                users=int(counting),
                seeds=int(np.count_nonzero(members[hired])),
                value=float(values[members].sum()),
                share_reached=min(float(reached[members].sum() / max(counting, 1)), 1.0),
            )
        )
    return tuple(communities)


def _map(
    instance: Instance, seeds: dict[int, SeedRecord], reach_chances: Floats
) -> tuple[list[int], Ints]:
    """Each seed with an even pick of its followers, and the ties from seeds among them all."""
    shown = np.zeros(instance.network.size, bool)
    shown[list(seeds)] = True
    sources, targets = instance.network.ties_from(shown)
    sizes = {user: max(seed.alone, 0) ** 0.7 for user, seed in seeds.items()}
    for user in seeds:
        followers = targets[(sources == user) & (reach_chances[targets] > 0)]
        followers = followers[np.argsort(-reach_chances[followers], kind="stable")]
        quota = 3 + MAP_FOLLOWERS * sizes[user] / (sum(sizes.values()) or 1)
        picks = np.linspace(0, len(followers), min(int(quota), 80, len(followers)), endpoint=False)
        shown[followers[picks.astype(int)]] = True
    users = np.flatnonzero(shown)
    among = shown[targets]
    return users.tolist(), np.searchsorted(users, np.column_stack([sources[among], targets[among]]))


def _overlap(measured: Measurement, leaders: list[int]) -> tuple[tuple[float, ...], ...]:
    """[i][j] is 1 - (f({i, j}) - f({j})) / f({i}): the share of i's result that j repeats."""
    numbers = [measured.scores.numbers[user] for user in leaders]
    alone = measured.scores.selection().marginal_gains()[numbers]
    beside = np.array(
        [measured.scores.selection([user]).marginal_gains()[numbers] for user in leaders]
    )
    shares = np.clip(1 - beside.T / alone[:, None], 0, 1) if leaders else np.zeros((0, 0))
    np.fill_diagonal(shares, 1)
    return tuple(map(tuple, shares.tolist()))
