"""The sentences and numbers that the report and the terminal share. Light to import."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal

from planner.core import money
from planner.core.options import Weights
from planner.core.phrases import listing
from planner.core.record import Hire, PlanRecord, SeedRecord
from planner.report import names
from planner.report.rounding import (
    DUST,
    interval_ends,
    margin,
    percent_at_most,
    significant,
    supported,
)

WEIGHTS = {
    Weights.STRENGTH: "weights are strengths",
    Weights.PROBABILITY: "weights are probabilities",
    Weights.COUNT: "a tie's strength is its number of rows",
    Weights.NONE: "all ties weigh the same",
}
DISCLAIMER = (
    "Every figure is a model's estimate from your network: a guide for choosing, not a promise."
)


def headline(plan: PlanRecord) -> str:
    """Hire these 14 people for $4,987 to reach about 620 others."""
    hires = len(plan.seeds)
    if not hires:
        return "Hire nobody: no hire within this budget would add anything."
    action, result = _achievement(plan)
    cost = _spend(plan)
    if plan.second_opinion:
        picks = "pick" if hires == 1 else f"{hires:,} picks"
        return f"For {cost}, your {picks} would {action} {result}."
    people = "this one person" if hires == 1 else f"these {hires:,} people"
    return f"Hire {people} for {cost} to {action} {result}."


def bound_sentence(plan: PlanRecord) -> str:
    """No plan within this budget reaches more than 3% more people (95% confidence)."""
    none = f"No plan within this budget{' and these rules' if has_rules(plan) else ''}"
    confidence = " (95% confidence)" if plan.sampling else ""
    gap = headroom(plan)
    if gap == 0:
        return f"{none} does better{confidence}."
    if gap is None or gap > 1 or plan.second_opinion:  # a large percentage is hard to read
        return f"{none} {verb(plan)} more than {ceiling(plan)}{confidence}."
    if counts_people(plan):
        return f"{none} reaches more than {percent_at_most(gap)} more people{confidence}."
    return f"{none} does more than {percent_at_most(gap)} better{confidence}."


def figure(plan: PlanRecord, value: float, rounding: str = ROUND_HALF_UP) -> str:
    """One of the plan's values, rounded to what its interval supports: 620, or $12,400."""
    return digits(plan, supported(plan, value, rounding))


def unit(plan: PlanRecord) -> str:
    """What follows a figure."""
    if plan.in_money:
        return "in value"
    return "people reached" if plan.options.sampled else "exposure points"


def quantity(plan: PlanRecord, value: float, rounding: str = ROUND_HALF_UP) -> str:
    """A figure that can stand in a sentence: 620 people, 1 exposure point, $12,400."""
    return _with_unit(plan, figure(plan, value, rounding))


def digits(plan: PlanRecord, rounded: Decimal) -> str:
    return price(plan, rounded) if plan.in_money else f"{rounded:,f}"


def change(plan: PlanRecord, value: float) -> str:
    return f"{'+' if supported(plan, value) > 0 else ''}{figure(plan, value)}"


def difference(plan: PlanRecord, value: float, other: float) -> str:
    """38 more people, $120 less. It is what a reader gets by subtracting the two figures."""
    gain = supported(plan, value) - supported(plan, other) or supported(plan, value - other)
    size = _with_unit(plan, digits(plan, supported(plan, float(abs(gain)))))
    if plan.in_money:
        return f"{size.removesuffix(' in value')} {'more' if gain > 0 else 'less'}"
    return size.replace(" ", " more " if gain > 0 else " fewer ", 1)


def ceiling(plan: PlanRecord) -> str:
    return quantity(plan, plan.upper_bound, ROUND_CEILING)


def times(ratio: float) -> str:
    """A return on spend. Rounded down, so that a loss never shows as breaking even."""
    return f"{significant(ratio, 2 if ratio < 10 else 3, ROUND_FLOOR):,f}\N{MULTIPLICATION SIGN}"


def subject(plan: PlanRecord) -> str:
    return "Your list" if plan.second_opinion else "This plan"


def interval(plan: PlanRecord) -> str:
    return " to ".join(digits(plan, end) for end in interval_ends(plan))


