"""The hand-off sheet: one row a hire, as CSV or as an Excel workbook."""

import csv
import io
import re
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path

from planner.core import money
from planner.core.errors import OptionError
from planner.core.files import write_whole
from planner.core.phrases import listing
from planner.core.record import Candidate, Fallback, HireProfile, PlanRecord, SeedRecord
from planner.core.record.campaign import STATUSES, SheetRow
from planner.report import amounts, forecasts, judgements, names, wording
from planner.report.cards.brief import cost_lines, rule_table
from planner.report.cards.measures import measures
from planner.report.cards.risk import cautious
from planner.report.rounding import significant

Cell = str | int | Decimal | None

# Each column's name, its width in the workbook, and what it means.
COLUMNS = {
    "rank": (7, "The order of value for money, best first."),
    "user": (28, "The handle, as your files spell it."),
    "name": (26, "The name on the rate card."),
    "price": (12, "What the plan pays them."),
    "currency": (11, "The rate card's currency."),
    "price_basis": (13, "quoted, or estimated where the price is the planner's guess."),
    "audience": (
        12,
        "Their followers if known, or else how many users their posts reach directly.",
    ),
    "adds": (12, "What they add to the hires listed above them. The column sums to the result."),
    "lost_if_dropped": (17, "What the whole plan loses without them."),
    "alone": (12, "What they would achieve as the only hire."),
    "unit": (17, "The unit of adds, lost_if_dropped and alone."),
    "top_price": (12, "For leading hires, about the most that they are worth paying."),
    "replacements": (34, "For leading hires, whom to approach if they say no."),
    "note": (30, "Whether a rule hires them, or they cost more than they bring."),
}
# These follow where the hires have figures of their own.
CREATOR_COLUMNS = {
    "offers": (18, "What to buy from them."),
    "offer_prices": (18, "The price of each of those, in the same order."),
    "followers": (12, "Their followers."),
    "views": (12, "The views expected of the posts to buy, added up."),
    "engagement_rate": (17, "Those who respond to their largest post, as a share of followers."),
    "cpm": (10, "Their price for each 1,000 of those views."),
    "estimated_figures": (18, "Which of their figures the sheet lacked, and are estimates."),
    "overlap": (14, "Where the overlap between hires came from. With none, it counts twice."),
}
POST_COLUMNS = {"posts": (9, "How many of their past posts the figure rests on.")}
LOG_COLUMNS = {"responders": (13, "How many people responded to each of those, on average.")}
FORECAST_COLUMNS = {
    "stated": (12, "The sheet's own figure, where it was far out of line and less was counted."),
    "plan_low": (12, "The low end of the range for the whole campaign: its 10th percentile."),
    "plan_typical": (14, "The typical result of the whole campaign: its median."),
    "plan_high": (12, "The high end: its 90th percentile."),
    "range_basis": (13, "measured on your posts, or a rough guide."),
    "paid_factor": (13, "The share of a usual post's figure that a paid one is taken to get."),
    "paid_basis": (12, "Whether that share is assumed, given or measured."),
}
COST_COLUMNS = {
    "extras": (10, "The extra cost of the posts bought from them."),
    "agency_fee": (12, "The agency's fee on their price and those extras."),
    "all_in": (12, "What they take of the budget: all three, added up."),
}
CAMPAIGN_COLUMNS = {
    "plan": (7, "The plan's number, for `planner revise` and `planner results`."),
    "status": (13, "For you: signed keeps the hire, and declined rules them out for good."),
    "actual_views": (14, "For you: the views that their posts got, added up."),
    "actual_engagement": (19, "For you: their likes and comments, added up."),
    "paid": (12, "For you: what you paid them, if it was not the price."),
}
OUR_COLUMNS = {*COLUMNS, *CREATOR_COLUMNS, *POST_COLUMNS, *LOG_COLUMNS, *FORECAST_COLUMNS}
OUR_COLUMNS |= {*COST_COLUMNS, *CAMPAIGN_COLUMNS}
_REMARKS = ("required by a rule", "costs more than it brings", "lowers the result", "signed")
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,13})(\.[0-9]+)?")
SPARE_ROWS = 100  # with the list of statuses, for creators whom the user adds
MOST_REPLACEMENTS = 200  # a workbook's cell holds 32,767 characters

