"""Several plans side by side: what each gets, who is in it, and what each step up buys."""

from collections.abc import Sequence
from itertools import pairwise

from planner.core.phrases import count
from planner.core.record import OverlapSource, PlanRecord, SeedRecord
from planner.report import amounts, charts, forecasts, judgements, names, wording
from planner.report.card import Card, Chart, TextTable
from planner.report.rounding import lead

SIZES = {2: ("Smaller", "Larger"), 3: ("Small", "Medium", "Large")}


class OptionsPage:
    def __init__(self, plans: Sequence[PlanRecord], *, client: bool) -> None:
        self._plans = plans = sorted(plans, key=lambda plan: plan.spend)
        self._client, self._first = client, plans[0]
        self._is_alike = len({(amounts.unit(p), p.source.currency) for p in plans}) == 1
        labels: Sequence[str] = [f"Option {n}" for n in range(1, len(plans) + 1)]
        if self._is_alike and all(b.spend > 1.1 * float(a.spend) for a, b in pairwise(plans)):
            labels = SIZES.get(len(plans), labels)
        self._labels = labels

    @property
    def headline(self) -> str:
        least, most = (amounts.price(p, p.spend) for p in (self._first, self._plans[-1]))
        spends = f"each for {least}" if least == most else f"from {least} to {most}"
        return f"{len(self._plans)} options, {spends}."

    def notes(self, warnings: Sequence[str]) -> list[str]:
        """`warnings` say, in the terminal's words, how the models or the data differ."""
        notes = list(warnings)
        if self._client and warnings:
            notes = [
                "These options rest on different data or assumptions, which moves the figures."
            ]
        briefs = {(p.options.limit, p.options.only, p.options.has_fees) for p in self._plans}
        if len(briefs) > 1:
            notes.append("Their rules or fees differ, so a step is not the budget's doing alone.")
        for plan in self._plans:
            if plan.overlap_source == OverlapSource.NONE:
                notes.append(wording.overlap_source(plan))
            if judgements.is_guess(plan):
                notes.append("The chances that word spreads are assumed, so this is no forecast.")
            if judgements.prices_estimated(plan):
                notes.append("Prices marked est. are not quotes yet.")
        return list(dict.fromkeys(notes))

    @property
    def cards(self) -> list[Card]:
        return [self._results(), self._who()]

    def _results(self) -> Card:
        named = list(zip(self._labels, self._plans, strict=True))
        rows = [
            (
                label + f" (plan {plan.id})" * (not self._client),
                _spend(plan),
                f"{len(plan.seeds):,}",
                amounts.with_unit(plan, _typical(plan)),
                amounts.quantity(plan, plan.cautious.value) if plan.cautious else "",
                _range(plan),
            )
            for label, plan in named
        ]
        bars = [
            charts.Bar(f"{label}, {_spend(plan)}", _middle(plan), _typical(plan), charts.BLUE)
            for label, plan in named
        ]
        chart = Chart(plot=charts.bars(bars), caption=f"{charts.value_title(self._first)}.")
        columns = ("Option", "Spend", "Hires", "Result", "At weak spread", "Likely range")
        shown = [place for place in range(len(columns)) if any(row[place] for row in rows)]
        heads, *cells = (tuple(row[place] for place in shown) for row in (columns, *rows))
        return Card(
            id="options",
            title="What each step up buys",
            finding=" ".join(_step(*low, *high) for low, high in pairwise(named))
            if self._is_alike
            else "They count different things, so their results can't be set against each other.",
            chart=chart if self._is_alike else None,
            table=TextTable(heads, cells),
            note=wording.DISCLAIMER,
        )

    def _who(self) -> Card:
        hired: dict[str, dict[int, SeedRecord]] = {}
        for place, plan in enumerate(self._plans):
            for seed in plan.seeds:
                key = seed.user if plan.source.exact_ids else seed.user.casefold()
                hired.setdefault(key, {})[place] = seed
        rows = [
            (
                names.person(next(iter(own.values())), names.LONGEST),
                *(_bought(plan, own.get(place)) for place, plan in enumerate(self._plans)),
            )
            for own in sorted(hired.values(), key=lambda own: (-len(own), min(own)))
        ]
        always = sum(len(own) == len(self._plans) for own in hired.values())
        return Card(
            id="who",
            title="Who is in each",
            finding=f"Of {count(len(hired), 'person', 'people')}, {always:,} "
            f"{'is' if always == 1 else 'are'} in every option.",
            table=TextTable(("Hire", *self._labels), rows),
        )


def _step(low_label: str, low: PlanRecord, label: str, plan: PlanRecord) -> str:
    extra = plan.spend - low.spend
    cost = f"{amounts.price(plan, extra)} more than" if extra else "the same as"
    gap = forecasts.headline_figure(plan) - forecasts.headline_figure(low)
    gain = (
        amounts.more_or_less(plan, gap) if gap and lead(plan, plan.value, low.value) else "as much"
    )
    return f"{label} costs {cost} {low_label}, and {wording.verb(plan)} about {gain}."


def _spend(plan: PlanRecord) -> str:
    return amounts.price(plan, plan.spend) + " est." * judgements.prices_estimated(plan)


def _middle(plan: PlanRecord) -> float:
    return plan.forecast.typical if plan.forecast else plan.value


def _typical(plan: PlanRecord) -> str:
    return amounts.digits(plan, forecasts.headline_figure(plan))


def _range(plan: PlanRecord) -> str:
    return forecasts.between(plan, plan.forecast.low, plan.forecast.high) if plan.forecast else ""


def _bought(plan: PlanRecord, seed: SeedRecord | None) -> str:
    if seed is None:
        return "\N{EN DASH}"
    return f"{names.inline(names.bought(seed), 40)} {amounts.marked_price(plan, seed)}".strip()