def verb(plan: PlanRecord) -> str:
    """What a plan does with its quantity."""
    if plan.in_money:
        return "brings in"
    return "reaches" if plan.options.sampled else "earns"


def price(plan: PlanRecord, amount: Decimal | float) -> str:
    return money.show(amount, plan.source.currency)


def rough_price(plan: PlanRecord, amount: float | Decimal, digits: int = 3) -> str:
    """An amount of money that rests on an estimate, such as a cost per person."""
    return price(plan, significant(amount, digits))


def fee(plan: PlanRecord, hire: Hire) -> str:
    """A hire's price in a sentence."""
    if hire.estimated:
        return f"an estimated {price(plan, hire.cost)}"
    if not hire.cost:
        return "free"
    return f"{'' if plan.source.currency else 'a fee of '}{price(plan, hire.cost)}"


def marked_price(plan: PlanRecord, hire: Hire) -> str:
    return price(plan, hire.cost) + (" est." if hire.estimated else "")


def priced_names(plan: PlanRecord, hires: Sequence[Hire], most: int = 2) -> str:
    """ana ($300), ben ($45 est.) and 2 more."""
    priced = [f"{names.person(hire, names.LONGEST)} ({marked_price(plan, hire)})" for hire in hires]
    return listing(priced, most)


def top_price(seed: SeedRecord, most: Decimal) -> Decimal:
    """A negotiating limit: rounded down, but never from above the seed's price to below it."""
    rounded = significant(most, 2, ROUND_FLOOR)
    return max(rounded, seed.cost) if most >= seed.cost else rounded


def remarks(plan: PlanRecord, seed: SeedRecord) -> list[str]:
    """What a reader should know about one hire."""
    found = ["required by a rule"] if seed.included and not plan.second_opinion else []
    if loses_money(plan, seed):
        found.append("costs more than it brings")
    elif lowers_result(plan, seed):
        found.append("lowers the result")
    return found


def loses_money(plan: PlanRecord, seed: SeedRecord) -> bool:
    return plan.in_money and seed.marginal < seed.cost


def lowers_result(plan: PlanRecord, seed: SeedRecord) -> bool:
    """A hire takes one person out of the count, so that person's error must not explain it."""
    one_person = plan.value / plan.people if plan.people else 0
    return supported(plan, seed.marginal) < -2 * margin(plan, one_person)


def headroom(plan: PlanRecord) -> float | None:
    """How much better the best plan could be, as a share. None when the plan is worth nothing."""
    if plan.upper_bound <= plan.value * (1 + DUST):
        return 0
    return plan.upper_bound / plan.value - 1 if plan.value > 0 else None


def counts_people(plan: PlanRecord) -> bool:
    return plan.options.sampled and not plan.in_money


def has_rules(plan: PlanRecord) -> bool:
    options = plan.options
    return bool(options.include or options.exclude or options.max_seeds)


def prices_estimated(plan: PlanRecord) -> bool:
    return any(seed.estimated for seed in plan.seeds)


def _with_unit(plan: PlanRecord, shown: str) -> str:
    if plan.in_money:
        return shown if plan.source.currency else f"{shown} in value"
    one, many = ("person", "people") if plan.options.sampled else ("exposure point", unit(plan))
    return f"{shown} {one if shown == '1' else many}"


def _spend(plan: PlanRecord) -> str:
    if prices_estimated(plan):
        return f"an estimated {price(plan, plan.spend)}"
    if not plan.spend:
        return "free"
    return f"{'' if plan.source.currency else 'a total of '}{price(plan, plan.spend)}"


def _achievement(plan: PlanRecord) -> tuple[str, str]:
    shown = figure(plan, plan.value)
    nothing = not supported(plan, plan.value)
    if plan.in_money:
        return "bring in", "nothing" if nothing else f"about {quantity(plan, plan.value)}"
    if not plan.options.sampled:
        return "earn", "no exposure" if nothing else f"about {quantity(plan, plan.value)}"
    others = "other person" if shown == "1" else "others"
    where = " in your audience" if plan.options.audience else ""
    return "reach", f"nobody else{where}" if nothing else f"about {shown} {others}{where}"
