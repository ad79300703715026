"""If someone says no: who would replace each leading hire, and how high to go to keep them."""

from collections.abc import Sequence
from dataclasses import replace

from planner.core.record import Fallback, PlanRecord, SeedRecord
from planner.report import charts, figures, judgements, names, wording
from planner.report.card import Card, Chart, TextTable
from planner.report.rounding import lead, share_of, supported

PAINLESS = "Any one of the leading hires could be replaced for the same money with no loss."


def fallbacks_card(plan: PlanRecord, fallbacks: Sequence[Fallback]) -> Card | None:
    if not fallbacks or plan.value <= 0:
        return None
    seeds = {seed.user: seed for seed in plan.seeds}
    cases = [(seeds[each.user], each) for each in sorted(fallbacks, key=lambda each: -each.loss)]
    bars = [
        charts.Bar(
            names.person(seed, 24),
            fallback.loss,
            f"{_loss(plan, fallback)} of {figures.figure(plan, seed.if_dropped)}",
            charts.BLUE,
            whole=seed.if_dropped,
        )
        for seed, fallback in cases[:5]
    ]
    rows = [
        (
            wording.priced_names(plan, [seed]),
            wording.priced_names(plan, fallback.replacements) or "Nobody else would help",
            _loss(plan, fallback),
            _top_price(plan, seed, fallback),
        )
        for seed, fallback in cases
    ]
    chart = Chart(
        figure=charts.bars(bars),
        caption=f"{charts.value_title(plan)}. The whole bar is what goes if they drop out.",
        key=[(charts.BLUE, "Still lost"), (charts.PALE, "Won back by replacing them")],
    )
    painless = supported(plan, cases[0][1].loss) <= 0
    return Card(
        id="fallbacks",
        title="If someone says no",
        finding=PAINLESS if painless else _finding(plan, *cases[0]),
        chart=None if painless else chart,
        table=TextTable(("If you lose", "Hire instead", "Still lost", "Worth paying up to"), rows),
        note="“Worth paying up to” is a rough guide for negotiating: above it, the money does more "
        "elsewhere. Each row assumes that everyone else says yes. The sheet that you can download "
        "above names the replacements in full.",
    )


def _finding(plan: PlanRecord, seed: SeedRecord, fallback: Fallback) -> str:
    name = names.person(seed)
    opening = f"The hardest to replace is {name}:" if len(plan.seeds) > 1 else f"Without {name},"
    replaced = (
        "even with their fee spent on others,"
        if fallback.replacements
        else "with nobody to step in,"
    )
    return (
        f"{opening} {replaced} "
        f"you would lose about {figures.quantity(plan, fallback.loss)}, or "
        f"{share_of(plan, [fallback.loss], plan.value)} of the result."
    )


def _loss(plan: PlanRecord, fallback: Fallback) -> str:
    """A replacement that does better, as one can for the user's own list, loses nothing."""
    return figures.figure(plan, max(fallback.loss, 0))


def _top_price(plan: PlanRecord, seed: SeedRecord, fallback: Fallback) -> str:
    if fallback.top_price is None:
        return "n/a" if plan.second_opinion else "Required"
    if fallback.top_price >= seed.cost and lead(plan, plan.value, plan.value - fallback.loss) < 0:
        return "Less than now"  # the replacements already do better
    most = judgements.top_price(seed, fallback.top_price)
    return figures.marked_price(plan, replace(seed, cost=most))
