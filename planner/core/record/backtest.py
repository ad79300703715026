"""What a plan made on a log's earlier posts got on its later ones."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from planner.core.record.hires import Hire


@dataclass(frozen=True, kw_only=True)
class Backtest:
    """Every value but `predicted` is on the later posts."""

    split: datetime
    posts_before: int
    posts_after: int
    creators: int  # who could be hired
    budget: Decimal
    currency: str | None
    in_money: bool
    seeds: tuple[Hire, ...]
    predicted: float
    happened: float
    hindsight: float  # our best plan, had the later posts been known
    responses_per_cost: float
    audience_per_cost: float
    biggest_audience: float
    warnings: tuple[str, ...] = ()