# Where a spreadsheet could see a formula begin. Some split a line at semicolons or tabs.
_FORMULA_START = re.compile(r"(?:^|(?<=[;\t\r\n]))(?=[\s\"]{0,20}[=+\-@\uff1d\uff0b\uff0d\uff20])")


def write_export(plan: PlanRecord, path: Path) -> None:
    match path.suffix.lower():
        case ".csv":
            write_whole(path, "".join(csv_lines(plan)).encode())
        case ".xlsx":
            write_whole(path, workbook(plan))
        case _:
            raise OptionError(f"Can't export to {path}; end the name with .csv or .xlsx.")


def csv_lines(plan: PlanRecord) -> list[str]:
    """The header, a line a hire, then the declined. A byte-order mark tells Excel it is UTF-8."""
    return ["\ufeff" + _csv_line(list(_columns(plan))), *map(_csv_line, _rows(plan))]


def workbook(plan: PlanRecord) -> bytes:
    import xlsxwriter  # slow to import, and CSV doesn't need it

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"title": "Campaign plan", "created": plan.created})
        heading = book.add_format({"bold": True, "font_color": "white", "bg_color": "#12304F"})
        text = book.add_format({"num_format": "@"})  # so an id stays text even when edited

        hires = book.add_worksheet("Hires")
        for column, (name, (width, _)) in enumerate(_columns(plan).items()):
            hires.set_column(column, column, width)
            hires.write_string(0, column, name, heading)
        for row, cells in enumerate(rows := _rows(plan), start=1):
            for column, cell in enumerate(cells):
                if isinstance(cell, str):
                    hires.write_string(row, column, cell, text)
                elif cell is not None:
                    hires.write_number(row, column, cell)
        hires.freeze_panes(1, 2)
        hires.autofilter(0, 0, len(rows), len(_columns(plan)) - 1)
        status = [*_columns(plan)].index("status")
        choices = {"validate": "list", "source": list(STATUSES)}
        hires.data_validation(1, status, len(rows) + SPARE_ROWS, status, choices)

        about = book.add_worksheet("About")
        about.set_column(0, 0, 18)
        about.set_column(1, 1, 100, book.add_format({"text_wrap": True}))
        for row, (label, sentence) in enumerate(_about(plan)):
            about.write_string(row, 0, label, heading)
            about.write_string(row, 1, sentence)
    return content.getvalue()


def _columns(plan: PlanRecord) -> dict[str, tuple[int, str]]:
    return columns_for(plan, plan.seeds)


def columns_for(
    plan: PlanRecord, hires: Sequence[SeedRecord | Candidate]
) -> dict[str, tuple[int, str]]:
    own = dict.fromkeys(plan.revision.columns if plan.revision else (), (16, "Your own."))
    last = (COST_COLUMNS if plan.options.has_fees else {}) | CAMPAIGN_COLUMNS | own
    if not any(hire.profile for hire in hires):
        return COLUMNS | last
    source = plan.source
    return (
        COLUMNS
        | CREATOR_COLUMNS
        | (POST_COLUMNS if source.posts or source.counts else {})
        | (LOG_COLUMNS if source.posts else {})
        | (FORECAST_COLUMNS if plan.forecast else {})
        | last
    )


def plan_cells(plan: PlanRecord) -> dict[str, Cell]:
    """Those that are the same on every row, whoever is hired."""
    return {
        "plan": plan.id,
        "currency": plan.source.currency,
        "unit": "money" if plan.in_money else amounts.unit(plan),
        "overlap": plan.overlap_source and plan.overlap_source.value,
        "paid_factor": _number(plan.paid.share if plan.paid else None),
        "paid_basis": plan.paid.basis.value if plan.paid else None,
    }


def forecast_cells(plan: PlanRecord) -> dict[str, Cell]:
    if not (forecast := plan.forecast):
        return {}
    ends = {f"plan_{name}": _number(end) for name, end in forecast.percentiles().items()}
    return {**ends, "range_basis": forecast.basis}


def _rows(plan: PlanRecord) -> list[list[Cell]]:
    fallbacks = {each.user: each for each in plan.insights.fallbacks} if plan.insights else {}
    columns, shared = _columns(plan), plan_cells(plan) | forecast_cells(plan)
    edits = users_cells(plan)
    rows = [
        shared
        | {"rank": rank}
        | _hire_cells(plan, seed, fallbacks.get(seed.user))
        | edits.get(seed.user, {})
        for rank, seed in enumerate(plan.seeds, start=1)
    ]
    return [[cells.get(column) for column in columns] for cells in rows + declined_rows(plan)]


