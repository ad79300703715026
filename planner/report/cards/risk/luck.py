"""How sure is this? The luck of a single campaign."""

import math
from collections import Counter
from collections.abc import Sequence

from planner.core.record import EvidenceKind, PlanRecord, Risk
from planner.report import charts, figures, wording
from planner.report.card import Card, Chart, Figure, TextTable
from planner.report.cards.risk.sensitivity import sensitivity_card
from planner.report.rounding import percent, significant

MOST_BINS = 40


def risk_card(plan: PlanRecord, risk: Risk | None) -> Card | None:
    if not risk or plan.value <= 0:
        return None
    outcomes = risk.outcomes
    low, high = _quantile(outcomes, 0.1), _quantile(outcomes, 0.9)
    usual = usual_outcomes(plan, risk) + (
        "" if plan.in_money else " person" if high == 1 else " people"
    )
    luck = "plays little part" if high - low < plan.value / 10 else "matters"
    finding = f"Luck {luck}: 8 times in 10, a single campaign {wording.verb(plan)} {usual}"
    if plan.in_money and plan.spend:
        covered = sum(outcome >= plan.spend for outcome in outcomes) / len(outcomes)
        finding += f", and {percent(covered)} of the simulated ones cover the cost"
    levels = {"1 in 10 does worse than": 0.1, "Half do better than": 0.5, "1 in 10 beats": 0.9}
    rows = [(label, _rough(plan, _quantile(outcomes, share))) for label, share in levels.items()]
    basis = ""
    if plan.evidence == EvidenceKind.POSTS:
        basis = ", from how much their past posts varied and how few of them there are"
    chart = Chart(
        figure=_histogram(plan, outcomes, low, high),
        caption=f"{len(outcomes):,} simulated campaigns with these same hires{basis}. "
        "The dark bars hold the middle 8 in 10; the headline is their long-run average.",
        numbers=TextTable(("Of single campaigns", charts.value_title(plan)), rows),
    )
    return Card(
        id="risk",
        title="How sure is this?",
        finding=f"{finding}.",
        chart=chart if outcomes[0] < outcomes[-1] else None,
        parts=[sensitivity_card(plan, risk.weaker)] if risk.weaker else [],
    )


def usual_outcomes(plan: PlanRecord, risk: Risk) -> str:
    """The middle 8 in 10: 680 to 1,100."""
    ends = (_rough(plan, _quantile(risk.outcomes, share)) for share in (0.1, 0.9))
    return " to ".join(dict.fromkeys(ends))


def _quantile(ordered: Sequence[float], share: float) -> float:
    return ordered[round(share * (len(ordered) - 1))]


def _rough(plan: PlanRecord, outcome: float) -> str:
    """A few hundred simulations place a quantile to about two digits."""
    return figures.digits(plan, significant(outcome, 2))


def _histogram(plan: PlanRecord, outcomes: Sequence[float], low: float, high: float) -> Figure:
    width = _round_width((outcomes[-1] - outcomes[0]) / MOST_BINS or 1)
    if not plan.in_money:
        width = max(width, 1)
    bins = Counter(math.floor(outcome / width) for outcome in outcomes)
    # People come whole, so a bin of 10 holds 600 to 609 and is centred between those.
    middle = width / 2 if plan.in_money else (width - 1) / 2
    usual = range(math.floor(low / width), math.floor(high / width) + 1)
    columns = {
        "type": "bar",
        "x": [place * width + middle for place in bins],
        "y": [times / len(outcomes) for times in bins.values()],
        "width": width * 0.9,
        "marker": {"color": [charts.BLUE if place in usual else charts.PALE for place in bins]},
        **charts.hover(f"{percent(times / len(outcomes))} of campaigns" for times in bins.values()),
    }
    average = {"type": "line", "x0": plan.value, "x1": plan.value, "y0": 0, "y1": 1}
    return charts.figure(
        [columns],
        height=250,
        margin={"l": 2, "r": 8, "t": 26, "b": 6},
        xaxis=charts.axis(charts.value_title(plan), showgrid=False, zeroline=False, nticks=7),
        yaxis=charts.axis("Share of campaigns", tickformat="~%", nticks=5),
        shapes=[{**average, "yref": "paper", "line": {"color": charts.ORANGE, "width": 2}}],
        annotations=[
            charts.label(
                f"Average: {figures.figure(plan, plan.value)}",
                plan.value,
                1,
                yref="paper",
                yanchor="bottom",
            )
        ],
    )


def _round_width(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(step * power for step in (1, 2, 5, 10) if step * power >= least * (1 - 1e-9))
