"""Several plans side by side, for the terminal."""

import math
import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING

from planner.cli.console import terminal
from planner.cli.console.terminal import say
from planner.cli.views import plan_view
from planner.core.phrases import listing
from planner.core.record import PlanRecord
from planner.core.shell import command_line
from planner.report import amounts, judgements, names, wording
from planner.report.command import option_words
from planner.report.rounding import supported

if TYPE_CHECKING:
    from planner.campaign.analysis.comparison import Comparison

MOST_CHANGES = 15
MOST_ASKED = 160  # characters


def show_plans(plans: Sequence[PlanRecord]) -> None:
    rows = [
        [
            str(plan.id),
            f"{plan.created.astimezone():%Y-%m-%d %H:%M}",
            _question(plan),
            "~" * judgements.prices_estimated(plan) + amounts.price(plan, plan.spend),
            f"{len(plan.seeds):,}",
            f"{amounts.profit(plan, plan.profit)} profit"
            if plan.options.profit
            else amounts.quantity(plan, plan.value),
        ]
        for plan in plans
    ]
    terminal.table(["Plan", "Made", "For", "Spend", "Hires", "Result"], rows, words=3)
    plan_view.explain_estimates(plans)
    say()


def show_comparison(plans: Sequence[PlanRecord], comparison: "Comparison") -> None:
    before, after = comparison.before, comparison.after
    for plan in plans:
        say(f"Plan {plan.id}: {wording.headline(plan)}")
    say()
    if changes := _changes(comparison):
        against = f", against plan {before.id}" * (len(plans) > 2)
        say(f"Plan {after.id} {listing(changes)}{against}.", style="bold")
    for sentence in wording.spread_compared([before, after]):
        say(sentence)
    say(
        f"{len(comparison.added):,} in, {len(comparison.dropped):,} out, "
        f"{len(comparison.kept):,} in both."
    )
    for old, new in comparison.rebought[:MOST_CHANGES]:
        bought = (names.bought(seed) or "one post" for seed in (new, old))
        say(f"From {new.user}: {' in place of '.join(bought)}.")
    rows = []
    for label, plan, compared, seeds in (
        ("In", plans[-1], after, comparison.added),
        ("Out", plans[0], before, comparison.dropped),
    ):
        for seed in seeds[:MOST_CHANGES]:
            adds = amounts.shown(plan, seed.marginal) + " (textbook)" * (compared is not plan)
            rows.append([label, seed.user, seed.name or "", plan_view.price(plan, seed), adds])
        if len(seeds) > MOST_CHANGES:
            rows.append([label, f"and {len(seeds) - MOST_CHANGES:,} more", "", "", ""])
    if rows:
        terminal.table(["", "Hire", "Name", "Price", "Adds to its plan"], rows, words=3)
    plan_view.explain_estimates([before, after])
    say()


def _changes(comparison: "Comparison") -> list[str]:
    plan, changes = comparison.after, []
    for_profit = plan.options.profit or comparison.before.options.profit
    if (spend := comparison.spend_change) is not None:
        amount = f"{amounts.price(plan, abs(spend))} {'more' if spend > 0 else 'less'}"
        changes.append(f"spends {amount if spend else 'the same'}")
    if (value := comparison.value_change) is not None:
        if comparison.clear:
            before = comparison.before
            gain = supported(plan, plan.value) - supported(before, before.value)
            basis = " by the tables' totals" * bool(plan.forecast)  # headlines are typical results
            gap = amounts.more_or_less(plan, gain or supported(plan, value))
            changes.append(f"{wording.verb(plan)} about {gap}{basis}")
        else:
            changes.append("brings in about as much" if for_profit else "does about as well")
        if for_profit and plan.in_money:
            changes.append(_profit_change(comparison))
    return changes


def _profit_change(comparison: "Comparison") -> str:
    before, after = comparison.before, comparison.after
    if math.isclose(before.profit, after.profit, abs_tol=comparison.noise):
        return "nets about the same"
    gap = amounts.profit_gap(after, after.profit, before.profit)
    return f"nets about {gap} {'more' if after.profit > before.profit else 'less'}"


def _question(plan: PlanRecord) -> str:
    """What was asked, and with which flags."""
    options = plan.options
    if plan.second_opinion:
        asked = "your picks"
    elif options.target is not None:
        asked = f"target {options.target:,.15g}"
    else:
        asked = f"budget {amounts.price(plan, plan.budget)}"
    flags = option_words(plan.options, plan.source)[0 if plan.second_opinion else 2 :]
    return textwrap.shorten(f"{asked} {command_line(flags)}", MOST_ASKED, placeholder=" ...")
