"""A rate card or creator sheet -> one row a user, matched to the network, and its offers."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import polars as pl

from planner.core import money
from planner.core.dataset import RateCard
from planner.core.errors import InputError
from planner.core.options import IngestOptions
from planner.core.source import FIGURES, RateCardReading
from planner.ingest.formats.detect import read_tables
from planner.ingest.rates import appending, card_warnings, estimates
from planner.ingest.rates.card_rows import rows_of_users, traits_of
from planner.ingest.rates.columns.card_columns import KnownUsers
from planner.ingest.rates.columns.card_file import CardFile, choose_table
from planner.ingest.rates.figure_values import RATE
from planner.ingest.rates.offers import Quotes, read_quotes, with_deliverables
from planner.ingest.tables.table import LINE, Table
from planner.ingest.values.ids import damage_warnings

CARD_OPTIONS = (*(f"{role}_column" for role in ("user", "cost", *FIGURES)), "deliverable")

_FLAGS = [f"{figure}_estimated" for figure in FIGURES]


def read_rate_card(
    source: Path | Sequence[Table],
    keys: pl.Series | None,
    options: IngestOptions,
    *,
    onto: RateCard | None = None,
    strict: bool = False,
) -> RateCard:
    """`keys` are the network's; with none, the card's own creators are the users.

    The result is laid `onto` a stored card, if one is given. An impossible figure is refused if
    `strict`, or if the card would be of no use without its figures.
    """
    tables = read_tables(source, options.encoding) if isinstance(source, Path) else source
    network = None if keys is None else KnownUsers(keys, options.exact_ids)
    known = network
    if onto and network:
        all_keys = pl.concat([network.keys, onto.prices["key"]])
        known = replace(network, keys=all_keys, is_open=onto.offers is not None)
    card = choose_table(tables, known, options)
    sheet, file = card.sheet, card.sheet.table.file
    strict = strict or not network or len(card.prices) != 1
    partial = bool(onto and onto.offers is not None and onto.offers["offer"].count())
    rows, skips = rows_of_users(card, known, options.exact_ids)
    rows = with_deliverables(card, rows, options.deliverable, as_label=partial)
    quotes = read_quotes(card, rows, strict=strict, partial=partial)
    stated = quotes.rows.with_columns(**dict.fromkeys(_FLAGS, False))
    traits, currency = traits_of(card, rows, partial=partial), quotes.currency
    if onto:
        stated = appending.laid_over(onto, stated, file)
        traits = appending.traits_over(onto.traits, traits)
        currency = appending.common_currency(onto, currency, file)
    is_priced = bool(card.prices or (onto and not onto.reading.prices_estimated))
    offers, figures, doubts = _completed(card, stated, quotes, is_priced, alone=not network)
    offers = offers.with_columns(is_known=network.holds(offers["key"]) if network else True)
    _check_prices(card, offers)
    users = _one_offer_each(offers, figures)
    if not (figures and offers["offer"].count()):
        traits = traits.with_columns(offer=pl.lit(None, pl.String)).unique(maintain_order=True)
    is_given = pl.col(LINE).is_not_null()
    warnings = (
        *sheet.table.warnings,
        *card.warnings,
        *skips,
        *quotes.warnings,
        *doubts,
        *card_warnings.unpriced_warnings(
            sheet,
            offers.filter(is_given, pl.col("is_known") | bool(figures)),
            is_priced=is_priced,
        ),
        *(
            card_warnings.stranger_warnings(
                sheet, users.filter(is_given), network.keys, has_figures=bool(figures)
            )
            if network
            else ()
        ),
        *damage_warnings(file, users["handle"]),
    )
    reading = RateCardReading(
        options=_card_options(options),
        file=file,
        layout=sheet.describe([card.user, *card.prices.values(), *card.figure_columns]),
        rows=rows.height,
        matched=int(users["is_known"].sum()),
        currency=currency,
        warnings=tuple(dict.fromkeys(warnings)),
        figures=figures,
        offers=tuple(offers["offer"].drop_nulls().unique().sort()) if figures else (),
        prices_estimated=not is_priced,
        figures_sought=True,
        example=_said_back(offers.filter(is_given), figures, currency) if figures else "",
        earlier=(*onto.reading.earlier, replace(onto.reading, earlier=())) if onto else (),
    )
    offers = offers.select("key", "handle", "name", "offer", "cost", *FIGURES, *_FLAGS)
    return RateCard(
        prices=users.select("key", "handle", "cost", "name", "value"),
        traits=traits,
        reading=reading,
        offers=offers.sort("key", "offer") if figures else None,
    )


def _completed(
    card: CardFile, stated: pl.DataFrame, quotes: Quotes, is_priced: bool, *, alone: bool
) -> tuple[pl.DataFrame, tuple[str, ...], list[str]]:
    """The offers with all that can be estimated, the figures that they have, and warnings."""
    file = card.sheet.table.file
    has_figures = any(stated[name].count() for name in (*FIGURES, RATE))
    offers = estimates.with_blanks_filled(stated) if has_figures else stated
    figures = tuple(figure for figure in FIGURES if offers[figure].count())
    warnings = card_warnings.blank_figure_warnings(file, stated, offers)
    if stated[RATE].count() and "followers" not in figures:
        lack = f"{file} has engagement rates, but no followers to apply them to"
        remedy = "add a column of followers, or name it with --followers-column"
        if figures:
            warnings.append(f"{lack}, so they were not used; {remedy}.")
        elif alone or not is_priced:
            raise InputError(f"{lack}; {remedy}.")
    if not figures:
        return offers, figures, warnings
    if not is_priced:
        offers = offers.with_columns(cost=estimates.estimated_price(figures[0]))
        warnings.append(
            f"{file} has no prices, so all are estimates; add a column headed price, "
            "or name it with --cost-column."
        )
    return estimates.shared_out(offers, figures, quotes.shared), figures, warnings


def _check_prices(card: CardFile, offers: pl.DataFrame) -> None:
    if offers.filter("is_known")["cost"].is_null().all():
        columns = card.sheet.labels(list(card.prices.values()) or card.figure_columns)
        raise InputError(
            f"{card.sheet.table.file} has no price that can be read for anyone who could be hired "
            f"in column {columns!r}; write them like 1200 or $1,200, or name another column with "
            "--cost-column."
        )


def _one_offer_each(offers: pl.DataFrame, figures: Sequence[str]) -> pl.DataFrame:
    """Each user's priced offer with the largest figure."""
    if offers["key"].n_unique() == offers.height:
        return offers
    sizes = [figure for figure in ("views", "engagement", "followers") if figure in figures]
    best = pl.all().sort_by(pl.col("cost").is_not_null(), *sizes, "offer", nulls_last=False).last()
    return offers.group_by("key", maintain_order=True).agg(best)


def _said_back(offers: pl.DataFrame, figures: Sequence[str], currency: str | None) -> str:
    """One row in words, so that a misread count or rate shows."""
    is_whole = ~pl.any_horizontal(pl.col(*figures, "cost").is_null(), "followers_estimated")
    row = offers.sort(is_whole, descending=True, maintain_order=True).row(0, named=True)
    parts = []
    for figure in (figure for figure in figures if row[figure] is not None):
        about = "about " if row[f"{figure}_estimated"] else ""
        text = f"{about}{row[figure]:,.0f} {figure}"
        if figure == "engagement":
            rate = f" ({100 * row[figure] / row['followers']:.3g}%)" if row["followers"] else ""
            text += f"s{rate}"
        parts.append(text)
    price = "unknown" if row["cost"] is None else money.show(row["cost"], currency)
    offer = f" ({row['offer']})" if row["offer"] else ""
    return f"{row['handle']}{offer}: {', '.join(parts)}; price {price}"


def _card_options(options: IngestOptions) -> IngestOptions:
    return IngestOptions(
        **{name: getattr(options, name) for name in (*CARD_OPTIONS, "header", "encoding")}
    )
