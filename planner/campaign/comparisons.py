"""The two sides of a comparison such as score>=75, as numbers on one scale."""

import polars as pl

from planner.campaign.traits import PRICE, Traits
from planner.core.errors import InputError, OptionError
from planner.core.record import Condition

_MINUS = "-\N{MINUS SIGN}\N{EN DASH}"


def compared(
    traits: Traits, flag: str, cells: pl.DataFrame, condition: Condition
) -> tuple[pl.Series, float]:
    """The cells' numbers and the condition's. Beside rates, both are fractions."""
    typed, (column, _, value) = f"{flag} {''.join(condition)!r}", condition
    wanted = _wanted(traits, typed, condition)
    if "number" in cells.columns:
        is_rate = traits.built_in(column) == "engagement_rate"
        return cells["number"], wanted / 100 if "%" in value or (
            is_rate and wanted >= 1
        ) else wanted
    texts = cells["text"].str.strip_chars()
    numbers = _numbers(texts)
    if not numbers.count():
        raise InputError(
            f"{typed} compares numbers, but {column!r} has cells like {texts[0][:40]!r}; "
            "match those with = or ~."
        )
    if len(unread := texts.filter(numbers.is_null() & texts.str.contains(r"\d"))):
        traits.doubts[
            f"{typed} takes cells like {unread[0][:40]!r} for blank ({len(unread):,} in all), "
            "since they are no plain number; mend them in the sheet."
        ] = None
    is_marked = texts.str.contains("%")
    if not (is_marked.any() or "%" in value):
        return numbers, wanted
    are_percent = "%" in column or (numbers.filter(~is_marked).abs() > 1).any()
    shares = (numbers / 100).zip_with(is_marked | are_percent, numbers)
    if "%" in value or abs(wanted) >= 1:
        return shares, wanted / 100
    # A bare 0.5 may be a half or half a percent. The one that parts the creators is meant.
    parting = {at for at in (wanted, wanted / 100) if (shares <= at).any() and (shares >= at).any()}
    if len(parting) > 1:
        raise OptionError(f"{typed} could mean {100 * wanted:g}% or {wanted:g}%; add the sign.")
    return shares, next(iter(parting), wanted)


def _wanted(traits: Traits, typed: str, condition: Condition) -> float:
    from planner.ingest.values.amounts import parse_amount  # most plans compare nothing

    column, sign, value = condition
    try:
        amount, currency = parse_amount(value.strip(f"% {_MINUS}"), per_person=True)
    except OptionError:
        raise OptionError(
            f"{typed} has no plain number after its {sign}; "
            'write it like "score>=75", "followers<100K" or "engagement_rate>3%".'
        ) from None
    if traits.built_in(column) == PRICE:
        check_currency(traits, typed, currency)
    return -float(amount) if value[0] in _MINUS else float(amount)


def check_currency(traits: Traits, typed: str, currency: str | None) -> None:
    from planner.ingest.values.currency import same_currency

    known = traits.dataset.source.currency
    if currency and known and not same_currency(currency, known):
        raise InputError(f"{typed} is in {currency}, but this plan is in {known}; give it in that.")


def _numbers(texts: pl.Series) -> pl.Series:
    from planner.ingest.values.amounts import read_amounts

    bare = texts.str.strip_chars(f"% {_MINUS}").str.strip_prefix("+")
    is_range = bare.str.contains(rf"\d ?[{_MINUS}] ?\d")
    sizes = read_amounts(bare.set(is_range, None)).cells["amount"].cast(pl.Float64)
    return (-sizes).zip_with(texts.str.contains(f"^[{_MINUS}]"), sizes)
