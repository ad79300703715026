"""A plan's result and spend by the sheet's own columns, such as niche, and by size of creator."""

from collections import defaultdict
from decimal import Decimal

import polars as pl

from planner.campaign.conditions import cells_of
from planner.campaign.ground_set import Users
from planner.campaign.instance import Instance
from planner.core.record import Group, Grouping, SeedRecord

MOST_COLUMNS = 2
MOST_KINDS = 30  # of entry in a column that is worth grouping by
BLANK = "Not given"
# The trade's usual tiers, by their fewest followers.
TIERS = {
    1_000_000: "Mega (1M and over)",
    100_000: "Macro (100K to 1M)",
    10_000: "Micro (10K to 100K)",
    0: "Nano (under 10K)",
}


def groupings(instance: Instance, seeds: dict[Users, SeedRecord]) -> tuple[Grouping, ...]:
    table = instance.ground.table
    keys = [table["key"][users[0]] for users in seeds]
    labels = {
        column: [texts.get(key, BLANK) for key in keys] for column, texts in _columns(instance)
    }
    followers = [seed.profile and seed.profile.followers for seed in seeds.values()]
    if any(followers):
        labels["size"] = [_tier(count) if count else BLANK for count in followers]
    return tuple(_grouping(column, named, [*seeds.values()]) for column, named in labels.items())


def _columns(instance: Instance) -> list[tuple[str, dict[str, str]]]:
    """The first few columns that sort the creators into kinds: words, each shared by several."""
    priced = instance.ground.table.filter(instance.prices.known).select("key").unique()
    cells = cells_of(instance.dataset).filter(pl.col("offer").is_null())
    cells = cells.join(priced, on="key", how="semi", maintain_order="left")
    spelled = pl.col("text").first().over("column", pl.col("text").str.to_lowercase())
    found = []
    for (column,), texts in cells.with_columns(spelled).group_by("column", maintain_order=True):
        kinds = texts["text"].n_unique()
        are_words = texts["text"].str.contains(r"^[^\d]*$").sum() > 0.8 * len(texts)
        if (
            are_words
            and 1 < kinds <= min(MOST_KINDS, len(texts) / 2)
            and 2 * len(texts) > len(priced)
        ):
            found.append((str(column), dict(texts["key", "text"].iter_rows())))
    return found[:MOST_COLUMNS]


def _tier(followers: float) -> str:
    return next(label for fewest, label in TIERS.items() if followers >= fewest)


def _grouping(column: str, labels: list[str], seeds: list[SeedRecord]) -> Grouping:
    members = defaultdict(list)
    for label, seed in zip(labels, seeds, strict=True):
        members[label].append(seed)
    groups = (
        Group(
            label=label,
            seeds=len(hires),
            spend=sum((hire.cost for hire in hires), Decimal(0)),
            value=sum(hire.marginal for hire in hires),
        )
        for label, hires in members.items()
    )
    return Grouping(column=column, groups=tuple(sorted(groups, key=lambda group: -group.value)))
