"""Whom a plan reaches: by community, and how far its leading seeds overlap."""

from dataclasses import replace

import numpy as np
import polars as pl

from planner.campaign.analysis.hire_overlap import overlap_shares
from planner.campaign.ground_set import Elements
from planner.campaign.instance import Instance
from planner.campaign.scores import Measurement
from planner.campaign.traits import cells_of
from planner.core.arrays import Ints
from planner.core.dataset import Dataset
from planner.core.record import Community, CommunityReach, SeedRecord
from planner.network.communities import communities

NAMED_COMMUNITIES = 8
SMALLEST_NAMED = 0.005  # of the users who count
OVERLAP_SEEDS = 8
FEWEST_SAYING = 3  # members with the entry that names a community
MAJORITY = 0.6  # of its members who have any entry in that column


def community_labels(instance: Instance) -> Ints | None:
    """By user, from 1, or 0 for none. Creators' offers are no network, and have no labels."""
    return None if instance.options.spec.figure else communities(instance.evidence.network) + 1


def community_reach(
    instance: Instance,
    measured: Measurement,
    seeds: dict[Elements, SeedRecord],
    labels: Ints | None,
) -> CommunityReach:
    """Without labels there is only the overlap."""
    strongest = sorted(seeds, key=lambda hire: -seeds[hire].alone)
    leaders = [hire for hire in strongest[:OVERLAP_SEEDS] if seeds[hire].alone > 0]
    overlap = CommunityReach(
        communities=(),
        overlap=overlap_shares(measured.objective, leaders),
        leaders=tuple(seeds[hire].user for hire in leaders),
    )
    if labels is None:
        return overlap
    groups, named = _largest_groups(instance, labels)
    return replace(overlap, communities=_communities(instance, measured, groups, named))


def _largest_groups(instance: Instance, labels: Ints) -> tuple[Ints, int]:
    """Number the communities by how many of their members count; the small ones share the last."""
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
    found, traits = [], _traits(instance.dataset, groups, named)
    for group in range(groups.max() + 1):
        members = groups == group
        counting = np.count_nonzero(members & instance.evidence.counted)
        found.append(
            Community(
                leaders=tuple(map(instance.ground.handle, np.flatnonzero(members)[:3].tolist()))
                if group < named
                else (),
                trait=traits.get(group),
                users=int(counting),
                seeds=int(np.count_nonzero(members[hired])),
                value=float(values[members].sum()),
                share_reached=min(float(reached[members].sum() / max(counting, 1)), 1.0),
            )
        )
    return tuple(found)


def _traits(dataset: Dataset, groups: Ints, named: int) -> dict[int, str]:
    """By community: its members' usual entry, in the column that tells most communities apart."""
    members = dataset.users.select("key", group=groups).filter(pl.col("group") < named)
    usual = (
        cells_of(dataset)
        .filter(pl.col("offer").is_null() & pl.col("text").str.contains(r"\p{L}"))
        .join(members, on="key")
        .group_by("column", "group", entry=pl.col("text").str.to_lowercase())
        .agg(pl.len(), pl.col("text").min())
        .filter(
            pl.col("len") >= FEWEST_SAYING,
            pl.col("len") >= MAJORITY * pl.col("len").sum().over("column", "group"),
        )
        .with_columns(kinds=pl.col("entry").n_unique().over("column"))
        .filter(pl.col("kinds") > 1)
        .sort("kinds", "column", descending=[True, False])
    )
    best = usual.filter(pl.col("column") == pl.col("column").first())
    return dict(best["group", "text"].iter_rows())
