"""The plan made for a weak spread, beside the one made for the textbook model."""

from dataclasses import replace

from planner.core.phrases import count
from planner.core.record import CautiousPlan, PlanRecord
from planner.report import amounts, judgements, names, wording
from planner.report.card import Card, TextTable
from planner.report.cards.risk.sensitivity import SPREADS
from planner.report.command import option_words

MOST_ROWS = 20


def advice(plan: PlanRecord) -> str:
    """Nothing, unless the cautious plan is the one to take."""
    if not (other := judgements.recommended(plan)):
        return ""
    ours, best = judgements.weak_results(plan, other)
    subject, unless = wording.subject(plan).lower(), "unless you have seen word travel far here"
    if not other.seeds:
        return (
            f"At weak spread no hire pays for itself, and {subject} makes "
            f"{amounts.profit_or_loss(plan, ours)}. Hire nobody, {unless}."
        )
    there = f"{wording.verb(plan)} about {amounts.quantity(plan, best)}"
    against = f"against {amounts.shown(plan, ours)} for {subject}"
    textbook = f"about {amounts.shown(plan, other.textbook_value)}"
    if plan.options.profit:
        there = f"makes {amounts.profit_or_loss(plan, best)}"
        against = f"where {subject} makes {amounts.profit_or_loss(plan, ours)}"
        textbook = amounts.profit_or_loss(
            plan, plan.options.result(other.textbook_value, other.spend)
        )
    return (
        f"At weak spread, a plan of {_size(plan, other)} {there}, {against}. In the textbook model "
        f"it gets {textbook}. Take it, {unless}."
    )


def command_words(plan: PlanRecord) -> list[str]:
    """What follows `planner` to make the cautious plan with a report of its own."""
    assert plan.cautious
    options = replace(
        plan.options,
        budget=plan.budget,
        target=None,
        strength=plan.cautious.strength,
        limit=() if plan.ignores_limits else plan.options.limit,
    )
    return ["plan", *option_words(options, plan.source)]


def explanation(plan: PlanRecord, *, client: bool) -> str:
    """What the headline's two figures are, and whether planning for the lower one would help."""
    assert plan.cautious
    text = (
        "The textbook model passes word on far more readily than real followers did on five "
        f"networks that we checked. Weak spread is {SPREADS[plan.cautious.strength]} in that "
        "model, and came closer. Figures are the textbook's unless they say otherwise."
    )
    if client or judgements.recommended(plan):
        return text
    ours, best = judgements.weak_results(plan, plan.cautious)
    if not judgements.is_apart(plan, best, ours):
        return f"{text} A cautious plan, made for weak spread, does no better there."
    return f"{text} A cautious plan, made for weak spread, gets {amounts.result(plan, best)} there."


def cautious_card(plan: PlanRecord) -> Card | None:
    if not ((other := judgements.recommended(plan)) and other.seeds):
        return None
    both, rest = judgements.in_both_plans(plan), other.seeds[MOST_ROWS:]
    rows = [
        (
            names.person(seed, names.LONGEST),
            "yes" if seed.user in both else "no",
            amounts.marked_price(plan, seed),
            amounts.shown(plan, seed.marginal),
        )
        for seed in other.seeds[:MOST_ROWS]
    ]
    if rest:
        rows.append(
            (
                f"and {len(rest):,} more",
                f"{sum(seed.user in both for seed in rest):,} of them",
                amounts.price(plan, sum(seed.cost for seed in rest))
                + " est." * any(seed.estimated for seed in rest),
                amounts.shown(plan, sum(seed.marginal for seed in rest)),
            )
        )
    shared = f"{len(both):,} {'is' if len(both) == 1 else 'are'}" if both else "none is"
    return Card(
        id="cautious",
        title="The cautious plan",
        finding=f"Of its {_size(plan, other)}, {shared} in {wording.subject(plan).lower()} too.",
        table=TextTable(("Hire", "In both plans", "Price", "Adds at weak spread"), rows),
        note="Its command may search for longer, and then change a few of these hires.",
    )


def _size(plan: PlanRecord, other: CautiousPlan) -> str:
    mark = " est." * any(seed.estimated for seed in other.seeds)
    return f"{count(len(other.seeds), 'hire')} for {amounts.price(plan, other.spend)}{mark}"
