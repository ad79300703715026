"""Prices as whole numbers of the smallest unit in use, so that sums are exact."""

from dataclasses import dataclass
from decimal import ROUND_FLOOR, Context, Decimal

import numpy as np
import polars as pl

from planner.core import money
from planner.core.arrays import Flags, Ints
from planner.core.dataset import PRICE
from planner.core.errors import InputError

_MOST_TICKS = 2**62
_WIDE = Context(prec=60)


@dataclass(frozen=True)
class Prices:
    ticks: Ints  # 0 where there is no price
    places: int  # a tick is 10 ** -places
    known: Flags

    @classmethod
    def of(cls, costs: pl.Series) -> "Prices":
        billionths = costs.to_physical().fill_null(0).to_frame()
        distinct = billionths.unique()
        places = next(
            places
            for places in range(money.PLACES + 1)
            if distinct.select((pl.first() % 10 ** (money.PLACES - places) == 0).all()).item()
        )
        ticks = billionths.select(pl.first() // 10 ** (money.PLACES - places)).to_series()
        if (ticks > _MOST_TICKS).any():
            raise InputError(
                f"A price of {costs.max()!s} and prices with {places} decimal places can't be "
                "summed exactly; round the prices to fewer places."
            )
        known = costs.is_not_null().to_numpy()
        return cls(ticks.cast(pl.Int64).to_numpy(writable=True), places, known)

    @classmethod
    def for_budget(cls, costs: list[Decimal], budget: Decimal) -> tuple["Prices", int]:
        """Costs in any unit, and the budget in ticks. However small the unit, none becomes free."""
        shift = max(-budget.adjusted() - 1, 0) if budget else 0
        budget, least = money.exact(budget.scaleb(shift)), Decimal(1).scaleb(-money.PLACES)
        rounded = [
            money.exact(min(max(cost.scaleb(shift), least), budget + 1) if cost else 0)
            for cost in costs
        ]
        prices = cls.of(pl.Series(rounded, dtype=PRICE))
        return prices, prices.in_ticks(budget)

    def in_ticks(self, amount: Decimal) -> int:
        """The whole ticks in an amount. A remainder could buy nothing."""
        return int(amount.scaleb(self.places, _WIDE).to_integral_value(ROUND_FLOOR))

    def in_money(self, ticks: int) -> Decimal:
        return money.exact(Decimal(ticks).scaleb(-self.places, _WIDE))

    def total(self, users: Ints | tuple[int, ...] | list[int]) -> Decimal:
        return self.in_money(sum(self.ticks[np.asarray(users, np.int64)].tolist()))


def with_estimates(quoted: Prices, audiences: Ints) -> Prices:
    """Price the unpriced from a power law of audience, fitted to the quotes."""
    paid = quoted.ticks > 0
    if not paid.any():
        raise InputError(
            "--estimate-missing needs at least one quoted price above zero; add some with "
            "`planner ingest --costs FILE`."
        )
    sizes = np.log1p(audiences.astype(np.float64))
    x, y = sizes[paid], np.log(quoted.ticks[paid])
    # With few quotes, or alike audiences, the slope leans to "nearly in proportion".
    slope = ((x - x.mean()) @ (y - y.mean()) + 0.5 * 0.9) / ((x - x.mean()) @ (x - x.mean()) + 0.5)
    fitted = np.exp(y.mean() + np.clip(slope, 0, 1.5) * (sizes - x.mean()))
    # Nobody has agreed to less than the lowest quote, and a plan would flock to such bargains.
    lowest = quoted.ticks[paid].min()
    step = 10 ** np.maximum(np.floor(np.log10(fitted)) - 2, 0)
    rounded = np.minimum(np.round(fitted / step) * step, _MOST_TICKS).astype(np.int64)
    ticks = np.where(quoted.known, quoted.ticks, np.maximum(rounded, lowest))
    return Prices(ticks, quoted.places, np.ones_like(quoted.known))
