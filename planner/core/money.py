"""Money is a Decimal, exact to nine places."""

import math
from decimal import ROUND_HALF_UP, Context, Decimal

PLACES = 9
LIMIT = Decimal(10**15)

_WIDE = Context(prec=38)


def exact(amount: Decimal | float | str) -> Decimal:
    """Round to nine places and drop trailing zeros. A float counts as it prints."""
    rounded = Decimal(str(amount)).quantize(Decimal(1).scaleb(-PLACES), context=_WIDE)
    return Decimal(f"{rounded.normalize(_WIDE):f}")


def profit(value: float, spend: Decimal) -> float:
    """Value less spend, and 0 where they differ only by a float's rounding."""
    return 0.0 if math.isclose(value, spend, rel_tol=1e-11) else value - float(spend)


def rough(amount: float, value: float, rounding: str = ROUND_HALF_UP) -> Decimal:
    """A profit to three figures, or to two where it is small beside the value that it came from."""
    exact_amount = Decimal(f"{amount:.12g}")
    digits = 3 if exact_amount.adjusted() >= Decimal(value).adjusted() else 2
    return Context(prec=digits, rounding=rounding).plus(exact_amount)


def show(amount: Decimal | float, currency: str | None, *, in_full: bool = False) -> str:
    """Write an amount for people: $1,200, $950.50, 300 CHF, 0.0197."""
    amount = Decimal(str(amount))
    if amount == amount.to_integral_value():
        digits = f"{abs(amount):,.0f}"
    elif in_full and amount != round(amount, 2):
        digits = f"{abs(amount):,f}"
    elif abs(amount) < 1 and amount != round(amount, 2):
        digits = f"{Context(prec=3).normalize(abs(amount)):f}"
    else:
        digits = f"{abs(amount):,.2f}"
    sign = "-" if amount < 0 else ""
    if currency and currency.isalpha():
        return f"{sign}{digits} {currency}"
    return f"{sign}{currency or ''}{digits}"
