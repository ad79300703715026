"""The answer: the headline, its key figures, and whatever could change the decision."""

from dataclasses import dataclass, replace

from planner.core.phrases import count, listing
from planner.core.record import Condition, OverlapSource, PlanRecord
from planner.report import amounts, forecasts, judgements, names, wording
from planner.report.cards.backtest import opening
from planner.report.cards.baselines import relative_gap, strongest_baseline
from planner.report.cards.brief import cost_lines
from planner.report.cards.risk import cautious
from planner.report.cards.risk.luck import usual_outcomes
from planner.report.cards.risk.sensitivity import weaker_leads, weaker_profits
from planner.report.rounding import margin, significant, supported

NOTICE_TITLES = {
    "invented": "Sample data",
    "estimated": "Estimated prices",
    "unpriced": "Missing prices",
    "unvalued": "Missing values",
    "reversed": "The network may be reversed",
    "unspent": "Money left over",
    "sample": "A wider margin of error",
    "target": "Your target",
    "overlap": "Overlap is unknown",
    "figures": "Missing figures",
    "objective": "A better objective",
    "chances": "High assumed chances",
    "posts": "Few posts to go on",
    "profit": "Spending too much",
    "outliers": "Figures far out of line",
    "rules": "Your rules",
    "quotes": "Other prices",
    "results": "Learned from your results",
}
MOST_NAMED = 8
FIRST_HIRES = 5
_RELATIONS = {"=": "is", "!=": "is not", "~": "lists", "<": "is under", ">": "is over"}
_RELATIONS |= {"<=": "is at most", ">=": "is at least"}


@dataclass(frozen=True)
class Tile:
    label: str
    text: str
    detail: str


@dataclass(frozen=True, kw_only=True)
class Answer:
    headline: str
    first_hires: str
    advice: str  # to take the cautious plan instead
    next_step: tuple[str, str] | None
    basis: list[tuple[str, str]]  # what the headline rests on, each under a title
    tiles: list[Tile]
    notices: list[tuple[str, str]]
    costs: list[tuple[str, str]]
    rules: list[str]
    unit_note: str


def answer(plan: PlanRecord) -> Answer:
    tiles = [_result(plan), _spend(plan), _efficiency(plan), _comparison(plan)]
    if plan.options.profit:
        tiles = [_profit(plan), _result(plan), _spend(plan), _comparison(plan)]
    return Answer(
        headline=wording.headline(plan),
        first_hires=_first_hires(plan),
        advice=cautious.advice(plan),
        next_step=cautious.next_step(plan),
        basis=basis(plan),
        tiles=[tile for tile in tiles if tile and plan.seeds],
        notices=[(NOTICE_TITLES[notice.kind], notice.text) for notice in plan.notices],
        costs=cost_lines(plan),
        rules=_rules(plan),
        unit_note=_unit_note(plan),
    )


def for_client(plan: PlanRecord) -> Answer:
    """Without the rules, the warnings that name others, or any advice on flags."""
    whole, notices = answer(plan), []
    if plan.source.invented:
        notices.append((NOTICE_TITLES["invented"], "These people and their figures are invented."))
    if judgements.prices_estimated(plan):
        notices.append((NOTICE_TITLES["estimated"], "Prices marked est. are not quotes yet."))
    if plan.overlap_source == OverlapSource.NONE:
        notices.append((NOTICE_TITLES["overlap"], wording.overlap_source(plan)))
    return replace(whole, notices=notices, rules=[], advice="", basis=basis(plan, client=True))


def _first_hires(plan: PlanRecord) -> str:
    largest = sorted(plan.seeds, key=lambda seed: -seed.marginal)
    return wording.priced_names(plan, largest, FIRST_HIRES) if largest else ""


