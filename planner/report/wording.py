"""The sentences that the report and the terminal share. Light to import."""

from collections.abc import Sequence

from planner.core.options import Weights
from planner.core.phrases import listing
from planner.core.record import EvidenceKind, Hire, OverlapSource, PlanRecord, SeedRecord
from planner.report import amounts, forecasts, judgements, names
from planner.report.rounding import (
    DUST,
    margin,
    percent,
    percent_at_most,
    supported,
)

WEIGHTS = {
    Weights.STRENGTH: "weights are strengths",
    Weights.PROBABILITY: "weights are probabilities",
    Weights.COUNT: "a tie's strength is its number of rows",
    Weights.NONE: "all ties weigh the same",
}
_CHANCES = {
    Weights.NONE: "one over the number of accounts that reach that person",
    Weights.STRENGTH: "the tie's share of all the weight into that person",
    Weights.COUNT: "the tie's share of all the rows into that person",
    Weights.PROBABILITY: "the probability given for the tie",
}
_OVERLAP = {
    None: "",
    OverlapSource.NONE: "No overlap is known, so someone in two hires' audiences counts twice.",
    OverlapSource.MARKET: "Overlap is estimated from your market size, as if each audience were "
    "drawn from it at random.",
    OverlapSource.WHOLE: "Overlap is counted from whole follower lists.",
    OverlapSource.CAPPED: "Overlap is estimated from follower lists that hold a sample of each "
    "audience.",
    OverlapSource.POSTS: "Overlap is measured from past posts' responders.",
}
_WEAK = "the weak spread seen in real networks"
GUESS = "The chances that word spreads are assumed, not measured, so use this to compare plans."
BETTER_DATA = " For a real figure, bring past posts, a creator sheet or one campaign's result."
DISCLAIMER = (
    "Every figure is a model's estimate from your data: a guide for choosing, not a promise."
)


def headline(plan: PlanRecord) -> str:
    """Hire these 14 people for $4,987 to reach about 620 others."""
    hires = len(plan.seeds)
    if not hires and plan.options.profit:
        return _nobody_pays(plan)
    if not hires:
        rules = " and these rules" * bool(plan.options.limit)
        return f"Hire nobody: no hire within this budget{rules} would add anything."
    action, result = (
        ("make", _profit(plan)) if plan.options.profit else _achievement(plan, plan.value)
    )
    if plan.cautious:
        result = _at_both_spreads(plan, plan.cautious.value)
    elif judgements.is_at_weak_spread(plan):
        result += f", at {_WEAK}"
    elif judgements.is_guess(plan):
        result += ", if word spreads as we assume"
    cost = _spend(plan) + " in all" * (plan.options.has_fees and bool(plan.source.currency))
    if plan.second_opinion:
        picks = "pick" if hires == 1 else f"{hires:,} picks"
        return f"For {cost}, your {picks} would {action} {result}."
    people = "this one person" if hires == 1 else f"these {hires:,} people"
    if plan.options.profit and plan.profit <= 0:  # only a rule leads to this
        return f"Hire {people} for {cost}, at {result}."
    return f"Hire {people} for {cost} to {action} {result}."


def spread_compared(plans: Sequence[PlanRecord]) -> list[str]:
    """Which of a plan's two figures is set against the others, where that could be in doubt."""
    if all(map(judgements.is_at_weak_spread, plans)):
        return [f"Results are compared at {_WEAK}."]
    if all(plan.cautious for plan in plans):
        return ["Results are compared in the textbook model, where word goes further than in life."]
    return []


def limits(plan: PlanRecord) -> str:
    return f"within this budget{' and these rules' * judgements.has_rules(plan)}"


