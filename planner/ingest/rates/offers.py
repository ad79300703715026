"""A card's rows and columns -> one row for each user and deliverable, as the card states them."""

from dataclasses import dataclass

import polars as pl

from planner.core.dataset import PRICE
from planner.core.errors import InputError
from planner.core.phrases import listing
from planner.core.source import FIGURES
from planner.ingest.rates.columns.card_columns import JUDGED_COLUMNS, find_named
from planner.ingest.rates.columns.card_file import CardFile
from planner.ingest.rates.columns.price_columns import matching_offers, several_prices
from planner.ingest.rates.figure_values import RATE, FigureReader
from planner.ingest.rates.money_column import read_prices, read_values
from planner.ingest.tables import rate_words
from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.sheet import Sheet
from planner.ingest.tables.table import LINE, cell

MEASURED = (*FIGURES, RATE)

_KINDS = rate_words.FORMATS | rate_words.PLATFORMS


@dataclass(frozen=True, kw_only=True)
class Quotes:
    """rows: LINE, key, offer, handle, name, value, quote (as typed), cost and MEASURED."""

    rows: pl.DataFrame
    shared: set[str]  # the figures that are stated once for several offers
    currency: str | None
    warnings: list[str]


def with_deliverables(
    card: CardFile, rows: pl.DataFrame, wanted: str | None, *, as_label: bool
) -> pl.DataFrame:
    """Add the `offer` that each row names, and keep only the `wanted` one.

    With `as_label`, a card that names no deliverables is taken to be for the wanted one.
    """
    sheet, columns = card.sheet, _deliverable_columns(card, rows)
    texts = (
        pl.concat_str(map(cell, columns), separator=" ", ignore_nulls=True)
        if columns
        else pl.lit("")
    )
    rows = rows.with_columns(offer=texts)
    names = {text: rate_words.offer_name(text) or None for text in rows["offer"].unique()}
    rows = rows.with_columns(pl.col("offer").replace_strict(names, return_dtype=pl.String))
    if not wanted or matching_offers(wanted, list(card.figures)):
        return rows
    offers = rows["offer"].drop_nulls().unique(maintain_order=True).to_list()
    if kept := matching_offers(wanted, offers):
        # Those who quote nothing are listed for their other cells, and stay.
        return rows.filter(pl.col("offer").is_in(kept) | pl.col("offer").is_null())
    offers += filter(None, card.prices)
    if as_label and not offers:
        return rows.with_columns(offer=pl.lit(rate_words.offer_name(wanted)))
    remedy = f"give one of {_any_of(offers)}" if offers else "it names none, so drop the option"
    raise InputError(f"{sheet.table.file} has no offer {wanted!r} for --deliverable; {remedy}.")


def _deliverable_columns(card: CardFile, rows: pl.DataFrame) -> list[int]:
    """The column of deliverables, after that of platforms if the rows need it to be told apart."""
    sheet = card.sheet
    taken = {card.user, *card.prices.values(), *card.figure_columns}
    columns = [n for n in range(min(len(sheet.names), JUDGED_COLUMNS)) if n not in taken]
    has_repeats = rows["key"].n_unique() < rows.height
    formats = [n for n in columns if _names_formats(sheet, n, has_repeats)]
    chosen = sorted(formats, key=lambda n: not vocab.has(sheet.name(n), rate_words.DELIVERABLE))[:1]
    if has_repeats:
        for column in (n for n in columns if _mostly(sheet, n, rate_words.PLATFORMS, only=True)):
            apart = rows.select("key", *map(cell, chosen))
            if apart.n_unique() < apart.with_columns(rows[str(column)].alias("more")).n_unique():
                return [column, *chosen]
    return chosen


def _names_formats(sheet: Sheet, column: int, has_repeats: bool) -> bool:
    name = sheet.name(column)
    if vocab.is_only(name, rate_words.DELIVERABLE | rate_words.FORMAT):
        is_plain = has_repeats and vocab.has(name, rate_words.DELIVERABLE)
        return is_plain or _mostly(sheet, column, rate_words.FORMATS, only=False)
    return has_repeats and _mostly(sheet, column, rate_words.FORMATS, only=True)


def _mostly(sheet: Sheet, column: int, words: frozenset[str], *, only: bool) -> bool:
    cells = [rate_words.offer_words(text) for text in sheet.values(column)[:200]]
    hits = [each for each in cells if each & words and (not only or each <= words)]
    return 2 * len(hits) >= len(cells) > 0


