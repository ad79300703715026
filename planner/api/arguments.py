"""From a caller's arguments to options: any kind of number, and one name or several."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields
from decimal import Decimal, InvalidOperation
from enum import StrEnum
from functools import partial
from numbers import Integral, Rational
from typing import Any, TypeVar

from planner.core import money
from planner.core.errors import OptionError
from planner.core.objectives import ObjectiveName
from planner.core.options import Direction, IngestOptions, PlanOptions, Weights, check_amount

Amount = float | Decimal
Options = TypeVar("Options", PlanOptions, IngestOptions)


def options_of(kind: type[Options], keywords: Mapping[str, object]) -> Options:
    """Each field from the keyword of its name. None stands only where it is the default."""
    return kind(
        **{
            field.name: _READERS.get(field.name, _text)(field.name, keywords[field.name])
            for field in fields(kind)
            if keywords.get(field.name, field.default) is not field.default
        }
    )


def as_float(name: str, number: object) -> float:
    return float(_decimal(name, number))


def as_int(name: str, number: object) -> int:
    """A NumPy integer would wrap round in sums."""
    if not isinstance(number, Integral):
        raise OptionError(f"{name} is {number!r}; give a whole number.")
    return int(number)


def as_amount(name: str, number: object) -> Decimal:
    amount = _decimal(name, number)
    check_amount(name, amount)
    return amount


def _decimal(name: str, number: object) -> Decimal:
    """Any kind of number, as it prints."""
    if isinstance(number, Rational) and number.denominator != 1:
        return Decimal(int(number.numerator)) / int(number.denominator)
    try:
        return Decimal(str(number))
    except InvalidOperation:
        raise OptionError(f"{name} is {number!r}; give a number.") from None


def _text(name: str, text: object) -> str:
    return str(text)


def as_texts(name: str, texts: object) -> tuple[str, ...]:
    """Several, or one, or None."""
    if isinstance(texts, Iterable) and not isinstance(texts, str):
        return tuple(map(str, texts))
    return () if texts is None else (str(texts),)


def _choice(choices: type[StrEnum], name: str, text: object) -> StrEnum:
    if text not in tuple(choices):
        raise OptionError(f"{name} is {text!r}; use one of {', '.join(choices)}.")
    return choices(str(text))


_READERS: dict[str, Callable[[str, object], Any]] = {
    "budget": lambda name, number: money.exact(as_amount(name, number)),
    "objective": partial(_choice, ObjectiveName),
    "direction": partial(_choice, Direction),
    "weights": partial(_choice, Weights),
    **dict.fromkeys(["target", "exponent", "strength", "value", "market_size"], as_float),
    "epsilon": as_float,
    **dict.fromkeys(["hops", "max_seeds", "random_seed"], as_int),
    **dict.fromkeys(["include", "exclude", "audience", "only", "fit"], as_texts),
    **dict.fromkeys(
        ["profit", "estimate_missing", "refine", "header", "exact_ids"], lambda _, on: bool(on)
    ),
}
