"""The marketer's own measures of a set of hires, where the creators' figures allow them."""

import numpy as np

from planner.campaign.ground_set import Users
from planner.campaign.instance import Instance
from planner.campaign.scores import Scores
from planner.core.arrays import Ints
from planner.core.record import Metrics, Profile
from planner.core.source import FIGURES


def metrics(instance: Instance, users: Users) -> Metrics:
    """Impressions are the pieces' views added up, and like the rest they count only who fits."""
    rows = instance.ground.table["sheet_row"].gather(list(users))
    if not users or rows.has_nulls():
        return Metrics()
    offers = np.sort(rows.to_numpy().astype(np.int64))
    followers, views, engagement = (distinct_people(instance, figure, offers) for figure in FIGURES)
    spend, bought = float(instance.prices.total(users)), offers.tolist()
    impressions = float(views.selection().marginal_gains().sum()) if views else None
    reach, engaged = (scores(bought) if scores else None for scores in (views, engagement))
    return Metrics(
        followers=followers(bought) if followers else None,
        reach=reach,
        engagement=engaged,
        impressions=impressions,
        frequency=impressions / reach if impressions and reach else None,
        cpm=1000 * spend / impressions if impressions else None,
        cost_per_engagement=spend / engaged if engaged else None,
    )


def profile_of(instance: Instance, users: Users) -> Profile | None:
    """One hire's own figures. The rate is that of the largest piece bought."""
    creators, rows = instance.evidence.creators, instance.ground.table["sheet_row"]
    if not creators or rows[users[0]] is None:
        return None
    offers = creators.offers[rows.gather(list(users))]
    followers, engagement = offers["followers"][0], offers["engagement"][0]
    learned = instance.evidence.learned
    record = learned.records.row(offers["creator"][0], named=True) if learned else {}
    return Profile(
        posts=record.get("posts"),
        responders=record.get("mean"),
        followers=followers,
        views=float(offers["views"].sum()) if offers["views"].count() else None,
        engagement_rate=engagement / followers if followers and engagement is not None else None,
        estimated=tuple(figure for figure in FIGURES if offers[f"{figure}_estimated"].any()),
    )


def distinct_people(instance: Instance, figure: str, offers: Ints) -> Scores | None:
    """Distinct people who count, by this figure; None unless it is known of every offer."""
    evidence = instance.evidence
    pools = evidence.pools(figure)
    everyone = bool(evidence.counted.all())
    if np.isnan(pools.figures(figure)[offers]).any() or not (everyone or pools.source.names_people):
        return None
    return Scores(pools.objective(figure, 1.0 if everyone else 1.0 * evidence.counted), offers)
