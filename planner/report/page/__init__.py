"""Put a plan's cards into one HTML file that needs nothing else."""

import base64
import html
import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import jinja2

from planner.core.files import write_whole
from planner.core.record import PlanRecord
from planner.core.record.campaign import Results
from planner.report import export, names, wording
from planner.report.card import Card
from planner.report.cards import method, options, results, roster
from planner.report.cards.answer import answer, for_client
from planner.report.cards.backtest import backtest_card
from planner.report.cards.baselines import baselines_card, swaps_card
from planner.report.cards.brief import brief_card
from planner.report.cards.budget import budget_card
from planner.report.cards.fallbacks import fallbacks_card
from planner.report.cards.hires import hires_card
from planner.report.cards.measures import measures_card
from planner.report.cards.reach.communities import community_card
from planner.report.cards.reach.groups import groups_card
from planner.report.cards.revision import revision_card
from planner.report.cards.risk.cautious import cautious_card
from planner.report.cards.risk.luck import risk_card
from planner.report.command import commands
from planner.report.editor import editor_card
from planner.report.page.scripts import ASSETS, Scripts, packed_json

MOST_WORKBOOK_ROWS = 1_000
TABLE_BYTES = 2_600_000  # with the editor's 2.7 MB and Plotly's 2.3, the file stays under 8 MB


def write_report(
    plan: PlanRecord, path: Path, *, editor: bool = True, client: bool = False
) -> None:
    write_whole(path, render(plan, editor=editor, client=client))


def write_results(plan: PlanRecord, found: Results, path: Path) -> None:
    said, card = results.sentences(plan, found), results.hires_card(plan, found)
    eyebrow, headline = f"Campaign results, plan {plan.id}", results.headline(plan, found)
    _write_short(path, plan.title, eyebrow, headline, said, found.warnings, [card])


def write_options(
    plans: Sequence[PlanRecord],
    warnings: Sequence[str],
    path: Path,
    *,
    title: str | None,
    client: bool,
) -> None:
    page = options.OptionsPage(plans, client=client)
    said, notes = wording.spread_compared(plans), page.notes(warnings)
    _write_short(path, title, "Campaign options", page.headline, said, notes, page.cards)


def _write_short(
    path: Path,
    title: str | None,
    eyebrow: str,
    headline: str,
    sentences: Sequence[str],
    warnings: Sequence[str],
    cards: Sequence[Card],
) -> None:
    scripts, page = Scripts(), _templates().get_template("short.html")
    words = {"title": title, "eyebrow": eyebrow, "headline": headline, "sentences": sentences}
    text = page.render(words, warnings=warnings, cards=cards, style=_style(editor=False))
    write_whole(path, scripts.after(text))


def _style(*, editor: bool) -> str:
    sheets = ["report.css", *["editor/card.css"] * editor]
    return "\n".join((ASSETS / name).read_text(encoding="utf-8") for name in sheets)


@cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(ASSETS),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters["with_code"] = _with_code
    return templates


def render(plan: PlanRecord, *, editor: bool = True, client: bool = False) -> bytes:
    scripts, templates = Scripts(), _templates()
    controls = editor_card(plan) if editor and not client else None
    page = templates.get_template("page.html").render(
        plan=plan,
        client=client,
        answer=for_client(plan) if client else answer(plan),
        disclaimer=wording.DISCLAIMER,
        cards=_client_cards(plan) if client else _cards(plan),
        folded=[] if client else _folded_cards(plan),
        editor=controls,
        roster=_roster(plan, templates.get_template("row.html"), client=client),
        model=method.model(plan),
        data=method.data(plan),
        solver=method.solver(plan),
        commands=commands(plan),
        style=_style(editor=bool(controls)),
    )
    return scripts.after(page, "plots.js" if client else "report.js")


def _cards(plan: PlanRecord) -> list[Card]:
    mix = groups_card(plan, plan.insights) if plan.insights else None
    cards = [swaps_card(plan), revision_card(plan), hires_card(plan), cautious_card(plan), mix]
    cards += [measures_card(plan), brief_card(plan), baselines_card(plan)]
    return [card for card in cards if card]


def _folded_cards(plan: PlanRecord) -> list[Card]:
    if not (insights := plan.insights):
        return []
    cards = [
        backtest_card(insights),
        budget_card(plan, insights.budget_curve),
        community_card(plan, insights.landing),
        fallbacks_card(plan, insights.fallbacks),
        risk_card(plan, insights.risk),
    ]
    return [card for card in cards if card]


def _client_cards(plan: PlanRecord) -> list[Card]:
    mix = groups_card(plan, plan.insights, client=True) if plan.insights else None
    risk = risk_card(plan, plan.insights.risk) if plan.insights else None
    said = [card.finding for card in (risk, *risk.parts)] if risk else []
    if not plan.second_opinion:
        said.insert(0, wording.bound_sentence(plan, "this one"))
    sure = Card(id="risk", title="How sure is this?", finding=" ".join(said)) if said else None
    return [card for card in (hires_card(plan), mix, measures_card(plan), sure) if card]


def _roster(plan: PlanRecord, template: jinja2.Template, *, client: bool) -> dict[str, Any]:
    worths = roster.distinct_worths(plan)
    markup = [
        template.render(row=row, sortable=not client)
        for row in roster.rows(plan, worths, client=client)
    ]
    table = {"columns": roster.columns(plan, worths), "long_figures": roster.has_long_figures(plan)}
    if client:
        return table | {"first_rows": markup}
    header, *lines = export.csv_lines(plan)
    rows, first = list(zip(markup, lines, strict=False)), roster.first_ranks(plan)
    content = {"header": header, "rows": rows, "first": first, "declined": lines[len(rows) :]}
    while len(packed := packed_json(content)) > TABLE_BYTES:
        del rows[int(0.95 * len(rows) * TABLE_BYTES / len(packed)) :]
    with_workbook = 0 < len(plan.seeds) <= MOST_WORKBOOK_ROWS and len(packed) < TABLE_BYTES / 4
    return table | {
        "first_rows": [markup[place] for place in first],  # for previews that run no scripts
        "packed": packed,
        "held": len(rows),
        "file_stem": names.file_stem(plan),
        "workbook": base64.b64encode(export.workbook(plan)).decode() if with_workbook else None,
    }


def _with_code(text: str) -> str:
    """Mark up the `commands` and --flags in a message that was worded for the terminal."""
    pieces = re.split(r"(`planner [^`]*`|(?<!\S)--[a-z][a-z-]+)", text)
    pieces[1::2] = [f"<code>{html.escape(piece.strip('`'))}</code>" for piece in pieces[1::2]]
    pieces[::2] = map(html.escape, pieces[::2])
    return "".join(pieces)
