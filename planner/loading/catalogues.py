"""A card, alone or added to the stored catalogue, with the account of what that comes to."""

from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from planner.core.catalogue import OFFER, STATED, RateCard
from planner.core.catalogue.posts import PostTable
from planner.core.catalogue.schema import NUMBERS, RATES, is_compatible
from planner.core.errors import InputError
from planner.core.options import IngestOptions
from planner.core.source import FIGURES, Doubt
from planner.ingest.rates.rate_card import CardSource, StatedCard, read_rate_card
from planner.ingest.table import LINE
from planner.ingest.values.currency import likeliest_code, same_currency
from planner.loading import appending, card_warnings


def read_catalogue(
    source: CardSource,
    keys: pl.Series | None,
    options: IngestOptions,
    *,
    onto: RateCard | None = None,
    posts: PostTable | None = None,
) -> RateCard:
    """`keys` are the network's; with none, the card's own creators are the users."""
    card = read_rate_card(source, keys, options, onto, posts)
    whole = _added(card, onto) if onto else RateCard(card.offers[*STATED], card.cells, card.account)
    reading, figures = whole.reading, whole.figures
    place = "the posts" if keys is None else "the network"
    keys = None if keys is None and figures else users_of(keys, posts)
    is_known = pl.lit(True) if keys is None else pl.col("key").is_in(keys.implode())
    known_costs = whole.prices["key", "cost"].filter(is_known)["cost"]
    _check_usable(card, whole, known_costs, alone=keys is None)
    given = _offers_given(card, whole)
    doubts = [
        *reading.doubts,
        *card_warnings.about_figures("The whole sheet" if onto else reading.file, whole),
        *card_warnings.about_unpriced(
            card.reading.sheet.table,
            given.filter(pl.col("cost").is_null()).filter(is_known | bool(figures)),
            is_priced=whole.is_priced,
        ),
        *(_about_append(card, onto, whole, given) if onto else ()),
    ]
    if keys is not None:
        users = whole.prices["key", "handle"].join(
            card.offers, "key", "semi", maintain_order="left"
        )
        doubts += card_warnings.about_strangers(
            reading.file, users, keys, place, has_figures=bool(figures)
        )
    is_shown = figures and given.height
    reading = replace(
        reading,
        matched=len(known_costs),
        figures=figures,
        offers=tuple(whole.offers["offer"].drop_nulls().unique().sort()) if figures else (),
        prices_estimated=not whole.is_priced,
        example=card_warnings.said_back(given, figures, reading.currency) if is_shown else "",
    )
    return replace(whole, reading=reading.with_doubts(doubts))


def users_of(network: pl.Series | None, posts: PostTable | None) -> pl.Series | None:
    """The keys of a network's users and of the posts' creators; None if there are neither."""
    if not posts:
        return network
    keys = posts.creators["key"]
    return keys if network is None else pl.concat([network, keys]).unique(maintain_order=True)


def _offers_given(card: StatedCard, whole: RateCard) -> pl.DataFrame:
    """The offers that the card speaks of, with its LINE. Few columns, since a card can be huge."""
    figures = (*FIGURES, "^.*_estimated$") if whole.figures else ()
    offers = whole.offers.select(*OFFER, "handle", "offer", "cost", "quote", *figures)
    pairs = offers.join(
        card.offers[*OFFER, LINE], "key", suffix="_new", maintain_order="left_right"
    )
    return pairs.filter(is_compatible("", "_new"))


def _added(card: StatedCard, onto: RateCard) -> RateCard:
    file, new, old = card.account.file, card.account.currency, onto.reading.currency
    if old and new and not same_currency(old, new):
        raise InputError(
            f"{file} has prices in {new}, but the stored rate card's are in {old}; give a rate "
            f"with --exchange {likeliest_code(new)}=RATE, or the whole card without --append."
        )
    reading = replace(
        card.account,
        currency=old or new,
        earlier=(*onto.reading.earlier, replace(onto.reading, earlier=())),
        figures_sought=onto.reading.figures_sought,
    )
    stated = appending.laid_over(onto, card.offers, file)
    return RateCard(stated, appending.cells_over(onto.cells, card.cells), reading)


def _check_usable(card: StatedCard, whole: RateCard, costs: pl.Series, *, alone: bool) -> None:
    file, prices = card.account.file, list(card.reading.prices.values())
    for rate, base in RATES.items():
        if whole.stated[rate].count() and not whole.figures and (alone or not whole.is_priced):
            raise InputError(
                f"{file} has engagement rates, but no {base} to apply them to; add a column of "
                f"{base}, or name it with --{base}-column."
            )
    if costs.is_null().all() or (prices and not whole.is_priced):
        columns = card.reading.sheet.labels(prices or card.reading.figure_columns)
        raise InputError(
            f"{file} has no price that can be read for anyone who could be hired in column "
            f"{columns!r}; write them like 1200 or $1,200, or name another column with "
            "--cost-column."
        )


def _about_append(
    card: StatedCard, onto: RateCard, whole: RateCard, given: pl.DataFrame
) -> Iterator[Doubt]:
    file, unpriced = card.account.file, whole.prices.filter(pl.col("cost").is_null())
    if whole.is_priced and not onto.is_priced and unpriced.height:
        yield Doubt(
            "unpriced",
            f"{file} has the sheet's first quotes, so prices are no longer estimated, and "
            f"{card_warnings.named(unpriced['handle'])} can't be hired; add their quotes, or plan "
            "with --estimate-missing.",
        )
    unused = card.offers.filter(pl.any_horizontal(pl.col(NUMBERS).is_not_null()))
    if who := card_warnings.named(
        unused.join(given, LINE, "anti", maintain_order="left")["handle"]
    ):
        text = f"{file} has figures for what {who} has no price for, so they count for nothing yet."
        yield Doubt("unpriced", text)
