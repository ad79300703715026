"""The plan made for a weak spread, beside the one made for the textbook model."""

from dataclasses import replace

from planner.core.phrases import count
from planner.core.record import CautiousPlan, PlanRecord, meets
from planner.core.shell import command_line
from planner.report import amounts, judgements, names, wording
from planner.report.card import Card, TextTable
from planner.report.command import option_words
from planner.report.rounding import percent

MOST_ROWS = 20


def advice(plan: PlanRecord) -> str:
    """Nothing, unless the cautious plan is the one to take."""
    if not (other := judgements.recommended(plan)):
        return ""
    ours, best = judgements.weak_results(plan, other)
    subject, unless = wording.subject(plan).lower(), "unless you have seen word travel far here"
    if not other.seeds:
        return (
            f"At weak spread we found no hires {wording.limits(plan)} who pay for themselves, and "
            f"{subject} {_gets(plan, ours)}. Hire nobody, {unless}."
        )
    textbook = plan.options.result(other.textbook_value, other.spend)
    text = (
        f"It has {_size(plan, other)}. At weak spread it {_gets(plan, best)}, where {subject} "
        f"{_gets(plan, ours)}. In the textbook model the cautious plan {_gets(plan, textbook)}. "
        f"Choose it, {unless}."
    )
    if plan.options.target and not meets(best, plan.options.target):
        text += (
            " Neither plan meets your target at weak spread; to see if any budget does, give "
            f"--strength {other.strength:g} with your --target."
        )
    if plan.revision:
        text += " Making it starts a new sheet, which keeps only those who have signed."
    return text


def next_step(plan: PlanRecord) -> tuple[str, str] | None:
    """How to make the cautious plan, if that is advised: a sentence, and any command."""
    if not ((other := judgements.recommended(plan)) and other.seeds):
        return None
    command = command_line(["planner", *command_words(plan)])
    if plan.source.invented:
        return "On data of your own, this would make it:", command
    if not plan.source.commands:  # it was made in Python
        return f"To make it, plan again with strength={other.strength:g}.", ""
    return "To make it, run:", command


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
        "networks that we checked. Weak spread came closer: there each follower is "
        f"{percent(plan.cautious.strength)} as likely to respond, at every step. Figures are the "
        "textbook's unless they say otherwise."
    )
    if client or judgements.recommended(plan):
        return text
    ours, best = judgements.weak_results(plan, plan.cautious)
    there = _gets(plan, best) if best > ours else "does no better"
    return f"{text} A cautious plan, made for weak spread, {there} there."


def cautious_card(plan: PlanRecord) -> Card | None:
    if not ((other := judgements.recommended(plan)) and other.seeds):
        return None
    largest = sorted(other.seeds, key=lambda seed: -seed.marginal)
    both, rest = judgements.in_both_plans(plan), largest[MOST_ROWS:]
    rows = [
        (
            names.person(seed, names.LONGEST),
            "yes" if seed.user in both else "no",
            amounts.marked_price(plan, seed),
            amounts.shown(plan, seed.marginal),
        )
        for seed in largest[:MOST_ROWS]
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


def _gets(plan: PlanRecord, result: float) -> str:
    if plan.options.profit:
        return f"makes {amounts.profit_or_loss(plan, result)}"
    return f"{wording.verb(plan)} {wording.about(amounts.quantity(plan, result))}"