def declined_rows(plan: PlanRecord) -> list[dict[str, Cell]]:
    rows = (row for row in (plan.revision.rows if plan.revision else ()) if row.is_declined)
    columns = (*_users_columns(plan), "name", "price", "offers", "offer_prices")
    return [_as_typed(row, columns) | {"user": row.user, "plan": plan.id} for row in rows]


def users_cells(plan: PlanRecord) -> dict[str, dict[str, Cell]]:
    """By hire: what the user had written in the sheet that this plan was revised from."""
    rows = plan.revision.rows if plan.revision else ()
    return {row.user: _as_typed(row, _users_columns(plan)) for row in rows if not row.is_declined}


def _users_columns(plan: PlanRecord) -> tuple[str, ...]:
    return (*[*CAMPAIGN_COLUMNS][1:], "note", *(plan.revision.columns if plan.revision else ()))


def _as_typed(row: SheetRow, columns: Sequence[str]) -> dict[str, Cell]:
    texts = {name if name in columns else name.lower(): text for name, text in row.cells.items()}
    if set(texts.get("note", "").split("; ")) <= set(_REMARKS):
        del texts["note"]
    return {
        name: Decimal(text) if _PLAIN_NUMBER.fullmatch(text) else text.removesuffix(" 00:00:00")
        for name, text in texts.items()
        if name in columns
    }


def _hire_cells(plan: PlanRecord, seed: SeedRecord, fallback: Fallback | None) -> dict[str, Cell]:
    own, top_price = seed.profile or HireProfile(), fallback.top_price if fallback else None
    replacements = names.references(fallback.replacements if fallback else [])
    extras = money.exact((plan.options.extra_cost or 0) * seed.pieces)
    return {
        "user": seed.user,
        "name": seed.name,
        "price": seed.cost,
        "price_basis": "estimated" if seed.estimated else "quoted",
        "audience": seed.audience,
        "adds": _number(seed.marginal),
        "lost_if_dropped": _number(seed.if_dropped),
        "alone": _number(seed.alone),
        "top_price": None if top_price is None else judgements.top_price(plan, seed, top_price),
        "replacements": listing(replacements, MOST_REPLACEMENTS) or None,
        "note": "; ".join(wording.remarks(plan, seed)) or None,
        "offers": names.bought(seed) or None,
        "offer_prices": " + ".join(f"{offer.cost:f}" for offer in seed.offers) or None,
        "followers": None if own.followers is None else round(own.followers),
        "views": None if own.views is None else round(own.views),
        "engagement_rate": _number(own.engagement_rate),
        "cpm": _number(1000 * float(seed.cost) / own.views if own.views else None),
        "estimated_figures": ", ".join(own.estimated) or None,
        "posts": own.posts,
        "responders": _number(own.responders),
        "stated": _number(own.stated),
        "extras": extras,
        "agency_fee": money.exact(plan.all_in(seed) - seed.cost - extras),
        "all_in": plan.all_in(seed),
    }


def _number(value: float | None) -> Decimal | None:
    return None if value is None else significant(value, 6)


def _about(plan: PlanRecord) -> list[tuple[str, str]]:
    advice = cautious.advice(plan)
    return [
        ("The plan", wording.headline(plan)),
        *([("We recommend the cautious plan", advice)] if advice else []),
        ("How good it is", wording.bound_sentence(plan)),
        *([("Two figures", cautious.explanation(plan, client=False))] if plan.cautious else []),
        *forecasts.sentences(plan, client=False),
        *cost_lines(plan),
        *(("Rule", ". ".join(row)) for row in rule_table(plan).rows),
        *([("Overlap", wording.overlap_source(plan))] if plan.overlap else []),
        *((name, f"{figure}. {meaning}.") for name, figure, meaning in measures(plan)),
        ("Keep in mind", wording.DISCLAIMER),
        *(("Warning", notice.text) for notice in plan.notices),
        *((name, meaning) for name, (_, meaning) in _columns(plan).items()),
    ]


def _csv_line(cells: Sequence[Cell]) -> str:
    line = io.StringIO()
    csv.writer(line).writerow(map(_csv_cell, cells))
    return line.getvalue()


def _csv_cell(cell: Cell) -> Cell:
    if isinstance(cell, str):
        return _FORMULA_START.sub("'", cell)
    return f"{cell:f}" if isinstance(cell, Decimal) else cell
