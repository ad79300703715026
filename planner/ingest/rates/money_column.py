"""A column of prices or values -> exact amounts in one currency, or a refusal with the lines."""

import re
from dataclasses import dataclass
from itertools import combinations

import polars as pl

from planner.core import money
from planner.core.errors import InputError
from planner.ingest.rates.columns.card_columns import find_named
from planner.ingest.tables import rate_words
from planner.ingest.tables.sheet import Sheet
from planner.ingest.tables.table import LINE, cell
from planner.ingest.values import currency
from planner.ingest.values.amounts import Amounts, read_amounts

_UNITS = re.compile(r"\b(?:in|currency:?) +(\S+)(?: \S+)?", re.IGNORECASE)  # "All fees in EUR"


@dataclass(frozen=True)
class MoneyColumn:
    amounts: pl.Series  # null where there is none to read
    currency: str | None
    warnings: list[str]


def read_prices(
    sheet: Sheet, rows: pl.DataFrame, columns: dict[str, int]
) -> tuple[dict[str, pl.Series], str | None, list[str]]:
    """The amounts for each offer, their one currency, and warnings."""
    stated = next(iter(find_named(sheet, rate_words.CURRENCY, rate_words.PRICE | {"code"})), None)
    read = {offer: _read_money(sheet, rows, n, "price", stated) for offer, n in columns.items()}
    places = {
        each.currency: f"column {sheet.label(columns[offer])!r}"
        for offer, each in read.items()
        if each.currency
    }
    warnings = [text for each in read.values() for text in each.warnings]
    return {offer: each.amounts for offer, each in read.items()}, _agreed(sheet, places), warnings


def read_values(
    sheet: Sheet, rows: pl.DataFrame, taken: set[int], priced_in: str | None
) -> tuple[pl.Expr, list[str]]:
    """What reaching each user is worth, where the card says."""
    beside = frozenset({"customer", "user", "lifetime", "per", "person", "in"})
    columns = [n for n in find_named(sheet, rate_words.VALUE, beside) if n not in taken]
    if not columns:
        return pl.lit(None, pl.Float64), []
    values = _read_money(sheet, rows, columns[0], "value")
    if priced_in and values.currency and not currency.same_currency(priced_in, values.currency):
        raise InputError(
            f"{sheet.table.file} mixes currencies: prices in {priced_in} and values in "
            f"{values.currency}; convert them to one currency."
        )
    unread = rows.filter(values.amounts.is_null(), cell(columns[0]).is_not_null())
    if unread.height:
        values.warnings.append(
            f"{sheet.table.where(unread[LINE])}: column {sheet.label(columns[0])!r} "
            f"has no amount ({unread[str(columns[0])][0]!r}) and was left blank; write a number."
        )
    return pl.lit(values.amounts.cast(pl.Float64)), values.warnings


def _read_money(
    sheet: Sheet, rows: pl.DataFrame, column: int, what: str, currency_column: int | None = None
) -> MoneyColumn:
    """`what` is "price" or "value"."""
    name, table = sheet.name(column), sheet.table
    power = rate_words.power_in(name)
    amounts = read_amounts(rows[str(column)], european=table.separator == ";", power=power)
    cells = amounts.cells.with_columns(rows[LINE])
    faults = {
        "negative": f"is negative; a {what} is 0 or more",
        "too_large": f"is too large; a {what} is below {money.LIMIT:,}",
    }
    if amounts.contradictory:
        faults["ambiguous"] = (
            "can be read in two ways, since the column has both decimal points and decimal "
            "commas; write them all one way"
        )
    for fault, explanation in faults.items():
        if (found := cells.filter(fault)).height:
            where = table.where(found[LINE])
            raise InputError(f"{where}: the {what} {found['text'][0]!r} {explanation}.")
    priced = cells.filter(pl.col("amount").is_not_null())
    named = [priced.select(LINE, currency=pl.col("currencies")).explode("currency")]
    if currency_column is not None:
        stated = cell(currency_column).str.to_lowercase().replace(currency.SHOWN).str.head(20)
        named.append(rows.select(LINE, currency=stated).join(priced, LINE, "semi"))
    if table.currencies is not None:
        formats = table.currencies.filter(pl.col("currency") != "%", column=column).drop("column")
        named.append(
            formats.join(priced.filter(pl.col("currencies").list.len() == 0), LINE, "semi")
        )
    found_currency = _one_currency(sheet, pl.concat(named), currency.currency_in(name))
    warnings = _warnings(sheet, amounts, priced, what)
    if not power and rate_words.has(name, rate_words.UNSURE_SCALES):
        raise InputError(
            f"{table.file}: column {name!r} could be in thousands or in millions; head it like "
            f"'{what} (thousands)' or '{what} (millions)'."
        )
    for title in sheet.above:
        if units := _UNITS.search(" ".join(title.cells)):
            found_currency = found_currency or currency.currency_in(units[1])
            if rate_words.power_in(units[0]) and not power:
                warnings.append(
                    f"{table.where([title.line])}, says {units[0]!r}, but each {what} was read as "
                    f"it stands; to scale them, head the column like '{what} (thousands)'."
                )
    return MoneyColumn(cells["amount"], found_currency, warnings)


def _one_currency(sheet: Sheet, named: pl.DataFrame, heading: str | None) -> str | None:
    firsts = named.drop_nulls().group_by("currency").agg(pl.col(LINE).min()).sort(LINE, "currency")
    places = {name: f"{sheet.table.unit} {line}" for name, line in firsts.head(50).iter_rows()}
    if heading:
        places.setdefault(heading, "the header")
    return _agreed(sheet, places)


def _agreed(sheet: Sheet, places: dict[str, str]) -> str | None:
    """The one currency of those named, each with where it first stands."""
    for a, b in combinations(places, 2):
        if not currency.same_currency(a, b):
            raise InputError(
                f"{sheet.table.file} mixes currencies: {a} in {places[a]} and {b} in {places[b]}; "
                "convert them to one currency."
            )
    return currency.common_currency(places)


def _warnings(sheet: Sheet, amounts: Amounts, priced: pl.DataFrame, what: str) -> list[str]:
    found = []
    if amounts.guessed:
        example = priced.filter("ambiguous").row(0, named=True)
        found.append(
            f"{sheet.table.where([example[LINE]])}: the {what} {example['text']!r} was read as "
            f"{money.exact(example['amount'])}; if that is wrong, write it with one or two "
            "decimals, or with no mark at all."
        )
    works = priced["work"].drop_nulls().unique().sort()
    if len(works) > 1:
        found.append(
            f"{sheet.table.file} quotes for different things (per {', per '.join(works)}), and "
            "each quote was taken as the price of one hire; check that they compare."
        )
    return found
