"""Is this the right budget? The best result against the money spent."""

from planner.core.phrases import count
from planner.core.record import BudgetCurve, PlanRecord
from planner.report import charts, figures, judgements, wording
from planner.report.card import Card, Chart, Figure, TextTable
from planner.report.rounding import percent, supported


def budget_card(plan: PlanRecord, curve: BudgetCurve) -> Card | None:
    if not plan.budget or not any(point.value > 0 for point in curve.points):
        return None
    caption = "Each dot is the best plan that we found for that budget"
    caption += ", at estimated prices." if judgements.prices_estimated(plan) else "."
    key = [(charts.ORANGE, "Our plans"), (charts.BLUE, wording.subject(plan))]
    if plan.in_money:
        caption += " Above the dashed line, a plan brings in more than its budget."
    rows = [
        (figures.price(plan, point.budget), figures.figure(plan, point.value), f"{point.seeds:,}")
        for point in curve.points
    ]
    return Card(
        id="budget",
        title="Is this the right budget?",
        finding=_finding(plan, curve),
        chart=Chart(
            figure=_curve(plan, curve),
            caption=caption,
            key=key if plan.second_opinion else (),
            numbers=TextTable(("Budget", charts.value_title(plan), "Hires"), rows),
        ),
    )


def _finding(plan: PlanRecord, curve: BudgetCurve) -> str:
    tenth = float(plan.budget) / 10
    ours = plan.second_opinion.ours if plan.second_opinion else plan
    opening = f"Another 10% ({figures.rough_price(plan, tenth)}) would add"
    whose = " to our plan" if plan.second_opinion else ""
    if supported(plan, curve.next_tenth) <= 0:
        last = curve.points[-1]
        further = last.value - ours.value
        if supported(plan, further) <= 0:
            return f"{opening} nothing{whose}, and nor would doubling the budget."
        return (
            f"{opening} nothing{whose}, but a budget of {figures.price(plan, last.budget)} would "
            f"add about {figures.quantity(plan, further)}."
        )
    sentence = f"{opening} about {figures.quantity(plan, curve.next_tenth)}{whose}"
    if plan.in_money:
        pays = "pays" if curve.next_tenth > tenth else "doesn't pay"
        sentence += f", which {pays} for itself"
        best = max(curve.points, key=lambda point: point.value - float(point.budget))
        if best.value > best.budget:
            sentence += f"; of the budgets tried, {figures.price(plan, best.budget)} nets the most"
        return f"{sentence}."
    if ours.value <= 0:
        return f"{sentence}."
    each = "each" if (batch := plan.options.spec.unit.priced_by) == 1 else f"per {batch:,}"
    sentence += (
        f", costing {figures.unit_cost(plan, tenth, curve.next_tenth, 2)} {each} against "
        f"{figures.unit_cost(plan, ours.spend, ours.value)} so far"
    )
    for point in curve.points:
        if point.budget * 2 == plan.budget and point.value > 0:
            share = percent(min(1, point.value / ours.value))
            sentence += f"; half the budget would get {share} of the result"
    return f"{sentence}."


def _curve(plan: PlanRecord, curve: BudgetCurve) -> Figure:
    budgets = [float(point.budget) for point in curve.points]
    values = [point.value for point in curve.points]
    here = float(plan.budget)
    colour, accent = charts.BLUE, charts.ORANGE
    if plan.second_opinion:  # the user's list is blue in every chart
        colour, accent = accent, colour
    line = {
        "type": "scatter",
        "mode": "lines+markers",
        "x": budgets,
        "y": values,
        "line": {"color": colour, "width": 2.5},
        "marker": {"size": 7},
        "fill": "tozeroy",
        "fillcolor": "rgba(86, 100, 116, 0.06)",
        **charts.hover(
            f"{figures.price(plan, point.budget)}: {figures.quantity(plan, point.value)}\n"
            f"from {count(point.seeds, 'hire')}"
            for point in curve.points
        ),
    }
    mark = {
        "type": "scatter",
        "mode": "markers",
        "x": [here],
        "y": [plan.value],
        "marker": {"size": 15, "color": accent, "line": {"color": "white", "width": 2}},
        "cliponaxis": False,
        **charts.hover([f"{wording.subject(plan)}: {figures.quantity(plan, plan.value)}"]),
    }
    break_even = {
        "type": "scatter",
        "mode": "lines",
        "x": [0, budgets[-1]],
        "y": [0, budgets[-1]],
        "line": {"color": charts.MUTED, "width": 1, "dash": "dash"},
        "hoverinfo": "skip",
    }
    top = max(*values, plan.value)
    # The curve rises, so the lower right of the mark is clear unless the axis is there.
    caption = charts.label(
        wording.subject(plan),
        here,
        plan.value,
        xanchor="left",
        yanchor="top" if plan.value > top / 8 else "bottom",
        font=charts.BOLD,
        xshift=8,
        yshift=-5 if plan.value > top / 8 else 5,
    )
    return charts.figure(
        [line, break_even, mark] if plan.in_money else [line, mark],
        height=310,
        margin={"l": 2, "r": 24, "t": 6, "b": 6},
        xaxis=charts.axis(
            charts.money_title(plan, "Budget"), range=[0, budgets[-1] * 1.04], nticks=6
        ),
        yaxis=charts.axis(charts.value_title(plan), range=[0, top * 1.08], nticks=6),
        annotations=[caption],
    )