def basis(plan: PlanRecord, *, client: bool = False) -> list[tuple[str, str]]:
    found = forecasts.sentences(plan, client=client)
    if plan.insights and plan.insights.backtest:
        found.insert(1, ("Back-test", opening(plan.insights.backtest)))
    if plan.seeds and plan.cautious:
        found.append(("Two figures", cautious.explanation(plan, client=client)))
    if plan.seeds and judgements.is_guess(plan):
        found.append(("Not a forecast", wording.GUESS + wording.BETTER_DATA * (not client)))
    return found


def _profit(plan: PlanRecord) -> Tile:
    detail = "value less spend"
    if error := margin(plan, plan.value):
        detail += f", ±{amounts.rough_price(plan, error, 2)}"
    elif judgements.is_ceiling(plan):
        detail += ", at best"
    if weaker := weaker_profits(plan):
        detail += f"; {weaker}"
    label = "Loss" if plan.profit < 0 else "Profit"
    return Tile(label, amounts.profit(plan, abs(plan.profit)), detail)


def _result(plan: PlanRecord) -> Tile:
    label = "Value brought in" if plan.in_money else amounts.unit(plan).capitalize()
    if (forecast := plan.forecast) and not plan.options.profit:
        detail = f"in a typical campaign; {forecasts.likely(plan, forecast)}"
        return Tile(label, forecasts.typical(plan, forecast), detail)
    if plan.in_money and plan.people is not None:
        people, unit = significant(plan.people, 2), plan.unit
        one, many = unit.each, unit.label
        detail = f"from about {people:,f} {one if people == 1 else many}"
        if plan.insights and plan.insights.risk:
            detail += f"; most campaigns bring in {usual_outcomes(plan, plan.insights.risk)}"
    elif plan.insights and plan.insights.risk:
        usual = usual_outcomes(plan, plan.insights.risk)
        detail = f"on average; most campaigns {plan.unit.action} {usual}"
    elif plan.value_interval[0] < plan.value_interval[1]:
        detail = f"on average; margin of error {amounts.interval(plan)}"
    elif judgements.is_overlap_estimated(plan):
        detail = "an estimate, since their overlap is estimated"
    elif plan.overlap:
        detail = (
            "at most, as overlap is unknown" if judgements.is_ceiling(plan) else "each counted once"
        )
    else:
        detail = "not counting the hires"
    if plan.cautious:
        detail = f"in the textbook model, {detail}"
    return Tile(label, amounts.shown(plan, plan.value), detail)


def _spend(plan: PlanRecord) -> Tile:
    detail = count(len(plan.seeds), "hire")
    if not plan.second_opinion:
        detail += f"; the budget is {amounts.price(plan, plan.budget)}"
    detail += ", all costs included" * plan.options.has_fees
    label = "Estimated spend" if judgements.prices_estimated(plan) else "Spend"
    return Tile(label, amounts.price(plan, plan.spend), detail)


def _efficiency(plan: PlanRecord) -> Tile | None:
    spend = float(plan.spend)
    if not spend or plan.value <= 0:
        return None
    prices = ", at estimated prices" if judgements.prices_estimated(plan) else ""
    if plan.in_money:
        profit = plan.profit
        outcome = f"about {amounts.profit(plan, abs(profit))} {'more' if profit >= 0 else 'less'}"
        detail = f"{outcome} than it costs{prices}"
        if plan.cautious:
            detail += f"; {amounts.times(plan.cautious.value / spend)} at weak spread"
        return Tile("Return", amounts.times(plan.value / spend), detail)
    unit = plan.unit
    each = amounts.unit_cost(plan, spend, plan.value)
    detail = f"{unit.per}{prices}".strip()
    if plan.forecast:  # the tile beside it has the typical result
        detail += f", by the tables' total of {amounts.shown(plan, plan.value)}"
    if plan.cautious and (weak := float(supported(plan, plan.cautious.value))):
        detail += f"; at weak spread it costs {amounts.unit_cost(plan, spend, weak, 2)}"
    return Tile(f"Cost per {amounts.priced_unit(plan)}", each, detail)


