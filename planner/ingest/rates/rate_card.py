"""A rate card -> one row a user, matched to the network."""

from pathlib import Path

import polars as pl

from planner.core.dataset import NO_CELLS, RateCard
from planner.core.errors import InputError
from planner.core.options import IngestOptions
from planner.core.phrases import listing
from planner.core.source import RateCardReading
from planner.ingest.rates.card_columns import KnownUsers, find_named
from planner.ingest.rates.card_file import CardFile, read_card_file
from planner.ingest.rates.money_column import read_money
from planner.ingest.tables import rate_words
from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.sheet import Sheet
from planner.ingest.tables.table import LINE, SHOWN, cell
from planner.ingest.values.currency import same_currency
from planner.ingest.values.ids import damage_warnings, keys_of, nearest_handles


def read_rate_card(path: Path, keys: pl.Series, options: IngestOptions) -> RateCard:
    """`keys` are the network's."""
    network = KnownUsers(keys, options.exact_ids)
    card = read_card_file(path, network, options)
    sheet, table = card.sheet, card.sheet.table
    rows, warnings = _rows_of_users(card, network)
    _check_split_prices(card, rows)
    currencies = find_named(sheet, rate_words.CURRENCY, rate_words.PRICE | {"code"})
    costs = read_money(sheet, rows, card.cost, "price", next(iter(currencies), None))
    values, doubts = _values(card, rows, costs.currency)
    names = find_named(sheet, vocab.NAME, vocab.NAME_KINDS | {"creator", "influencer", "talent"})
    names = [column for column in names if column != card.user]
    quotes = rows.select(
        LINE,
        "key",
        "is_known",
        handle=cell(card.user),
        quote=cell(card.cost),
        cost=costs.amounts,
        name=cell(names[0]) if names else pl.lit(None, pl.String),
        value=values,
    )
    users = _one_row_each(sheet, quotes)
    if users.filter("is_known")["cost"].is_null().all():
        raise InputError(
            f"{table.file} has no price that can be read for any user of the network in column "
            f"{sheet.label(card.cost)!r}; write them like 1200 or $1,200, or name another column "
            "with --cost-column."
        )
    return RateCard(
        prices=users.select("key", "handle", "cost", "name", "value"),
        traits=_traits(card, rows),
        reading=RateCardReading(
            options=IngestOptions(
                user_column=options.user_column,
                cost_column=options.cost_column,
                header=options.header,
                encoding=options.encoding,
            ),
            file=table.file,
            layout=sheet.describe([card.user, card.cost]),
            rows=rows.height,
            matched=int(users["is_known"].sum()),
            currency=costs.currency,
            warnings=(
                *table.warnings,
                *card.warnings,
                *warnings,
                *costs.warnings,
                *doubts,
                *_unpriced_warnings(sheet, users),
                *_stranger_warnings(sheet, users, keys),
                *damage_warnings(table.file, users["handle"]),
            ),
        ),
    )


def _rows_of_users(card: CardFile, network: KnownUsers) -> tuple[pl.DataFrame, list[str]]:
    """Drop totals, headings and notes, and give the other rows their key."""
    keys = keys_of(card.rows[str(card.user)], exact=network.exact)
    rows = card.rows.with_columns(key=keys, is_known=network.holds(keys))
    words = pl.col(sorted({"0", "1", "2", str(card.user)}))  # where a row's label may stand
    label = words.str.to_lowercase().str.replace(r"\s*(:|\(.*\)|budget|cost|spend)$", "")
    is_total = pl.any_horizontal(label.is_in(vocab.TOTALS)).fill_null(False)
    is_heading = cell(card.cost).eq_missing(card.sheet.name(card.cost))
    is_note = pl.sum_horizontal(pl.col(r"^\d+$").is_not_null()) == 1
    is_note &= cell(card.cost).is_null() & cell(card.user).str.contains(" ").fill_null(True)
    rows = rows.filter(pl.col("is_known") | ~(is_total | is_heading | is_note))
    nameless = rows.filter(pl.col("key").is_null(), cell(card.cost).str.contains(r"\d"))[LINE]
    where = card.sheet.table.where(nameless)
    warning = f"{where}: a price without a user was skipped; add the handle to use it."
    return rows.filter(pl.col("key").is_not_null()), [warning] if len(nameless) else []