def bound_sentence(plan: PlanRecord, subject: str = "it") -> str:
    """No plan within this budget can beat it by more than 3% (95% confidence)."""
    none = f"{'In the textbook model, no' if plan.cautious else 'No'} plan {limits(plan)}"
    confidence = " (95% confidence)" if plan.sampling else ""
    if plan.profit_bound is not None:
        return f"{none} {beats_profit_bound(plan)}{confidence}."
    gap = judgements.stated_headroom(plan)
    if gap == 0:
        return f"{none} does better{confidence}."
    if gap is None:
        return f"{none} {verb(plan)} more than {amounts.ceiling(plan)}{confidence}."
    if gap > judgements.WIDE_GAP and plan.options.refine and not plan.revision:
        return (
            f"We can't rule out a plan {limits(plan)} that beats {subject} by up to "
            f"{percent_at_most(gap)}{' in the textbook model' * bool(plan.cautious)}{confidence}. "
            "That is as far as our proof goes, and no sign that there is such a plan."
        )
    return f"{none} can beat {subject} by more than {percent_at_most(gap)}{confidence}."


def beats_bound(plan: PlanRecord) -> str:
    """What no plan does, in the form that `bound_sentence` has."""
    if plan.options.profit:
        return beats_profit_bound(plan)
    if (gap := judgements.stated_headroom(plan)) is None:
        return f"passes {amounts.ceiling(plan)}"
    return f"passes this one by more than {percent_at_most(gap)}" if gap else "does better"


def beats_profit_bound(plan: PlanRecord) -> str:
    """What no plan does, under --profit."""
    most = amounts.profit_ceiling(plan)
    if not most:
        return "makes a profit"
    if (plan.profit_bound or 0) - plan.profit <= DUST * plan.value:
        return "makes more profit" if most > 0 else "loses less"
    amount = amounts.price(plan, abs(most))
    return f"makes a profit of more than {amount}" if most > 0 else f"loses less than {amount}"


def fitted_strength(plan: PlanRecord) -> str:
    options = plan.options
    return (
        f"Word spreads at {options.strength:g} times the standard strength, fitted to the "
        f"{options.observed:,.15g} people whom these hires reached once"
    )


def direct_share(plan: PlanRecord) -> str:
    risk = plan.insights.risk if plan.insights else None
    if not risk or risk.direct is None or plan.value <= 0:
        return ""
    if risk.direct >= plan.value - margin(plan, plan.value):
        return "All of the result, or nearly, comes directly from the hires' own audiences."
    return (
        f"About {percent(risk.direct / plan.value)} of the result comes directly from the hires' "
        "own audiences, and the rest from word passed on."
    )


def subject(plan: PlanRecord) -> str:
    return "Your list" if plan.second_opinion else "This plan"


def verb(plan: PlanRecord) -> str:
    """What a plan does with its quantity."""
    if plan.in_money:
        return "brings in"
    return plan.unit.verb


def fee(plan: PlanRecord, hire: Hire) -> str:
    """A hire's price in a sentence."""
    if hire.estimated:
        return f"an estimated {amounts.price(plan, hire.cost)}"
    if not hire.cost:
        return "free"
    return f"{'' if plan.source.currency else 'a fee of '}{amounts.price(plan, hire.cost)}"


def priced_names(plan: PlanRecord, hires: Sequence[Hire], most: int = 2) -> str:
    """ana ($300), ben ($45 est.) and 2 more."""
    priced = []
    for hire in hires:
        details = filter(None, [names.inline(names.bought(hire)), amounts.marked_price(plan, hire)])
        priced.append(f"{names.person(hire, names.LONGEST)} ({', '.join(details)})")
    return listing(priced, most)


def remarks(plan: PlanRecord, seed: SeedRecord) -> list[str]:
    """What a reader should know about one hire."""
    found = ["required by a rule"] if seed.included and not plan.second_opinion else []
    if plan.revision and seed.references[0] in plan.revision.signed:
        found = ["signed"]
    if judgements.loses_money(plan, seed):
        found.append("costs more than it brings")
    elif judgements.lowers_result(plan, seed):
        found.append("lowers the result")
    return found


def overlap_source(plan: PlanRecord) -> str:
    """Where the overlap came from; nothing for a network, whose ties show it."""
    return _OVERLAP[plan.overlap_source]


