"""Money as people type it: $1,200, 1.200,00 €, 1.2k, CHF 300.-, $500 per post, free."""

from dataclasses import dataclass
from decimal import Decimal

import polars as pl

from planner.core import money
from planner.core.catalogue import PRICE
from planner.core.errors import OptionError
from planner.ingest.values import currency, scales
from planner.ingest.values.numbers import AMBIGUOUS, NUMBER, decimal_marks, plain_digits, tidy

_FREE = ["free", "no charge", "no fee", "gratis", "gratuit", "kostenlos", "бесплатно"]
_POWERS = scales.powers(scales.Place.CELL)
_WORK = "post|story|reel|video|tweet|campaign|piece|mention|short|integration|beitrag|publication"
_REMARK = r"each|flat(?: fee| rate)?|net|gross|fixed|negotiable|(?:\+|plus|excl?\.?|incl?\.?) ?vat"
_AMOUNT = (
    rf"^(?<minus>[-(])? ?(?:(?<code>{currency.PATTERN})\.? ?)?"
    rf"(?:(?<before>{currency.PATTERN}) ?)?(?<inner_minus>[-(])?\+?"
    rf"(?<number>{NUMBER})(?:[.,/:]--?|\.)? ?(?:(?<power>{'|'.join(_POWERS)})\.?)??\)?"
    rf" ?(?:(?<after>{currency.PATTERN})\.?)?(?: (?<last>{currency.PATTERN}))?\)?(?<end_minus>-)?"
    rf"(?: ?\(?(?:/ ?|(?:per|a|pro|par|por) )(?:[a-z]+ )?(?<work>{_WORK})\)?)?"
    rf"(?:,? ?\(?(?:{_REMARK})\)?)?\*?$"
)
# "mil" is a thousand in Spanish and Portuguese, and a million in English. These show the former.
_IBERIAN = r"\d,\d\d? ?mil\b|\d ?mi\b|^r\$"
_WRITTEN_WITH_POINT = ("$", "USD", "£", "GBP")
_CURRENCY_PARTS = ("code", "before", "after", "last")


@dataclass(frozen=True)
class Amounts:
    """A column of money.

    cells: amount (PRICE; null where there is none to read), currencies (a list of those named),
           work ("post" in "$500 per post"), negative, too_large and ambiguous (like 1.200).
    """

    cells: pl.DataFrame
    guessed: bool  # nothing in the column shows how to read its ambiguous cells
    contradictory: bool  # the column shows both ways


def read_amounts(texts: pl.Series, *, european: bool = False, power: int = 0) -> Amounts:
    """`european` says that the file comes from where 1.200 is a thousand and more."""
    distinct = texts.unique().to_frame("text")
    text = tidy(pl.col("text")).replace(_FREE, ["0"] * len(_FREE))
    if distinct.select(text.str.contains(_IBERIAN).any()).item():
        text = text.str.replace(r"(\d ?)mil\b", "${1}k")
    parts = distinct.with_columns(parts=text.str.extract_groups(_AMOUNT)).unnest("parts")
    number, is_scaled = pl.col("number"), pl.col("power").is_not_null()
    parts = parts.with_columns(
        currencies=pl.concat_list(
            pl.col(part).replace_strict(currency.SHOWN, default=None, return_dtype=pl.String)
            for part in _CURRENCY_PARTS
        ).list.drop_nulls(),
        ambiguous=(number.str.contains(AMBIGUOUS) & ~is_scaled).fill_null(False),
        negative=pl.any_horizontal(pl.col("^.*minus$").is_not_null()),
    )
    marks = decimal_marks(parts.filter(~is_scaled)["number"])
    ambiguous = parts.filter("ambiguous")["number"]
    if power >= 6 and not marks:  # nobody quotes thousands of millions
        marks = {"," if ambiguous.str.contains(",").any() else "."}
    mark, is_sure = (min(marks), True) if marks else _guess_mark(parts, european)
    digits = pl.when(is_scaled).then(_scaled_digits(parts)).otherwise(plain_digits(number, mark))
    powers = pl.col("power").replace_strict(_POWERS, default=power, return_dtype=pl.Int32)
    parts, digits = parts.with_columns(digits=digits), pl.col("digits")  # worked out only once
    exponent = digits.str.extract(r"e(.*)").cast(pl.Int32).fill_null(0) + powers
    parts = parts.with_columns(written=pl.format("{}e{}", digits.str.replace(r"e.*", ""), exponent))
    written = pl.col("written")
    size = written.cast(pl.Float64, strict=False)
    cells = parts.select(
        "text",
        "currencies",
        "work",
        "ambiguous",
        negative=(pl.col("negative") & (size > 0)).fill_null(False),
        too_large=(size >= float(money.LIMIT)).fill_null(False),
        amount=pl.when(size < float(money.LIMIT)).then(written).cast(PRICE, strict=False),
    )
    return Amounts(
        texts.to_frame("text").join(cells, "text", "left", nulls_equal=True, maintain_order="left"),
        guessed=len(ambiguous) > 0 and not is_sure,
        contradictory=len(ambiguous) > 0 and len(marks) > 1,
    )