def _check_split_prices(card: CardFile, rows: pl.DataFrame) -> None:
    """Without quotes, ana,$1,200 is three cells and would cost 1."""
    sheet = card.sheet
    if sheet.table.separator not in (",", " "):
        return
    width = sheet.width if sheet.names else card.cost + 1
    is_long = cell(width).is_not_null()
    is_split = cell(card.cost).str.contains(r"\d$") & cell(card.cost + 1).str.contains(r"^\d")
    is_shifted = pl.lit(card.cost == width - 1 and bool(sheet.names)) & ~pl.col("is_known")
    if vocab.has(sheet.name(card.cost + 1), rate_words.NOTES):
        is_long |= cell(card.cost + 1).str.contains(r"^\d{3}(\.\d+)?$")
    if not sheet.names and all(len(row.cells) > width for row in sheet.rows):
        return
    if (found := rows.filter(is_long & (is_split | is_shifted))).height:
        raise InputError(
            f"{sheet.table.where(found[LINE])}: there are more cells "
            'than columns, so a price may be split in two; put quotes around cells like "1,200".'
        )


def _values(card: CardFile, rows: pl.DataFrame, currency: str | None) -> tuple[pl.Expr, list[str]]:
    """What reaching each user is worth, where the card says."""
    beside = frozenset({"customer", "user", "lifetime", "per", "person", "in"})
    columns = [n for n in find_named(card.sheet, rate_words.VALUE, beside) if n != card.cost]
    if not columns:
        return pl.lit(None, pl.Float64), []
    file, label = card.sheet.table.file, card.sheet.label(columns[0])
    values = read_money(card.sheet, rows, columns[0], "value")
    if currency and values.currency and not same_currency(currency, values.currency):
        raise InputError(
            f"{file} mixes currencies: prices in {currency} and values in {values.currency}; "
            "convert them to one currency."
        )
    unread = rows.filter(values.amounts.is_null(), cell(columns[0]).is_not_null())
    if unread.height:
        values.warnings.append(
            f"{card.sheet.table.where(unread[LINE])}: column {label!r} "
            f"has no amount ({unread[str(columns[0])][0]!r}) and was left blank; write a number."
        )
    return pl.lit(values.amounts.cast(pl.Float64)), values.warnings


def _one_row_each(sheet: Sheet, quotes: pl.DataFrame) -> pl.DataFrame:
    if quotes["key"].n_unique() == quotes.height:
        return quotes
    for column, what in (("cost", "prices"), ("value", "values")):
        given = quotes.drop_nulls(column).unique(["key", column], keep="first", maintain_order=True)
        if (clashing := given.filter(pl.col("key").is_duplicated())).height:
            first = clashing.filter(key=clashing["key"][0])
            raise InputError(
                f"{sheet.table.where(first[LINE])}: {first['handle'][0]} has different "
                f"{what} ({clashing['key'].n_unique():,} such in all); keep one row for each user."
            )
    return quotes.group_by("key", maintain_order=True).agg(pl.all().drop_nulls().first())


def _traits(card: CardFile, rows: pl.DataFrame) -> pl.DataFrame:
    names = enumerate(card.sheet.names)
    columns = {str(n): name for n, name in names if name and n not in (card.user, card.cost)}
    if not columns:
        return NO_CELLS
    cells = rows.unpivot(list(columns), index="key", variable_name="column", value_name="text")
    named = cells.drop_nulls().with_columns(pl.col("column").replace(columns))
    return named.unique(maintain_order=True).with_columns(offer=pl.lit(None, pl.String))


def _unpriced_warnings(sheet: Sheet, users: pl.DataFrame) -> list[str]:
    unpriced = users.filter("is_known", pl.col("cost").is_null())
    file, unread = sheet.table.file, unpriced.drop_nulls("quote")
    warnings = []
    if unread.height:
        shown = [
            f"{handle} ({quote[:40]!r}, {sheet.table.unit} {line})"
            for handle, quote, line in unread.head(SHOWN)["handle", "quote", LINE].iter_rows()
        ]
        warnings.append(
            f"{file} gives no single price for {listing(shown, SHOWN, total=unread.height)}, "
            "so they can be "
            "reached but not hired; fill in the price, or plan with --estimate-missing."
        )
    # A few blanks may be slips. Many are meant: the card lists the audience for its other columns.
    if len(blank := unpriced.filter(pl.col("quote").is_null())["handle"]):
        who = ", ".join(blank) if len(blank) <= SHOWN else f"{len(blank):,} users"
        warnings.append(f"{file} has a blank price for {who}, who can be reached but not hired.")
    return warnings


def _stranger_warnings(sheet: Sheet, users: pl.DataFrame, keys: pl.Series) -> list[str]:
    strangers = users.filter(~pl.col("is_known"))["handle"]
    if strangers.is_empty():
        return []
    unquoted = keys.filter(~keys.is_in(users["key"].implode()))
    shown = []
    for handle in strangers.head(SHOWN):
        near = [] if handle.isdigit() else nearest_handles(handle, unquoted, most=1)
        shown.append(handle[:60] + "".join(f" (did you mean {key}?)" for key in near))
    return [
        f"{users.height - len(strangers):,} of the {users.height:,} users in {sheet.table.file} "
        f"match the network. Not in it, and so left out: "
        f"{listing(shown, SHOWN, total=len(strangers))}."
    ]
