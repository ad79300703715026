"""The table of hires, each column with its explanation."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from planner.core.record import PlanRecord, SeedRecord
from planner.report import amounts, judgements, names, wording
from planner.report.rounding import supported

WORTHS = ("marginal", "if_dropped", "alone")
FIRST_ROWS = 15  # of the best value, and as many of the largest


@dataclass(frozen=True)
class Cell:
    text: str
    order: float | None  # what it sorts by; None sorts last


@dataclass(frozen=True, kw_only=True)
class RosterRow:
    rank: int
    user: str
    name: str | None
    link: str | None
    remarks: list[str]
    in_both: bool  # this plan and the cautious one
    buy: str
    profile: str
    cells: list[Cell]


def distinct_worths(plan: PlanRecord) -> list[str]:
    """Those of WORTHS that don't repeat an earlier one for every hire."""
    found: dict[tuple[str, ...], str] = {}
    for name in WORTHS:
        found.setdefault(tuple(amounts.shown(plan, getattr(s, name)) for s in plan.seeds), name)
    return [*found.values()]


def first_ranks(plan: PlanRecord) -> list[int]:
    """The places in `seeds` of the rows on show at first."""
    places = range(len(plan.seeds))
    if len(places) <= 2 * FIRST_ROWS:
        return [*places]
    largest = sorted(places, key=lambda place: -plan.seeds[place].marginal)
    return sorted({*places[:FIRST_ROWS], *largest[:FIRST_ROWS]})


def columns(plan: PlanRecord, worths: list[str]) -> list[tuple[str, str]]:
    many = plan.unit.short[1]
    things = "Value" if plan.in_money else many.capitalize()
    paid = "price with fees and extras" if plan.options.has_fees else "price"
    if plan.in_money:
        efficiency = ("Return", f"Adds, divided by {paid}")
    else:
        efficiency = (
            f"Cost per {amounts.priced_unit(plan, 'extra')}",
            f"{paid.capitalize()}, divided by adds",
        )
    estimates = "; est. is an estimate, not a quote" if judgements.prices_estimated(plan) else ""
    above = "on top of the hires ranked above" if len(worths) > 1 else "they bring"
    meanings = {
        "marginal": ("Adds", f"{things} {above}"),
        "if_dropped": ("Lost if dropped", f"{things} the whole plan loses without them"),
        "alone": ("Alone", f"{things} if they were the only hire"),
    }
    price = ("Price", f"What you pay{' them' * plan.options.has_fees}{estimates}")
    return [price, *(meanings[name] for name in worths), efficiency]


def has_long_figures(plan: PlanRecord) -> bool:
    """Whether five figures won't fit across a phone, as with prices in rupiah."""
    dearest = max((amounts.price(plan, seed.cost) for seed in plan.seeds), key=len, default="")
    return any(len(word) > 9 for word in f"{dearest} {amounts.shown(plan, plan.value)}".split())


def rows(plan: PlanRecord, worths: list[str], *, client: bool) -> Iterator[RosterRow]:
    both = judgements.in_both_plans(plan)
    for rank, seed in enumerate(plan.seeds, start=1):
        row = _row(plan, rank, seed, worths, in_both=seed.user in both)
        yield replace(row, remarks=[], in_both=False) if client else row


def _row(
    plan: PlanRecord, rank: int, seed: SeedRecord, worths: list[str], *, in_both: bool
) -> RosterRow:
    values = [getattr(seed, name) for name in worths]
    return RosterRow(
        rank=rank,
        user=names.plain(seed.user),
        name=names.plain(seed.name) if seed.name and seed.name != seed.user else None,
        link=seed.link,
        remarks=[*wording.remarks(plan, seed), *_lowered(plan, seed)],
        in_both=in_both,
        buy=" + ".join(
            names.inline(offer.name, 40)
            + f" {amounts.price(plan, offer.cost)}" * (len(seed.offers) > 1)
            for offer in seed.offers
        ),
        profile=" · ".join(amounts.profile(seed)),
        cells=[
            Cell(amounts.marked_price(plan, seed), float(seed.cost)),
            *(Cell(amounts.shown(plan, value), value) for value in values),
            _efficiency(plan, seed),
        ],
    )


def _lowered(plan: PlanRecord, seed: SeedRecord) -> list[str]:
    if not (seed.profile and seed.profile.stated):
        return []
    stated = amounts.compact(seed.profile.stated)
    return [f"lowered from the sheet's {stated} {plan.options.spec.figure}"]


def _efficiency(plan: PlanRecord, seed: SeedRecord) -> Cell:
    cost = float(plan.all_in(seed))
    mark = " est." if seed.estimated else ""
    if plan.in_money and cost:
        return Cell(amounts.times(seed.marginal / cost) + mark, seed.marginal / cost)
    if not plan.in_money and supported(plan, seed.marginal) > 0:
        return Cell(amounts.unit_cost(plan, cost, seed.marginal, 2) + mark, cost / seed.marginal)
    return Cell("n/a", None)
