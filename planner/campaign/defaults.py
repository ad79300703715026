"""Which objective suits the stored data, where the user names none."""

import polars as pl

from planner.core.dataset import Dataset
from planner.core.objectives import BY_FIGURE, ObjectiveName
from planner.core.options import PlanOptions, Weights

FROM_CREATORS = 0.95  # of the ties


def default_objective(dataset: Dataset, given: PlanOptions | None = None) -> ObjectiveName:
    """`cascade`, unless that has no meaning or a wrong one.

    Scripts rely on the default. So on capped lists it stays `cascade` beside anything that only a
    network can use, and on data that the first release ingested.
    """
    given, better = given or PlanOptions(), better_objective(dataset)
    if better and dataset.source.ties and dataset.card and not dataset.log:
        about_spread = given.strength != 1 or given.observed or given.hops or given.audience
        has_values = dataset.users["value"].is_not_null().any()
        if about_spread or has_values or not dataset.card.reading.figures_sought:
            return ObjectiveName.CASCADE
    return better or ObjectiveName.CASCADE


def better_objective(dataset: Dataset) -> ObjectiveName | None:
    """The objective for data whose ties are no whole network: a log, a sheet or capped lists."""
    if dataset.log:
        return BY_FIGURE["engagement"]
    sheet = creator_sheet(dataset)
    if sheet is None or (dataset.source.ties and not _has_capped_lists(dataset, sheet)):
        return None
    return next(BY_FIGURE[f] for f in ("views", "engagement", "followers") if sheet[f].count())


def creator_sheet(dataset: Dataset) -> pl.DataFrame | None:
    """`RateCard.offers`. The first release stored a sheet's figures only as text."""
    if dataset.card is None:
        return None
    if dataset.card.offers is not None or dataset.card.reading.figures_sought:
        return dataset.card.offers
    from planner.ingest.rates.creator_sheet import offers_in_cells

    return offers_in_cells(dataset.card)


def _has_capped_lists(dataset: Dataset, sheet: pl.DataFrame) -> bool:
    """Nearly all ties start at the sheet's creators, most of whom have over twice the followers."""
    if dataset.source.weights != Weights.NONE:
        return False
    counts = sheet.group_by("key").agg(pl.col("followers").max())
    listed = dataset.users.filter(pl.col("audience") > 0).join(counts, on="key")
    short = (listed["followers"] > 2 * listed["audience"].cast(pl.Int64)).sum()
    ties = listed["audience"].cast(pl.Int64).sum()
    return bool(ties > FROM_CREATORS * dataset.source.ties and 2 * short > listed.height)