def unsure_scales(texts: pl.Series) -> pl.Series:
    """The cells that could be a thousand times off: 1,500k, and 1,47 mil. (in Czech, million)."""
    cells = pl.select(tidy(pl.lit(texts))).to_series()
    is_unsure = cells.str.contains(r"(^|[^\d.,])[1-9]\d{0,2},\d{3} ?k\b")
    if cells.str.contains(r"(^|[^\d.,])(\d{3}|\d+[.,]\d\d?) ?k\b").any():  # these show which it is
        is_unsure = is_unsure & False
    if not cells.str.contains(r"\d ?(mi|m|mill)\b|^r\$").any():
        is_unsure |= cells.str.contains(r"\d ?mil\.|^\d,\d\d ?mil\b")
    return is_unsure.fill_null(False)


def parse_amount(text: str, *, per_person: bool = False) -> tuple[Decimal, str | None]:
    """One amount typed as an option, and its currency if it names one.

    An amount `per_person` is often finer than a cent, so $2.125 is not taken for thousands.
    """
    amounts = read_amounts(pl.Series([text.encode(errors="replace").decode()]))
    cell = amounts.cells.row(0, named=True)
    if cell["negative"]:
        raise OptionError(f"{text!r} is negative; give an amount of 0 or more, such as 5000.")
    if cell["too_large"]:
        raise OptionError(f"{text!r} is too large; give an amount below {money.LIMIT:,}.")
    named = cell["currencies"]
    if cell["amount"] is None or not all(currency.same_currency(named[0], c) for c in named):
        raise OptionError(f"{text!r} is not an amount; write it like 5000, $5,000 or 5k.")
    amount, unit = money.exact(cell["amount"]), currency.common_currency(named)
    if not amounts.guessed:
        return amount, unit
    as_decimal = money.exact(amount / 1000 if unit else amount)
    is_round = as_decimal == round(as_decimal, 1)  # like 1.200
    if unit and (not per_person or (is_round and unit not in _WRITTEN_WITH_POINT)):
        return amount, unit
    if is_round or (unit and unit not in _WRITTEN_WITH_POINT):
        raise OptionError(
            f"{text!r} can be read in two ways; write {money.exact(as_decimal * 1000)} or "
            f"{as_decimal}."
        )
    return as_decimal, unit


def _scaled_digits(parts: pl.DataFrame) -> pl.Expr:
    """In 1.250k the mark is a decimal one, whatever the column's is, but not beside 750k."""
    number = pl.col("number")
    shown = decimal_marks(parts.drop_nulls("power")["number"])
    groups = [shape for mark, shape in ((",", ","), (".", r"\...0")) if mark not in shown]
    is_grouped = pl.all_horizontal(
        number.str.contains(AMBIGUOUS),
        pl.any_horizontal(False, *map(number.str.contains, groups)),
        number.str.contains(r"^\d{3}([.,]\d\d?)?$").any().over("power"),
    )
    as_decimal = plain_digits(number.str.replace(r"^(\d+),(\d+)$", "${1}.${2}"), ".")
    return pl.when(is_grouped).then(number.str.replace("[.,]", "")).otherwise(as_decimal)


def _guess_mark(parts: pl.DataFrame, european: bool) -> tuple[str, bool]:
    """The decimal mark of a column in which only cells like 1,200 or 1.200 have a mark at all."""
    ambiguous = parts.filter("ambiguous")["number"]
    dotted = ambiguous.str.contains(".", literal=True)
    # Nobody writes 1.200 for 1.2 beside a plain 950.
    is_grouped = ambiguous.str.ends_with("0").any() and parts["number"].str.contains(r"^\d+$").any()
    if not dotted.any():
        return ".", is_grouped or not european
    if not dotted.all():
        return ".", False
    is_money = european or parts["currencies"].list.len().sum() > 0
    return ("," if is_money or is_grouped else "."), is_money and is_grouped
