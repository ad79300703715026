"""The warnings that could change a decision."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import chain

import numpy as np

from planner.campaign.analysis.what_ifs.cautious import has_assumed_spread
from planner.campaign.ground_set import Elements
from planner.campaign.instance import Instance
from planner.campaign.scores import AIMED_MARGIN
from planner.campaign.search import Search
from planner.core import money
from planner.core.phrases import count
from planner.core.record import Notice, RuleOutcome, SeedRecord, meets

NOTABLE_REMAINDER = Decimal("0.02")


def notices(
    instance: Instance,
    found: Search,
    seeds: dict[Elements, SeedRecord],
    for_profit: Search | None,
) -> tuple[Notice, ...]:
    """`for_profit` is what --profit would have found, where that is worth asking."""
    return (
        *_about_target(instance, found),
        *(Notice(kind="rules", text=text) for text in instance.ground.traits.doubts),
        *instance.evidence.data_warnings(),
        *instance.evidence.warnings(found.measured, tuple(chain(*seeds)), instance.hireable),
        *(_about_profit(instance, found, for_profit) if for_profit else ()),
        *_about_prices(instance, found, [*seeds.values()]),
        *_about_remainder(instance, found),
        *_about_sample(found),
    )


def broken_rules(
    outcomes: Sequence[RuleOutcome], currency: str | None, *, are_impossible: bool
) -> Iterator[Notice]:
    """For the user's own list, which is scored all the same."""
    for each in (each for each in outcomes if not each.is_kept):
        text = f"Your list breaks the rule {each.rule.text!r}, with {each.described(currency)}."
        yield Notice(kind="rules", text=text)
    if are_impossible:
        yield Notice(
            kind="rules",
            text="No plan for the same money keeps the rules, so our plan and the usual picks "
            "leave each --limit aside.",
        )


def _about_target(instance: Instance, found: Search) -> Iterator[Notice]:
    target = instance.options.target
    if target is not None and not meets(found.result, target):
        bound = found.upper_bound if found.profit_bound is None else found.profit_bound
        certainty = "No budget meets" if bound < target else "No plan found meets"
        yield Notice(
            kind="target",
            text=f"{certainty} the target of {target:,.10g}. "
            "This is the best plan found when money is no limit.",
        )


def _about_profit(instance: Instance, found: Search, other: Search) -> Iterator[Notice]:
    """Warn if the plan of --profit spends less and earns more, beyond both sampling errors."""
    users = other.refined if instance.options.refine else other.edl
    spend, value = instance.prices.total(users), other.measured.scores(users)
    present_spend = instance.prices.total(found.measured.users)
    profit = money.profit(value, spend)
    present = money.profit(found.value, present_spend)
    noise = math.hypot(found.measured.margin * found.value, other.measured.margin * value)
    if spend >= present_spend or profit - present <= max(noise, 1e-9 * found.value):
        return

    currency = instance.dataset.source.currency

    def earns(profit: float, value: float) -> str:
        amount = money.show(money.rough(abs(profit), value), currency)
        return (
            f"a {'profit' if profit > 0 else 'loss'} of about {amount}" if profit else "no profit"
        )

    flags = "--profit"
    if instance.options.target is not None:
        flags = f"--budget {found.budget:f} --profit in place of --target"
    ours, these = ("our plan", "Your list") if found.is_own else ("it", "This plan")
    if has_assumed_spread(instance):
        these = f"In the textbook model, {these.lower()}"
    outcome = "hires nobody"
    if users:
        hires = count(instance.people(users), "person", "people")
        outcome = (
            f"hires {hires} for {money.show(spend, currency)} and makes {earns(profit, value)}"
        )
    yield Notice(
        kind="profit",
        text=f"Spending less would earn more. {these} makes {earns(present, found.value)}; "
        f"with {flags}, {ours} {outcome}.",
    )


def _about_prices(
    instance: Instance, found: Search, seeds: Sequence[SeedRecord]
) -> Iterator[Notice]:
    users = list(found.measured.users)
    if rule := instance.dataset.source.price_rule:
        yield Notice(
            kind="estimated",
            text=f"All prices are estimates, in no real currency: {rule}. "
            "Bring real ones with `planner ingest --costs FILE` before you spend.",
        )
    elif estimated := sum(seed.estimated for seed in seeds):
        origin = "as the sheet's heading says"
        if instance.options.estimate_missing:
            origin = "from what users with such audiences quoted"
        yield Notice(
            kind="estimated",
            text=f"Prices are estimates for {estimated:,} of the {len(seeds):,} hires, {origin}. "
            "Ask for their quotes before you spend.",
        )
    # Most users are followers with no price, which is no news. A big account without one is.
    if users:
        smallest = np.median(instance.ground.audiences[users])
        unpriced = (
            ~instance.prices.known
            & instance.ground.allowed
            & (instance.ground.audiences > smallest)
        )
        if (groups := instance.ground.groups) is not None:  # count people with no price at all
            unpriced &= ~np.isin(groups, groups[instance.prices.known])
        if missed := instance.people(tuple(np.flatnonzero(unpriced).tolist())):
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
    if instance.people(users) == instance.options.max_seeds:
        why = f"--max-seeds stops the plan at {instance.people(users):,}"
    elif not len(others):
        why = "there is nobody else to hire"
    elif instance.prices.units[others].min() > instance.prices.in_units(remainder):
        why = "everyone else costs more than that"
    elif instance.options.limit and not instance.options.profit:
        why = "nothing more that the rules allow would add to the result"
    elif not instance.options.refine and set(users) != set(found.refined):
        why = "EDL stopped there, and --no-refine leaves its set as it is"
    elif instance.options.profit:
        can = "may" if instance.options.limit else "can"
        why = f"nothing {'else ' if users else ''}that it {can} buy would add more than it costs"
    elif not users:
        why = "nobody whom it can buy reaches anyone who counts"
    else:
        why = instance.evidence.why_no_more
    amount = money.show(remainder, instance.dataset.source.currency)
    yield Notice(kind="unspent", text=f"{amount} is left unspent because {why}.")


def _about_sample(found: Search) -> Iterator[Notice]:
    measured = found.measured
    if measured.margin > AIMED_MARGIN and found.value:
        yield Notice(
            kind="sample",
            text=f"Sampling stopped at its cap, so the result is known to ±{measured.margin:.1%} "
            f"and not the usual ±{AIMED_MARGIN:.0%}.",
        )
    if not found.agreed:
        yield Notice(
            kind="sample",
            text="The sample that the plan was chosen on stopped at its cap, so a slightly better "
            "plan may exist and the bound is looser. The figures, from a fresh sample, still hold.",
        )
