"""Which of a card's columns hold prices, and for which deliverable."""

import polars as pl

from planner.core.errors import InputError
from planner.ingest.rates.columns.card_columns import JUDGED_COLUMNS
from planner.ingest.tables import rate_words
from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.sheet import Sheet
from planner.ingest.values.amounts import read_amounts
from planner.ingest.values.currency import currency_in

_NOT_MONEY = (
    rate_words.NOT_PRICE
    | rate_words.MEASURES
    | rate_words.OUTCOMES
    | rate_words.VALUE
    | rate_words.TAX
    | vocab.ID
    | vocab.TIME
    | vocab.ROLES
)


def find_prices(sheet: Sheet, rows: pl.DataFrame, taken: set[int], *, guess: bool) -> list[int]:
    """The columns named as prices, or else those with a currency, or by a `guess` any numbers."""
    columns = [n for n in range(min(sheet.width, JUDGED_COLUMNS)) if n not in taken]
    texts = {n: rows[str(n)].drop_nulls().head(1000) for n in columns}
    named = [
        n
        for n in columns
        if rate_words.names_price(sheet.name(n)) and not _is_other_rate(sheet.name(n), texts[n])
    ]
    amounts = {
        n: read_amounts(texts[n]).cells.drop_nulls("amount")
        for n in named or columns
        if named or texts[n].str.contains(r"\d").any()
    }
    if named:
        return [n for n in named if amounts[n].height] or named
    numeric = [n for n, cells in amounts.items() if 2 * cells.height >= len(texts[n])]
    in_currency = [
        n
        for n in numeric
        if (currency_in(sheet.name(n)) or amounts[n]["currencies"].list.len().sum())
        and not rate_words.has(sheet.name(n), _NOT_MONEY - rate_words.MEASURES)
        and not rate_words.has(sheet.name(n), rate_words.PRICE - {"rate", "rates"})
    ]
    if in_currency or not guess:
        return in_currency
    return [
        n
        for n in numeric
        if not rate_words.has(sheet.name(n), _NOT_MONEY | rate_words.RATE | rate_words.PRICE)
        and not rate_words.figure_in(sheet.name(n))
        and not _numbers_rows(sheet, n)
    ]


def _numbers_rows(sheet: Sheet, column: int) -> bool:
    """Whether a column holds each row's number, or under a heading its rank in any order."""
    if sheet.name(column) == "#" or (sheet.counts_rows(column) and sheet.width > 2):
        return True
    ranks = {str(n) for n in range(1, len(sheet.rows) + 1)}
    is_headed = not vocab.names_nothing(sheet.name(column))
    return is_headed and len(ranks) > 4 and set(sheet.values(column)) == ranks


def _is_other_rate(name: str, texts: pl.Series) -> bool:
    """Whether a column like "Stick rate" holds what could all be percentages, and so no fees."""
    if 2 * texts.str.ends_with("%").sum() > len(texts):
        return True
    if not rate_words.is_rate_only(name):
        return False
    known = rate_words.FORMATS | rate_words.PLATFORMS | rate_words.FEE_KINDS
    kind = rate_words.offer_words(rate_words.offer_in(name))
    stated = texts.filter(~texts.str.to_lowercase().is_in(vocab.MISSING))
    numbers = stated.str.replace(",", ".").cast(pl.Float64, strict=False)
    is_small = (numbers <= 100).all() and not numbers.has_nulls()
    is_grouped = stated.str.contains(r"^[1-9]\d?[.,]\d\d0$").any()
    is_scaled = rate_words.power_in(name) != 0
    is_unknown = any(not word.isdigit() for word in kind - known)
    return is_unknown and is_small and not (is_grouped or is_scaled)


def choose_prices(
    sheet: Sheet, columns: list[int], deliverable: str | None
) -> tuple[dict[str, int], list[str]]:
    """The columns to read by deliverable, and a warning if the choice may surprise.

    The deliverable is "" where the heading names none. Several come back only as distinct offers.
    """
    file = sheet.table.file
    offers = {n: rate_words.offer_in(sheet.name(n)) for n in columns}
    if deliverable and (wanted := matching_offers(deliverable, list(offers.values()))):
        columns = [n for n in columns if offers[n] in wanted]
    plain = [n for n in columns if sheet.name(n) and _is_plain(sheet.name(n))]
    if len(columns) > 1 and len(plain) != 1:
        by_offer = {offers[n]: n for n in columns if offers[n]}
        if len(by_offer) < len(columns):
            raise several_prices(sheet, columns)
        return by_offer, []
    best = (plain or columns)[0]
    others = [n for n in columns if n != best]
    name = sheet.name(best)
    is_alone = sheet.width <= 2 and (currency_in(name) or vocab.names_nothing(name))
    is_evident = rate_words.names_price(name) or not sheet.names or is_alone
    rivals = f", not from {sheet.labels(others)}" if others else ""
    warning = (
        f"{file}: prices were taken from column {sheet.label(best)!r}{rivals}; "
        "name another with --cost-column."
    )
    return {offers[best]: best}, [] if is_evident and not others else [warning]


def matching_offers(wanted: str, offers: list[str]) -> list[str]:
    """The offers that --deliverable names: "reel" is "Reels", or failing that "IG reel"."""
    asked = rate_words.offer_words(wanted)
    same = [offer for offer in offers if rate_words.offer_words(offer) == asked]
    exact = [offer for offer in same if offer == rate_words.offer_name(wanted)]
    within = [offer for offer in offers if asked < rate_words.offer_words(offer)]
    return exact if not asked else same or within


def headed_as(sheet: Sheet, columns: list[int], deliverable: str | None) -> list[int]:
    """Those of the columns that bear the name of the `deliverable`, if one is asked for."""
    offers = {n: rate_words.offer_in(sheet.name(n)) for n in columns}
    wanted = matching_offers(deliverable, list(offers.values())) if deliverable else []
    return [n for n in columns if offers[n] in wanted]


def several_prices(sheet: Sheet, columns: list[int]) -> InputError:
    offers = [rate_words.offer_in(sheet.name(n)) for n in columns]
    kinds = rate_words.FORMATS | rate_words.PLATFORMS
    are_offers = len(set(offers)) == len(offers) and all(
        rate_words.offer_words(offer) & kinds for offer in offers
    )
    choice = (
        f"give each its own views to compare them, keep one with --deliverable {offers[0]!r}, or "
        if are_offers
        else ""
    )
    return InputError(
        f"{sheet.table.file} has several columns that could be the price "
        f"({sheet.labels(columns)}); {choice}name the one to use with --cost-column."
    )


def _is_plain(name: str) -> bool:
    left = {word for word in rate_words.heading_words(name) if not currency_in(word)}
    return left <= rate_words.PRICE | {"in", "the"}
