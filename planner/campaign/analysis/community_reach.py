"""Whom a plan reaches: by community, on a map, and how far its leading seeds overlap."""

from dataclasses import replace

import numpy as np

from planner.campaign.analysis.hire_overlap import overlap_shares
from planner.campaign.ground_set import Users
from planner.campaign.instance import Instance
from planner.campaign.scores import Measurement
from planner.core.arrays import Floats, Ints
from planner.core.record import Community, CommunityReach, MapUser, SeedRecord

NAMED_COMMUNITIES = 8
SMALLEST_NAMED = 0.005  # of the users who count
OVERLAP_SEEDS = 8
MAP_SEEDS = 20
MAP_FOLLOWERS = 260


def community_reach(
    instance: Instance, measured: Measurement, seeds: dict[Users, SeedRecord], reach_chances: Floats
) -> CommunityReach:
    """Creators' offers are no network, so for them there is only the overlap."""
    strongest = sorted(seeds, key=lambda hire: -seeds[hire].alone)
    leaders = [hire for hire in strongest[:OVERLAP_SEEDS] if seeds[hire].alone > 0]
    overlap = CommunityReach(
        communities=(),
        users=(),
        ties=(),
        overlap=overlap_shares(measured.objective, leaders),
        leaders=tuple(seeds[hire].user for hire in leaders),
    )
    if instance.options.spec.figure:
        return overlap
    from planner.network import drawing  # only a map pays for importing igraph

    groups, named = _largest_groups(instance, drawing.communities(instance.evidence.network) + 1)
    drawn = {hire[0]: seeds[hire] for hire in strongest[:MAP_SEEDS]}
    users, ties = _map(instance, drawn, reach_chances)
    points = drawing.positions(len(users), ties[:, 0], ties[:, 1])
    communities = _communities(instance, measured, groups, named)
    return replace(
        overlap,
        communities=communities,
        users=tuple(
            MapUser(
                user=instance.ground.handle(user),
                x=round(x, 4),
                y=round(y, 4),
                community=int(groups[user]),
                hired=(user,) in seeds,
                chance=1.0 if (user,) in seeds else float(reach_chances[user]),
            )
            for user, (x, y) in zip(users, points.tolist(), strict=True)
        ),
        ties=tuple((source, target) for source, target in ties.tolist()),
    )


def _largest_groups(instance: Instance, labels: Ints) -> tuple[Ints, int]:
    """Number the communities by how many of their members count; the small ones share the last.

    `labels` are 0 for a user in none.
    """
    sizes = np.bincount(labels[instance.evidence.counted], minlength=labels.max() + 1)
    sizes[0] = 0
    sizes[sizes < SMALLEST_NAMED * np.count_nonzero(instance.evidence.counted)] = 0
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
        values / np.where(instance.evidence.counted, instance.evidence.values, 1)
        if instance.options.spec.unit.is_people
        else values > 0
    )
    communities = []
    for group in range(groups.max() + 1):
        members = groups == group
        counting = np.count_nonzero(members & instance.evidence.counted)
        communities.append(
            Community(
                leaders=tuple(map(instance.ground.handle, np.flatnonzero(members)[:3].tolist()))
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
    shown = np.zeros(instance.evidence.network.size, bool)
    shown[list(seeds)] = True
    sources, targets = instance.evidence.network.ties_from(shown)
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