def overlap_removed(plan: PlanRecord) -> str:
    """Added up, the posts come to 410,000 people; counting each person once leaves 350,000."""
    if not plan.overlap:
        return ""
    added, left = (amounts.shown(plan, value) for value in (plan.overlap.added_up, plan.value))
    if added == left:
        return ""
    return f"The posts' own figures add up to {added}; counting each person once leaves {left}."


def explained(plan: PlanRecord, template: str) -> str:
    """One of the objective's own explanations, with this plan's settings filled in."""
    options = plan.options
    strength = f", times {options.strength:g}" if options.strength != 1 else ""
    return template.format(
        chance=_CHANCES[plan.source.weights] + strength,
        exponent=options.exponent,
        record=_record(plan),
        repeats="as much as the first" if options.exponent == 1 else "less than the one before",
    )


def _record(plan: PlanRecord) -> str:
    """What a creator's figure rests on."""
    figure, shrunk = (
        plan.options.spec.figure,
        "a short or lucky record is drawn towards the others'",
    )
    if plan.evidence == EvidenceKind.POSTS:
        return f"who responded to each creator's past posts, where {shrunk}"
    if plan.evidence == EvidenceKind.POST_COUNTS:
        return (
            f"the {figure} of each creator's past posts, where newer ones count more and {shrunk}"
        )
    is_tempered = plan.forecast and not plan.options.face_value
    lowered = ", lowered where it is far above others' of that size" if is_tempered else ""
    return f"each creator's own average {figure}{lowered}"


def _spend(plan: PlanRecord) -> str:
    if judgements.prices_estimated(plan):
        total = "" if plan.source.currency else "total of "
        return f"an estimated {total}{amounts.price(plan, plan.spend)}"
    if not plan.spend:
        return "free"
    return f"{'' if plan.source.currency else 'a total of '}{amounts.price(plan, plan.spend)}"


def _nobody_pays(plan: PlanRecord) -> str:
    guess = ", if word spreads as we assume" * judgements.is_guess(plan)
    return f"Hire nobody: no hire {limits(plan)} would bring in more than they cost{guess}."


def _profit(plan: PlanRecord) -> str:
    hedge = "up to" if plan.profit > 0 else "at least"
    outcome = amounts.profit_or_loss(plan, plan.profit)
    if plan.forecast:
        return f"{outcome} on average"
    return outcome.replace("about", hedge) if judgements.is_ceiling(plan) else outcome


def _at_both_spreads(plan: PlanRecord, weak: float) -> str:
    first, second = _achievement(plan, weak)[1], about(amounts.shown(plan, plan.value))
    if plan.options.profit:
        profits = plan.options.result(weak, plan.spend), plan.profit
        first, second = (amounts.profit_or_loss(plan, profit) for profit in profits)
    elif not supported(plan, plan.value):
        return first
    elif not supported(plan, weak):
        second = _achievement(plan, plan.value)[1]
    return f"{first} at {_WEAK}, or {second} in the textbook model"


def about(shown: str, hedge: str = "about") -> str:
    return shown if shown.startswith("under") else f"{hedge} {shown}"


def _achievement(plan: PlanRecord, value: float) -> tuple[str, str]:
    """With a range, it is the typical result."""
    shown, likely = amounts.shown(plan, value), ""
    if forecast := plan.forecast:
        shown, likely = forecasts.typical(plan, forecast), f" ({forecasts.likely(plan, forecast)})"
    hedge = "up to" if judgements.is_ceiling(plan) else "about"
    nothing = not supported(plan, value)
    if plan.in_money:
        return (
            "bring in",
            "nothing" if nothing else f"{hedge} {amounts.with_unit(plan, shown)}{likely}",
        )
    unit = plan.unit
    none, one, many = unit.outcome
    result = (
        none if nothing else f"{about(shown, hedge)} {one if shown in ('1', 'under 1') else many}"
    )
    result += " in your audience" * bool(plan.options.audience and unit.is_people)
    return unit.action, result + likely * (not nothing)
