"""The warnings that could change a decision."""

from collections.abc import Iterator
from decimal import Decimal

import numpy as np

from planner.campaign.instance import Instance
from planner.campaign.scores import MARGIN
from planner.campaign.search import Search
from planner.core import money
from planner.core.record import Notice, meets
from planner.network.pricing import DEFAULT_RULE

NOTABLE_REMAINDER = Decimal("0.02")


def notices(instance: Instance, found: Search) -> tuple[Notice, ...]:
    return (
        *_about_target(instance, found),
        *_about_data(instance),
        *_about_prices(instance, found),
        *_about_remainder(instance, found),
        *_about_sample(found),
    )


def _about_target(instance: Instance, found: Search) -> Iterator[Notice]:
    target = instance.options.target
    if target is not None and not meets(found.value, target):
        certainty = "No budget meets" if found.upper_bound < target else "No plan found meets"
        yield Notice(
            kind="target",
            text=f"{certainty} the target of {target:,.10g}. "
            "This is the best plan found when money is no limit.",
        )


def _about_data(instance: Instance) -> Iterator[Notice]:
    source = instance.dataset.source
    if source.invented:
        yield Notice(kind="invented", text="This is the demo: its users and prices are invented.")
    for warning in dict.fromkeys(reading.reversal_warning for reading in source.edges):
        if warning:
            yield Notice(kind="reversed", text=warning)
    blanks = instance.dataset.users["value"].null_count()
    if instance.in_money and instance.options.value is None and blanks:
        yield Notice(
            kind="unvalued",
            text=f"{blanks:,} of {source.users:,} users have no value on the rate card, so "
            "reaching them counts for nothing. Give them one with --value.",
        )


def _about_prices(instance: Instance, found: Search) -> Iterator[Notice]:
    users = list(found.measured.users)
    if instance.dataset.source.rate_card is None:
        yield Notice(
            kind="estimated",
            text=f"All prices are estimates: {DEFAULT_RULE}. "
            "Bring real ones with `planner ingest --costs FILE` before you spend.",
        )
    elif estimated := np.count_nonzero(~instance.quoted[users]):
        yield Notice(
            kind="estimated",
            text=f"Prices are estimates for {estimated:,} of the {len(users):,} hires, from what "
            "users with such audiences quoted. Ask for their quotes before you spend.",
        )
    # Most users are followers with no price, which is no news. A big account without one is.
    if users:
        smallest = np.median(instance.audiences[users])
        if missed := np.count_nonzero(~instance.prices.known & (instance.audiences > smallest)):
            who = "1 user has" if missed == 1 else f"{missed:,} users have"
            yield Notice(
                kind="unpriced",
                text=f"{who} a bigger audience than this plan's typical hire but no price, and "
                "can't be hired. Get quotes, or try --estimate-missing.",
            )


def _about_remainder(instance: Instance, found: Search) -> Iterator[Notice]:
    users = found.measured.users
    remainder = found.budget - instance.prices.total(users)
    if users and remainder <= NOTABLE_REMAINDER * found.budget:
        return
    others = np.setdiff1d(instance.eligible, users, assume_unique=True)
    if len(users) == instance.options.max_seeds:
        why = f"--max-seeds stops the plan at {len(users):,}"
    elif not len(others):
        why = "there is nobody else to hire"
    elif instance.prices.units[others].min() > instance.prices.in_units(remainder):
        why = "everyone else costs more than that"
    elif not instance.options.refine and set(users) != set(found.refined):
        why = "EDL stopped there, and --no-refine leaves its set as it is"
    elif not users:
        why = "nobody whom it can buy reaches anyone who counts"
    else:
        why = (
            "hiring anyone else whom it can buy would add nothing or lower the result: "
            "a hired user is paid, and no longer counts as reached"
        )
    amount = money.show(remainder, instance.dataset.source.currency)
    yield Notice(kind="unspent", text=f"{amount} is left unspent because {why}.")


def _about_sample(found: Search) -> Iterator[Notice]:
    measured = found.measured
    if measured.margin > MARGIN and found.value:
        yield Notice(
            kind="sample",
            text=f"Sampling stopped at its cap, so the result is known to ±{measured.margin:.1%} "
            f"and not the usual ±{MARGIN:.0%}.",
        )
    if not found.agreed:
        yield Notice(
            kind="sample",
            text="The sample that the plan was chosen on stopped at its cap, so a slightly better "
            "plan may exist and the bound is looser. The figures, from a fresh sample, still hold.",
        )
