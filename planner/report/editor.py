"""The controls in the table of hires: their words, and all that their script is given."""

from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from jinja2.utils import htmlsafe_json_dumps

from planner.core import money
from planner.core.phrases import count
from planner.core.record import (
    Candidate,
    HireProfile,
    PlanRecord,
    Rule,
    RuleOutcome,
    RuleRow,
    Shortlist,
)
from planner.core.record.rules import with_amount
from planner.report import amounts, command, export, names
from planner.report.cards.brief import rule_name
from planner.report.rounding import margin, significant

MOST_BYTES = 2_700_000


@dataclass(frozen=True, kw_only=True)
class EditorCard:
    held: bool = False  # otherwise the card only says that the plan is too large


@dataclass(frozen=True, kw_only=True)
class HeldEditor(EditorCard):
    held: bool = True
    plan: str  # JSON that is safe in a script element
    rows: str
    headings: list[str]
    totals: list[str]
    price_unit: str
    adds: str
    aim: str
    scope: str
    data_note: str


def editor_card(plan: PlanRecord) -> EditorCard | None:
    if not (shortlist := plan.shortlist):
        return EditorCard() if plan.too_large_to_edit else None
    for_script = htmlsafe_json_dumps(
        _for_script(*_with_rules(plan, shortlist)), separators=(",", ":")
    )
    if len(for_script) + len(shortlist.rows) > MOST_BYTES:
        return EditorCard()
    unit = plan.unit
    last = "Profit" if plan.in_money else f"Cost per {amounts.priced_unit(plan)}"
    people = len({candidate.user for candidate in shortlist.candidates})
    return HeldEditor(
        plan=for_script,
        rows=shortlist.rows,
        headings=["Hires", "Spend", "Value" if plan.in_money else unit.label.capitalize(), last],
        totals=_totals(plan),
        price_unit=f" ({plan.source.currency})" if plan.source.currency else "",
        adds=f"{'Value' if plan.in_money else unit.short[1].capitalize()} added to the rest",
        aim="looks for the most profit"
        if plan.options.profit
        else "fills the budget" + " within your rules" * bool(plan.rules),
        scope=f"Plan again chooses among the {count(people, 'person', 'people')} in these tables, "
        "for budgets up to about twice the original.",
        data_note=_data_note(plan),
    )


def _totals(plan: PlanRecord) -> list[str]:
    if plan.in_money:
        last = amounts.profit(plan, plan.profit)
    else:
        last = amounts.unit_cost(plan, plan.spend, plan.value) if plan.value > 0 else "n/a"
    spend, value = amounts.price(plan, plan.spend), amounts.shown(plan, plan.value)
    return [f"{len(plan.seeds):,}", spend, value, last]


def _data_note(plan: PlanRecord) -> str:
    scores = "It scores the list at the stored prices."
    if plan.source.invented:
        return f"The demo stores nothing, so ingest the sample's files first. {scores}"
    if plan.id is None:
        return f"This plan was made in Python, so ingest the same data first. {scores}"
    return "It stores your quotes, rules out the hires whom you dropped, and plans any money left."