def read_quotes(card: CardFile, rows: pl.DataFrame, *, strict: bool, partial: bool) -> Quotes:
    """A `partial` card adds to stored offers, so its own need no figures to be compared by."""
    sheet = card.sheet
    costs, currency, warnings = read_prices(sheet, rows, card.prices)
    values, doubts = read_values(sheet, rows, set(card.prices.values()), currency)
    names = find_named(sheet, vocab.NAME, vocab.NAME_KINDS | {"creator", "influencer", "talent"})
    names = [column for column in names if column != card.user]
    reader = FigureReader(sheet, rows, strict)
    nothing, frames = pl.lit(None, pl.String), []
    for offer, columns in card.figures.items():
        figures = reader.read(columns)
        is_named = len(card.prices) > 1 or (partial and rate_words.offer_words(offer) & _KINDS)
        named = pl.concat_str("offer", pl.lit(offer), separator=" ", ignore_nulls=True)
        frames.append(
            rows.select(
                LINE,
                "key",
                offer=named if is_named else "offer",
                handle=cell(card.user),
                name=cell(names[0]) if names else nothing,
                value=values,
                quote=cell(card.prices[offer]) if card.prices else nothing,
                cost=costs.get(offer, pl.lit(None, PRICE)),
                **{name: figures.get(name, pl.lit(None, pl.Float64)) for name in MEASURED},
            )
        )
    quotes = pl.concat(frames).sort(LINE, maintain_order=True)
    own = _own_in_columns(card) if len(card.prices) > 1 else _own_in_rows(quotes)
    if not (own or partial):
        if len(card.prices) > 1:
            raise several_prices(sheet, list(card.prices.values()))
        quotes = _without_offers(sheet, quotes)
    stated = {figure for columns in card.figures.values() for figure in columns}
    quotes, repeats = _one_row_each(sheet, _only_offered(quotes))
    return Quotes(
        rows=quotes,
        shared=stated - own,
        currency=currency,
        warnings=[*warnings, *doubts, *reader.warnings, *repeats],
    )


def _own_in_columns(card: CardFile) -> set[str]:
    """The figures for which each offer has a column to itself."""
    return {
        figure
        for figure in FIGURES
        if len(
            {
                each[figure].column
                for each in card.figures.values()
                if figure in each and each[figure].is_own
            }
        )
        == len(card.figures)
    }


def _own_in_rows(quotes: pl.DataFrame) -> set[str]:
    """The figures that differ between the offers of most creators who have several."""
    several = quotes.filter(pl.col("offer").drop_nulls().n_unique().over("key") > 1)
    if several.is_empty():
        return set(FIGURES)
    several = several.with_columns(engagement=pl.coalesce(RATE, "engagement"))
    values = pl.col(FIGURES).drop_nulls()
    differs = several.group_by("key").agg(pl.when(values.len() > 0).then(values.n_unique() > 1))
    own = {figure for figure in FIGURES if 2 * differs[figure].sum() >= differs[figure].count() > 0}
    # Followers tell one platform from another, but not a story from a reel.
    platforms = [
        rate_words.offer_words(o) & rate_words.PLATFORMS
        for o in several["offer"].drop_nulls().unique()
    ]
    return own if all(platforms) and len(set(platforms)) == len(platforms) else own - {"followers"}


def _without_offers(sheet: Sheet, quotes: pl.DataFrame) -> pl.DataFrame:
    """Offers that nothing tells apart can stand only if each user's cost the same."""
    clashing = quotes.drop_nulls("cost").filter(
        (pl.col("cost", "offer").n_unique().over("key") > 1)
        .name.suffix("_differs")
        .pipe(pl.all_horizontal)
    )
    if clashing.height:
        offers = quotes["offer"].drop_nulls().unique(maintain_order=True).to_list()
        raise InputError(
            f"{sheet.table.file} has different prices for {clashing['handle'][0]}, for offers that "
            f"have no views or engagement of their own to be compared by; add those, or keep one "
            f"of {_any_of(offers)} with --deliverable."
        )
    return quotes.with_columns(offer=pl.lit(None, pl.String))


def _only_offered(quotes: pl.DataFrame) -> pl.DataFrame:
    """A blank price beside a creator's other quotes means that this is not on offer."""
    if quotes["offer"].is_null().all():
        return quotes
    is_quoted = pl.col("quote").is_not_null() & ~pl.col("quote").str.to_lowercase().is_in(
        ["-", "n/a"]
    )
    whole = pl.col("name", "value", "followers")
    quotes = quotes.with_columns(whole.fill_null(whole.drop_nulls().first().over("key")))
    return quotes.filter(is_quoted | ~is_quoted.any().over("key"))


def _one_row_each(sheet: Sheet, quotes: pl.DataFrame) -> tuple[pl.DataFrame, list[str]]:
    if quotes["key"].n_unique() == quotes.height:
        return quotes, []
    for column, by in (("cost", ["key", "offer"]), ("value", ["key"])):
        if clash := _clash(sheet, quotes, column, by):
            raise InputError(f"{clash}; keep one row for each user.")
    clashes = filter(None, (_clash(sheet, quotes, name, ["key", "offer"]) for name in MEASURED))
    warnings = [
        f"{clash}, and the first was used; keep one row for each user." for clash in clashes
    ]
    merged = quotes.group_by("key", "offer", maintain_order=True).agg(pl.all().drop_nulls().first())
    whole = pl.col("handle", "name", "value").drop_nulls().first().over("key")
    return merged.with_columns(whole), warnings[:1]


def _clash(sheet: Sheet, quotes: pl.DataFrame, column: str, by: list[str]) -> str | None:
    given = quotes.drop_nulls(column).unique([*by, column], keep="first", maintain_order=True)
    clashing = given.filter(pl.len().over(by) > 1)
    if clashing.is_empty():
        return None
    first = clashing.filter(key=clashing["key"][0])
    what = {"cost": "prices", "value": "values"}.get(column, "figures")
    return (
        f"{sheet.table.where(first[LINE])}: {first['handle'][0]} has different {what} "
        f"({clashing['key'].n_unique():,} such in all)"
    )


def _any_of(offers: list[str]) -> str:
    return listing([repr(offer[:40]) for offer in offers[:8]], 8, total=len(offers), word="or")
