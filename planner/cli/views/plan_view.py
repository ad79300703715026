"""A plan, summed up for the terminal."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import ROUND_CEILING, Decimal
from pathlib import Path

from planner.cli.console import terminal
from planner.cli.console.terminal import say
from planner.core.phrases import listing
from planner.core.record import (
    Hire,
    HireProfile,
    OverlapSource,
    PlanRecord,
    ScoredSet,
    SecondOpinion,
    SeedRecord,
    meets,
)
from planner.report import amounts, judgements, names, wording
from planner.report.cards.answer import basis
from planner.report.cards.baselines import rankings
from planner.report.cards.brief import cost_lines, rule_table
from planner.report.cards.measures import measures
from planner.report.cards.revision import revision_card
from planner.report.cards.risk import cautious
from planner.report.cards.risk.sensitivity import weaker_leads, weaker_profits
from planner.report.cards.roster import WORTHS, distinct_worths
from planner.report.command import option_words
from planner.report.rounding import percent_at_most

MOST_ROWS = 10
START = "Where the search began (EDL)"


def show(plan: PlanRecord) -> None:
    say(wording.headline(plan), style="bold")
    show_advice(plan)
    say(wording.bound_sentence(plan, "this one" if judgements.recommended(plan) else "it"))
    for found in basis(plan):
        say(": ".join(found))
    is_warned = plan.overlap_source == OverlapSource.NONE
    for sentence in [wording.direct_share(plan), wording.overlap_source(plan) * (not is_warned)]:
        if sentence:
            say(sentence)
    if plan.options.observed is not None:
        say(f"{wording.fitted_strength(plan)}. One campaign is a rough guide.")
    if (target := plan.options.target) is not None:
        outcome = "meets" if meets(plan.result, target) else "falls short of"
        budget = amounts.price(plan, plan.budget)
        goal = "target profit" if plan.options.profit else "target"
        outcome += f" the {goal} of {target:,.15g}{' on average' * bool(plan.forecast)}"
        outcome += " in the textbook model" * bool(plan.cautious)
        say(f"With a budget of {budget}, this {outcome}.")
    if changes := revision_card(plan):
        say(f"{changes.title}: {changes.finding}")
        if changes.table:
            terminal.table(list(changes.table.columns), [*map(list, changes.table.rows)], words=3)
    if plan.seeds:
        _show_seeds(plan)
    if costs := cost_lines(plan):
        terminal.table(["Spend", ""], [list(line) for line in costs])
    if plan.rules:
        table = rule_table(plan)
        terminal.table(
            list(table.columns), [list(row) for row in table.rows], words=len(table.columns)
        )
    if known := [f"{name} {figure}" for name, figure, _ in measures(plan)]:
        say()
        say("; ".join(known).removesuffix(".") + ".")
    _show_baselines(plan)
    if plan.second_opinion:
        _show_swaps(plan, plan.second_opinion)
    terminal.warn(notice.text for notice in plan.notices)


def show_advice(plan: PlanRecord) -> None:
    if advice := cautious.advice(plan):
        say(f"We recommend the cautious plan. {advice}")


def show_files(report: Path | None, export: Path | None) -> None:
    if report:
        terminal.point_to("Open the report in a browser", report)
    if export:
        terminal.point_to("The sheet for outreach", export)


def suggest_next(plan: PlanRecord, export: Path | None, db: Path) -> None:
    if cautious.next_step(plan):
        terminal.suggest("make the cautious plan", *cautious.command_words(plan), db=db)
    if plan.options.observed is not None:
        flags = option_words(replace(plan.options, budget=plan.budget, observed=None), plan.source)
        terminal.suggest("plan at that strength", "plan", *flags, db=db)
    elif not plan.seeds:
        return  # there is nobody to write to
    elif export is None:
        arguments = ["report", str(plan.id), "--no-report", "--export", "outreach.xlsx"]
        terminal.suggest("get a sheet for outreach", *arguments, db=db)
    else:
        arguments = ["revise", str(plan.id), str(export), "--export", str(export)]
        terminal.suggest("once its statuses and quotes are filled in", *arguments, db=db)


def price(plan: PlanRecord, hire: Hire) -> str:
    return "~" * hire.estimated + amounts.price(plan, hire.cost)


def explain_estimates(plans: Sequence[PlanRecord]) -> None:
    if any(map(judgements.prices_estimated, plans)):
        say("~ marks prices that are estimates, not quotes.")


def _show_seeds(plan: PlanRecord) -> None:
    listed, rest, worths = plan.seeds[:MOST_ROWS], plan.seeds[MOST_ROWS:], distinct_worths(plan)
    both = judgements.in_both_plans(plan) & {seed.user for seed in listed}
    rows = [
        [
            seed.user
            + " *" * bool(seed.profile and seed.profile.stated)
            + " +" * (seed.user in both),
            "" if seed.profile else seed.name or "",  # there is room for one or the other
            names.bought(seed),
            *_audience(seed),
            price(plan, seed),
            *(amounts.shown(plan, getattr(seed, name)) * (name in worths) for name in WORTHS),
        ]
        for seed in listed
    ]
    if rest:
        cost = amounts.price(plan, sum(seed.cost for seed in rest))
        mark = "~" * any(seed.estimated for seed in rest)
        adds = amounts.shown(plan, sum(seed.marginal for seed in rest))
        rows.append([f"and {len(rest):,} more", "", "", "", "", "", mark + cost, adds, "", ""])
    terminal.table(
        [
            "Hire",
            "Name",
            "Buy",
            "Followers" if any(seed.profile for seed in listed) else "Audience",
            "Eng.",
            "Posts",
            "Price",
            "Adds",
            "Lost if dropped",
            "Alone",
        ],
        rows,
        words=3,
    )
    explain_estimates([plan])
    if both:
        say("+ marks those who are in the cautious plan too.")
    if lowered := [
        f"{seed.user} {amounts.compact(seed.profile.stated)}"
        for seed in listed
        if seed.profile and seed.profile.stated
    ]:
        say(f"* Lowered from the sheet's {plan.options.spec.figure}: {', '.join(lowered)}.")


def _audience(seed: SeedRecord) -> list[str]:
    own = seed.profile or HireProfile()
    return [
        amounts.compact(own.followers)
        if own.followers
        else ""
        if seed.profile
        else f"{seed.audience:,}",
        "~" * ("engagement" in own.estimated) + amounts.rate(own.engagement_rate)
        if own.engagement_rate
        else "",
        "" if own.posts is None else f"{own.posts:,}",
    ]


def _show_baselines(plan: PlanRecord) -> None:
    def profit(value: float, spend: Decimal | None) -> str:
        if not plan.options.profit or spend is None:
            return ""
        return amounts.profit(plan, plan.options.result(value, spend))

    def row(label: str, other: ScoredSet) -> list[str]:
        spend = amounts.price(plan, other.spend)
        value = amounts.shown(plan, other.value)
        return [label, profit(other.value, other.spend), value, spend, f"{other.seeds:,}"]

    itself = ScoredSet(value=plan.value, spend=plan.spend, seeds=len(plan.seeds))
    rows = [row("This plan", itself)]
    if plan.second_opinion:
        rows = [row("Your picks", itself), row("Our plan", plan.second_opinion.ours)]
    edl, most = plan.edl, ["", _bound(plan)]
    if plan.options.profit:
        most = [amounts.price(plan, amounts.profit_ceiling(plan)), ""]
    rows += [
        [START, profit(edl.value, edl.spend), amounts.shown(plan, edl.value), "", ""],
        *(row(ranking.label, ranking.result) for ranking in rankings(plan)),
        ["No plan can beat", *most, "", ""],
    ]
    result = "Value" if plan.in_money else amounts.unit(plan).capitalize()
    budget = f"For up to {amounts.price(plan, plan.budget)}"
    terminal.table([budget, "Profit", result, "Spend", "Hires"], rows)
    if weaker := weaker_leads(plan):
        say(f"If word spreads less, this plan is {weaker}, against the better usual pick.")
    if weaker := weaker_profits(plan):
        say(f"If word spreads less, these hires make {weaker}.")
    say()


def _bound(plan: PlanRecord) -> str:
    if (gap := judgements.stated_headroom(plan)) is None:
        return amounts.shown(plan, plan.upper_bound, ROUND_CEILING)
    return f"+{percent_at_most(gap)}" if gap else amounts.shown(plan, plan.value)


def _show_swaps(plan: PlanRecord, opinion: SecondOpinion) -> None:
    if not opinion.swaps:
        return
    say(f"Changes worth making{' for profit' * plan.options.profit}, each on its own:")
    for swap in opinion.swaps:
        instead = f" and hire {listing(names.references(swap.add))}" if swap.add else ""
        say(f"  Drop {swap.drop.user}{instead}: about {amounts.difference(plan, swap.gain, 0)}.")
    say()