def _for_script(plan: PlanRecord, shortlist: Shortlist) -> dict[str, Any]:
    """The hires come first, in their order; the rest stay in the shortlist's."""
    ranks = {name: rank for rank, name in enumerate(names.references(plan.seeds))}

    def rank(candidate: Candidate) -> int:
        return ranks.get(names.references([candidate])[0], len(ranks))

    limits = tuple(with_amount(rule, plan.budget) for rule in plan.options.limit)
    unruled = replace(
        plan.options,
        budget=None,
        target=None,
        observed=None,
        include=(),
        max_seeds=None,
        limit=limits,
    )
    stem = names.file_stem(plan)
    people = {each.user: place for place, each in enumerate(shortlist.candidates)}
    return {
        "offers": [
            _offer(candidate, people[candidate.user], hired=rank(candidate) < len(ranks))
            for candidate in sorted(shortlist.candidates, key=rank)
        ],
        "phi": shortlist.phi,
        "exponent": shortlist.exponent,
        "rowCount": shortlist.row_count,
        "value": plan.value,
        "margin": margin(plan, plan.value) / plan.value if plan.value else 0,
        "totals": _totals(plan),
        "budget": f"{plan.budget:f}",
        "currency": plan.source.currency,
        "inMoney": plan.in_money,
        "profit": plan.options.profit,
        "mostPeople": plan.options.max_seeds,
        "rules": [_rule(each) for each in plan.rules],
        "ruleRows": [
            {"rule": row.rule, "entry": row.entry and names.inline(row.entry, 40)}
            for row in shortlist.rule_rows
        ],
        "rulesGoByPrice": shortlist.rules_go_by_price,
        "extraCost": f"{plan.options.extra_cost or 0:f}",
        "agencyFee": f"{money.exact(plan.options.agency_fee or 0):f}",
        "pricedBy": plan.unit.priced_by,
        "countsWhole": plan.counts_whole,
        "threeDigits": plan.overlap is not None,
        "command": ["planner", "evaluate", *command.option_words(unruled, plan.source)],
        "id": None if plan.source.invented else plan.id,
        "storageKey": f"planner {plan.created.isoformat()} {plan.source.fingerprint}",
        "usersCells": {user: _as_numbers(own) for user, own in export.users_cells(plan).items()},
        "declinedRows": list(map(_as_numbers, export.declined_rows(plan))),
        "sheetFile": f"{stem}-edited.csv",
        "columns": list(export.columns_for(plan, shortlist.candidates)),
        "cells": _as_numbers(export.plan_cells(plan)),
        "sumsPosts": bool(plan.source.counts),  # each offer has its own; a log's are the person's
        "forecastCells": _as_numbers(export.forecast_cells(plan)),
    }


def _with_rules(plan: PlanRecord, shortlist: Shortlist) -> tuple[PlanRecord, Shortlist]:
    """Plans of format version 2 hold --max-seeds only among their options."""
    if plan.rules or not (most := plan.options.max_seeds):
        return plan, shortlist
    rule, hires = Rule.of_max_seeds(most), Decimal(len(plan.seeds))
    candidates = tuple(replace(each, rule_rows=(0,)) for each in shortlist.candidates)
    return (
        replace(plan, rules=(RuleOutcome(rule=rule, actual=hires, entry=None, is_kept=True),)),
        replace(shortlist, candidates=candidates, rule_rows=(RuleRow(rule=0, entry=None),)),
    )


def _rule(outcome: RuleOutcome) -> dict[str, Any]:
    rule = outcome.rule
    return {
        "name": rule_name(outcome),
        "countsPeople": rule.counts_people,
        "operator": rule.operator,
        "amount": f"{rule.amount:f}",
        "isShare": rule.is_share,
    }


def _as_numbers(cells: dict[str, export.Cell]) -> dict[str, Any]:
    return {name: float(c) if isinstance(c, Decimal) else c for name, c in cells.items()}


def _offer(candidate: Candidate, person: int, *, hired: bool) -> dict[str, Any]:
    own = candidate.profile or HireProfile()
    cells = {
        "audience": candidate.audience,
        "followers": own.followers and round(own.followers),
        "views": own.views,
        "engagement_rate": own.engagement_rate and float(significant(own.engagement_rate, 6)),
        "estimated_figures": ", ".join(own.estimated) or None,
        "posts": own.posts,
        "plain": own.plain,
        "stated": own.stated,
        "responders": own.responders and float(significant(own.responders, 6)),
    }
    return {
        "user": candidate.user,
        "name": candidate.name,
        "shown": [names.plain(candidate.user), names.plain(candidate.name or "")],
        "called": names.person(candidate),
        "offer": names.bought(candidate) or None,
        "price": f"{candidate.cost:f}",
        "person": person,
        "member": candidate.member,
        "chance": candidate.chance,
        "rows": candidate.rule_rows,
        "hired": hired,
        "required": candidate.included,
        "estimated": candidate.estimated,
        "cells": {column: cell for column, cell in cells.items() if cell is not None},
    }
