"""The plan against other ways to spend its budget."""

from planner.record import Plan, Rival, Swap
from planner.report import charts, names, wording
from planner.report.card import Card, Chart, Table
from planner.report.rounding import lead, percent

BIGGEST, THRIFTIEST = "Biggest audiences", "Most audience for the money"


def strongest_baseline(plan: Plan) -> tuple[str, Rival]:
    biggest, thriftiest = plan.baselines.biggest_audience, plan.baselines.audience_per_cost
    if biggest.value >= thriftiest.value:
        return "hiring the biggest audiences", biggest
    return "buying the most audience for the money", thriftiest


def rivals_card(plan: Plan) -> Card | None:
    if not plan.seeds:
        return None
    own = Rival(value=plan.value, spend=plan.spend, seeds=len(plan.seeds))
    entries = [(wording.subject(plan), own, charts.BLUE)]
    if plan.second_opinion:
        entries.append(("Our plan", plan.second_opinion.ours, charts.ORANGE))
    entries.append((BIGGEST, plan.baselines.biggest_audience, charts.GREY))
    entries.append((THRIFTIEST, plan.baselines.audience_per_cost, charts.GREY))
    bars = [
        charts.Bar(label, rival.value, wording.figure(plan, rival.value), colour)
        for label, rival, colour in entries
    ]
    rows = [
        (bar.label, bar.text, f"{rival.seeds:,}", wording.price(plan, rival.spend))
        for bar, (_, rival, _) in zip(bars, entries, strict=True)
    ]
    spend = "Estimated spend" if wording.prices_estimated(plan) else "Spend"
    return Card(
        id="rivals",
        title="Against the usual picks",
        finding=_finding(plan),
        chart=Chart(
            figure=charts.bars(bars),
            caption=f"{charts.value_title(plan)}. The usual picks walk down a ranking, by audience "
            "or by audience over price, and take whoever still fits the same budget.",
            numbers=Table(("Approach", charts.value_title(plan), "Hires", spend), rows),
        ),
    )


def swaps_card(plan: Plan) -> Card | None:
    if not plan.second_opinion:
        return None
    ours, swaps = plan.second_opinion.ours, plan.second_opinion.swaps
    if lead(plan, ours.value, plan.value) > 0:
        opening = (
            f"For the same money our plan of {wording.count(ours.seeds, 'hire')} "
            f"{wording.verb(plan)} about {wording.quantity(plan, ours.value)}, "
            f"against your {wording.figure(plan, plan.value)}"
        )
    else:
        opening = "Your list does as well as our own plan for the same money"
    if not swaps:
        return Card(
            id="swaps",
            title="What we would change",
            finding=f"{opening}, and we found no single swap that improves yours.",
        )
    best = max(swaps, key=lambda swap: swap.gain)
    return Card(
        id="swaps",
        title="What we would change",
        finding=f"{opening}; {'replacing' if best.add else 'simply dropping'} "
        f"{names.person(best.drop)} would add about {wording.quantity(plan, best.gain)}.",
        table=Table(("Drop", "Hire instead", "Gain"), [_swap_row(plan, swap) for swap in swaps]),
        note="Each swap stays within your spend and stands alone, so the gains don't add up. "
        "The command planner plan, with your spend as its budget, lists our plan in full.",
    )


def _swap_row(plan: Plan, swap: Swap) -> tuple[str, str, str]:
    return (
        wording.priced_names(plan, [swap.drop]),
        wording.priced_names(plan, swap.add) or "Nobody; keep the money",
        wording.change(plan, swap.gain),
    )


def _finding(plan: Plan) -> str:
    name, rival = strongest_baseline(plan)
    subject, gain = wording.subject(plan), plan.value - rival.value
    if not lead(plan, plan.value, rival.value):
        margin = ", within the margin of error" if plan.sampling and gain else ""
        return f"{subject} is level with {name}{margin}: here the usual pick is a good one."
    size = f" ({percent(abs(gain) / rival.value)})" if rival.value > 0 else ""
    gap = wording.difference(plan, plan.value, rival.value)
    return (
        f"{subject} {wording.verb(plan)} about {gap}{size} than {name}, "
        "the better of the two usual ways to pick."
    )