def _comparison(plan: PlanRecord) -> Tile | None:
    if plan.second_opinion:
        label, name, other = "Against our plan", "our plan", plan.second_opinion.ours
        detail = "for the same money"
    else:
        name, other = strongest_baseline(plan)
        label, detail = "Against the usual picks", f"compared with {name}"
    weaker = f"; {found}" if (found := weaker_leads(plan)) else ""
    gain = plan.result - plan.result_of(other)
    size = relative_gap(plan, other) or amounts.shown(plan, abs(gain))
    if not judgements.standing(plan, plan, other) or size.startswith("under"):
        return None
    if plan.options.profit:
        size = amounts.profit_gap(plan, plan.profit, other.profit)
        detail = f"in profit, compared with {name}"
    return Tile(label, ("+" if gain > 0 else "\N{MINUS SIGN}") + size, detail + weaker)


def _rules(plan: PlanRecord) -> list[str]:
    options = plan.options
    rules = []
    if options.profit and options.target is not None:
        rules.append(f"Find the least budget that makes a profit of {_target(plan)}")
    elif options.profit:
        rules.append("Make the most profit, even if that leaves money unspent")
    elif options.target is not None:
        rules.append(f"Find the least budget that {wording.verb(plan)} {_target(plan)}")
    if options.audience:
        rules.append(f"Count only people whose {_conditions(options.audience)}")
    if options.only:
        rules.append(f"Hire only those whose {_conditions(options.only)}")
    rules += [
        f"Count only each audience's “{names.inline(column)}” share" for column in options.fit
    ]
    if options.market_size:
        rules.append(f"The market has {options.market_size:,.0f} people")
    for rule, users in (("Always hire", options.include), ("Never hire", options.exclude)):
        if users:
            handles = [names.handle(user, names.LONGEST) for user in users]
            rules.append(f"{rule} {listing(handles, MOST_NAMED)}")
    if options.max_seeds:
        rules.append(f"Hire at most {count(options.max_seeds, 'person', 'people')}")
    rules += [f"Keep {names.inline(rule, 200)}" for rule in options.limit]
    if options.value is not None:
        each = plan.unit.each
        rules.append(f"Value each {each} at {amounts.price(plan, options.value)}")
    if options.hops:
        rules.append(f"Word travels at most {count(options.hops, 'step')}")
    if options.observed is not None:
        rules.append(wording.fitted_strength(plan))
    elif options.strength != 1:
        rules.append(f"Word spreads at {options.strength:g} times the standard strength")
    return rules


def _conditions(conditions: tuple[str, ...]) -> str:
    """Values of one column are alternatives; different columns must all match."""
    choices: dict[tuple[str, str], list[str]] = {}
    spelled: dict[str, str] = {}
    for text in conditions:
        readings = Condition.readings(text)
        column, sign, value = next((each for each in readings if "=" in each.operator), readings[0])
        column = spelled.setdefault(column.casefold(), column)
        choices.setdefault((column, sign), []).append(names.inline(value))
    return " and whose ".join(
        f"{names.inline(column)} {_RELATIONS[sign]} {' or '.join(values)}"
        for (column, sign), values in choices.items()
    )


def _target(plan: PlanRecord) -> str:
    target = plan.options.target or 0
    if plan.in_money:
        return amounts.price(plan, target)
    return f"{target:,.12g} {plan.unit.many}"


def _unit_note(plan: PlanRecord) -> str:
    spec, unit = plan.options.spec, plan.unit
    summed = f"This counts {unit.many}, not people, going by {{record}}."
    note = wording.explained(plan, spec.note if unit == spec.unit else summed)
    note = f"{note} {wording.direct_share(plan)}".strip()
    if plan.overlap and plan.overlap.source != OverlapSource.NONE:  # a warning says that
        note += f" {wording.overlap_source(plan)}"
    if plan.in_money and not unit.is_people:
        return f"{note} The money shown is those {unit.short[1]} at the value that you gave."
    return note
